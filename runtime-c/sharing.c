#include "sharing.h"

#include "buffer.h"
#include "heap.h"

#include <string.h>

/* Entries are named by position, from 1; 0 ends a chain. */
typedef struct {
  rz_ref later;
  rz_word result;
  bool result_is_ref;
  size_t next_in_bucket;
} rz_sharing_entry;

static rz_buffer rz_sharing_entries; /* oldest first */
static rz_buffer rz_sharing_buckets; /* a power of two of them, and no fewer than entries */

static rz_sharing_entry *rz_sharing_at(size_t position) {
  return &RZ_BUFFER_ITEMS(rz_sharing_entries, rz_sharing_entry)[position - 1];
}

static size_t *rz_sharing_bucket(rz_ref later) {
  size_t hash = (uintptr_t)later * 0x9e3779b97f4a7c15u >> 32;
  size_t mask = RZ_BUFFER_LENGTH(rz_sharing_buckets, size_t) - 1;
  return &RZ_BUFFER_ITEMS(rz_sharing_buckets, size_t)[hash & mask];
}

static void rz_sharing_index(size_t position) {
  size_t *bucket = rz_sharing_bucket(rz_sharing_at(position)->later);
  rz_sharing_at(position)->next_in_bucket = *bucket;
  *bucket = position;
}

bool rz_sharing_find(rz_ref later, rz_word *result) {
  size_t position = rz_sharing_entries.size == 0 ? 0 : *rz_sharing_bucket(later);
  for (; position != 0; position = rz_sharing_at(position)->next_in_bucket) {
    if (rz_sharing_at(position)->later == later) {
      *result = rz_sharing_at(position)->result;
      return true;
    }
  }
  return false;
}

void rz_sharing_add(rz_ref later, rz_word result, bool result_is_ref) {
  rz_sharing_entry entry = {later, result, result_is_ref, 0};
  rz_buffer_add(&rz_sharing_entries, &entry, sizeof entry);
  size_t length = RZ_BUFFER_LENGTH(rz_sharing_entries, rz_sharing_entry);
  if (length > RZ_BUFFER_LENGTH(rz_sharing_buckets, size_t)) {
    size_t size = length == 1 ? 16 * sizeof(size_t) : 2 * rz_sharing_buckets.size;
    rz_buffer_reserve(&rz_sharing_buckets, size);
    rz_sharing_buckets.size = size;
    memset(rz_sharing_buckets.bytes, 0, size);
    for (size_t position = 1; position < length; position++) {
      rz_sharing_index(position);
    }
  }
  rz_sharing_index(length);
}

void rz_sharing_end_step(void) {
  size_t length = RZ_BUFFER_LENGTH(rz_sharing_entries, rz_sharing_entry);
  for (size_t position = 1; position <= length; position++) {
    const rz_sharing_entry *entry = rz_sharing_at(position);
    *rz_sharing_bucket(entry->later) = 0;
    if (entry->result_is_ref) {
      rz_dec(entry->result.ref);
    }
    rz_dec_cell(entry->later);
  }
  rz_sharing_entries.size = 0;
}

void rz_sharing_stop(void) {
  rz_buffer_free(&rz_sharing_entries);
  rz_buffer_free(&rz_sharing_buckets);
}
