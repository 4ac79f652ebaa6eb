/* Arrays. One block holds the shape, then the cell's header, then the elements, so an element is at
 * a fixed distance from the cell and the references in an array lie where a cell's fields do.
 * Nothing here checks an offset, and a write does not ask whether the array is shared: the IR does
 * both. */
#ifndef RZ_ARRAY_H
#define RZ_ARRAY_H

#include "../failure.h"
#include "../heap/heap.h"

enum { RZ_ARRAY_NEAR_AXES = 4 };

typedef struct {
  _Alignas(rz_word) int64_t *extents; /* `near_extents`, or a block of its own for a higher rank */
  int64_t near_extents[RZ_ARRAY_NEAR_AXES];
  int64_t rank;
  int64_t length;
#if RZ_LAZY
  int64_t undropped; /* the leading elements that a dead array still holds */
#endif
} rz_array_head;

#define RZ_ARRAY_HEAD(array) ((rz_array_head *)(void *)(array)-1)
#define RZ_ARRAY_KIND(array) ((rz_array_kind)RZ_WORDS(array))
#define RZ_ARRAY_ELEMENTS(type, array) ((type *)(void *)RZ_FIELDS(array))

/* The shape may be read ahead of need, so an unset reference and a missing axis give 0. */
RZ_INLINE int64_t rz_array_rank(rz_ref array) {
  return RZ_LIKELY(RZ_IS_CELL(array)) ? RZ_ARRAY_HEAD(array)->rank : 0;
}

RZ_INLINE int64_t rz_array_length(rz_ref array) {
  return RZ_LIKELY(RZ_IS_CELL(array)) ? RZ_ARRAY_HEAD(array)->length : 0;
}

RZ_INLINE int64_t rz_array_extent(rz_ref array, int64_t axis) {
  return RZ_LIKELY(axis < rz_array_rank(array)) ? RZ_ARRAY_HEAD(array)->extents[axis] : 0;
}

/* An array of rank 1 whose scalars are undefined and whose references are unset. */
rz_ref rz_array_alloc(rz_array_kind kind, int64_t length) __attribute__((returns_nonnull));
rz_ref rz_array_alloc_like(rz_ref original) __attribute__((returns_nonnull));
rz_ref rz_array_set_rank(rz_ref array, int64_t rank);

/* Consumes a shared array. */
RZ_COLD rz_ref rz_array_clone(rz_ref shared);
rz_ref rz_array_copy(rz_ref array, int64_t start, rz_ref source, int64_t from, int64_t count);

/* For the heap: how many references a dead array holds, and freeing it once they are dropped. */
size_t rz_array_references(rz_ref array);
void rz_array_free(rz_ref array);

/* Gives back the large block that is kept for the next array. */
void rz_array_free_spare(void);

RZ_INLINE rz_ref rz_array_set_extent(rz_ref array, int64_t axis, int64_t extent) {
  RZ_ARRAY_HEAD(array)->extents[axis] = extent;
  return array;
}

#define rz_array_own(array) (array)
#define rz_array_known_unique(array) (array)
#define rz_array_is_unique(array)                                                                  \
  (RZ_IS_UNIQUE(array) || (RZ_LAZY && rz_lazy_reclaim_holders(array)))

RZ_INLINE rz_ref rz_array_unique(rz_ref array) {
  return RZ_LIKELY(rz_array_is_unique(array)) ? array : rz_array_clone(array);
}

RZ_INLINE rz_ref rz_array_reuse(rz_ref array) {
  rz_inc_cell(array);
  return rz_reuse_alike(array, RZ_INSPECTED_SHAPE(array));
}

#define RZ_ARRAY_OF_SCALARS(name, kind, stored, value_type)                                        \
  RZ_INLINE rz_ref rz_array_alloc_##name(int64_t length) {                                         \
    return rz_array_alloc(kind, length);                                                           \
  }                                                                                                \
  RZ_INLINE value_type rz_array_load_##name(rz_ref array, int64_t offset) {                        \
    return RZ_ARRAY_ELEMENTS(stored, array)[offset];                                               \
  }                                                                                                \
  RZ_INLINE rz_ref rz_array_store_##name(rz_ref array, int64_t offset, value_type value) {         \
    RZ_ARRAY_ELEMENTS(stored, array)[offset] = value;                                              \
    return array;                                                                                  \
  }                                                                                                \
  RZ_INLINE rz_ref rz_array_fill_##name(rz_ref array, int64_t start, int64_t count,                \
                                        value_type value) {                                        \
    stored *elements = RZ_ARRAY_ELEMENTS(stored, array) + start;                                   \
    for (int64_t offset = 0; offset < count; offset++) {                                           \
      elements[offset] = value;                                                                    \
    }                                                                                              \
    return array;                                                                                  \
  }

RZ_ARRAY_OF_SCALARS(int, RZ_ARRAY_INT, int64_t, int64_t)
RZ_ARRAY_OF_SCALARS(float, RZ_ARRAY_FLOAT, double, double)
RZ_ARRAY_OF_SCALARS(bool, RZ_ARRAY_BOOL, bool, int64_t)

RZ_INLINE rz_ref rz_array_alloc_ref(int64_t length) {
  return rz_array_alloc(RZ_ARRAY_REF, length);
}

RZ_INLINE rz_ref rz_array_peek(rz_ref array, int64_t offset) {
  return RZ_FIELDS(array)[offset].ref;
}

RZ_INLINE rz_ref rz_array_load_ref(rz_ref array, int64_t offset) {
  rz_ref element = rz_array_peek(array, offset);
  rz_inc(element);
  return element;
}

RZ_INLINE rz_ref rz_array_store_ref(rz_ref array, int64_t offset, rz_ref value) {
  rz_ref old = RZ_FIELDS(array)[offset].ref;
  RZ_FIELDS(array)[offset].ref = value;
  rz_inherit(array, value);
  rz_dec(old);
  return array;
}

rz_ref rz_array_fill_ref(rz_ref array, int64_t start, int64_t count, rz_ref value);

#define rz_bool_and(left, right) ((left) & (right))
#define rz_int_below(value, limit) ((uint64_t)(value) < (uint64_t)(limit))

RZ_INLINE int64_t rz_size_mul(int64_t left, int64_t right) {
  int64_t product;
  return __builtin_mul_overflow(left, right, &product) ? INT64_MAX : product;
}

RZ_INLINE int64_t rz_range_size(int64_t lower, int64_t upper) {
  int64_t size;
  if (upper <= lower) {
    return 0;
  }
  return __builtin_sub_overflow(upper, lower, &size) ? INT64_MAX : size;
}

#endif
