/* Counts the primes below a size with the sieve of Eratosthenes, again and again at growing sizes.
 */
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>

enum { ROUNDS = 100 };

static long primes_below(long size) {
  bool *flags = malloc(size);
  for (long n = 0; n < size; n++) {
    flags[n] = true;
  }
  for (long n = 2; n * n < size; n++) {
    if (flags[n]) {
      for (long multiple = n * n; multiple < size; multiple += n) {
        flags[multiple] = false;
      }
    }
  }
  long count = 0;
  for (long n = 2; n < size; n++) {
    count += flags[n] ? 1 : 0;
  }
  free(flags);
  return count;
}

int main(void) {
  long size;
  if (scanf("%ld", &size) != 1) {
    return 1;
  }
  long total = 0;
  for (long round = 0; round < ROUNDS; round++) {
    total += primes_below(size + round);
  }
  printf("%ld\n", total);
}
