#include "observer.h"

#include "buffer.h"
#include "closure.h"
#include "output.h"
#include "signals.h"
#include "stack.h"
#include "world.h"

#include <stdlib.h>

typedef struct {
  rz_observer *first, *last; /* in order of registration */
  rz_buffer woken;
} rz_observer_group;

struct rz_observer {
  rz_edge edge;
  rz_observer_group *group;
  rz_observer *previous, *next;
  uint64_t rank;
  rz_ref signal;
  rz_ref printer;
  rz_destination destination;
};

enum { RZ_OBSERVER_WORDS = sizeof(rz_observer) / sizeof(rz_word) };

static rz_observer_group rz_observer_outputs;
static rz_observer_group rz_observer_retained;
static uint64_t rz_observer_next_rank;

/* A signal tells its subscribers once in a step, so no observer is woken twice. */
void rz_observer_wake(rz_observer *observer) {
  rz_buffer_add(&observer->group->woken, &observer, sizeof observer);
}

static rz_observer *rz_observer_add(rz_observer_group *group, rz_ref signal) {
  rz_observer *observer = rz_pool_take(RZ_OBSERVER_WORDS);
  *observer = (rz_observer){
      .edge = {.waiter = observer, .kind = RZ_EDGE_OBSERVER},
      .group = group,
      .previous = group->last,
      .rank = rz_observer_next_rank++,
      .signal = signal,
  };
  *(group->last != NULL ? &group->last->next : &group->first) = observer;
  group->last = observer;
  rz_edge_attach(&observer->edge, &rz_signal_resolve(signal)->subscribers);
  if (rz_signal_updated(signal)) {
    rz_observer_wake(observer);
  }
  return observer;
}

static void rz_observer_remove(rz_observer *observer) {
  rz_observer_group *group = observer->group;
  *(observer->previous != NULL ? &observer->previous->next : &group->first) = observer->next;
  *(observer->next != NULL ? &observer->next->previous : &group->last) = observer->previous;
  rz_edge_detach(&observer->edge);
  rz_dec_cell(observer->signal);
  rz_pool_give(observer, RZ_OBSERVER_WORDS);
}

static void rz_observer_print(const rz_observer *output) {
  const rz_signal *signal = rz_signal_resolve(output->signal);
  if (RZ_HAS_REF_HEAD(signal)) {
    rz_inc(signal->head.ref);
  }
  rz_output_begin_line(output->destination);
  rz_apply1(rz_own(output->printer), signal->head);
  rz_output_end_line();
}

static void rz_observer_add_output(rz_ref signal, rz_ref printer, rz_destination destination,
                                   bool print_now) {
  rz_observer *output = rz_observer_add(&rz_observer_outputs, signal);
  output->printer = printer;
  output->destination = destination;
  if (print_now) {
    rz_observer_print(output);
  }
}

int64_t rz_output_to_console(rz_ref signal, rz_ref printer, int64_t print_now) {
  rz_observer_add_output(signal, printer, RZ_STANDARD_OUTPUT, print_now != 0);
  return 0;
}

int64_t rz_output_to_port(rz_ref signal, rz_ref printer, int64_t port, rz_place place) {
  rz_stack_check();
  const char *failure = NULL;
  int64_t connection = rz_world_connect((int)port, &failure);
  if (connection < 0) {
    rz_fail_with(place, failure);
  }
  rz_observer_add_output(signal, printer, (rz_destination){port, connection}, true);
  return 0;
}

int64_t rz_retain_signal(rz_ref signal) {
  rz_observer_add(&rz_observer_retained, signal);
  return 0;
}

static int rz_observer_compare(const void *left, const void *right) {
  uint64_t left_rank = (*(rz_observer *const *)left)->rank;
  uint64_t right_rank = (*(rz_observer *const *)right)->rank;
  return (left_rank > right_rank) - (left_rank < right_rank);
}

static void rz_observer_sort_woken(rz_observer_group *group) {
  size_t length = RZ_BUFFER_LENGTH(group->woken, rz_observer *);
  if (length > 1) {
    qsort(group->woken.bytes, length, sizeof(rz_observer *), rz_observer_compare);
  }
}

void rz_observer_print_updated(void) {
  rz_observer_group *group = &rz_observer_outputs;
  rz_observer_sort_woken(group);
  for (size_t index = 0; index < RZ_BUFFER_LENGTH(group->woken, rz_observer *); index++) {
    rz_observer_print(RZ_BUFFER_ITEMS(group->woken, rz_observer *)[index]);
  }
  group->woken.size = 0;
}

void rz_observer_release_updated(void) {
  rz_observer_group *group = &rz_observer_retained;
  rz_observer_sort_woken(group);
  for (size_t index = 0; index < RZ_BUFFER_LENGTH(group->woken, rz_observer *); index++) {
    rz_observer_remove(RZ_BUFFER_ITEMS(group->woken, rz_observer *)[index]);
  }
  group->woken.size = 0;
}

static void rz_observer_remove_all(rz_observer_group *group) {
  while (group->first != NULL) {
    rz_observer_remove(group->first);
  }
  rz_buffer_free(&group->woken);
}

void rz_observer_stop(void) {
  rz_observer_remove_all(&rz_observer_outputs);
  rz_observer_remove_all(&rz_observer_retained);
}
