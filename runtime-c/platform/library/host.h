/* What a library remembers of its host. */
#ifndef RZ_HOST_H
#define RZ_HOST_H

#include "../../heap/buffer.h"
#include "../platform.h"
#include "app.h"
#include "sources.h"

/* An argument of a call of C, which lasts until the call returns. */
typedef struct rz_argument rz_argument;

/* All zeros while no run is on. */
typedef struct {
  app_config config;
  app_status status;
  bool is_started;
  bool is_busy;
  const rz_place *place; /* of the user's function that was entered last */
  app_error error;
  rz_source_lists sources;
  rzw_buffer spelt_call;
  rz_argument *arguments;
  rz_buffer result; /* the string that C gave last */
  rz_buffer handles;
  size_t free_handle; /* or 0 */
} rz_host_state;

extern rz_host_state rz_host;

/* Begins each generated function, since no guard page lies below the stack. A function that is not
 * the user's gives no place. It is a call, so that the caller's whole frame is counted. */
RZ_NOINLINE void rz_host_enter(const rz_place *place);
#define RZ_ENTER(place, variables) rz_host_enter(place)

#endif
