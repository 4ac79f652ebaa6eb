/* The open channels and the logical time. Scripted and live runs turn what happens into events
 * through these functions alone, which is why a recording replays exactly. */
#ifndef RZ_WORLD_CHANNELS_H
#define RZ_WORLD_CHANNELS_H

#include "world.h"

typedef enum { RZW_CONSOLE, RZW_KEY, RZW_PORT } rzw_text_kind;

typedef struct {
  rzw_text_kind kind;
  int port;
  const char *bytes;
  size_t size;
} rzw_text;

/* In milliseconds. It moves only between steps, and never past a timer that has not fired. */
extern uint64_t rzw_now;

/* The number of open timers and port channels. */
extern size_t rzw_open_channels;

int64_t rzw_channels_open_port(int port, void *owner);
bool rzw_port_is_open(int port);

/* Returns the port, if this was its last channel, or else 0. */
int rzw_channels_close(int64_t channel);

/* Whether some channel that is waited on can produce again. */
bool rzw_any_waited_on(rz_waited_on *is_waited_on, bool input_is_open);

/* Moves time towards `time`, stopping short of the next timer. */
void rzw_approach(uint64_t time);

/* Moves time to the next timer, which must exist, and fires it. */
void rzw_fire(rz_event *event);

/* Returns false for a port that is not open. Its further channels follow in `rzw_next_copy`. */
bool rzw_deliver(const rzw_text *text, rz_event *event);
bool rzw_next_copy(rz_event *event);

void rzw_channels_stop(void);

#endif
