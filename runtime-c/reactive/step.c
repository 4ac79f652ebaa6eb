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
RZ_INLINE rz_signal *rz_step_pass_on(rz_signal *signal) {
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

RZ_INLINE rz_signal *rz_step_update(rz_signal *signal, bool drops_heads) {
  if (RZ_UNLIKELY(drops_heads)) {
    rz_stale_begin_turn(signal);
  }
  rz_step_run(signal);
  return rz_step_pass_on(signal);
}

/* Updates the due signals, of which none stands before this one, and says how many there were. */
RZ_INLINE size_t rz_step_visit_due(rz_signal *signal, bool drops_heads) {
  size_t updated = 0;
  for (; (signal = rz_schedule_take(signal)) != NULL; updated++) {
    RZ_COUNT(signals_visited, 1);
    signal = rz_step_update(signal, drops_heads);
  }
  return updated;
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
      return rz_step_visit_due(rz_step_pass_on(signal), false);
    }
    signal->updated_in = stamp;
  }
  rz.signals.cursor = &rz.signals.end;
  rz_sweep_end();
  return updated;
}

RZ_INLINE void rz_step_visit_reached(const rz_channel *channel, bool drops_heads) {
  size_t *updated = rz_sweep_record_of(channel);
  if (!drops_heads && rz_sweep_pays(*updated)) {
    *updated = rz_step_sweep();
  } else {
    rz_schedule_wake(channel->subscribers, NULL);
    rz_signal *first = rz.signals.end.next;
    *updated = drops_heads ? rz_step_visit_due(first, true) : rz_step_visit_due(first, false);
  }
}

/* The thesis's walk. It asks each tail, and only clears the marks that the edges leave. */
static RZ_NOINLINE void rz_step_visit_all(bool drops_heads) {
  rz_signal *signal = rz.signals.end.next;
  while (signal != &rz.signals.end) {
    RZ_COUNT(signals_visited, 1);
    if (signal->due_slot != NULL) {
      rz_schedule_take(signal);
    }
    signal = rz_later_ticked(signal->tail.ref) ? rz_step_update(signal, drops_heads) : signal->next;
  }
}

RZ_INLINE rz_word rz_step_take_in(const rz_value *value) {
  if (value->type == RZ_VALUE_TEXT) {
    return RZ_REF(rz_string_of_bytes(value->text, value->size));
  }
  return value->type == RZ_VALUE_FLOAT ? RZ_REAL(value->real) : RZ_INTEGER(value->integer);
}

/* Consumes the value of `rz.event`. `traced` is what the trace shows of it. */
static void rz_step_take(rz_channel *channel, const rz_value *traced) {
  (void)traced;
  rz_report_begin_step();
  RZ_COUNT(steps, 1);
  rz.event.channel = channel->number;
  channel->updated_in = rz.signals.stamp;

  rz_schedule_begin_step();
  /* A state signal that this step makes has no turn in it. */
  bool drops_heads = rz.stale.state_signals != 0;
  if (drops_heads) {
    rz_stale_begin_step(channel->subscribers);
  }
  if (rz_program.reach_only) {
    rz_step_visit_reached(channel, drops_heads);
  } else {
    rz_step_visit_all(drops_heads);
  }
  rz.signals.cursor = &rz.signals.end;
  if (rz.observers.printing.size != 0) {
    rz_observer_print_updated();
  }

  rz_sharing_end_step();
  rz_observer_end_step();
  if (rz.event.is_ref) {
    rz_dec(rz.event.value.ref);
  }
  rz_report_end_step();
  rz_trace_snapshot("step", traced);
  rz.event.channel = RZ_NO_CHANNEL;
  rz.signals.stamp++;
}

void rz_core_step(rz_channel *channel, const rz_value *value) {
  rz.event.is_ref = value->type == RZ_VALUE_TEXT;
  rz.event.value = rz_step_take_in(value);
  rz_step_take(channel, value);
}

bool rz_core_step_sent(void) {
  static const rz_value untold = {.type = RZ_VALUE_TEXT, .text = ""};
  rz_sent_event event;
  if (rz.sent.queue.size == 0 || !rz_sent_take(&event)) {
    return false;
  }
  rz.event.is_ref = event.is_ref;
  rz.event.value = event.value;
  rz_step_take(RZ_CHANNEL(event.channel), &untold);
  rz_dec_cell(event.channel);
  return true;
}
