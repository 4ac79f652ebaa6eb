#include "array.h"

static const rz_shape rz_array_shapes[] = {
    [RZ_ARRAY_INT] = {RZ_INFO(0, RZ_ARRAY_INT, RZ_LAYOUT_ARRAY), "array", "int", "i"},
    [RZ_ARRAY_FLOAT] = {RZ_INFO(0, RZ_ARRAY_FLOAT, RZ_LAYOUT_ARRAY), "array", "float", "f"},
    [RZ_ARRAY_BOOL] = {RZ_INFO(0, RZ_ARRAY_BOOL, RZ_LAYOUT_ARRAY), "array", "bool", "i"},
    [RZ_ARRAY_REF] = {RZ_ARRAY_OF_REFS_INFO, "array", "ref", "r"},
};

static size_t rz_array_element_size(rz_array_kind kind) {
  return kind == RZ_ARRAY_BOOL ? sizeof(bool) : sizeof(rz_word);
}

static size_t rz_array_block_words(rz_array_kind kind, int64_t length) {
  size_t elements = rz_pages_size((uint64_t)length * rz_array_element_size(kind));
  size_t size = sizeof(rz_array_head) + sizeof(rz_cell) + elements;
  return (size + sizeof(rz_word) - 1) / sizeof(rz_word);
}

void rz_array_free_spare(void) {
  if (rz.spare_array.block != NULL) {
    rz_pages_free_block(rz.spare_array.block, rz.spare_array.words * sizeof(rz_word));
    rz.spare_array.block = NULL;
  }
}

static void *rz_array_take_block(size_t words) {
  if (words < RZ_POOL_CLASSES) {
    return rz_pool_take(words);
  }
  void *spare = rz.spare_array.block;
  if (spare != NULL && rz.spare_array.words == words) {
    rz.spare_array.block = NULL;
    return spare;
  }
  rz_array_free_spare();
  return rz_pages_resize_block(NULL, 0, words * sizeof(rz_word));
}

static void rz_array_give_block(void *block, size_t words) {
  if (words < RZ_POOL_CLASSES) {
    rz_pool_give(block, words);
    return;
  }
  rz_array_free_spare();
  rz.spare_array.block = block;
  rz.spare_array.words = words;
  if (RZ_CELLS_ARE_BLOCKS) {
    rz_array_free_spare();
  }
}

/* An array first reclaims as often as it will itself need reclaiming, so garbage cannot pile up. */
static void rz_array_pay(rz_array_kind kind, int64_t length) {
  int64_t unpaid = kind == RZ_ARRAY_REF ? length : 0;
  for (; unpaid > RZ_CELL_WORDS && rz.lazy.dead != NULL; unpaid -= RZ_CELL_WORDS) {
    rz_lazy_reclaim_one();
  }
  rz_lazy_charge((uint64_t)length * rz_array_element_size(kind));
}

RZ_NOINLINE rz_ref rz_array_alloc(rz_array_kind kind, int64_t length) {
  if (RZ_LAZY) {
    rz_array_pay(kind, length);
  }
  rz_array_head *head = rz_array_take_block(rz_array_block_words(kind, length));
  *head = (rz_array_head){
      .extents = head->near_extents, .near_extents = {length}, .rank = 1, .length = length};
#if RZ_LAZY
  head->undropped = length;
#endif
  const rz_shape *shape = &rz_array_shapes[kind];
  rz_ref array = rz_heap_adopt((rz_ref)(head + 1), shape, shape->info);
  RZ_COUNT(array_allocs, 1);
  if (kind == RZ_ARRAY_REF) {
    for (int64_t offset = 0; offset < length; offset++) {
      RZ_FIELDS(array)[offset].ref = RZ_UNSET;
    }
  } else if (RZ_INSPECT) {
    memset(RZ_FIELDS(array), 0, (size_t)length * rz_array_element_size(kind));
  }
  return array;
}

rz_ref rz_array_set_rank(rz_ref array, int64_t rank) {
  rz_array_head *head = RZ_ARRAY_HEAD(array);
  if (head->rank > RZ_ARRAY_NEAR_AXES) {
    rz_pages_free_block(head->extents, (size_t)head->rank * sizeof(int64_t));
  }
  head->rank = rank;
  head->extents = rank > RZ_ARRAY_NEAR_AXES
                      ? rz_pages_resize_block(NULL, 0, (size_t)rank * sizeof(int64_t))
                      : head->near_extents;
  return array;
}

rz_ref rz_array_alloc_like(rz_ref original) {
  const rz_array_head *head = RZ_ARRAY_HEAD(original);
  rz_ref array = rz_array_alloc(RZ_ARRAY_KIND(original), head->length);
  RZ_COUNT(array_copies, 1);
  rz_array_set_rank(array, head->rank);
  memcpy(RZ_ARRAY_HEAD(array)->extents, head->extents, (size_t)head->rank * sizeof(int64_t));
  return array;
}

rz_ref rz_array_clone(rz_ref shared) {
  rz_ref array = rz_array_copy(rz_array_alloc_like(shared), 0, shared, 0, rz_array_length(shared));
  if (RZ_LAZY) {
    /* Allocating may have reclaimed the dead cell that shared it. */
    rz_dec_cell(shared);
  } else {
    rz_dec_shared(shared);
  }
  return array;
}

rz_ref rz_array_copy(rz_ref array, int64_t start, rz_ref source, int64_t from, int64_t count) {
  if (RZ_ARRAY_KIND(array) == RZ_ARRAY_REF) {
    for (int64_t offset = 0; offset < count; offset++) {
      rz_array_store_ref(array, start + offset, rz_array_load_ref(source, from + offset));
    }
    return array;
  }
  size_t size = rz_array_element_size(RZ_ARRAY_KIND(array));
  memcpy(RZ_ARRAY_ELEMENTS(char, array) + (size_t)start * size,
         RZ_ARRAY_ELEMENTS(char, source) + (size_t)from * size, (size_t)count * size);
  return array;
}

rz_ref rz_array_fill_ref(rz_ref array, int64_t start, int64_t count, rz_ref value) {
  for (int64_t offset = start; offset < start + count; offset++) {
    rz_inc(value);
    rz_array_store_ref(array, offset, value);
  }
  return array;
}

size_t rz_array_references(rz_ref array) {
  return RZ_ARRAY_KIND(array) == RZ_ARRAY_REF ? (size_t)rz_array_length(array) : 0;
}

RZ_NOINLINE void rz_array_free(rz_ref array) {
  RZ_COUNT(frees, 1);
  rz_inspect_free(array);
  size_t element_size = rz_array_element_size(RZ_ARRAY_KIND(array));
  rz_lazy_refund(RZ_CHARGE_OF_ARRAY + (uint64_t)rz_array_length(array) * element_size);
  rz_array_set_rank(array, 0);
  rz_array_give_block(RZ_ARRAY_HEAD(array),
                      rz_array_block_words(RZ_ARRAY_KIND(array), rz_array_length(array)));
}
