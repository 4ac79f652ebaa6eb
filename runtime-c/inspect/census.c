#include "census.h"

#include "../heap/lazy.h"
#include "../heap/pool.h"
#include "../reactive/signals.h"
#include "../values/array.h"
#include "../values/format.h"

rz_word *rz_census_supply(size_t list, size_t words) {
  if (rz.census.file == NULL) {
    return rz_pool_carve(words);
  }
  rz_word *block = rz.census.held_back[list];
  if (block == NULL) {
    block = rz_pool_carve(words);
  }
  rz.census.held_back[list] = block->pointer;
  block->pointer = NULL;
  rz_census_add(list, 1);
  return block;
}

void rz_census_add(size_t list, size_t blocks) {
  rz.census.handed_out[list] += blocks;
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

/* A block that was freed twice makes a ring, so the count stops once it is too high. */
static size_t rz_census_count_free(size_t list) {
  const rz_word *block = list == RZ_CENSUS_POOL ? rz.lazy.blank : rz.free_lists[list];
  size_t count = 0;
  for (; block != NULL && count <= rz.census.handed_out[list]; block = block->pointer) {
    count++;
  }
  return count;
}

static void rz_census_write_lists(rz_file *file) {
  const char *separator = "";
  for (size_t list = 0; list < RZ_POOL_CLASSES; list++) {
    size_t taken = rz.census.handed_out[list];
    size_t free_blocks = rz_census_count_free(list);
    if (taken > 0 || free_blocks > 0) {
      rz_print(file, "%s{\"words\":%jd,\"taken\":%jd,\"free\":%jd}", separator, (intmax_t)list,
               (intmax_t)taken, (intmax_t)free_blocks);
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
  rz_print(file, "{\"headerWords\":%d,\"signalWords\":%jd,\"hasLists\":%s", RZ_HEADER_WORDS,
           (intmax_t)RZ_WORDS_FOR(rz_signal), RZ_SANITIZE ? "false" : "true");
  rz_print(file, ",\"mallocBytes\":%jd,\"peakMallocBytes\":%jd",
           (intmax_t)(ptrdiff_t)rz.pages.block_bytes, (intmax_t)rz.pages.peak_block_bytes);
  rz_print(file, ",\"lists\":[");
  rz_census_write_lists(file);
  rz_print(file, "]}\n");
}
