#include "report.h"

#if RZ_DEBUG_INFO || RZ_INFO_HEAP

#include "../reactive/signals.h"
#include "../values/output.h"

#include <time.h>

static int64_t rz_report_first_unlisted; /* the first signal number since the line before */
static int64_t rz_report_step_start_ns;
static int64_t rz_report_total_ns;

static int64_t rz_report_now_ns(void) {
  struct timespec now;
  clock_gettime(CLOCK_MONOTONIC, &now);
  return (int64_t)now.tv_sec * 1000000000 + now.tv_nsec;
}

static void rz_report_signals(const char *opening) {
  if (!RZ_DEBUG_INFO) {
    return;
  }
  rz_output_report(opening);
  rz_output_report_int(rz_counters.signals_created);
  rz_output_report(", (size: ");
  rz_output_report_int((int64_t)rz_signals.length);
  rz_output_report(") |");
  for (rz_signal *signal = rz_signals.end.next; signal != &rz_signals.end; signal = signal->next) {
    bool is_marked = signal->number >= rz_report_first_unlisted || rz_signal_updated(&signal->cell);
    rz_output_report(is_marked ? " [" : " ");
    rz_output_report_int(signal->number);
    rz_output_report(is_marked ? "]" : "");
  }
  rz_output_report(" (|)\n");
  rz_report_first_unlisted = rz_counters.signals_created;
}

void rz_report_loop_start(void) {
  rz_report_signals("After init, Sig index ");
}

void rz_report_begin_step(void) {
  rz_report_step_start_ns = rz_report_now_ns();
}

void rz_report_end_step(void) {
  rz_report_total_ns += rz_report_now_ns() - rz_report_step_start_ns;
  rz_report_signals("Sig index ");
}

void rz_report_heap(void) {
  if (!RZ_INFO_HEAP) {
    return;
  }
  int64_t steps = rz_counters.steps;
  rz_output_report("Steps taken: ");
  rz_output_report_int(steps);
  rz_output_report(", Average step time: ");
  rz_output_report_int(steps == 0 ? 0 : (rz_report_total_ns / steps + 500) / 1000);
  rz_output_report(" us, Signals left in heap: ");
  rz_output_report_int((int64_t)rz_signals.length);
  rz_output_report("\n");
}

#endif
