#include "later.h"

#include "../program.h"
#include "../values/closure.h"
#include "channel.h"
#include "sharing.h"

static bool rz_later_recall_ticked(rz_ref later);

/* Past `levels` more cells every answer is remembered, which keeps a nest of `sync` linear. */
static bool rz_later_ask(rz_ref later, int levels) {
  RZ_CHECK_RECURSION();
  for (; RZ_IS_CELL(later); levels--) {
    const rz_modal *modal = RZ_MODAL(later);
    const rz_word *source = RZ_FIELDS(later) + modal->first_source;
    switch (modal->kind) {
    case RZ_MODAL_SIGNAL:
      return rz_signal_updated(later);
    case RZ_MODAL_CHANNEL:
      return RZ_CHANNEL(later)->number == rz.event.channel;
    case RZ_MODAL_WATCH:
      return rz_signal_updated(source->ref) && RZ_IS_CELL(rz_signal_resolve(source->ref)->head.ref);
    default:
      break;
    }
    if (modal->sources == 0) {
      return false;
    }
    if (RZ_UNLIKELY(levels == 0)) {
      return rz_later_recall_ticked(later);
    }
    for (size_t index = 1; index < modal->sources; index++) {
      if (rz_later_ask(source[index].ref, levels - 1)) {
        return true;
      }
    }
    later = source->ref;
  }
  return false;
}

static RZ_NOINLINE bool rz_later_recall_ticked(rz_ref later) {
  rz_word ticked;
  if (!rz_table_find(&rz.sharing.ticks, later, &ticked)) {
    ticked.integer = rz_later_ask(later, 1);
    rz_table_add(&rz.sharing.ticks, later, ticked);
  }
  return ticked.integer;
}

bool rz_later_any_source_ticked(rz_ref later) {
  return rz_later_ask(later, RZ_UNREMEMBERED_LEVELS);
}

rz_word rz_delayed_force(rz_ref delayed) {
  RZ_CHECK_RECURSION();
  rz_ref function = RZ_FIELDS(delayed)[0].ref;
  if (RZ_MODAL(delayed)->kind == RZ_MODAL_DELAY) {
    rz_open(delayed);
    return rz_apply1(function, RZ_INTEGER(0));
  }
  rz_ref argument = RZ_FIELDS(delayed)[1].ref;
  rz_open(delayed);
  rz_ref closure = rz_delayed_force(function).ref;
  return rz_apply1(closure, rz_delayed_force(argument));
}

/* Gives a value that the `Later` only pointed at. */
static rz_word rz_later_yield(rz_ref later, rz_word value, bool is_ref) {
  if (is_ref) {
    rz_inc(value.ref);
  }
  rz_dec_cell(later);
  return value;
}

static rz_word rz_later_advance_fused(const rz_modal *modal, rz_ref later) {
  if (modal->yields_ref) {
    return RZ_REF(modal->advance.ref(later));
  }
  return modal->yields_real ? RZ_REAL(modal->advance.real(later))
                            : RZ_INTEGER(modal->advance.integer(later));
}

static rz_word rz_later_advance_application(rz_ref later) {
  rz_ref function = RZ_FIELDS(later)[0].ref;
  rz_ref source = RZ_FIELDS(later)[1].ref;
  rz_open(later);
  rz_word argument = rz_later_advance(source);
  return rz_apply1(rz_delayed_force(function).ref, argument);
}

static rz_word rz_later_advance_sync(rz_ref later) {
  enum { LEFT, RIGHT, BOTH };
  const rz_shape *const *results = RZ_MODAL(later)->results;
  rz_ref left = RZ_FIELDS(later)[0].ref;
  rz_ref right = RZ_FIELDS(later)[1].ref;
  int side = LEFT;
  if (rz_later_ticked(right)) {
    side = rz_later_ticked(left) ? BOTH : RIGHT;
  }
  rz_open(later);
  if (side != BOTH) {
    rz_dec(side == LEFT ? right : left);
    rz_word value = rz_later_advance(side == LEFT ? left : right);
    rz_ref result = rz_alloc(results[side]);
    RZ_FIELDS(result)[0] = value;
    rz_inherit_all(result);
    return RZ_REF(result);
  }
  rz_word left_value = rz_later_advance(left);
  rz_word right_value = rz_later_advance(right);
  rz_ref result = rz_alloc(results[BOTH]);
  size_t left_slot = rz_cell_slot(results[BOTH]->reprs, 2, 0);
  RZ_FIELDS(result)[left_slot] = left_value;
  RZ_FIELDS(result)[1 - left_slot] = right_value;
  rz_inherit_all(result);
  return RZ_REF(result);
}

static rz_word rz_later_compute(rz_ref later, const rz_modal *modal) {
  switch (RZ_HAS_UNFUSED_LATERS ? modal->kind : RZ_MODAL_FUSED) {
  case RZ_MODAL_FUSED:
    return rz_later_advance_fused(modal, later);
  case RZ_MODAL_SYNC:
    return rz_later_advance_sync(later);
  default:
    return rz_later_advance_application(later);
  }
}

static rz_word rz_later_compute_once(rz_ref later, const rz_modal *modal) {
  rz_word result;
  if (rz_table_find(&rz.sharing.results, later, &result)) {
    return rz_later_yield(later, result, modal->yields_ref);
  }
  rz_inc_cell(later);
  result = rz_later_compute(later, modal);
  if (modal->yields_ref) {
    rz_inc(result.ref);
  }
  rz_table_add(&rz.sharing.results, later, result);
  return result;
}

rz_word rz_later_advance_any(rz_ref later) {
  RZ_CHECK_RECURSION();
  const rz_modal *modal = RZ_MODAL(later);
  switch (modal->kind) {
  case RZ_MODAL_SIGNAL:
    return RZ_REF(later);
  case RZ_MODAL_CHANNEL:
  case RZ_MODAL_WAIT:
    return rz_later_yield(later, rz.event.value, rz.event.is_ref);
  case RZ_MODAL_TAIL: {
    rz_word signal = RZ_FIELDS(later)[0];
    rz_open(later);
    return signal;
  }
  case RZ_MODAL_WATCH: {
    rz_ref some = rz_signal_resolve(RZ_FIELDS(later)[0].ref)->head.ref;
    return rz_later_yield(later, RZ_FIELDS(some)[0], modal->yields_ref);
  }
  default:
    return rz_program.share_laters && !RZ_IS_UNIQUE(later) ? rz_later_compute_once(later, modal)
                                                           : rz_later_compute(later, modal);
  }
}
