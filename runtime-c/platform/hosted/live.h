/* Chooses a live run's next event, and waits when there is none. */
#ifndef RZ_WORLD_LIVE_H
#define RZ_WORLD_LIVE_H

#include "../../world/world.h"

bool rzw_live_next(rz_event *event, const char **failure);

#endif
