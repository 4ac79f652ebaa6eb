#include "step.h"

#include "../core.h"
#include "../inspect/report.h"
#include "../inspect/trace.h"
#include "../program.h"
#include "../values/text.h"
#include "channel.h"
#include "later.h"
#include "observer.h"
#include "schedule.h"
#include "sharing.h"
#include "turns/sent.h"
#include "turns/stale.h"
#include "turns/sweep.h"

int64_t rz_request_quit(void) {
  rz.quit_requested = true;
  return 0;
}

/* The signal leaves the list here, and may die, so the cursor moves on first. */
static void rz_step_switch_to(rz_signal *target) {
  rz_sweep_end();
  rz_signal *signal = rz.signals.cursor;
  rz.signals.cursor = signal->next;
  signal->updated_in = rz.signals.stamp;
  rz_schedule_wake(signal->subscribers, target);
  if (target->live_sources == 0) {
    rz_signal_finish(signal);
  }
  rz_signal_redirect(signal, target);
}

static void rz_step_follow_tail(rz_signal *signal) {
  rz_signal_resubscribe(signal);
  if (signal->live_sources == 0) {
    rz_sweep_end();
  }
}

int64_t rz_update_signal(rz_word head, rz_ref tail) {
  rz_update_signal_steady(head, tail);
  rz_step_follow_tail(rz.signals.cursor);
  return 0;
}

int64_t rz_update_signal_from(rz_ref source) {
  rz_signal *giver = rz_signal_resolve(source);
  if (&giver->cell != source) {
    rz_inc_cell(&giver->cell);
    rz_dec_cell(source);
  }
  if (rz_program.indirections && !RZ_IS_UNIQUE(&giver->cell)) {
    rz_step_switch_to(giver);
    return 0;
  }
  if (RZ_HAS_REF_HEAD(giver)) {
    rz_inc(giver->head.ref);
  }
  rz_inc(giver->tail.ref);
  rz_update_signal(giver->head, giver->tail.ref);
  rz_dec_cell(&giver->cell);
  return 0;
}

int64_t rz_update_signal_by_advancing(rz_ref tail) {
  return rz_update_signal_from(rz_later_advance(tail).ref);
}

/* What the value's update function calls steady are that value's sources, not the signal's. */
int64_t rz_update_signal_through(rz_ref later) {
  if (!RZ_IS_UNIQUE(later)) {
    return rz_update_signal_by_advancing(later);
  }
  rz_signal *signal = rz.signals.cursor;
  rz_updates[RZ_TAG(later)](later);
  if (rz.signals.cursor == signal) {
    rz_step_follow_tail(signal);
  }
  return 0;
}

/* Gives a new head and tail to a signal whose tail ticked. */
RZ_INLINE void rz_step_run(rz_signal *signal) {
  rz.signals.cursor = signal;
  if (RZ_UNLIKELY(RZ_HAS_REF_HEAD(signal))) {
    rz_dec(signal->head.ref);
  }
  rz_ref tail = signal->tail.ref;
  if (RZ_LIKELY(RZ_IS_UNIQUE(tail))) {
    rz_updates[RZ_TAG(tail)](tail);
  } else {
    rz_update_signal_by_advancing(tail);
  }
}

/* Wakes what waits on a signal that has run, and gives the one after it in the list. */
static RZ_NOINLINE rz_signal *rz_step_pass_on(rz_signal *signal) {
  if (RZ_UNLIKELY(rz.signals.cursor != signal)) {
    return rz.signals.cursor;
  }
  signal->updated_in = rz.signals.stamp;
  rz_schedule_wake(signal->subscribers, signal);
  if (RZ_UNLIKELY(signal->live_sources == 0)) {
    rz_signal_finish(signal);
  }
  return signal->next;
}

/* Such a signal has its turn at once, without a place in the schedule. */
RZ_INLINE bool rz_step_wakes_the_only_one(const rz_edge *woken) {
  return woken != NULL && woken->kind == RZ_EDGE_TICK && woken->next == NULL &&
         rz_schedule_is_empty();
}

/* Updates the due signals and those that the edges wake, and says how many there were. */
RZ_INLINE size_t rz_step_visit_due(const rz_edge *woken) {
  rz_signal *signal = NULL;
  for (size_t updated = 0;; updated++) {
    if (rz_step_wakes_the_only_one(woken)) {
      signal = woken->waiter;
    } else {
      rz_schedule_wake(woken, signal);
      if (rz_schedule_is_empty()) {
        return updated;
      }
      signal = rz_schedule_take();
    }
    RZ_COUNT(signals_visited, 1);
    rz_step_run(signal);
    if (RZ_LIKELY(rz.signals.cursor == signal && signal->live_sources != 0)) {
      signal->updated_in = rz.signals.stamp;
      woken = signal->subscribers;
    } else {
      rz_step_pass_on(signal);
      woken = NULL;
    }
  }
}

/* Says how many signals it updated; of a sweep that ends early, only those after that. */
static RZ_NOINLINE size_t rz_step_sweep(void) {
  const uint64_t stamp = rz.signals.stamp;
  size_t updated = rz.signals.length;
  rz_sweep_begin();
  for (rz_signal *signal = rz.signals.end.next;; signal = signal->next) {
    if (RZ_UNLIKELY(*signal->edges[0].fired_in != stamp)) {
      if (signal == &rz.signals.end) {
        break;
      }
      if (!rz_sweep_finds_due(signal)) {
        updated--;
        continue;
      }
    }
    RZ_COUNT(signals_visited, 1);
    rz_step_run(signal);
    if (RZ_UNLIKELY(!rz.sweep.is_on)) {
      rz_step_pass_on(signal);
      return rz_step_visit_due(NULL);
    }
    signal->updated_in = stamp;
  }
  rz.signals.cursor = &rz.signals.end;
  rz_sweep_end();
  return updated;
}

/* The first signal from this one on that is to update, or NULL. The thesis's walk asks each tail,
 * and only clears the marks that the edges leave. */
static rz_signal *rz_step_find_next(rz_signal *signal) {
  if (rz_program.reach_only) {
    RZ_COUNT(signals_visited, !rz_schedule_is_empty());
    return rz_schedule_is_empty() ? NULL : rz_schedule_take();
  }
  for (; signal != &rz.signals.end; signal = signal->next) {
    RZ_COUNT(signals_visited, 1);
    if (signal == rz.schedule.first) {
      rz_schedule_take();
    }
    if (rz_later_ticked(signal->tail.ref)) {
      return signal;
    }
  }
  return NULL;
}

/* Any step can go this way. State signals and the thesis's walk need it, and a library has room
 * for no other. */
static RZ_NOINLINE void rz_step_visit_in_general(const rz_channel *channel) {
  /* A state signal that this step makes has no turn in it. */
  bool drops_heads = RZ_HAS_STATE_SIGNALS && rz.stale.state_signals != 0;
  if (drops_heads) {
    rz_stale_begin_step(channel->subscribers);
  }
  if (rz_program.reach_only) {
    rz_schedule_wake(channel->subscribers, NULL);
  }
  rz_signal *signal = rz.signals.end.next;
  while ((signal = rz_step_find_next(signal)) != NULL) {
    if (drops_heads) {
      rz_stale_begin_turn(signal);
    }
    rz_step_run(signal);
    signal = rz_step_pass_on(signal);
  }
}

RZ_INLINE void rz_step_visit(const rz_channel *channel) {
  size_t *updated = rz_sweep_record_of(channel);
  if (RZ_LIBRARY || RZ_UNLIKELY(rz.stale.state_signals != 0 || !rz_program.reach_only)) {
    rz_step_visit_in_general(channel);
  } else if (rz_sweep_pays(*updated)) {
    *updated = rz_step_sweep();
  } else {
    *updated = rz_step_visit_due(channel->subscribers);
  }
  rz.signals.cursor = &rz.signals.end;
}

static RZ_NOINLINE void rz_step_tidy(void) {
  if (rz.observers.printing.size != 0) {
    rz_observer_print_updated();
  }
  rz_sharing_end_step();
  rz_observer_end_step();
}

/* Consumes the value of `rz.event`. `traced` is what the trace shows of it. */
RZ_INLINE void rz_step_take(rz_channel *channel, const rz_value *traced) {
  (void)traced;
  rz_report_begin_step();
  RZ_COUNT(steps, 1);
  rz.event.channel = channel->number;
  channel->updated_in = rz.signals.stamp;

  rz_step_visit(channel);
  if ((rz_observer_work() | rz_sharing_work()) != 0) {
    rz_step_tidy();
  }
  if (rz.event.is_ref) {
    rz_dec(rz.event.value.ref);
  }
  rz_report_end_step();
  rz_trace_snapshot("step", traced);
  rz.event.channel = RZ_NO_CHANNEL;
  rz.signals.stamp++;
}

RZ_MERGED void rz_core_step(rz_channel *channel, const rz_value *value) {
  rz.event.is_ref = false;
  if (value->type == RZ_VALUE_INT) {
    rz.event.value.integer = value->integer;
  } else if (value->type == RZ_VALUE_FLOAT) {
    rz.event.value.real = value->real;
  } else {
    rz.event.value = RZ_REF(rz_string_of_bytes(value->text, value->size));
    rz.event.is_ref = true;
  }
  rz_step_take(channel, value);
}

static RZ_NOINLINE void rz_step_take_sent(void) {
  static const rz_value untold = {.type = RZ_VALUE_TEXT, .text = ""};
  rz_sent_event event = rz_sent_take();
  rz.event.is_ref = event.is_ref;
  rz.event.value = event.value;
  rz_step_take(RZ_CHANNEL(event.channel), &untold);
  rz_dec_cell(event.channel);
}

bool rz_core_step_sent(void) {
  if (RZ_LIKELY(!rz_sent_is_waiting())) {
    return false;
  }
  rz_step_take_sent();
  return true;
}
