/* What the generated program tells the runtime about itself. */
#ifndef RZ_PROGRAM_H
#define RZ_PROGRAM_H

#include "failure.h"

typedef struct {
  int64_t (*start)(void); /* initialises the globals and calls `main` */
  void (*drop_globals)(void);
  rz_place place;         /* of `main` */
  const char *stats_path; /* where these go unless the command line says, or NULL */
  const char *trace_path;
  uint64_t heap_limit; /* unless the command line gives another, or 0 */
  bool reach_only;
  bool share_laters;
  bool indirections;
} rz_program_description;

extern const rz_program_description rz_program;

#endif
