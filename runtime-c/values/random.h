/* SplitMix64, as in the simulator. */
#ifndef RZ_RANDOM_H
#define RZ_RANDOM_H

#include "../config.h"

int64_t rz_random_below(int64_t bound);

#endif
