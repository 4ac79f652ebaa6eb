#include "sharing.h"

#include "later.h"

bool rz_sharing_was_passed(rz_ref later) {
  if (RZ_IS_UNIQUE(later)) {
    return false;
  }
  rz_word unused = RZ_INTEGER(0);
  if (rz_table_find(&rz.sharing.passed, later, &unused)) {
    return true;
  }
  rz_table_add(&rz.sharing.passed, later, unused);
  return false;
}

static void rz_sharing_drop_results(void) {
  for (size_t index = 0; index < rz_table_length(&rz.sharing.results); index++) {
    const rz_table_entry *entry = rz_table_at(&rz.sharing.results, index);
    if (RZ_MODAL(entry->cell)->yields_ref) {
      rz_dec(entry->value.ref);
    }
    rz_dec_cell(entry->cell);
  }
  rz_table_clear(&rz.sharing.results);
}

void rz_sharing_end_step(void) {
  if (rz.sharing.results.entries.size != 0) {
    rz_sharing_drop_results();
  }
  if (rz.sharing.ticks.entries.size != 0) {
    rz_table_clear(&rz.sharing.ticks);
  }
}

void rz_sharing_stop(void) {
  rz_table_free(&rz.sharing.results);
  rz_table_free(&rz.sharing.ticks);
  rz_table_free(&rz.sharing.passed);
}
