/* Build options and compiler hints. Every file of the runtime includes this one first. */
#ifndef RZ_CONFIG_H
#define RZ_CONFIG_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#ifndef RZ_STATS
#define RZ_STATS 0
#endif
#ifndef RZ_TRACE
#define RZ_TRACE 0
#endif
#ifndef RZ_DEBUG_INFO
#define RZ_DEBUG_INFO 0
#endif
#ifndef RZ_DEBUG_MALLOC
#define RZ_DEBUG_MALLOC 0
#endif
#ifndef RZ_INFO_HEAP
#define RZ_INFO_HEAP 0
#endif
#ifndef RZ_SANITIZE
#define RZ_SANITIZE 0
#endif

/* Whether the program is a library for a host, with `platform/library/` under it. */
#ifndef RZ_LIBRARY
#define RZ_LIBRARY 0
#endif

/* A library defines these by what its program uses. */
#if !RZ_LIBRARY
#define RZ_HAS_ARRAYS 1
#define RZ_HAS_FLOAT_ROWS 1
#define RZ_HAS_STATE_SIGNALS 1
#define RZ_HAS_UNFUSED_LATERS 1
#endif

/* Whether each cell is a block of the platform's, and none waits on a free list of its size. */
#define RZ_CELLS_ARE_BLOCKS (RZ_SANITIZE || RZ_LIBRARY)

/* The words after the header in every cell of the pool, or 0 if cells are freed eagerly. */
#ifndef RZ_CELL_WORDS
#define RZ_CELL_WORDS 0
#endif
#define RZ_LAZY (RZ_CELL_WORDS > 0)

/* Whether each cell carries its allocation number and its shape. */
#define RZ_INSPECT (RZ_TRACE || RZ_DEBUG_MALLOC)
#define RZ_COUNTING (RZ_STATS || RZ_INSPECT || RZ_DEBUG_INFO || RZ_INFO_HEAP)

/* A fused multiply-add rounds once where the simulator rounds twice. GCC fuses only outside its
 * strict modes, and only for a processor that has the instruction. */
#if defined(__clang__)
#pragma STDC FP_CONTRACT OFF
#elif !defined(__STRICT_ANSI__) && defined(__FP_FAST_FMA)
#pragma GCC optimize("fp-contract=off")
#endif

/* The x87 unit keeps more bits than a `double` has, and so rounds twice. */
#if defined(__i386__) && !defined(__SSE2_MATH__)
#if defined(__clang__)
#error "Rizzo programs need SSE2 on 32-bit x86: pass -msse2"
#else
#pragma GCC target("sse2,fpmath=sse")
#endif
#endif

#if defined(__x86_64__) || defined(__i386__) || defined(__aarch64__)
#define RZ_HAS_SQRT_INSTRUCTION 1
#else
#define RZ_HAS_SQRT_INSTRUCTION 0
#endif

#if defined(__OPTIMIZE__) && !defined(__OPTIMIZE_SIZE__) && !RZ_COUNTING && !RZ_SANITIZE
#define RZ_INLINE static inline __attribute__((always_inline, unused))
/* For a function that other units can call, and that its own unit's callers take in. */
#define RZ_MERGED inline __attribute__((always_inline))
#else
#define RZ_INLINE static inline __attribute__((unused))
#define RZ_MERGED
#endif

/* Follows a recursive call. Without it a C compiler may turn `1 + f (n + 1)` into a loop, which
 * would hang where the simulator reports a stack overflow. */
#define RZ_KEEP_FRAME() __asm__ volatile("")

/* For the way out of a stack overflow, where the sanitizer would warn of the stack's size. */
#define RZ_UNSANITIZED __attribute__((no_sanitize("address")))

/* For functions that a macro declares. A library exports none of the runtime's. */
#if RZ_LIBRARY
#define RZ_LINKAGE static __attribute__((unused))
#else
#define RZ_LINKAGE
#endif

#define RZ_NOINLINE __attribute__((noinline))
#define RZ_COLD __attribute__((cold))
#define RZ_LIKELY(test) __builtin_expect(!!(test), 1)
#define RZ_UNLIKELY(test) __builtin_expect(!!(test), 0)

/* For a generated function that is not worth the time that optimising it would take. */
#if defined(__clang__)
#define RZ_UNOPTIMISED __attribute__((optnone, noinline))
#else
#define RZ_UNOPTIMISED __attribute__((optimize("O0"), noinline))
#endif

/* For a generated function that loops over arrays. At `-O2`, GCC vectorises next to nothing. */
#if defined(__clang__) || !defined(__OPTIMIZE__) || defined(__OPTIMIZE_SIZE__) || RZ_SANITIZE
#define RZ_VECTORISED
#else
#define RZ_VECTORISED                                                                              \
  __attribute__((optimize("O3", "tree-slp-vectorize", "unroll-loops", "fp-contract=off")))
#endif

_Static_assert(sizeof(void *) == 4 || sizeof(void *) == 8,
               "Rizzo programs need a 32-bit or 64-bit target");

#endif
