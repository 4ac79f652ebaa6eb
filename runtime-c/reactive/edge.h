/* An edge stands in the list of a signal or a channel, for something that waits on it. */
#ifndef RZ_EDGE_H
#define RZ_EDGE_H

#include "../config.h"

typedef enum {
  RZ_EDGE_TICK,    /* a signal whose tail ticks whenever the source does */
  RZ_EDGE_WATCH,   /* a signal whose tail ticks when the source's new head is `Some` */
  RZ_EDGE_OBSERVER /* an output, or the hold on a retained signal */
} rz_edge_kind;

typedef struct rz_edge {
  struct rz_edge *next;
  void *waiter;
  rz_edge_kind kind;
  struct rz_edge **link;    /* what points at this edge, or NULL if it is in no list */
  const uint64_t *fired_in; /* the source's `updated_in`; not set for an observer */
} rz_edge;

RZ_INLINE void rz_edge_attach(rz_edge *edge, rz_edge **list) {
  edge->next = *list;
  edge->link = list;
  if (edge->next != NULL) {
    edge->next->link = &edge->next;
  }
  *list = edge;
}

RZ_INLINE void rz_edge_detach(rz_edge *edge) {
  if (edge->link == NULL) {
    return;
  }
  *edge->link = edge->next;
  if (edge->next != NULL) {
    edge->next->link = edge->link;
  }
  edge->link = NULL;
}

/* A source can die in the middle of the update that lets go of it, with that edge still on it. */
RZ_INLINE void rz_edge_detach_all(rz_edge *list) {
  for (; list != NULL; list = list->next) {
    list->link = NULL;
  }
}

RZ_INLINE void rz_edge_move(rz_edge *edge, rz_edge **list) {
  rz_edge_detach(edge);
  rz_edge_attach(edge, list);
}

#endif
