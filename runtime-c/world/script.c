#include "script.h"

#include "parse.h"
#include "timers.h"

static struct {
  rzw_parser parser;
  rzw_script_line line; /* an `advance` stays here until its last timer has fired */
} rzw_script;

uint64_t rzw_script_start(const char *path) {
  rzw_parser *parser = &rzw_script.parser;
  parser->path = path;
  parser->warns = true;
  rzw_load_script(path, &parser->source);
  for (rzw_script_line line; rzw_parse_line(parser, &line);) {
    continue;
  }
  uint64_t seed = parser->seed;
  *parser = (rzw_parser){.path = path, .source = parser->source, .unescaped = parser->unescaped};
  return seed;
}

/* Fires one timer, or finishes the `advance` and returns false. */
static bool rzw_script_advance(rz_event *event) {
  uint64_t end = rzw_script.parser.elapsed;
  const rzw_timer *timer = rzw_timers_first();
  if (timer != NULL &&
      (timer->due < end || (timer->due == end && timer->channel <= rzw_script.line.through))) {
    rzw_fire(event);
    return true;
  }
  rzw_approach(end);
  return false;
}

bool rzw_script_next(rz_waited_on *is_waited_on, rz_event *event) {
  rzw_script_line *line = &rzw_script.line;
  if (!rzw_any_waited_on(is_waited_on, true)) {
    return false;
  }
  if (rzw_has_copies()) {
    return rzw_next_copy(event) || rzw_script_next(is_waited_on, event);
  }
  rzw_heed_interruption();
  for (;;) {
    if (line->kind == RZW_LINE_ADVANCE && rzw_script_advance(event)) {
      return true;
    }
    line->kind = RZW_LINE_BLANK;
    if (!rzw_parse_line(&rzw_script.parser, line)) {
      return rzw_end_input(event);
    }
    const rz_channel_row *row = line->message.address.row;
    if (line->kind == RZW_LINE_MESSAGE && (!row->is_keys || row->is_held) &&
        rzw_deliver(&line->message, event)) {
      return true;
    }
  }
}

void rzw_script_stop(void) {
  rzw_buffer_free(&rzw_script.parser.source);
  rzw_buffer_free(&rzw_script.parser.unescaped);
}
