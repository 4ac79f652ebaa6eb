/* `Later` and `Delayed` values: whether they ticked, advancing and forcing. */
#ifndef RZ_LATER_H
#define RZ_LATER_H

#include "signals.h"

typedef enum {
  RZ_MODAL_SIGNAL,
  RZ_MODAL_CHANNEL,
  RZ_MODAL_WAIT,
  RZ_MODAL_TAIL,
  RZ_MODAL_WATCH,
  RZ_MODAL_LATERAPP,
  RZ_MODAL_SYNC,
  RZ_MODAL_FUSED,
  RZ_MODAL_DELAY,
  RZ_MODAL_OSTAR
} rz_modal_kind;

/* A list of these ends at the slot 0, which is a source's. */
typedef struct {
  uint8_t slot;
  uint8_t read_in; /* a bit for each case in which the cell's code reads it */
} rz_spare_field;

typedef struct {
  uint8_t kind;         /* an `rz_modal_kind` */
  uint8_t first_source; /* the fields that it waits on */
  uint8_t sources;
  bool yields_ref : 1;
  bool yields_real : 1; /* set for a fused cell alone */
  uint32_t uncaptured;  /* of a fused cell: a bit for each such source */
  union {
    rz_ref (*ref)(rz_ref cell);
    int64_t (*integer)(rz_ref cell);
    double (*real)(rz_ref cell);
  } advance; /* of a fused cell, by what it yields */
  union {
    const rz_shape *const *results; /* of a `sync`: `Left`, `Right` and `Both` */
    const rz_spare_field *spares;   /* of a fused cell, or NULL */
  };
} rz_modal;

/* Defined by the program. The tag of a `Later` or `Delayed` cell is its index here. */
extern const rz_modal rz_modals[];

/* By the same index: what updates the signal whose tail a cell is, if the cell is unique. */
extern int64_t (*const rz_updates[])(rz_ref cell);

#define RZ_MODAL(cell) (&rz_modals[RZ_TAG(cell)])

bool rz_later_any_source_ticked(rz_ref later);
rz_word rz_later_advance_any(rz_ref later);
rz_word rz_delayed_force(rz_ref delayed);

RZ_INLINE int64_t rz_later_ticked(rz_ref later) {
  if (!RZ_IS_CELL(later)) {
    return false;
  }
  return RZ_TAG(later) == RZ_TAG_SIGNAL ? rz_signal_updated(later)
                                        : rz_later_any_source_ticked(later);
}

/* For a channel that ticked. */
RZ_INLINE rz_word rz_channel_value(rz_ref channel) {
  (void)channel;
  if (rz.event.is_ref) {
    rz_inc(rz.event.value.ref);
  }
  return rz.event.value;
}

/* The usual source, a bare channel, is advanced without a call. */
RZ_INLINE rz_word rz_later_advance(rz_ref later) {
  if (RZ_TAG(later) != RZ_TAG_CHANNEL) {
    return rz_later_advance_any(later);
  }
  rz_word value = rz_channel_value(later);
  rz_dec_cell(later);
  return value;
}

#endif
