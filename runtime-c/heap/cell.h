/* The layout of values: words, immediates, and cells with an 8-byte header. */
#ifndef RZ_CELL_H
#define RZ_CELL_H

#include "../config.h"
#include "../shared.h"

/* The address of a cell, or an immediate, which has its low bit set. */
typedef struct rz_cell *rz_ref;

/* Words and headers take 8 bytes and are aligned to 8, whatever the size of an address. */
typedef union {
  _Alignas(8) rz_ref ref;
  int64_t integer;
  double real;
  void *pointer;
} rz_word;

/* What a kind of cell looks like. Reading `info` from a constant shape costs nothing. */
typedef struct {
  uint32_t info;
  const char *kind;
  const char *name;
  /* For each field in source order: `r`ef, `i`nt or `f`loat, or the number of its packed bits. */
  const char *reprs;
} rz_shape;

/* The fields follow the header, references first. */
typedef struct rz_cell {
  _Alignas(8) uint32_t count;
  uint32_t info;
#if RZ_INSPECT
  const rz_shape *shape;
  int64_t number;
  rz_ref older, newer;
  rz_ref dead_below; /* on the free list */
#endif
} rz_cell;

/* `layout` is the number of leading references, or one of the values below. */
#define RZ_INFO(tag, words, layout) ((uint32_t)(tag) << 16 | (uint32_t)(words) << 8 | (layout))

/* With a pool no cell is long, which leaves two bits of `words` for marks. A reactive cell is or
 * holds a signal, a channel or a `Later` cell, and so must not wait on the free list. */
#define RZ_POOLED (RZ_LAZY ? 0x4000u : 0)
#define RZ_REACTIVE (RZ_LAZY ? 0x8000u : 0)
#define RZ_INFO_WORDS(info) ((info) >> 8 & (RZ_LAZY ? 0x3f : 0xff))

/* For a cell that is nothing but its fields: data, a closure, or a `Later` or `Delayed` value. */
#define RZ_PLAIN_INFO(tag, words, layout) (RZ_INFO(tag, words, layout) | RZ_POOLED)

/* Cells that hold more than their fields. */
enum {
  RZ_LAYOUT_ARRAY = 250,
  RZ_LAYOUT_SCALAR_SIGNAL,
  RZ_LAYOUT_REF_SIGNAL,
  RZ_LAYOUT_INDIRECTION,
  RZ_LAYOUT_CHANNEL,
  RZ_LAYOUT_LONG_STRING,
  RZ_FIRST_SPECIAL_LAYOUT = RZ_LAYOUT_ARRAY
};

/* An array keeps this where other cells keep their size. */
typedef enum { RZ_ARRAY_INT, RZ_ARRAY_FLOAT, RZ_ARRAY_BOOL, RZ_ARRAY_REF } rz_array_kind;

#define RZ_ARRAY_OF_REFS_INFO RZ_INFO(0, RZ_ARRAY_REF, RZ_LAYOUT_ARRAY)

enum { RZ_HEADER_WORDS = sizeof(rz_cell) / sizeof(rz_word) };

#define RZ_WORDS_FOR(type) ((sizeof(type) + sizeof(rz_word) - 1) / sizeof(rz_word))

/* The words after the header in a struct that begins with one. */
#define RZ_WORDS_OF(type) (RZ_WORDS_FOR(type) - RZ_HEADER_WORDS)

/* An immortal cell is counted like any other, from so high that it is never unique. */
#define RZ_IMMORTAL_COUNT 0x80000000u

#if RZ_INSPECT
#define RZ_IMMORTAL_HEADER(info, shape)                                                            \
  { RZ_IMMORTAL_COUNT, info, shape, 0, NULL, NULL, NULL }
#else
#define RZ_IMMORTAL_HEADER(info, shape)                                                            \
  { RZ_IMMORTAL_COUNT, info }
#endif

#define RZ_CELL_OF(words)                                                                          \
  struct {                                                                                         \
    rz_cell cell;                                                                                  \
    rz_word fields[words];                                                                         \
  }

#define RZ_IMMEDIATE(tag) ((rz_ref)(2 * (uintptr_t)(tag) + 1))
#define RZ_UNSET RZ_IMMEDIATE(0)
#define RZ_FIELDS(cell) ((rz_word *)((rz_ref)(cell) + 1))

#define RZ_REF(value) ((rz_word){.ref = (value)})
#define RZ_INTEGER(value) ((rz_word){.integer = (value)})
#define RZ_REAL(value) ((rz_word){.real = (value)})

#define RZ_IS_CELL(value) (((uintptr_t)(value)&1) == 0)
#define RZ_IMMEDIATE_TAG(value) ((uintptr_t)(value) >> 1)
#define RZ_INFO_TAG(info) ((info) >> 16)
#define RZ_TAG(cell) RZ_INFO_TAG((cell)->info)
#define RZ_WORDS(cell) RZ_INFO_WORDS((cell)->info)
#define RZ_LAYOUT(cell) ((cell)->info & 0xff)
#define RZ_IS_UNIQUE(cell) ((cell)->count == 1)
#define RZ_IS_REACTIVE(value) (RZ_IS_CELL(value) && ((value)->info & RZ_REACTIVE) != 0)
#define RZ_IS_IMMORTAL(cell) ((cell)->count >= RZ_IMMORTAL_COUNT / 2)

/* Small fields of data may be packed above the tag, from the highest bit of `info` down. */
#define RZ_PACK(value, shift) ((uint32_t)(value) << (shift))
#define RZ_UNPACK(cell, shift, width) ((int64_t)((cell)->info >> (shift) & ((1u << (width)) - 1)))
#define RZ_INFO_BELOW(cell, packed_bits) ((cell)->info & UINT32_MAX >> (packed_bits))
#define RZ_IS_PACKED(repr) ((repr) <= '9')

/* Where field `index` of the first `count` in `reprs` is stored. */
RZ_INLINE size_t rz_cell_slot(const char *reprs, size_t count, size_t index) {
  bool is_ref = reprs[index] == 'r';
  size_t slot = 0;
  for (size_t other = 0; other < count; other++) {
    bool other_is_ref = reprs[other] == 'r';
    if (!RZ_IS_PACKED(reprs[other])) {
      slot += other_is_ref == is_ref ? other < index : other_is_ref;
    }
  }
  return slot;
}

#endif
