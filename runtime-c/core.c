#include "core.h"

#include "inspect/census.h"
#include "inspect/report.h"
#include "inspect/trace.h"
#include "program.h"
#include "reactive/observer.h"
#include "reactive/schedule.h"
#include "reactive/sharing.h"
#include "reactive/turns/sent.h"
#include "reactive/turns/stale.h"
#include "values/format.h"
#include "values/output.h"
#include "values/text.h"

rz_state rz;

int rz_core_start(const rz_core_options *options) {
  rz.stack_limit = options->stack_limit;
#if !RZ_LIBRARY
  rz.pages.budget = rz_platform_memory_budget();
  rz.census.file = options->census;
  rz_pool_start();
#endif
  rz.pending.floor = UINTPTR_MAX;
  rz.random = options->seed;
  rz.event.channel = RZ_NO_CHANNEL;
  rz_trace_start(options->trace);
  rz_inspect_start();
  rz_string_start();
  rz_signal_start();
  rz_channel_start();
  if (RZ_LAZY) {
    rz_lazy_start(options->heap_limit);
  }
  return (int)(rz_program.start() & 0xff);
}

void rz_core_begin_loop(rz_place place) {
  if (rz.event.channel != RZ_NO_CHANNEL) {
    rz_fail_with(place, "the event loop is already running");
  }
  rz_stack_check();
  rz_report_loop_start();
  rz_trace_snapshot("start", NULL);
  rz.quit_requested = false;
}

void rz_core_stop(void) {
  rz_report_heap();
  rz_trace_snapshot("end", NULL);
  int64_t max_release = rz.counters.max_release;
  rz_observer_stop();
  rz_sent_stop();
  rz_program.drop_globals();
  if (RZ_LAZY) {
    rz_lazy_drain();
  }
  rz.counters.max_release = max_release;
  rz_schedule_stop();
  rz_stale_stop();
  rz_sharing_stop();
  rz_output_stop();
}

void rz_core_report(int status, const rz_error *error, rz_file *stats) {
  rz_trace_exit(status, error);
  if (stats != NULL) {
#if RZ_COUNTING
    rz_counters_write_stats(stats);
    rz_print(stats, "\n");
#endif
  }
  rz_census_finish();
}
