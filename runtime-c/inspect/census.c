#include "census.h"

#include "../heap/pool.h"
#include "../reactive/signals.h"
#include "../values/array.h"
#include "../values/format.h"

void rz_census_count(size_t words, ptrdiff_t blocks) {
  rz.census.held[words] += blocks;
  if (rz.census.held[words] > rz.census.peak[words]) {
    rz.census.peak[words] = rz.census.held[words];
  }
}

void rz_census_sent(int64_t connection, const char *bytes, size_t size) {
  if (rz.census.file != NULL) {
    rz_print(rz.census.file, "%jd: ", connection);
    rz_platform_write(rz.census.file, bytes, size);
  }
}

void rz_census_abandon(void) {
  rz.census.file = NULL;
}

static void rz_census_write_lists(rz_file *file) {
  const char *separator = "";
  for (size_t words = 0; words < RZ_POOL_CLASSES; words++) {
    intmax_t taken = rz.census.peak[words];
    if (taken > 0) {
      rz_print(file, "%s{\"words\":%jd,\"taken\":%jd,\"free\":%jd}", separator, (intmax_t)words,
               taken, taken - rz.census.held[words]);
      separator = ",";
    }
  }
}

void rz_census_finish(void) {
  rz_file *file = rz.census.file;
  if (file == NULL) {
    return;
  }
  rz_array_free_spare();
  rz_pool_review();
  rz_print(file, "{\"headerWords\":%d,\"signalWords\":%jd,\"hasLists\":%s", RZ_HEADER_WORDS,
           (intmax_t)RZ_WORDS_FOR(rz_signal), RZ_SANITIZE ? "false" : "true");
  rz_print(file, ",\"mallocBytes\":%jd,\"peakMallocBytes\":%jd",
           (intmax_t)(ptrdiff_t)rz.pages.block_bytes, (intmax_t)rz.pages.peak_block_bytes);
  rz_print(file, ",\"lists\":[");
  rz_census_write_lists(file);
  rz_print(file, "]}\n");
}
