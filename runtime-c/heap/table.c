#include "table.h"

enum { RZ_FEWEST_BUCKETS = 16 };

static size_t *rz_table_bucket(const rz_table *table, rz_ref cell) {
  size_t hash = (size_t)((uintptr_t)cell * UINT64_C(0x9e3779b97f4a7c15) >> 32);
  size_t mask = RZ_BUFFER_LENGTH(table->buckets, size_t) - 1;
  return &RZ_BUFFER_ITEMS(table->buckets, size_t)[hash & mask];
}

static void rz_table_index(rz_table *table, size_t index) {
  rz_table_entry *entry = rz_table_at(table, index);
  size_t *bucket = rz_table_bucket(table, entry->cell);
  entry->next_in_bucket = *bucket;
  *bucket = index + 1;
}

bool rz_table_find(const rz_table *table, rz_ref cell, rz_word *value) {
  size_t position = table->entries.size == 0 ? 0 : *rz_table_bucket(table, cell);
  while (position != 0) {
    const rz_table_entry *entry = rz_table_at(table, position - 1);
    if (entry->cell == cell) {
      *value = entry->value;
      return true;
    }
    position = entry->next_in_bucket;
  }
  return false;
}

void rz_table_add(rz_table *table, rz_ref cell, rz_word value) {
  size_t earlier = rz_table_length(table);
  rz_table_entry entry = {cell, value, 0};
  rz_buffer_add(&table->entries, &entry, sizeof entry);
  if (earlier == RZ_BUFFER_LENGTH(table->buckets, size_t)) {
    size_t size = (earlier == 0 ? RZ_FEWEST_BUCKETS : 2 * earlier) * sizeof(size_t);
    rz_buffer_reserve(&table->buckets, size);
    table->buckets.size = size;
    memset(table->buckets.bytes, 0, size);
    for (size_t index = 0; index < earlier; index++) {
      rz_table_index(table, index);
    }
  }
  rz_table_index(table, earlier);
}

void rz_table_clear(rz_table *table) {
  for (size_t index = 0; index < rz_table_length(table); index++) {
    *rz_table_bucket(table, rz_table_at(table, index)->cell) = 0;
  }
  table->entries.size = 0;
}

void rz_table_free(rz_table *table) {
  rz_buffer_free(&table->entries);
  rz_buffer_free(&table->buckets);
}
