#include "counters.h"

#include "../values/format.h"
#include "../values/number.h"

#if RZ_COUNTING
/* Leaves the object open. */
static void rz_counters_write_members(rz_file *file) {
  const struct {
    const char *key;
    int64_t value;
  } entries[] = {
      {"steps", rz.counters.steps},
      {"allocs", rz.counters.allocs},
      {"frees", rz.counters.frees},
      {"reuses", rz.counters.reuses},
      {"incs", rz.counters.incs},
      {"decs", rz.counters.decs},
      {"peakLive", rz.counters.peak_live},
      {"liveAtExit", rz.counters.allocs - rz.counters.frees},
      {"signalsCreated", rz.counters.signals_created},
      {"signalsVisited", rz.counters.signals_visited},
      {"peakSignals", rz.counters.peak_signals},
      {"arrayAllocs", rz.counters.array_allocs},
      {"arrayCopies", rz.counters.array_copies},
      {"maxRelease", rz.counters.max_release},
  };
  for (size_t index = 0; index < sizeof entries / sizeof *entries; index++) {
    const char *opening = index == 0 ? "{" : ",";
    rz_print(file, "%s\"%s\":%jd", opening, entries[index].key, entries[index].value);
  }
}

void rz_counters_write(rz_file *file) {
  rz_counters_write_members(file);
  rz_print(file, "}");
}

void rz_counters_write_stats(rz_file *file) {
  double reuses = (double)rz.counters.reuses;
  double efficiency = reuses == 0 ? 0 : reuses / (reuses + (double)rz.counters.allocs);
  char text[RZ_NUMBER_TEXT_SIZE];
  int size = (int)rz_number_format_float(efficiency, text);
  rz_counters_write_members(file);
  rz_print(file, ",\"reuseEfficiency\":%.*s}", size, text);
}
#endif
