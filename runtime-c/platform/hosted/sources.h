/* Standard input, and the clients whose lines go to an address. Those with unread bytes stand in a
 * queue and give one event each in turn. Only the others are read, which bounds what is held ahead
 * of the program. */
#ifndef RZ_WORLD_SOURCES_H
#define RZ_WORLD_SOURCES_H

#include "../../world/input.h"

extern rzw_input rzw_standard_input;

void rzw_sources_start(void);

/* Takes over the descriptor, and closes it at once if there are too many clients. */
void rzw_sources_add_client(int descriptor, rz_address address);
void rzw_sources_close(rz_address address);

/* Adds the sources to the next wait. Returns the longest that it may last, or -1. */
int rzw_sources_poll(void);

/* After a wait: a sequence that was not finished in time is taken as it is. */
void rzw_sources_release_escape(void);

bool rzw_sources_are_ready(void);

/* Asks the first source in the queue. Only standard input gives `RZW_INPUT_TOO_LONG`. */
rzw_input_result rzw_sources_next(rzw_message *message);

void rzw_sources_stop(void);

#endif
