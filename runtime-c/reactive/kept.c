#include "kept.h"

#include "../heap/table.h"
#include "../values/array.h"
#include "signals.h"

enum { RZ_NO_LONGER_KEPT = -1, RZ_SPARE_ENTRIES = 64 };

/* The references of a cell lie side by side. */
typedef struct {
  rz_word *first;
  size_t count;
} rz_references;

static rz_references rz_kept_references(rz_ref cell) {
  switch (RZ_LAYOUT(cell)) {
  case RZ_LAYOUT_ARRAY:
    return (rz_references){RZ_FIELDS(cell), rz_array_references(cell)};
  case RZ_LAYOUT_REF_SIGNAL:
    return (rz_references){RZ_FIELDS(cell), 2};
  case RZ_LAYOUT_SCALAR_SIGNAL:
  case RZ_LAYOUT_INDIRECTION:
    return (rz_references){&RZ_SIGNAL(cell)->tail, 1};
  case RZ_LAYOUT_CHANNEL:
  case RZ_LAYOUT_LONG_STRING:
    return (rz_references){NULL, 0};
  default:
    return (rz_references){RZ_FIELDS(cell), RZ_LAYOUT(cell)};
  }
}

static bool rz_kept_is_counted(rz_ref value) {
  return RZ_IS_CELL(value) && !RZ_IS_IMMORTAL(value);
}

static bool rz_kept_is_inert(rz_ref value) {
  if (!rz_kept_is_counted(value) || (RZ_LAZY && !RZ_IS_REACTIVE(value))) {
    return true;
  }
  rz_references references = rz_kept_references(value);
  if (RZ_LAYOUT(value) >= RZ_FIRST_SPECIAL_LAYOUT) {
    return RZ_LAYOUT(value) != RZ_LAYOUT_CHANNEL && references.count == 0;
  }
  for (size_t index = 0; index < references.count; index++) {
    if (rz_kept_is_counted(references.first[index].ref)) {
      return false;
    }
  }
  return true;
}

static bool rz_kept_can_take_apart(rz_ref cell) {
  switch (RZ_LAYOUT(cell)) {
  case RZ_LAYOUT_CHANNEL:
    return false;
  case RZ_LAYOUT_REF_SIGNAL:
  case RZ_LAYOUT_SCALAR_SIGNAL:
    return RZ_IS_UNIQUE(cell) && rz_signal_is_finished(RZ_SIGNAL(cell));
  default:
    return RZ_IS_UNIQUE(cell);
  }
}

static void rz_kept_take_apart(rz_ref cell) {
  rz_references references = rz_kept_references(cell);
  for (size_t index = 0; index < references.count; index++) {
    rz_ref field = references.first[index].ref;
    references.first[index].ref = RZ_UNSET;
    rz_buffer_add(&rz.kept.pending, &field, sizeof field);
  }
  rz_dec_cell(cell);
}

static bool rz_kept_owns(const rz_table_entry *entry) {
  return entry->value.integer != RZ_NO_LONGER_KEPT;
}

static void rz_kept_add(rz_table *cells, rz_ref cell) {
  rz_table_add(cells, cell, RZ_INTEGER((int64_t)rz_table_length(cells)));
}

static void rz_kept_review(rz_table_entry *entry) {
  if (rz_kept_owns(entry) && rz_kept_can_take_apart(entry->cell)) {
    entry->value.integer = RZ_NO_LONGER_KEPT;
    rz.kept.count--;
    rz_kept_take_apart(entry->cell);
  }
}

/* The table finds the newest entry for an address, which is the only one that may own it. */
static void rz_kept_settle(rz_ref value) {
  rz_word index;
  if (rz_kept_is_inert(value)) {
    rz_dec(value);
  } else if (rz_kept_can_take_apart(value)) {
    rz_kept_take_apart(value);
  } else if (rz_table_find(&rz.kept.cells, value, &index) && index.integer != RZ_NO_LONGER_KEPT) {
    rz_dec_cell(value);
    rz_kept_review(rz_table_at(&rz.kept.cells, (size_t)index.integer));
  } else {
    rz_kept_add(&rz.kept.cells, value);
    rz.kept.count++;
  }
}

static void rz_kept_settle_pending(void) {
  while (rz.kept.pending.size != 0) {
    rz_ref *pending = RZ_BUFFER_ITEMS(rz.kept.pending, rz_ref);
    rz.kept.pending.size -= sizeof(rz_ref);
    rz_kept_settle(pending[RZ_BUFFER_LENGTH(rz.kept.pending, rz_ref)]);
  }
}

static void rz_kept_sweep(void) {
  for (size_t index = 0; index < rz_table_length(&rz.kept.cells); index++) {
    rz_kept_review(rz_table_at(&rz.kept.cells, index));
    rz_kept_settle_pending();
  }
  rz.kept.sweep_at = 2 * rz.kept.count;
}

static void rz_kept_compact(void) {
  rz_table owned = {0};
  for (size_t index = 0; index < rz_table_length(&rz.kept.cells); index++) {
    const rz_table_entry *entry = rz_table_at(&rz.kept.cells, index);
    if (rz_kept_owns(entry)) {
      rz_kept_add(&owned, entry->cell);
    }
  }
  rz_table_free(&rz.kept.cells);
  rz.kept.cells = owned;
}

void rz_kept_let_go(rz_ref signal) {
  rz_kept_settle(signal);
  rz_kept_settle_pending();
  if (rz.kept.count > rz.kept.sweep_at) {
    rz_kept_sweep();
  }
  if (rz_table_length(&rz.kept.cells) > 2 * rz.kept.count + RZ_SPARE_ENTRIES) {
    rz_kept_compact();
  }
}

void rz_kept_stop(void) {
  for (size_t index = 0; index < rz_table_length(&rz.kept.cells); index++) {
    const rz_table_entry *entry = rz_table_at(&rz.kept.cells, index);
    if (rz_kept_owns(entry)) {
      rz_dec_cell(entry->cell);
    }
  }
  rz_table_free(&rz.kept.cells);
  rz_buffer_free(&rz.kept.pending);
}
