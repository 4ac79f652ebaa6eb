#include "observer.h"

#include "../failure.h"
#include "../heap/buffer.h"
#include "../values/closure.h"
#include "../values/output.h"
#include "kept.h"
#include "signals.h"

struct rz_observer {
  rz_edge edge;
  rz_observer_group *group;
  rz_observer *previous, *next;
  uint64_t rank;
  rz_ref signal;
  rz_ref printer;     /* immortal, unless it is the program's function */
  bool calls_program; /* the printer is owned, and writes no line */
  rz_destination destination;
};

enum { RZ_OBSERVER_WORDS = RZ_WORDS_FOR(rz_observer) };

/* A signal tells its subscribers once in a step, so no observer is woken twice. */
void rz_observer_wake(rz_observer *observer) {
  bool is_output = observer->group == &rz.observers.outputs;
  rz_buffer *list = is_output ? &rz.observers.printing : &observer->group->leaving;
  rz_buffer_add(list, &observer, sizeof observer);
}

RZ_INLINE void rz_observer_wake_in(const rz_observer_group *group, uint64_t end_rank) {
  for (rz_observer *each = group->first; each != NULL && each->rank < end_rank; each = each->next) {
    if (rz_signal_updated(each->signal)) {
      rz_observer_wake(each);
    }
  }
}

void rz_observer_wake_updated(uint64_t end_rank) {
  rz_observer_wake_in(&rz.observers.outputs, end_rank);
  rz_observer_wake_in(&rz.observers.retained, end_rank);
}

/* A retained signal that is updated is leaving already. */
void rz_observer_finish(rz_observer *observer) {
  if (observer->group == &rz.observers.outputs || !rz_signal_updated(observer->signal)) {
    rz_buffer_add(&observer->group->leaving, &observer, sizeof observer);
  }
}

static rz_observer *rz_observer_add(rz_observer_group *group, rz_ref signal) {
  rz_observer *observer = rz_pool_take(RZ_OBSERVER_WORDS);
  *observer = (rz_observer){
      .edge = {.waiter = observer, .kind = RZ_EDGE_OBSERVER},
      .group = group,
      .previous = group->last,
      .rank = rz.observers.next_rank++,
      .signal = signal,
  };
  *(group->last != NULL ? &group->last->next : &group->first) = observer;
  group->last = observer;
  rz.sweep.other_work++;
  rz_edge_attach(&observer->edge, &rz_signal_resolve(signal)->subscribers);
  if (rz_signal_updated(signal)) {
    rz_observer_wake(observer);
  }
  return observer;
}

/* Gives the signal, owned. */
static rz_ref rz_observer_remove(rz_observer *observer) {
  rz_ref signal = observer->signal;
  rz_observer_group *group = observer->group;
  *(observer->previous != NULL ? &observer->previous->next : &group->first) = observer->next;
  *(observer->next != NULL ? &observer->next->previous : &group->last) = observer->previous;
  rz_edge_detach(&observer->edge);
  rz.sweep.other_work--;
  rz_pool_give(observer, RZ_OBSERVER_WORDS);
  return signal;
}

static void rz_observer_release(rz_observer *observer) {
  if (observer->destination.port != 0) {
    rz_stack_check();
    rz_world_disconnect(observer->destination.connection);
  }
  if (observer->group == &rz.observers.retained && rz_signal_updated(observer->signal)) {
    rz_dec_cell(rz_observer_remove(observer));
    return;
  }
  rz_ref function = observer->calls_program ? observer->printer : NULL;
  rz_kept_let_go(rz_observer_remove(observer));
  if (function != NULL) {
    rz_dec(function);
  }
}

/* For a new observer, whose signal may have finished before it came. */
static void rz_observer_check_finished(rz_observer *observer) {
  if (!rz_signal_is_finished(rz_signal_resolve(observer->signal))) {
    return;
  }
  if (rz_signal_updated(observer->signal)) {
    rz_observer_finish(observer);
  } else {
    rz_observer_release(observer);
  }
}

static void rz_observer_print(rz_observer *output) {
  const rz_signal *signal = rz_signal_resolve(output->signal);
  if (RZ_HAS_REF_HEAD(signal)) {
    rz_inc(signal->head.ref);
  }
  if (output->calls_program) {
    rz_inc_cell(output->printer);
    rz_apply1(output->printer, signal->head);
    return;
  }
  rz_output_begin_line(output->destination);
  rz_apply1(rz_own(output->printer), signal->head);
  rz_output_end_line();
}

static void rz_observer_add_output(rz_ref signal, rz_ref printer, rz_destination destination,
                                   bool print_now, bool calls_program) {
  rz_observer *output = rz_observer_add(&rz.observers.outputs, signal);
  output->printer = printer;
  output->calls_program = calls_program;
  output->destination = destination;
  if (print_now) {
    rz_observer_print(output);
  }
  rz_observer_check_finished(output);
}

int64_t rz_output_to_console(rz_ref signal, rz_ref printer, int64_t print_now) {
  rz_observer_add_output(signal, printer, RZ_STANDARD_OUTPUT, print_now != 0, false);
  return 0;
}

int64_t rz_output_to_function(rz_ref signal, rz_ref function, int64_t call_now) {
  rz_observer_add_output(signal, function, RZ_STANDARD_OUTPUT, call_now != 0, true);
  return 0;
}

int64_t rz_output_to_port(rz_ref signal, rz_ref printer, int64_t port, rz_place place) {
  rz_stack_check();
  const char *failure = NULL;
  int64_t connection = rz_world_connect((int)port, &failure);
  if (connection < 0) {
    rz_fail_with(place, failure);
  }
  rz_observer_add_output(signal, printer, (rz_destination){port, connection}, true, false);
  return 0;
}

int64_t rz_retain_signal(rz_ref signal) {
  rz_observer_check_finished(rz_observer_add(&rz.observers.retained, signal));
  return 0;
}

/* Moves an observer down a binary heap that has the newest on top. */
static void rz_observer_sink(rz_observer **heap, size_t length, size_t index) {
  rz_observer *sinking = heap[index];
  for (size_t child = 2 * index + 1; child < length; child = 2 * index + 1) {
    child += child + 1 < length && heap[child + 1]->rank > heap[child]->rank;
    if (heap[child]->rank < sinking->rank) {
      break;
    }
    heap[index] = heap[child];
    index = child;
  }
  heap[index] = sinking;
}

static RZ_NOINLINE void rz_observer_sort(rz_observer **observers, size_t length) {
  for (size_t index = length / 2; index-- > 0;) {
    rz_observer_sink(observers, length, index);
  }
  while (--length > 0) {
    rz_observer *newest = observers[0];
    observers[0] = observers[length];
    observers[length] = newest;
    rz_observer_sink(observers, length, 0);
  }
}

/* Empties the list, oldest observer first. An action may add newer ones to it. */
RZ_INLINE void rz_observer_take_each(rz_buffer *list, void (*action)(rz_observer *)) {
  size_t length = RZ_BUFFER_LENGTH(*list, rz_observer *);
  if (length > 1) {
    rz_observer_sort(RZ_BUFFER_ITEMS(*list, rz_observer *), length);
  }
  for (size_t index = 0; index < RZ_BUFFER_LENGTH(*list, rz_observer *); index++) {
    action(RZ_BUFFER_ITEMS(*list, rz_observer *)[index]);
  }
  list->size = 0;
}

void rz_observer_print_updated(void) {
  rz_observer_take_each(&rz.observers.printing, rz_observer_print);
}

void rz_observer_end_step(void) {
  if (RZ_UNLIKELY((rz.observers.retained.leaving.size | rz.observers.outputs.leaving.size) != 0)) {
    rz_observer_take_each(&rz.observers.retained.leaving, rz_observer_release);
    rz_observer_take_each(&rz.observers.outputs.leaving, rz_observer_release);
  }
}

static void rz_observer_remove_all(rz_observer_group *group) {
  while (group->first != NULL) {
    rz_ref function = group->first->calls_program ? group->first->printer : RZ_UNSET;
    rz_dec_cell(rz_observer_remove(group->first));
    rz_dec(function);
  }
  rz_buffer_free(&group->leaving);
}

void rz_observer_stop(void) {
  rz_observer_remove_all(&rz.observers.outputs);
  rz_observer_remove_all(&rz.observers.retained);
  rz_buffer_free(&rz.observers.printing);
  rz_kept_stop();
  rz_signal_stop();
}
