/* A run, from the command line to the exit status. */
#include "../../../core.h"
#include "../system.h"
#include "arguments.h"
#include "stack.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static struct {
  rz_arguments arguments;
  FILE *stats;
  FILE *trace;
  FILE *census;
  uint64_t seed;
  int status;
} rz_run;

static void rz_run_report_unwritable(const char *path) {
  fprintf(stderr, "error: cannot write %s: %s\n", path, strerror(errno));
}

/* Before the program runs, so that a path that cannot be written costs no run. */
static FILE *rz_run_create(const char *path) {
  if (path == NULL) {
    return NULL;
  }
  rz_world_protect_inputs(path, rz_run.arguments.world.events_path);
  int descriptor;
  errno = rzw_file_create(path, &descriptor);
  FILE *file = errno == 0 ? fdopen(descriptor, "wb") : NULL;
  if (file == NULL) {
    rz_run_report_unwritable(path);
    rz_world_stop();
    exit(RZ_USAGE_STATUS);
  }
  return file;
}

static bool rz_run_close(FILE *file, const char *path) {
  if (file == NULL) {
    return true;
  }
  bool has_failed = ferror(file) != 0;
  if (fclose(file) != 0 || has_failed) {
    rz_run_report_unwritable(path);
    return false;
  }
  return true;
}

/* Returns the status to exit with. */
static int rz_run_finish(int status, const rz_error *error) {
  rz_world_stop();
  if (error != NULL) {
    rz_place place = error->place;
    fprintf(stderr, "%s:%d:%d: runtime error: ", place.file, place.line, place.column);
    fwrite(error->message, 1, error->size, stderr);
    fputc('\n', stderr);
  }
  rz_core_report(status, error, (rz_file *)rz_run.stats);
  bool has_census = rz_run_close(rz_run.census, rz_run.arguments.census_path);
  bool has_stats = rz_run_close(rz_run.stats, rz_run.arguments.stats_path);
  bool has_trace = rz_run_close(rz_run.trace, rz_run.arguments.trace_path);
  return has_census && has_stats && has_trace ? status : RZ_USAGE_STATUS;
}

RZ_UNSANITIZED void rz_platform_fail(const rz_error *error) {
  _exit(rz_run_finish(1, error));
}

static void rz_run_program(uintptr_t stack_limit) {
  int status = rz_core_start(&(rz_core_options){
      .seed = rz_run.seed,
      .heap_limit = rz_run.arguments.heap_limit,
      .stack_limit = stack_limit,
      .trace = (rz_file *)rz_run.trace,
      .census = (rz_file *)rz_run.census,
  });
  rz_core_stop();
  rz_run.status = rz_run_finish(status, NULL);
}

int rz_run_main(int count, char **words) {
  rzw_prepare_streams();
  rz_run.arguments = rz_arguments_parse(count, words);
  rz_run.seed = rz_world_start(&rz_run.arguments.world);
  rz_run.stats = rz_run_create(rz_run.arguments.stats_path);
  rz_run.trace = rz_run_create(rz_run.arguments.trace_path);
  rz_run.census = rz_run_create(rz_run.arguments.census_path);
  rz_stack_run(rz_run_program);
  return rz_run.status;
}
