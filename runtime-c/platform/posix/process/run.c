#include "run.h"

#include "../../../heap/lazy.h"
#include "../../../inspect/census.h"
#include "../../../inspect/counters.h"
#include "../../../inspect/report.h"
#include "../../../inspect/trace.h"
#include "../../../program.h"
#include "../../../reactive/observer.h"
#include "../../../reactive/schedule.h"
#include "../../../reactive/sharing.h"
#include "../../../values/output.h"
#include "../../../values/random.h"
#include "../../../values/text.h"
#include "../../../world/world.h"
#include "arguments.h"
#include "stack.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static struct {
  rz_arguments arguments;
  FILE *stats;
  FILE *trace;
  FILE *census;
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
  FILE *file = fopen(path, "w");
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

int rz_run_finish(int status, const rz_error *error) {
  rz_world_stop();
  if (error != NULL) {
    rz_place place = error->place;
    fprintf(stderr, "%s:%d:%d: runtime error: ", place.file, place.line, place.column);
    fwrite(error->message, 1, error->size, stderr);
    fputc('\n', stderr);
  }
  rz_trace_exit(status, error);
#if RZ_COUNTING
  if (rz_run.stats != NULL) {
    rz_counters_write_stats(rz_run.stats);
    fputc('\n', rz_run.stats);
  }
#endif
  rz_census_finish();
  bool has_census = rz_run_close(rz_run.census, rz_run.arguments.census_path);
  bool has_stats = rz_run_close(rz_run.stats, rz_run.arguments.stats_path);
  bool has_trace = rz_run_close(rz_run.trace, rz_run.arguments.trace_path);
  return has_census && has_stats && has_trace ? status : RZ_USAGE_STATUS;
}

static void rz_run_clean_up(void) {
  int64_t max_release = rz_counters.max_release;
  rz_observer_stop();
  rz_program.drop_globals();
  if (RZ_LAZY) {
    rz_lazy_drain();
  }
  rz_counters.max_release = max_release;
  rz_schedule_stop();
  rz_sharing_stop();
  rz_output_stop();
}

static void rz_run_program(void) {
  if (RZ_LAZY) {
    rz_lazy_start(rz_run.arguments.heap_limit);
  }
  int status = (int)(rz_program.start() & 0xff);
  rz_report_heap();
  rz_trace_snapshot("end", NULL);
  rz_run_clean_up();
  rz_run.status = rz_run_finish(status, NULL);
}

int main(int count, char **words) {
  rz_run.arguments = rz_arguments_parse(count, words);
  rz_random_seed(rz_world_start(&rz_run.arguments.world));
  rz_run.stats = rz_run_create(rz_run.arguments.stats_path);
  rz_run.trace = rz_run_create(rz_run.arguments.trace_path);
  if (rz_run.trace != NULL) {
    rz_trace_start(rz_run.trace);
  }
  rz_run.census = rz_run_create(rz_run.arguments.census_path);
  rz_census_start(rz_run.census);
  rz_string_start();
  rz_stack_run(rz_run_program);
  return rz_run.status;
}
