#include "sources.h"

#include "../../heap/pages.h"
#include "../../world/scripts/record.h"
#include "handles.h"
#include "host.h"

uint64_t rzw_now;

/* Only a clock is ever due, so the other lists are in the order of their numbers. */
static void rz_sources_insert(rz_source **list, rz_source *source) {
  for (rz_source *other; (other = *list) != NULL; list = &other->next) {
    if (other->due == source->due ? other->number > source->number : other->due > source->due) {
      break;
    }
  }
  source->next = *list;
  *list = source;
}

int64_t rz_world_open(rz_address address, rz_owner owner, const char **failure) {
  (void)failure;
  rz_source_lists *lists = &rz_host.sources;
  rz_source *source = rz_pages_resize_block(NULL, 0, sizeof *source);
  *source = (rz_source){.owner = owner, .row = address.row, .argument = address.argument};
  source->number = RZ_STANDING_CHANNELS + lists->opened++;
  if (address.row->is_clock) {
    source->opened_at = rzw_now;
    source->due = rzw_now + (uint64_t)address.argument;
    rz_sources_insert(&lists->clocks, source);
  } else if (!RZ_HAS_HANDLES || address.argument == 0) {
    rz_sources_insert(&lists->inputs, source);
  } else {
    /* The newest is the likeliest to close. */
    source->next = lists->handles;
    lists->handles = source;
  }
  return source->number;
}

/* Gives the argument of the channel, or 0 if it is not in the list. */
static int64_t rz_sources_remove(rz_source **list, int64_t number) {
  for (rz_source *source; (source = *list) != NULL; list = &source->next) {
    if (source->number == number) {
      int64_t argument = source->argument;
      *list = source->next;
      rz_pages_free_block(source, sizeof *source);
      return argument;
    }
  }
  return 0;
}

void rz_world_close_channel(int64_t channel) {
  if (rz_sources_remove(&rz_host.sources.clocks, channel) != 0) {
    return;
  }
  rz_sources_remove(&rz_host.sources.inputs, channel);
#if RZ_HAS_HANDLES
  rz_handles_close(rz_sources_remove(&rz_host.sources.handles, channel));
#endif
}

const rz_source *rz_sources_find(const rz_channel_row *row, int64_t number) {
  const rz_source *source = rz_host.sources.inputs;
  while (source != NULL && (source->row != row || source->number < number)) {
    source = source->next;
  }
  return source;
}

void rz_sources_fire(rz_event *event) {
  rz_source **clocks = &rz_host.sources.clocks;
  rz_source *clock = *clocks;
  rzw_now = clock->due;
  *event = (rz_event){.owner = clock->owner};
  event->value.integer = (int64_t)(rzw_now - clock->opened_at);
  *clocks = clock->next;
  clock->due += (uint64_t)clock->argument;
  rz_sources_insert(clocks, clock);
#if RZ_RECORDABLE
  rzw_record_timer(clock->number, (*clocks)->due == rzw_now);
#endif
}

static bool rz_sources_any_in(const rz_source *source) {
  for (; source != NULL; source = source->next) {
    bool is_over =
        rz_host.sources.has_input_ended && source->row == &rz_channel_rows[RZ_CONSOLE_CLOSED_ROW];
    if (!is_over && rzw_is_waited_on(source->owner)) {
      return true;
    }
  }
  return false;
}

bool rz_sources_any_waited_on(void) {
  for (int number = 0; number < RZ_STANDING_CHANNELS; number++) {
    if (rzw_is_waited_on(rz_standing_owners[number])) {
      return true;
    }
  }
  return rz_sources_any_in(rz_host.sources.clocks) || rz_sources_any_in(rz_host.sources.inputs);
}
