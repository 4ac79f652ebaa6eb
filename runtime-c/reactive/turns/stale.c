#include "stale.h"

#include "spare.h"

/* How many cells deep a tail is searched for references that only wait. */
enum { RZ_STALE_LEVELS = 4 };

static void rz_stale_push(rz_buffer *list, rz_signal *signal) {
  if (RZ_UNLIKELY(list->size == list->capacity)) {
    rz_buffer_reserve(list, list->size + sizeof signal);
  }
  RZ_BUFFER_ITEMS(*list, rz_signal *)[RZ_BUFFER_LENGTH(*list, rz_signal *)] = signal;
  list->size += sizeof signal;
}

static rz_signal *rz_stale_top(const rz_buffer *list) {
  return RZ_BUFFER_ITEMS(*list, rz_signal *)[RZ_BUFFER_LENGTH(*list, rz_signal *) - 1];
}

static rz_signal *rz_stale_pop(rz_buffer *list) {
  rz_signal *signal = rz_stale_top(list);
  list->size -= sizeof signal;
  return signal;
}

static void rz_stale_note_written(rz_signal *signal) {
  rz_stale_push(&rz.stale.written, signal);
  signal->written_rank = RZ_BUFFER_LENGTH(rz.stale.written, rz_signal *);
}

rz_ref rz_stale_make_signal(rz_ref token, const rz_shape *shape, rz_word head, rz_ref tail) {
  rz_ref made = rz_signal_make(token, shape, head, tail);
  RZ_SIGNAL(made)->holds_state = true;
  rz.stale.state_signals++;
  rz_stale_note_written(RZ_SIGNAL(made));
  return made;
}

void rz_stale_forget(rz_signal *signal) {
  signal->holds_state = false;
  rz.stale.state_signals--;
  if (signal->written_rank != 0) {
    rz_signal *last = rz_stale_pop(&rz.stale.written);
    RZ_BUFFER_ITEMS(rz.stale.written, rz_signal *)[signal->written_rank - 1] = last;
    last->written_rank = signal->written_rank;
  }
}

/* The references in a `Later` value that give nobody the signal before it is updated. */
static size_t rz_stale_count_waiting(rz_ref later, rz_ref signal, int levels) {
  if (later == signal) {
    return 1;
  }
  if (!RZ_IS_CELL(later) || !RZ_IS_UNIQUE(later) || levels == 0) {
    return 0;
  }
  const rz_modal *modal = RZ_MODAL(later);
  const rz_word *source = RZ_FIELDS(later) + modal->first_source;
  bool may_capture = modal->kind == RZ_MODAL_FUSED;
  size_t count = 0;
  for (size_t index = 0; index < modal->sources; index++) {
    bool only_waits = !may_capture || (index < 32 && (modal->uncaptured >> index & 1) != 0);
    if (only_waits || source[index].ref != signal) {
      count += rz_stale_count_waiting(source[index].ref, signal, levels - 1);
    }
  }
  return count;
}

/* A waiter's edges are attached together, so those from one source lie side by side. */
static bool rz_stale_is_only_awaited(rz_signal *signal) {
  if (signal->followers != NULL) {
    return false;
  }
  size_t count = 0;
  const rz_signal *counted = NULL;
  for (const rz_edge *edge = signal->subscribers; edge != NULL; edge = edge->next) {
    if (edge->kind == RZ_EDGE_OBSERVER) {
      count++;
    } else if (edge->waiter != counted) {
      counted = edge->waiter;
      count += rz_stale_count_waiting(counted->tail.ref, &signal->cell, RZ_STALE_LEVELS);
    }
  }
  return count == signal->cell.count;
}

static void rz_stale_reach(const rz_edge *edges) {
  for (const rz_edge *edge = edges; edge != NULL; edge = edge->next) {
    rz_signal *waiter = edge->waiter;
    if (edge->kind == RZ_EDGE_TICK && !waiter->is_sure) {
      waiter->is_sure = true;
      rz_stale_push(&rz.stale.unexplored, waiter);
    }
  }
}

/* Each is a mask for the labels that are compared. */
#define RZ_FIRST_FIRST UINT64_C(0)
#define RZ_LAST_FIRST UINT64_MAX

/* Sorts every `gap`th signal, given that those before `start` are sorted. */
static void rz_stale_insert(rz_signal **signals, size_t start, size_t length, size_t gap,
                            uint64_t direction) {
  for (size_t index = start; index < length; index++) {
    rz_signal *moving = signals[index];
    size_t place = index;
    for (; place >= gap && (signals[place - gap]->order ^ direction) > (moving->order ^ direction);
         place -= gap) {
      signals[place] = signals[place - gap];
    }
    signals[place] = moving;
  }
}

/* Shell's sort. */
static void rz_stale_sort(rz_signal **signals, size_t length, uint64_t direction) {
  for (size_t gap = length; gap > 1;) {
    gap = gap / 3 + 1;
    rz_stale_insert(signals, gap, length, gap, direction);
  }
}

/* Keeps the holders in reverse list order. Those that are found together mostly stand before the
 * others, so each is carried only a little way down. */
static void rz_stale_place_holders(size_t placed) {
  rz_signal **holders = RZ_BUFFER_ITEMS(rz.stale.holders, rz_signal *);
  size_t length = RZ_BUFFER_LENGTH(rz.stale.holders, rz_signal *);
  rz_stale_sort(holders + placed, length - placed, RZ_LAST_FIRST);
  rz_stale_insert(holders, placed, length, 1, RZ_LAST_FIRST);
}

/* Finds the signals that are sure to update, given that the source of the edges does. */
static void rz_stale_foresee(const rz_edge *edges) {
  size_t placed = rz.stale.holders.size;
  rz_stale_reach(edges);
  while (rz.stale.unexplored.size != 0) {
    rz_signal *signal = rz_stale_pop(&rz.stale.unexplored);
    if (signal->holds_state) {
      rz_stale_push(&rz.stale.found, signal);
    }
    if (RZ_UNLIKELY(rz_spare_is_holder(signal))) {
      rz_stale_push(&rz.stale.holders, signal);
    }
    rz_stale_reach(signal->subscribers);
  }
  if (RZ_UNLIKELY(rz.stale.holders.size != placed)) {
    rz_stale_place_holders(placed / sizeof(rz_signal *));
  }
}

static void rz_stale_drop_found(void) {
  rz_signal **found = RZ_BUFFER_ITEMS(rz.stale.found, rz_signal *);
  size_t length = RZ_BUFFER_LENGTH(rz.stale.found, rz_signal *);
  rz_stale_sort(found, length, RZ_FIRST_FIRST);
  for (size_t index = 0; index < length; index++) {
    rz_ref head = found[index]->head.ref;
    found[index]->head.ref = RZ_UNSET;
    rz_dec(head);
  }
  rz.stale.found.size = 0;
}

void rz_stale_begin_step(const rz_edge *woken) {
  while (rz.stale.written.size != 0) {
    rz_signal *signal = rz_stale_pop(&rz.stale.written);
    signal->written_rank = 0;
    if (rz_stale_is_only_awaited(signal)) {
      rz_stale_push(&rz.stale.found, signal);
    }
  }
  rz_stale_foresee(woken);
  rz_stale_drop_found();
}

void rz_stale_begin_turn(rz_signal *signal) {
  if (!signal->is_sure) {
    rz_stale_foresee(signal->subscribers);
    rz_stale_drop_found();
  }
  if (RZ_UNLIKELY(rz.stale.holders.size != 0)) {
    if (rz_stale_top(&rz.stale.holders) == signal) {
      rz_stale_pop(&rz.stale.holders);
    }
    if (signal->holds_state) {
      rz_spare_drop(signal);
    }
  }
  signal->is_sure = false;
  if (signal->holds_state) {
    rz_stale_note_written(signal);
  }
}

void rz_stale_stop(void) {
  rz_buffer_free(&rz.stale.written);
  rz_buffer_free(&rz.stale.unexplored);
  rz_buffer_free(&rz.stale.found);
  rz_buffer_free(&rz.stale.holders);
}
