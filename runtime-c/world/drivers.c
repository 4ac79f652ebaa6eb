#include "drivers.h"

const rzw_driver *const *rzw_drivers = (const rzw_driver *const[]){NULL};

static size_t rzw_drivers_turn;

void rzw_drivers_end_step(void) {
  for (const rzw_driver *const *each = rzw_drivers; *each != NULL; each++) {
    if ((*each)->end_step != NULL) {
      (*each)->end_step();
    }
  }
}

void rzw_drivers_flush(void) {
  for (const rzw_driver *const *each = rzw_drivers; *each != NULL; each++) {
    if ((*each)->flush != NULL) {
      (*each)->flush();
    }
  }
}

void rzw_drivers_stop(void) {
  for (const rzw_driver *const *each = rzw_drivers; *each != NULL; each++) {
    if ((*each)->stop != NULL) {
      (*each)->stop();
    }
  }
}

int rzw_drivers_poll(void) {
  int soonest = -1;
  for (const rzw_driver *const *each = rzw_drivers; *each != NULL; each++) {
    int wait = (*each)->poll == NULL ? -1 : (*each)->poll();
    if (soonest < 0 || (wait >= 0 && wait < soonest)) {
      soonest = wait;
    }
  }
  return soonest;
}

static bool rzw_driver_is_ready(const rzw_driver *driver) {
  return driver != NULL && driver->is_ready != NULL && driver->is_ready();
}

bool rzw_drivers_are_ready(void) {
  for (const rzw_driver *const *each = rzw_drivers; *each != NULL; each++) {
    if (rzw_driver_is_ready(*each)) {
      return true;
    }
  }
  return false;
}

bool rzw_drivers_next(rzw_message *message) {
  size_t first = rzw_drivers_turn;
  do {
    const rzw_driver *driver = rzw_drivers[rzw_drivers_turn];
    rzw_drivers_turn = driver == NULL ? 0 : rzw_drivers_turn + 1;
    if (rzw_driver_is_ready(driver)) {
      return driver->next(message);
    }
  } while (rzw_drivers_turn != first);
  return false;
}
