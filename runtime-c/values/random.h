/* SplitMix64, as in the simulator. */
#ifndef RZ_RANDOM_H
#define RZ_RANDOM_H

#include "../config.h"

void rz_random_seed(uint64_t seed);
int64_t rz_random_below(int64_t bound);

#endif
