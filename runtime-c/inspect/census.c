#include "census.h"

#include "../heap/lazy.h"
#include "../heap/pool.h"
#include "../reactive/signals.h"
#include "../values/array.h"

#include <inttypes.h>

static struct {
  FILE *file; /* or NULL */
  size_t handed_out[RZ_POOL_CLASSES];
  rz_word *held_back[RZ_POOL_CLASSES]; /* the rest of each list's newest slab */
} rz_census;

void rz_census_start(FILE *file) {
  rz_census.file = file;
}

rz_word *rz_census_supply(size_t list, size_t words) {
  if (rz_census.file == NULL) {
    return rz_pool_carve(words);
  }
  rz_word *block = rz_census.held_back[list];
  if (block == NULL) {
    block = rz_pool_carve(words);
  }
  rz_census.held_back[list] = block->pointer;
  block->pointer = NULL;
  rz_census_add(list, 1);
  return block;
}

void rz_census_add(size_t list, size_t blocks) {
  rz_census.handed_out[list] += blocks;
}

void rz_census_sent(int64_t connection, const char *bytes, size_t size) {
  if (rz_census.file != NULL) {
    fprintf(rz_census.file, "%" PRId64 ": ", connection);
    fwrite(bytes, 1, size, rz_census.file);
  }
}

void rz_census_abandon(void) {
  rz_census.file = NULL;
}

/* A block that was freed twice makes a ring, so the count stops once it is too high. */
static size_t rz_census_count_free(size_t list) {
  const rz_word *block = list == RZ_CENSUS_POOL ? rz_lazy.blank : rz_pool_free_lists[list];
  size_t count = 0;
  for (; block != NULL && count <= rz_census.handed_out[list]; block = block->pointer) {
    count++;
  }
  return count;
}

static void rz_census_write_lists(FILE *file) {
  const char *separator = "";
  for (size_t list = 0; list < RZ_POOL_CLASSES; list++) {
    size_t taken = rz_census.handed_out[list];
    size_t free_blocks = rz_census_count_free(list);
    if (taken > 0 || free_blocks > 0) {
      fprintf(file, "%s{\"words\":%zu,\"taken\":%zu,\"free\":%zu}", separator, list, taken,
              free_blocks);
      separator = ",";
    }
  }
}

void rz_census_finish(void) {
  FILE *file = rz_census.file;
  if (file == NULL) {
    return;
  }
  rz_array_free_spare();
  rz_block_bytes bytes = rz_pages_block_bytes();
  fprintf(file, "{\"headerWords\":%d,\"signalWords\":%zu,\"hasLists\":%s", RZ_HEADER_WORDS,
          sizeof(rz_signal) / sizeof(rz_word), RZ_SANITIZE ? "false" : "true");
  fprintf(file, ",\"mallocBytes\":%td,\"peakMallocBytes\":%td", bytes.now, bytes.peak);
  fputs(",\"lists\":[", file);
  rz_census_write_lists(file);
  fputs("]}\n", file);
}
