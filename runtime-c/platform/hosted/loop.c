/* The event loop: it waits for each event, and has the core take a step. */
#include "../../core.h"

int64_t rz_event_loop(rz_place place) {
  rz_core_begin_loop(place);
  rz_event event;
  const char *failure = NULL;
  while (!rz_core_wants_to_quit()) {
    if (rz_core_step_sent()) {
      continue;
    }
    if (!rz_world_next_event(&event, &failure)) {
      break;
    }
    rz_core_step(rz_channel_of(event.owner), &event.value);
  }
  if (failure != NULL) {
    rz_fail_with(place, failure);
  }
  return 0;
}
