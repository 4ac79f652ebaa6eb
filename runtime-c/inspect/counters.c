#include "counters.h"

#include "../values/number.h"

#include <inttypes.h>

rz_counter_set rz_counters;

#if RZ_COUNTING
/* Leaves the object open. */
static void rz_counters_write_members(FILE *file) {
  const struct {
    const char *key;
    int64_t value;
  } entries[] = {
      {"steps", rz_counters.steps},
      {"allocs", rz_counters.allocs},
      {"frees", rz_counters.frees},
      {"reuses", rz_counters.reuses},
      {"incs", rz_counters.incs},
      {"decs", rz_counters.decs},
      {"peakLive", rz_counters.peak_live},
      {"liveAtExit", rz_counters.allocs - rz_counters.frees},
      {"signalsCreated", rz_counters.signals_created},
      {"signalsVisited", rz_counters.signals_visited},
      {"peakSignals", rz_counters.peak_signals},
      {"arrayAllocs", rz_counters.array_allocs},
      {"arrayCopies", rz_counters.array_copies},
      {"maxRelease", rz_counters.max_release},
  };
  for (size_t index = 0; index < sizeof entries / sizeof *entries; index++) {
    const char *opening = index == 0 ? "{" : ",";
    fprintf(file, "%s\"%s\":%" PRId64, opening, entries[index].key, entries[index].value);
  }
}

void rz_counters_write(FILE *file) {
  rz_counters_write_members(file);
  fputs("}", file);
}

void rz_counters_write_stats(FILE *file) {
  double reuses = (double)rz_counters.reuses;
  double efficiency = reuses == 0 ? 0 : reuses / (reuses + (double)rz_counters.allocs);
  char text[RZ_NUMBER_TEXT_SIZE];
  int size = (int)rz_number_format_float(efficiency, text);
  rz_counters_write_members(file);
  fprintf(file, ",\"reuseEfficiency\":%.*s}", size, text);
}
#endif
