/* Bodies under softened gravity. Each step finds the pull of every body on every other. */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

enum { STEPS = 100 };
static const double DT = 0.01;

typedef double vector[3];

static void step(long size, const double *masses, vector *places, vector *speeds) {
  for (long i = 0; i < size; i++) {
    double x = 0, y = 0, z = 0;
    for (long j = 0; j < size; j++) {
      double dx = places[j][0] - places[i][0];
      double dy = places[j][1] - places[i][1];
      double dz = places[j][2] - places[i][2];
      double square = dx * dx + dy * dy + dz * dz + 0.01;
      double force = masses[j] / (square * sqrt(square));
      x += dx * force;
      y += dy * force;
      z += dz * force;
    }
    speeds[i][0] += DT * x;
    speeds[i][1] += DT * y;
    speeds[i][2] += DT * z;
  }
  for (long i = 0; i < size; i++) {
    for (int axis = 0; axis < 3; axis++) {
      places[i][axis] += DT * speeds[i][axis];
    }
  }
}

int main(void) {
  long size;
  if (scanf("%ld", &size) != 1) {
    return 1;
  }
  double *masses = malloc(size * sizeof *masses);
  vector *places = malloc(size * sizeof *places);
  vector *speeds = calloc(size, sizeof *speeds);
  for (long i = 0; i < size; i++) {
    masses[i] = 1 + i % 5;
    for (int axis = 0; axis < 3; axis++) {
      places[i][axis] = i * (7 + 4 * axis) % (97 + axis);
    }
  }
  for (int n = 0; n < STEPS; n++) {
    step(size, masses, places, speeds);
  }
  double total = 0;
  for (long i = 0; i < size; i++) {
    for (int axis = 0; axis < 3; axis++) {
      total += places[i][axis];
    }
  }
  printf("%ld\n", (long)(total * 1000));
}
