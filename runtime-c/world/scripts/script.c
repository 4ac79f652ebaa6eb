#include "script.h"

#include "../timers.h"
#include "parse.h"

bool rzw_is_replay;

static struct {
  rzw_parser parser;
  rzw_parser results; /* goes through the same source at the pace of the calls */
  bool is_whole;
  rzw_script_line line; /* an `advance` stays here until its last timer has fired */
} rzw_script;

static void rzw_parser_free(rzw_parser *parser) {
  rzw_buffer_free(&parser->unescaped);
  rzw_buffer_free(&parser->call);
}

uint64_t rzw_script_start(const char *path) {
  rzw_parser *parser = &rzw_script.parser;
  parser->path = path;
  parser->warns = true;
  rzw_load_script(path, &parser->source);
  for (rzw_script_line line; rzw_parse_line(parser, &line);) {
    continue;
  }
  uint64_t seed = parser->seed;
  rzw_script.is_whole = parser->is_whole;
  rzw_is_replay = parser->is_whole || parser->has_results;
  rzw_parser_free(parser);
  *parser = rzw_script.results = (rzw_parser){.path = path, .source = parser->source};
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

bool rzw_script_next(rz_event *event) {
  rzw_script_line *line = &rzw_script.line;
  if (!rzw_any_waited_on(true)) {
    return false;
  }
  if (rzw_has_copies()) {
    return rzw_next_copy(event) || rzw_script_next(event);
  }
  rzw_heed_interruption();
  for (;;) {
    if (line->kind == RZW_LINE_ADVANCE && rzw_script_advance(event)) {
      return true;
    }
    line->kind = RZW_LINE_NO_EVENT;
    if (!rzw_parse_line(&rzw_script.parser, line)) {
      return !rzw_script.is_whole && rzw_end_input(event);
    }
    const rz_channel_row *row = line->message.address.row;
    if (line->kind == RZW_LINE_MESSAGE && (!row->is_keys || row->is_held) &&
        rzw_deliver(&line->message, event)) {
      return true;
    }
  }
}

/* Only during an `advance` can a timer be due before the time that the script has reached. */
bool rzw_script_next_uninterrupted(rz_event *event) {
  const rzw_timer *timer = rzw_timers_first();
  if (timer == NULL || timer->due >= rzw_script.parser.elapsed || !rzw_is_waited_on(timer->owner)) {
    return rzw_script_next(event);
  }
  rzw_fire(event);
  return true;
}

rz_value rzw_script_result(const rzw_buffer *call, const char **failure) {
  /* The message is written after the world has stopped. */
  static rzw_buffer message;
  rz_value result = {0};
  const rzw_buffer *recorded = &rzw_script.results.call;
  bool is_found = rzw_parse_next_result(&rzw_script.results, &result);
  if (is_found && recorded->size == call->size &&
      memcmp(recorded->bytes, call->bytes, call->size) == 0) {
    return result;
  }
  rzw_buffer_add(&message, "the program calls `");
  rzw_buffer_append(&message, call->bytes, call->size);
  rzw_buffer_add(&message, "`, but the recording has ");
  if (is_found) {
    rzw_buffer_add(&message, "`");
    rzw_buffer_append(&message, recorded->bytes, recorded->size);
  }
  rzw_buffer_add(&message, is_found ? "`" : "no more calls");
  rzw_buffer_append(&message, "", 1);
  *failure = message.bytes;
  return result;
}

void rzw_script_stop(void) {
  rzw_buffer_free(&rzw_script.parser.source);
  rzw_parser_free(&rzw_script.parser);
  rzw_parser_free(&rzw_script.results);
}
