/* All that the core remembers while a program runs. It has no other variable outside a function.
 * The struct is all zeros until `rz_core_start`, and its layout depends on the build's options. */
#ifndef RZ_STATE_H
#define RZ_STATE_H

#include "heap/buffer.h"
#include "heap/page.h"
#include "heap/table.h"
#include "platform/platform.h"
#include "reactive/cells.h"
#include "values/string-cell.h"

enum { RZ_POOL_CLASSES = 256 + RZ_HEADER_WORDS };

typedef struct {
  int64_t allocs;
  int64_t frees;
  int64_t max_release;
#if RZ_COUNTING
  int64_t steps;
  int64_t reuses;
  int64_t incs;
  int64_t decs;
  int64_t peak_live;
  int64_t signals_created;
  int64_t signals_visited;
  int64_t peak_signals;
  int64_t array_allocs;
  int64_t array_copies;
#endif
} rz_counter_set;

enum { RZ_SWEEP_RECORDS = RZ_LIBRARY ? 1 : 8 };

typedef struct rz_observer rz_observer;

typedef struct {
  rz_observer *first, *last; /* in order of registration */
  rz_buffer leaving;         /* at the end of this step */
} rz_observer_group;

typedef struct {
  uintptr_t stack_limit; /* the lowest frame that may call the platform, or 0 for any */
  rz_buffer failure;     /* the message of the runtime error that is being raised */

  /* ---- heap ---- */

#if !RZ_LIBRARY
  struct {
    size_t budget;
    size_t used;
    bool has_chunk;
    rz_chunk *with_room; /* the chunks that have pages which take no memory */
    rz_page *empty;      /* a stack */
    size_t empty_count;
    size_t idle_count; /* of those at its bottom, which have not been used lately */
    size_t block_bytes;
    size_t peak_block_bytes;
  } pages;

  struct {
    rz_page *due;                      /* for review */
    rz_page *current[RZ_POOL_CLASSES]; /* by size in words */
    rz_page *open[RZ_POOL_CLASSES];
    rz_page no_page; /* is current for a size that has none, and has no free block */
  } pool;
#endif

  struct {
    rz_ref dead; /* the top of the free list */
    uint64_t heap_limit;
    uint64_t bytes_left; /* of that limit */
  } lazy;

  /* ---- values ---- */

  /* A function that bounces puts its tail call here, and returns a result that means nothing. */
  struct {
    rz_word (*call)(void);
    rz_ref closure;
    size_t count;
    uintptr_t floor; /* a little below the innermost trampoline, or else the highest address */
  } pending;

  /* The large block that was freed last. A loop that makes each array from the one before takes it
   * again, and so does not wait for the system to map fresh pages in every round. */
  struct {
    void *block;
    size_t words;
  } spare_array;

  /* The immortal strings of no byte and of one. A library has no room for the second kind. */
  struct {
    rz_string empty;
#if !RZ_LIBRARY
    rz_string singles[256];
    char single_bytes[256];
#endif
  } strings;

  uint64_t random;

  struct {
    int64_t port; /* 0 for standard output */
    int64_t connection;
    bool is_captured;
    rz_buffer line; /* a port gets each line in one piece, and `show` its text */
  } output;

  /* ---- reactive ---- */

  /* It names its channel by number, as the channel may close during the step. */
  struct {
    int64_t channel; /* RZ_NO_CHANNEL between steps */
    rz_word value;
    bool is_ref;
  } event;

  rz_channel standard_channels[RZ_STANDING_CHANNELS]; /* immortal, by number */
  bool quit_requested;

  struct {
    rz_signal *cursor;
    uint64_t stamp; /* changes when a step ends, which leaves no signal updated */
    size_t length;
    rz_signal end;       /* the list is a ring through this */
    rz_buffer finishing; /* finished signals whose subscribers have yet to be told */
  } signals;

  /* A due signal stands after the cursor, and is on a stack or in the queue. The stack runs through
   * `next_due` in list order, down to the end of the list. Its top is the first of all. */
  struct {
    rz_signal *first;
    rz_buffer queue; /* a binary heap by `order`, which relabelling keeps valid */
  } schedule;

  struct {
    bool is_on;
    uint64_t first_new_rank;          /* of the observers that this step registers */
    size_t other_work;                /* the number of observers and extra edges */
    size_t updated[RZ_SWEEP_RECORDS]; /* by the last event of a channel */
  } sweep;

  struct {
    size_t state_signals; /* in the list */
    rz_buffer written;    /* those made or updated since the last step began, in any order */
    rz_buffer unexplored; /* signals that are sure to update, whose subscribers are still to see */
    rz_buffer found;      /* those whose heads are about to be dropped */
    rz_buffer holders;    /* those with spare fields that are sure to update, last first */
  } stale;

  struct {
    /* Of the shared cells that this step has advanced. Each entry owns its cell and its result. */
    rz_table results;
    /* Whether a cell ticked in this step. Only cells older than the step are asked, so an address
     * that is freed and used again is never looked up. */
    rz_table ticks;
    /* The shared cells that the present walk of a tail has passed. */
    rz_table passed;
  } sharing;

  struct {
    rz_observer_group outputs;
    rz_observer_group retained;
    rz_buffer printing; /* the outputs whose signal is updated */
    uint64_t next_rank;
  } observers;

  struct {
    rz_buffer queue; /* of events, oldest first */
    size_t taken_bytes;
    int64_t channels_made;
  } sent;

  struct {
    rz_table cells;  /* an entry's value is its own index, for as long as it owns its cell */
    size_t count;    /* of the entries that own theirs */
    size_t sweep_at; /* a count */
    rz_buffer pending;
  } kept;

  /* ---- inspect ---- */

  rz_counter_set counters;

#if !RZ_LIBRARY
  /* The live cells follow it through `newer`, in order of allocation, and end at it. */
  rz_cell cells;

  struct {
    rz_file *file;     /* or NULL */
    rz_buffer written; /* since the record before */
    rz_buffer lines;   /* each an `rz_trace_line`, then its bytes */
  } trace;

  struct {
    int64_t first_unlisted; /* the first signal number since the line before */
    int64_t step_start_ns;
    int64_t total_ns;
  } report;

  struct {
    rz_file *file;                   /* or NULL */
    ptrdiff_t held[RZ_POOL_CLASSES]; /* blocks, by size in words */
    ptrdiff_t peak[RZ_POOL_CLASSES];
  } census;
#endif
} rz_state;

extern rz_state rz;

#endif
