#include "random.h"

#include "../state.h"

int64_t rz_random_below(int64_t bound) {
  rz.random += 0x9e3779b97f4a7c15u;
  uint64_t mixed = rz.random;
  mixed = (mixed ^ mixed >> 30) * 0xbf58476d1ce4e5b9u;
  mixed = (mixed ^ mixed >> 27) * 0x94d049bb133111ebu;
  return (int64_t)((mixed ^ mixed >> 31) % (uint64_t)bound);
}
