/* The open channels of a library, and its time. They follow the rules of `world/channels.h`, in
 * lists: a small device has few channels, and no room for that file's tables. */
#ifndef RZ_SOURCES_H
#define RZ_SOURCES_H

#include "../../world/channels.h"

typedef struct rz_source {
  struct rz_source *next;
  rz_owner owner;
  const rz_channel_row *row;
  int64_t number;
  int64_t argument;
  uint64_t opened_at; /* these two are a clock's */
  uint64_t due;
} rz_source;

/* All zeros has no channel. */
typedef struct {
  rz_source *clocks; /* by due time, then by number */
  rz_source *inputs; /* what the host sends to, by number */
  rz_source *handles;
  int64_t opened;
  bool has_input_ended;
} rz_source_lists;

/* The oldest open channel of the row from this number on, or NULL. */
const rz_source *rz_sources_find(const rz_channel_row *row, int64_t number);

/* Moves time to the first clock, which must exist, and gives its event. */
void rz_sources_fire(rz_event *event);

/* Whether some channel that is waited on can produce again. */
bool rz_sources_any_waited_on(void);

#endif
