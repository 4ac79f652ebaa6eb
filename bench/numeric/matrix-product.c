/* The product of two square matrices, each element as the sum over a row and a column. */
#include <stdio.h>
#include <stdlib.h>

static double *matrix(long size, long seed) {
  double *result = malloc(size * size * sizeof *result);
  for (long i = 0; i < size; i++) {
    for (long j = 0; j < size; j++) {
      result[i * size + j] = (seed * i + j) % 17 / 8.0;
    }
  }
  return result;
}

static double *product(long size, const double *a, const double *b) {
  double *result = malloc(size * size * sizeof *result);
  for (long i = 0; i < size; i++) {
    for (long j = 0; j < size; j++) {
      double sum = 0;
      for (long k = 0; k < size; k++) {
        sum += a[i * size + k] * b[k * size + j];
      }
      result[i * size + j] = sum;
    }
  }
  return result;
}

int main(void) {
  long size;
  if (scanf("%ld", &size) != 1) {
    return 1;
  }
  double *c = product(size, matrix(size, 3), matrix(size, 5));
  double total = 0;
  for (long at = 0; at < size * size; at++) {
    total += c[at];
  }
  printf("%ld\n", (long)total);
}
