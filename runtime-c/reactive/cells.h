/* The layouts of a signal and a channel. */
#ifndef RZ_CELLS_H
#define RZ_CELLS_H

#include "../heap/cell.h"
#include "edge.h"

enum { RZ_INLINE_EDGES = 2 };

typedef struct rz_extra_edge {
  rz_edge edge;
  struct rz_extra_edge *next;
} rz_extra_edge;

/* An indirection has its target in `tail`. It is in no list, has no subscribers, and stands among
 * its target's followers by its first edge. */
typedef struct rz_signal {
  rz_cell cell;
  rz_word head;
  rz_word tail;
  struct rz_signal *next;
  struct rz_signal *next_due; /* NULL unless it waits for its turn in this step */
  uint64_t updated_in;        /* the stamp of a step */
  rz_edge *subscribers;
  /* The first is never a `watch`, and its `fired_in` can be read even if it is not in use. */
  rz_edge edges[RZ_INLINE_EDGES];
  uint16_t edge_count;   /* of those above that are in use */
  bool holds_state;      /* its head may be dropped before its turn */
  bool is_sure;          /* to update in this step, and it has not had its turn */
  uint32_t live_sources; /* its edges from channels, and from signals that are not finished */
  rz_extra_edge *extra_edges;
  rz_edge *followers;
  struct rz_signal *previous;
  uint64_t order;      /* rises along the list */
  size_t written_rank; /* of a state signal: 1 + its index in `rz.stale.written`, or 0 */
#if RZ_COUNTING
  int64_t number;
#endif
} rz_signal;

typedef struct {
  rz_cell cell;
  int64_t number; /* the world's */
  rz_edge *subscribers;
  uint64_t updated_in; /* the stamp of the step of its last event */
} rz_channel;

#endif
