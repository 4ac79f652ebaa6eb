#include "spare.h"

#include "../channel.h"

/* How many values a forecast looks at, and how many holders a turn leaves undecided. */
enum { RZ_SPARE_FUEL = 32, RZ_SPARE_PATIENCE = 4 };

typedef enum { RZ_SILENT, RZ_TICKS, RZ_UNKNOWN } rz_forecast;

/* Whether a `Later` value ticks in this step, as far as is known when a turn begins. */
static rz_forecast rz_spare_forecast(rz_ref later, const rz_signal *turn, int *fuel) {
  RZ_CHECK_RECURSION();
  if ((*fuel)-- <= 0) {
    return RZ_UNKNOWN;
  }
  if (!RZ_IS_CELL(later)) {
    return RZ_SILENT;
  }
  const rz_modal *modal = RZ_MODAL(later);
  const rz_word *source = RZ_FIELDS(later) + modal->first_source;
  if (modal->kind == RZ_MODAL_CHANNEL) {
    return RZ_CHANNEL(later)->number == rz.event.channel ? RZ_TICKS : RZ_SILENT;
  }
  if (modal->kind == RZ_MODAL_SIGNAL) {
    const rz_signal *signal = rz_signal_resolve(later);
    if (rz_signal_updated(later) || signal->is_sure) {
      return RZ_TICKS;
    }
    return signal->order < turn->order ? RZ_SILENT
                                       : rz_spare_forecast(signal->tail.ref, turn, fuel);
  }
  if (modal->kind == RZ_MODAL_WATCH) {
    if (rz_signal_updated(source->ref)) {
      return RZ_IS_CELL(rz_signal_resolve(source->ref)->head.ref) ? RZ_TICKS : RZ_SILENT;
    }
    return rz_spare_forecast(source->ref, turn, fuel) == RZ_SILENT ? RZ_SILENT : RZ_UNKNOWN;
  }
  rz_forecast answer = RZ_SILENT;
  for (size_t index = 0; index < modal->sources && answer != RZ_TICKS; index++) {
    rz_forecast part = rz_spare_forecast(source[index].ref, turn, fuel);
    answer = part == RZ_SILENT ? answer : part;
  }
  return answer;
}

/* Says whether there is no more to learn about the tail's sources. */
static bool rz_spare_settle(rz_ref tail, const rz_signal *turn) {
  /* A bit for each case in which the source ticks. */
  static const uint8_t ticking[] = {0xaa, 0xcc, 0xf0};
  if (!RZ_IS_UNIQUE(tail)) {
    return true;
  }
  const rz_modal *modal = RZ_MODAL(tail);
  unsigned possible = 0xff;
  bool is_settled = true;
  for (size_t index = 0; index < modal->sources; index++) {
    int fuel = RZ_SPARE_FUEL;
    rz_forecast forecast = rz_spare_forecast(RZ_FIELDS(tail)[index].ref, turn, &fuel);
    if (forecast == RZ_UNKNOWN) {
      is_settled = false;
    } else {
      possible &= forecast == RZ_TICKS ? ticking[index] : ~(unsigned)ticking[index];
    }
  }
  for (const rz_spare_field *spare = modal->spares; spare->slot != 0; spare++) {
    if ((spare->read_in & possible) == 0) {
      rz_ref value = RZ_FIELDS(tail)[spare->slot].ref;
      RZ_FIELDS(tail)[spare->slot].ref = RZ_UNSET;
      rz_dec(value);
    }
  }
  return is_settled;
}

void rz_spare_drop(const rz_signal *turn) {
  rz_signal **holders = RZ_BUFFER_ITEMS(rz.stale.holders, rz_signal *);
  size_t length = RZ_BUFFER_LENGTH(rz.stale.holders, rz_signal *);
  rz_signal *undecided[RZ_SPARE_PATIENCE];
  size_t count = 0;
  while (length > 0 && count < RZ_SPARE_PATIENCE) {
    rz_signal *holder = holders[--length];
    if (!rz_spare_settle(holder->tail.ref, turn)) {
      undecided[count++] = holder;
    }
  }
  while (count > 0) {
    holders[length++] = undecided[--count];
  }
  rz.stale.holders.size = length * sizeof *holders;
}
