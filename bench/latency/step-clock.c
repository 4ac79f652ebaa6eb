// Times each step of the program that it is linked with. At exit it writes their nanoseconds, one
// on a line, to the file that STEP_TIMES names.
#define _XOPEN_SOURCE 700

#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

enum { MOST_STEPS = 1 << 20 };

static long long durations[MOST_STEPS];
static size_t steps;
static long long started;

static long long now(void) {
  struct timespec time;
  clock_gettime(CLOCK_MONOTONIC, &time);
  return time.tv_sec * 1000000000LL + time.tv_nsec;
}

void rz_step_begins(void) {
  started = now();
}

void rz_step_ends(void) {
  long long duration = now() - started;
  if (steps < MOST_STEPS) {
    durations[steps++] = duration;
  }
}

intptr_t ocaml_step_begins(intptr_t unit) {
  rz_step_begins();
  return unit;
}

intptr_t ocaml_step_ends(intptr_t unit) {
  rz_step_ends();
  return unit;
}

__attribute__((destructor)) static void write_durations(void) {
  const char *path = getenv("STEP_TIMES");
  FILE *file = path == NULL ? NULL : fopen(path, "w");
  if (file == NULL) {
    return;
  }
  for (size_t step = 0; step < steps; step++) {
    fprintf(file, "%lld\n", durations[step]);
  }
  fclose(file);
}
