/* The command line of a built program. */
#ifndef RZ_ARGUMENTS_H
#define RZ_ARGUMENTS_H

#include "../../../config.h"
#include "../../../world/world.h"

enum { RZ_USAGE_STATUS = 2 };

typedef struct {
  rz_world_options world;
  const char *stats_path;  /* or NULL */
  const char *trace_path;  /* or NULL */
  const char *census_path; /* or NULL */
  uint64_t heap_limit;     /* or 0 */
} rz_arguments;

/* Splits the text in place at blanks, as a shell does with quotes and backslashes. */
int rz_arguments_split(char *text, char **words);

/* Wrong usage ends the process. */
rz_arguments rz_arguments_parse(int count, char **words);

#endif
