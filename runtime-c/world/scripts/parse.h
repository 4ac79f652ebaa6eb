/* Reads an event script's lines. `src/events/script.ts` accepts the same, with the same errors. */
#ifndef RZ_WORLD_PARSE_H
#define RZ_WORLD_PARSE_H

#include "../channels.h"

typedef enum { RZW_LINE_NO_EVENT, RZW_LINE_MESSAGE, RZW_LINE_ADVANCE } rzw_line_kind;

typedef struct {
  rzw_line_kind kind;
  rzw_message message; /* valid until the next line is read */
  int64_t through;     /* of the timers due as an `advance` ends, the last channel that fires */
} rzw_script_line;

typedef struct {
  const char *path;
  rzw_buffer source; /* valid UTF-8 */
  rzw_buffer unescaped;
  rzw_buffer call;  /* of the last `call` line, as `rzw_spell_call` would give it */
  size_t next_line; /* offsets into the source */
  size_t line_end;
  size_t position;
  size_t piece_start; /* of the piece read last, which is what an error points at */

  bool warns;
  size_t warned_lines;

  /* What the lines read so far add up to. */
  uint64_t elapsed;
  bool is_whole; /* there was a `format 2` */
  bool has_results;
  bool has_seed;
  uint64_t seed;
} rzw_parser;

/* Returns false at the end. A bad line ends the process. */
bool rzw_parse_line(rzw_parser *parser, rzw_script_line *line);

/* Goes on to the next `call` line, and gives its result. Returns false at the end. */
bool rzw_parse_next_result(rzw_parser *parser, rz_value *result);

#endif
