#include "kinds.h"

#include <pthread.h>
#include <sched.h>

enum { SENDERS = 4 };

static int sent_by_each;

double weighted(const int64_t *weights, size_t count, const double *values, size_t value_count) {
  double sum = 0;
  for (size_t index = 0; index < count && index < value_count; index++) {
    sum += (double)weights[index] * values[index];
  }
  return sum;
}

const char *or_nothing(const char *text) {
  return text;
}

bool negation(bool value) {
  return !value;
}

static void *send_all(void *unused) {
  for (int value = 1; value <= sent_by_each; value++) {
    while (!rizzo_send_count(value)) {
      sched_yield();
    }
  }
  return unused;
}

void start_senders(int each) {
  sent_by_each = each;
  for (int index = 0; index < SENDERS; index++) {
    pthread_t thread;
    pthread_create(&thread, NULL, send_all, NULL);
    pthread_detach(thread);
  }
}
