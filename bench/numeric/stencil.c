/* Heat on a square plate: in each step, an inner point becomes the mean of its four neighbours. */
#include <stdio.h>
#include <stdlib.h>

enum { STEPS = 1000 };

static void relax(long size, const double *restrict plate, double *restrict next) {
  for (long i = 1; i < size - 1; i++) {
    for (long j = 1; j < size - 1; j++) {
      long at = i * size + j;
      next[at] = 0.25 * (plate[at - size] + plate[at + size] + plate[at - 1] + plate[at + 1]);
    }
  }
}

int main(void) {
  long size;
  if (scanf("%ld", &size) != 1) {
    return 1;
  }
  double *plate = malloc(size * size * sizeof *plate);
  double *next = malloc(size * size * sizeof *next);
  for (long i = 0; i < size; i++) {
    for (long j = 0; j < size; j++) {
      plate[i * size + j] = next[i * size + j] = (7 * i + 13 * j) % 101;
    }
  }
  for (int step = 0; step < STEPS; step++) {
    relax(size, plate, next);
    double *old = plate;
    plate = next;
    next = old;
  }
  double heat = 0;
  for (long at = 0; at < size * size; at++) {
    heat += plate[at];
  }
  printf("%ld\n", (long)(heat * 1000));
}
