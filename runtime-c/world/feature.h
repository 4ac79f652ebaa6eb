/* What a feature gives the world. Its files are built only into programs that hold its rows, and a
 * replay reaches none of it. `tools/world/features/feature.ts` is its twin. */
#ifndef RZ_WORLD_FEATURE_H
#define RZ_WORLD_FEATURE_H

#include "channels.h"

/* A feature defines `rzw_NAME_driver`. Any member may be NULL. */
struct rzw_driver {
  /* For an address's first channel, and for its last. The first returns NULL, or the runtime
   * error's message. */
  const char *(*open)(rz_address address);
  void (*close)(rz_address address);

  /* Before each event from outside is chosen: after a step and those that its `send`s caused. */
  void (*end_step)(void);

  /* Before the run waits, and now and then while it is busy. */
  void (*flush)(void);

  /* However the run ends. It delivers what was sent, and frees all. */
  void (*stop)(void);

  /* A script's run calls none of these three. The first adds descriptors to the next wait, and
   * returns the longest that it may last, or -1. While `is_ready`, the run does not wait, and asks
   * `next` in its turn; that may give nothing. A message's text is copied at once. */
  int (*poll)(void);
  bool (*is_ready)(void);
  bool (*next)(rzw_message *message);
};

__attribute__((unused)) static inline rz_value rzw_int_value(int64_t integer) {
  return (rz_value){.type = RZ_VALUE_INT, .integer = integer};
}

__attribute__((unused)) static inline rz_value rzw_float_value(double real) {
  return (rz_value){.type = RZ_VALUE_FLOAT, .real = real};
}

#endif
