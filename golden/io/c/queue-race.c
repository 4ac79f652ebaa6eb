/* Threads race to fill the queue. Each one's events must all come, in order. */
#include "../../../runtime-c/platform/hosted/foreign/queue.c"
#include "../../../runtime-c/platform/posix/foreign/bell.c"

#include <poll.h>
#include <pthread.h>
#include <sched.h>

enum { SENDERS = 4, EACH = 20000 };

static void *send_all(void *channel) {
  for (int64_t value = 0; value < EACH; value++) {
    while (!rzf_queue_send((rzf_event){.channel = (int)(intptr_t)channel, .integer = value})) {
      sched_yield();
    }
  }
  return NULL;
}

static rzf_event wait_for_event(void) {
  rzf_event event;
  while (!rzf_queue_take(&event)) {
    struct pollfd watched = {.fd = rzf_queue_watch(), .events = POLLIN};
    poll(&watched, 1, rzf_queue_is_ready() ? 0 : -1);
    rzf_bell_silence();
  }
  return event;
}

int main(void) {
  int accepted = 0;
  while (rzf_queue_send((rzf_event){0})) {
    accepted++;
  }
  for (int index = 0; index < accepted; index++) {
    wait_for_event();
  }

  pthread_t threads[SENDERS];
  for (intptr_t index = 0; index < SENDERS; index++) {
    pthread_create(&threads[index], NULL, send_all, (void *)index);
  }
  int64_t expected[SENDERS] = {0};
  int in_order = 0;
  for (int index = 0; index < SENDERS * EACH; index++) {
    rzf_event event = wait_for_event();
    in_order += event.integer == expected[event.channel]++;
  }
  for (int index = 0; index < SENDERS; index++) {
    pthread_join(threads[index], NULL);
  }
  printf("%d accepted, %d in order\n", accepted, in_order);
  return 0;
}
