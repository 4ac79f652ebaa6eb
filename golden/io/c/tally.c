#include "tally.h"

#include <stdlib.h>

struct tally {
  int64_t total;
};
static int open_tallies;

struct tally *tally_new(int start) {
  struct tally *tally = malloc(sizeof *tally);
  if (tally == NULL)
    return NULL;
  tally->total = start;
  open_tallies++;
  return tally;
}
void tally_free(struct tally *tally) {
  open_tallies--;
  free(tally);
}
int64_t tally_add(struct tally *tally, int64_t amount) {
  return tally->total += amount;
}
int tally_open(void) {
  return open_tallies;
}
