#include "signals.h"

#include "channel.h"
#include "later.h"
#include "observer.h"
#include "order.h"
#include "sharing.h"
#include "turns/stale.h"

enum { RZ_EXTRA_EDGE_WORDS = RZ_WORDS_FOR(rz_extra_edge) };

static const rz_shape rz_indirection_shape = {RZ_SIGNAL_INFO(RZ_LAYOUT_INDIRECTION), "indirection",
                                              "", ""};

static RZ_NOINLINE rz_edge *rz_signal_add_extra_edge(rz_signal *signal) {
  rz_extra_edge *extra = rz_pool_take(RZ_EXTRA_EDGE_WORDS);
  extra->next = signal->extra_edges;
  signal->extra_edges = extra;
  rz.sweep.other_work++;
  return &extra->edge;
}

RZ_INLINE void rz_signal_add_edge(rz_signal *signal, rz_edge **list, rz_edge_kind kind,
                                  const uint64_t *fired_in) {
  rz_edge *edge = RZ_LIKELY(signal->edge_count < RZ_INLINE_EDGES)
                      ? &signal->edges[signal->edge_count++]
                      : rz_signal_add_extra_edge(signal);
  edge->waiter = signal;
  edge->kind = kind;
  edge->fired_in = fired_in;
  rz_edge_attach(edge, list);
}

RZ_INLINE void rz_signal_wait_on(rz_signal *signal, rz_ref awaited, rz_edge_kind kind) {
  rz_signal *source = rz_signal_resolve(awaited);
  if (kind == RZ_EDGE_WATCH && signal->edge_count == 0) {
    signal->edges[signal->edge_count++].link = NULL;
  }
  signal->live_sources += source->live_sources != 0;
  rz_signal_add_edge(signal, &source->subscribers, kind, &source->updated_in);
}

/* Adds the edge for a signal, a channel or a `watch`, and says whether the cell was one. */
RZ_INLINE bool rz_signal_add_leaf(rz_signal *signal, rz_ref later) {
  if (RZ_TAG(later) == RZ_TAG_SIGNAL) {
    rz_signal_wait_on(signal, later, RZ_EDGE_TICK);
  } else if (RZ_TAG(later) == RZ_TAG_CHANNEL) {
    signal->live_sources++;
    rz_channel *channel = RZ_CHANNEL(later);
    rz_signal_add_edge(signal, &channel->subscribers, RZ_EDGE_TICK, &channel->updated_in);
  } else if (RZ_MODAL(later)->kind == RZ_MODAL_WATCH) {
    rz_signal_wait_on(signal, RZ_FIELDS(later)[0].ref, RZ_EDGE_WATCH);
  } else {
    return false;
  }
  return true;
}

static RZ_NOINLINE void rz_signal_add_edges(rz_signal *signal, rz_ref later, size_t level) {
  RZ_CHECK_RECURSION();
  for (; RZ_IS_CELL(later) && !rz_signal_add_leaf(signal, later); level++) {
    const rz_modal *modal = RZ_MODAL(later);
    const rz_word *source = RZ_FIELDS(later) + modal->first_source;
    if (modal->sources == 0 || (level >= RZ_UNREMEMBERED_LEVELS && rz_sharing_was_passed(later))) {
      return;
    }
    for (size_t index = 1; index < modal->sources; index++) {
      rz_signal_add_edges(signal, source[index].ref, level + 1);
    }
    later = source->ref;
  }
}

/* Most tails have one source all the way down. No cell is met twice before the first that has more,
 * so only there does the walk begin to count levels. */
RZ_INLINE void rz_signal_subscribe(rz_signal *signal, rz_ref later) {
  signal->live_sources = 0;
  signal->edges[0].fired_in = &rz.signals.end.updated_in;
  while (RZ_IS_CELL(later) && !rz_signal_add_leaf(signal, later)) {
    const rz_modal *modal = RZ_MODAL(later);
    if (modal->sources != 1) {
      rz_signal_add_edges(signal, later, 0);
      rz_sharing_end_walk();
      return;
    }
    later = RZ_FIELDS(later)[modal->first_source].ref;
  }
}

RZ_INLINE void rz_signal_unsubscribe(rz_signal *signal) {
  for (size_t index = 0; index < signal->edge_count; index++) {
    rz_edge_detach(&signal->edges[index]);
  }
  signal->edge_count = 0;
  while (RZ_UNLIKELY(signal->extra_edges != NULL)) {
    rz_extra_edge *extra = signal->extra_edges;
    signal->extra_edges = extra->next;
    rz_edge_detach(&extra->edge);
    rz.sweep.other_work--;
    rz_pool_give(extra, RZ_EXTRA_EDGE_WORDS);
  }
}

void rz_signal_resubscribe(rz_signal *signal) {
  rz_signal_unsubscribe(signal);
  rz_signal_subscribe(signal, signal->tail.ref);
}

static void rz_signal_tell_finished(const rz_signal *signal) {
  for (const rz_edge *edge = signal->subscribers; edge != NULL; edge = edge->next) {
    if (edge->kind == RZ_EDGE_OBSERVER) {
      rz_observer_finish(edge->waiter);
      continue;
    }
    rz_signal *waiter = edge->waiter;
    if (--waiter->live_sources == 0 && waiter->next_due == NULL) {
      rz_buffer_add(&rz.signals.finishing, &waiter, sizeof waiter);
    }
  }
}

void rz_signal_finish(rz_signal *signal) {
  rz_signal_tell_finished(signal);
  for (size_t index = 0; index < RZ_BUFFER_LENGTH(rz.signals.finishing, rz_signal *); index++) {
    rz_signal_tell_finished(RZ_BUFFER_ITEMS(rz.signals.finishing, rz_signal *)[index]);
  }
  rz.signals.finishing.size = 0;
}

void rz_signal_start(void) {
  rz_signal *end = &rz.signals.end;
  end->next = end->previous = rz.signals.cursor = rz.schedule.first = end;
  end->edges[0].fired_in = &end->updated_in;
  rz.signals.stamp = 1;
}

void rz_signal_stop(void) {
  rz_buffer_free(&rz.signals.finishing);
}

RZ_INLINE void rz_signal_join_list(rz_signal *signal) {
  signal->next = rz.signals.cursor;
  signal->previous = signal->next->previous;
  signal->previous->next = signal;
  signal->next->previous = signal;
  rz.signals.length++;
}

RZ_INLINE void rz_signal_leave_list(rz_signal *signal) {
  rz_signal_unlink(signal);
  if (RZ_HAS_STATE_SIGNALS && RZ_UNLIKELY(signal->holds_state)) {
    rz_stale_forget(signal);
  }
}

/* The signal that a tail waits on, if the tail is a fused cell with that one source. */
RZ_INLINE rz_signal *rz_signal_sole_source(rz_ref tail) {
  if (!RZ_IS_CELL(tail) || RZ_MODAL(tail)->kind != RZ_MODAL_FUSED || RZ_MODAL(tail)->sources != 1) {
    return NULL;
  }
  rz_ref source = RZ_FIELDS(tail)[0].ref;
  return RZ_IS_CELL(source) && RZ_TAG(source) == RZ_TAG_SIGNAL ? RZ_SIGNAL(source) : NULL;
}

static RZ_NOINLINE void rz_signal_enter(rz_signal *signal) {
  rz_signal_subscribe(signal, signal->tail.ref);
  rz_order_assign(signal);
}

/* The commonest tail takes a path that saves no register. */
void rz_signal_fill(rz_signal *signal, rz_word head, rz_ref tail) {
  signal->head = head;
  signal->tail.ref = tail;
  signal->next_due = NULL;
  signal->updated_in = 0;
  signal->subscribers = NULL;
  signal->extra_edges = NULL;
  signal->followers = NULL;
  rz_signal_join_list(signal);
#if RZ_COUNTING
  signal->number = rz.counters.signals_created++;
#endif
  RZ_COUNT_PEAK(peak_signals, (int64_t)rz.signals.length);
  rz_signal *source = rz_signal_sole_source(tail);
  signal->edge_count = 0;
  signal->holds_state = false;
  signal->is_sure = false;
  if (RZ_UNLIKELY(source == NULL)) {
    rz_signal_enter(signal);
    return;
  }
  signal->live_sources = 0;
  rz_signal_wait_on(signal, &source->cell, RZ_EDGE_TICK);
  rz_order_assign(signal);
}

/* Only the layout of the header can be trusted here: the rest may link dead cells. */
void rz_signal_retire_any(rz_signal *signal) {
  if (RZ_LAYOUT(&signal->cell) != RZ_LAYOUT_INDIRECTION) {
    rz_signal_leave_list(signal);
  }
  if (RZ_LAYOUT(&signal->cell) != RZ_LAYOUT_REF_SIGNAL) {
    signal->head.ref = RZ_UNSET;
  }
  rz_signal_unsubscribe(signal);
  rz_edge_detach_all(signal->subscribers);
}

rz_ref rz_signal_reset(rz_ref signal) {
  if (!RZ_IS_UNIQUE(signal)) {
    rz_dec_shared(signal);
    return NULL;
  }
  rz_signal_retire(signal);
  rz_dec(RZ_SIGNAL(signal)->head.ref);
  rz_dec(RZ_SIGNAL(signal)->tail.ref);
  return rz_token(signal);
}

/* Keeps every path one step long. The signal is held, as its followers may be its only owners. */
static void rz_signal_hand_on_followers(rz_signal *signal, rz_signal *target) {
  rz_inc_cell(&signal->cell);
  while (signal->followers != NULL) {
    rz_signal *follower = signal->followers->waiter;
    rz_edge_move(signal->followers, &target->followers);
    follower->updated_in = rz.signals.stamp;
    follower->tail.ref = &target->cell;
    rz_inc_cell(&target->cell);
    rz_dec_shared(&signal->cell);
  }
  rz_dec_cell(&signal->cell);
}

void rz_signal_redirect(rz_signal *signal, rz_signal *target) {
  rz_signal_leave_list(signal);
  rz_signal_unsubscribe(signal);
  signal->cell.info = rz_indirection_shape.info;
  rz_inspect_reshape(&signal->cell, &rz_indirection_shape);
  signal->tail.ref = &target->cell;
  rz_signal_add_edge(signal, &target->followers, RZ_EDGE_TICK, &target->updated_in);
  while (signal->subscribers != NULL) {
    signal->subscribers->fired_in = &target->updated_in;
    rz_edge_move(signal->subscribers, &target->subscribers);
  }
  if (signal->followers != NULL) {
    rz_signal_hand_on_followers(signal, target);
  }
}
