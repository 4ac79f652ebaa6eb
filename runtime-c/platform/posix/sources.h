/* Standard input and the ports' clients. Those with unread bytes stand in a queue and give one
 * event each in turn. Only the others are read, which bounds what is held ahead of the program. */
#ifndef RZ_WORLD_SOURCES_H
#define RZ_WORLD_SOURCES_H

#include "../../world/input.h"

enum { RZW_MAX_CLIENTS = 1000 };

extern rzw_input rzw_standard_input;

void rzw_sources_start(bool uses_console, bool uses_keyboard);

/* Takes over the descriptor, and closes it at once if there are too many clients. */
void rzw_sources_add_client(int descriptor, int port);
void rzw_sources_close_port(int port);

/* Adds the sources to the next wait. Returns the longest that it may last, or -1. */
int rzw_sources_poll(void);

/* After a wait: a sequence that was not finished in time is taken as it is. */
void rzw_sources_release_escape(void);

bool rzw_sources_are_ready(void);

/* Asks the first source in the queue. Only standard input gives `RZW_INPUT_TOO_LONG`. */
rzw_input_result rzw_sources_next(rzw_text *text);

void rzw_sources_stop(void);

#endif
