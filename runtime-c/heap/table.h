/* A word for each of some cells, found by address. It counts no reference. */
#ifndef RZ_TABLE_H
#define RZ_TABLE_H

#include "buffer.h"
#include "cell.h"

typedef struct {
  rz_ref cell;
  rz_word value;
  size_t next_in_bucket; /* a position from 1; 0 ends the chain */
} rz_table_entry;

/* All zeros is an empty table. */
typedef struct {
  rz_buffer entries; /* oldest first */
  rz_buffer buckets; /* a power of two of them, and no fewer than entries */
} rz_table;

RZ_INLINE size_t rz_table_length(const rz_table *table) {
  return RZ_BUFFER_LENGTH(table->entries, rz_table_entry);
}

RZ_INLINE rz_table_entry *rz_table_at(const rz_table *table, size_t index) {
  return &RZ_BUFFER_ITEMS(table->entries, rz_table_entry)[index];
}

bool rz_table_find(const rz_table *table, rz_ref cell, rz_word *value);
void rz_table_add(rz_table *table, rz_ref cell, rz_word value);

/* Takes time for each entry, not for each bucket, and reads no cell. */
void rz_table_clear(rz_table *table);
void rz_table_free(rz_table *table);

#endif
