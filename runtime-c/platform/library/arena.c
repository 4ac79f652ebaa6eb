#include "arena.h"

/* Sizes are in words of 8 bytes. A place is the index of a word, and 0 means none. */
typedef uint32_t rz_arena_words;

/* A free stretch has its size in its first word and in its last. If those are two words, it is in a
 * list: the first links to the next stretch, and the last to the one before. */
typedef struct __attribute__((may_alias)) {
  _Alignas(8) rz_arena_words size;
  rz_arena_words link;
} rz_arena_word;

/* Short stretches have a list for each size, and long ones for each power of two. */
enum { RZ_ARENA_EXACT = 16 };

#define RZ_ARENA_MOST_WORDS ((UINT32_C(1) << 31) - 1)

static struct {
  /* They begin with the map: a bit for each word, set if it is an end of a free stretch. The map
   * has a clear bit to spare at either end, so that a block's neighbours need no test. */
  rz_arena_word *words;
  rz_arena_words *lists; /* these follow the map */
  size_t list_count;
  rz_arena_words used;
  rz_arena_words peak;
} rz_arena;

static size_t rz_arena_list_of(size_t size) {
  size_t doublings = 0;
  for (; size >= 2 * RZ_ARENA_EXACT; size /= 2) {
    doublings++;
  }
  return size < RZ_ARENA_EXACT ? size : RZ_ARENA_EXACT + doublings;
}

static bool rz_arena_is_free_end(rz_arena_words place) {
  return ((const unsigned char *)rz_arena.words)[place / 8] >> place % 8 & 1;
}

static void rz_arena_flip_ends(rz_arena_words first, rz_arena_words last) {
  unsigned char *map = (unsigned char *)rz_arena.words;
  map[first / 8] ^= (unsigned char)(1 << first % 8);
  map[last / 8] ^= (unsigned char)((last != first) << last % 8);
}

static void rz_arena_set_previous(rz_arena_words place, rz_arena_words previous) {
  if (place != 0) {
    rz_arena.words[place + rz_arena.words[place].size - 1].link = previous;
  }
}

static void rz_arena_add(rz_arena_words first, rz_arena_words size) {
  rz_arena_words last = first + size - 1;
  rz_arena_flip_ends(first, last);
  rz_arena.words[last] = (rz_arena_word){size, 0};
  if (size > 1) {
    rz_arena_words *list = &rz_arena.lists[rz_arena_list_of(size)];
    rz_arena.words[first] = (rz_arena_word){size, *list};
    rz_arena_set_previous(*list, first);
    *list = first;
  }
}

/* Gives the size of the stretch. */
static rz_arena_words rz_arena_remove(rz_arena_words first) {
  rz_arena_words size = rz_arena.words[first].size;
  rz_arena_words last = first + size - 1;
  rz_arena_flip_ends(first, last);
  if (size > 1) {
    rz_arena_words next = rz_arena.words[first].link;
    rz_arena_words previous = rz_arena.words[last].link;
    *(previous != 0 ? &rz_arena.words[previous].link : &rz_arena.lists[rz_arena_list_of(size)]) =
        next;
    rz_arena_set_previous(next, previous);
  }
  return size;
}

static size_t rz_arena_words_for(size_t bytes) {
  return (bytes - 1) / sizeof(rz_arena_word) + 1;
}

void rz_arena_start(void *memory, size_t size) {
  size_t padding = -(uintptr_t)memory % sizeof(rz_arena_word);
  size_t words = size < padding ? 0 : (size - padding) / sizeof(rz_arena_word);
  words = words < RZ_ARENA_MOST_WORDS ? words : RZ_ARENA_MOST_WORDS;
  size_t map_words = words / 64 + 1;
  size_t list_count = rz_arena_list_of(words) + 1;
  size_t own_words = map_words + rz_arena_words_for(list_count * sizeof *rz_arena.lists);
  memset(&rz_arena, 0, sizeof rz_arena);
  if (words > own_words) {
    rz_arena.words = memset((char *)memory + padding, 0, own_words * sizeof(rz_arena_word));
    rz_arena.lists = (rz_arena_words *)(rz_arena.words + map_words);
    rz_arena.list_count = list_count;
    rz_arena.used = rz_arena.peak = (rz_arena_words)own_words;
    rz_arena_add(rz_arena.used, (rz_arena_words)(words - own_words));
  }
}

/* Any stretch of a later list is long enough. The size's own list is searched only if there is
 * none, so the time is bounded until the memory is nearly full. */
static rz_arena_words rz_arena_find(size_t size) {
  size_t own = rz_arena_list_of(size);
  rz_arena_words place = own < rz_arena.list_count ? rz_arena.lists[own] : 0;
  if (place != 0 && rz_arena.words[place].size >= size) {
    return place;
  }
  for (size_t list = own + 1; list < rz_arena.list_count; list++) {
    if (rz_arena.lists[list] != 0) {
      return rz_arena.lists[list];
    }
  }
  while (place != 0 && rz_arena.words[place].size < size) {
    place = rz_arena.words[place].link;
  }
  return place;
}

void *rz_arena_take(size_t bytes) {
  size_t wanted = rz_arena_words_for(bytes);
  rz_arena_words place = rz_arena_find(wanted);
  if (place == 0) {
    return NULL;
  }
  rz_arena_words size = (rz_arena_words)wanted;
  rz_arena_words rest = rz_arena_remove(place) - size;
  if (rest != 0) {
    rz_arena_add(place + size, rest);
  }
  rz_arena.used += size;
  if (rz_arena.used > rz_arena.peak) {
    rz_arena.peak = rz_arena.used;
  }
  return &rz_arena.words[place];
}

void rz_arena_give(void *block, size_t bytes) {
  rz_arena_words first = (rz_arena_words)((rz_arena_word *)block - rz_arena.words);
  rz_arena_words size = (rz_arena_words)rz_arena_words_for(bytes);
  rz_arena.used -= size;
  if (rz_arena_is_free_end(first + size)) {
    size += rz_arena_remove(first + size);
  }
  if (rz_arena_is_free_end(first - 1)) {
    first -= rz_arena.words[first - 1].size;
    size += rz_arena_remove(first);
  }
  rz_arena_add(first, size);
}

size_t rz_arena_used(void) {
  return rz_arena.used * sizeof(rz_arena_word);
}

size_t rz_arena_peak(void) {
  return rz_arena.peak * sizeof(rz_arena_word);
}
