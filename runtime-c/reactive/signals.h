/* Signals, the signal list with its cursor, and the edges from what each tail waits on. */
#ifndef RZ_SIGNALS_H
#define RZ_SIGNALS_H

#include "../heap/heap.h"
#include "edge.h"

/* The tags of the cells that can stand for a `Later` value. The program's own shapes follow. */
enum { RZ_TAG_SIGNAL, RZ_TAG_CHANNEL };

#define RZ_SIGNAL(value) ((rz_signal *)(value))
#define RZ_SIGNAL_INFO(layout)                                                                     \
  (RZ_INFO(RZ_TAG_SIGNAL, RZ_WORDS_OF(rz_signal), layout) | RZ_REACTIVE)
#define RZ_IS_INDIRECTION(value) ((value)->info == RZ_SIGNAL_INFO(RZ_LAYOUT_INDIRECTION))
#define RZ_HAS_REF_HEAD(signal) ((signal)->cell.info == RZ_SIGNAL_INFO(RZ_LAYOUT_REF_SIGNAL))

/* Makes a signal of a cell that has only its header, just before the cursor. */
void rz_signal_fill(rz_signal *signal, rz_word head, rz_ref tail);

/* Makes a signal in the token's cell, if it has one. */
RZ_INLINE rz_ref rz_signal_make(rz_ref token, const rz_shape *shape, rz_word head, rz_ref tail) {
  rz_ref cell = token != NULL ? rz_reuse(token, shape) : rz_alloc(shape);
  rz_signal_fill(RZ_SIGNAL(cell), head, tail);
  return cell;
}

rz_ref rz_signal_reset(rz_ref signal);

RZ_INLINE void rz_signal_unlink(rz_signal *signal) {
  signal->previous->next = signal->next;
  signal->next->previous = signal->previous;
  rz.signals.length--;
}

void rz_signal_retire_any(rz_signal *signal);

/* Takes a dying signal out of every list, and leaves two references in its fields. Most have one
 * edge, and nothing that still waits on them. */
RZ_INLINE void rz_signal_retire(rz_ref cell) {
  rz_signal *signal = RZ_SIGNAL(cell);
  if (RZ_UNLIKELY(RZ_LAYOUT(cell) == RZ_LAYOUT_INDIRECTION || signal->edge_count != 1 ||
                  signal->holds_state || signal->subscribers != NULL)) {
    rz_signal_retire_any(signal);
    return;
  }
  if (RZ_LAYOUT(cell) != RZ_LAYOUT_REF_SIGNAL) {
    signal->head.ref = RZ_UNSET;
  }
  rz_signal_unlink(signal);
  rz_edge_detach(&signal->edges[0]);
}

/* Replaces the signal's edges by those that its tail calls for. */
void rz_signal_resubscribe(rz_signal *signal);

/* Turns the signal into an indirection that owns the target, and hands on what waited on it. */
void rz_signal_redirect(rz_signal *signal, rz_signal *target);

/* Tells all that wait on a signal that it is finished, and so on for those that this finishes. */
void rz_signal_finish(rz_signal *signal);

void rz_signal_start(void);
void rz_signal_stop(void);

/* Whether it can never be updated again. One that is due, or has its turn, gets a new tail. */
RZ_INLINE bool rz_signal_is_finished(const rz_signal *signal) {
  return signal->live_sources == 0 && signal->next_due == NULL && signal != rz.signals.cursor;
}

/* The signal that holds the head and the tail. */
RZ_INLINE rz_signal *rz_signal_resolve(rz_ref signal) {
  return RZ_SIGNAL(RZ_UNLIKELY(RZ_IS_INDIRECTION(signal)) ? RZ_SIGNAL(signal)->tail.ref : signal);
}

RZ_INLINE int64_t rz_signal_updated(rz_ref signal) {
  return RZ_SIGNAL(signal)->updated_in == rz.signals.stamp ||
         rz_signal_resolve(signal)->updated_in == rz.signals.stamp;
}

#endif
