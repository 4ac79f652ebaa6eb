#include "report.h"

#if RZ_DEBUG_INFO || RZ_INFO_HEAP

#include "../reactive/signals.h"
#include "../values/output.h"

static void rz_report_signals(const char *opening) {
  if (!RZ_DEBUG_INFO) {
    return;
  }
  rz_output_report(opening);
  rz_output_report_int(rz.counters.signals_created);
  rz_output_report(", (size: ");
  rz_output_report_int((int64_t)rz.signals.length);
  rz_output_report(") |");
  for (rz_signal *signal = rz.signals.end.next; signal != &rz.signals.end; signal = signal->next) {
    bool is_marked = signal->number >= rz.report.first_unlisted || rz_signal_updated(&signal->cell);
    rz_output_report(is_marked ? " [" : " ");
    rz_output_report_int(signal->number);
    rz_output_report(is_marked ? "]" : "");
  }
  rz_output_report(" (|)\n");
  rz.report.first_unlisted = rz.counters.signals_created;
}

void rz_report_loop_start(void) {
  rz_report_signals("After init, Sig index ");
}

void rz_report_begin_step(void) {
  rz.report.step_start_ns = rz_platform_nanoseconds();
}

void rz_report_end_step(void) {
  rz.report.total_ns += rz_platform_nanoseconds() - rz.report.step_start_ns;
  rz_report_signals("Sig index ");
}

void rz_report_heap(void) {
  if (!RZ_INFO_HEAP) {
    return;
  }
  int64_t steps = rz.counters.steps;
  rz_output_report("Steps taken: ");
  rz_output_report_int(steps);
  rz_output_report(", Average step time: ");
  rz_output_report_int(steps == 0 ? 0 : (rz.report.total_ns / steps + 500) / 1000);
  rz_output_report(" us, Signals left in heap: ");
  rz_output_report_int((int64_t)rz.signals.length);
  rz_output_report("\n");
}

#endif
