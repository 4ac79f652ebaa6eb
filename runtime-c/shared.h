/* Generated from `cbackend/shared-header.ts` by `npx vitest run shared-header -u`. */
/* clang-format off */
#ifndef RZ_SHARED_H
#define RZ_SHARED_H

typedef enum {
  RZ_TYPE_UNIT,
  RZ_TYPE_INT,
  RZ_TYPE_FLOAT,
  RZ_TYPE_BOOL,
  RZ_TYPE_STRING,
  RZ_TYPE_HANDLE,
} rz_type;

#define RZ_FIRST_OWN_CHANNEL -2
#define RZ_MAX_FIELDS 200
#define RZ_CHARGE_OF_SIGNAL 184
#define RZ_CHARGE_OF_CHANNEL 32
#define RZ_CHARGE_OF_STRING 32
#define RZ_CHARGE_OF_ARRAY 72
#define RZ_STANDING_CHANNELS 2
#define RZ_CONSOLE_CHANNEL 0
#define RZ_KEYBOARD_CHANNEL 1
#define RZ_CONSOLE_CLOSED_ROW 4
#define RZW_MAX_LINE_BYTES 16777216
#define RZW_MAX_WARNED_LINES 10
#define RZW_SHOWN_ARGUMENT_BYTES 64
#define RZW_LONGEST_SEQUENCE 256
#define RZW_TYPED_ESCAPE_MS 100
#define RZW_PIPED_ESCAPE_MS 500
#define RZW_TURN_MS 10
#define RZW_FLUSH_INTERVAL_MS 20
#define RZW_GRACE_MS 250
#define RZW_MAX_CLIENTS 1000
#define RZW_MAX_UNSENT_BYTES 16777216
#define RZW_MAX_CLOSING 64
#define RZW_CLOSING_CHECK_MS 100
#define RZW_INTERRUPTED_WAIT_MS 10000
#define RZW_PEER_PATIENCE_MS 5000
#define RZW_PEER_QUIET_MS 1000
#define RZW_PEER_REPLIES_MS 10000
#define RZW_MAX_SCRIPT_BYTES 268435456
#define RZW_STATUS_CLOSED_OUTPUT 141
#define RZW_LINE_TOO_LONG "a line of input is longer than 16 MiB"
#define RZW_SAYS_EVENT "unknown event; a line starts with `console`, `key`, `port`, `send`, `advance`, `seed`, `call` or `format`"
#define RZW_SAYS_KEY "`key` takes one character, or Enter, Backspace, Tab, Escape, ArrowUp, ArrowDown, ArrowLeft or ArrowRight"
#define RZW_SAYS_SEND "`send` takes the name of a channel that has no word of its own"
#define RZW_SAYS_INT "this channel takes a whole number that fits in an Int"
#define RZW_SAYS_FLOAT "this channel takes a number"
#define RZW_SAYS_BOOL "this channel takes `true` or `false`"
#define RZW_SAYS_VALUE "unexpected text after the event"
#define RZW_SAYS_CALL "`call` takes a name, its arguments, `->`, the result's type and the result"
#define RZW_SAYS_FORMAT "this release reads scripts up to `format 2`"
#define RZW_SAYS_ADVANCE "`advance` takes a whole number of milliseconds, 0 or more"
#define RZW_SAYS_TIME "the script's time passes the largest Int here"
#define RZW_SAYS_THROUGH "`through` takes the number of a channel"
#define RZW_SAYS_SEED "`seed` takes a whole number that fits in 64 bits"
#define RZW_SAYS_SECOND_SEED "the script already has a seed"
#define RZW_SAYS_EXTRA "unexpected text after the number"
#define RZW_SAYS_BLANKS "the blanks that end this line are part of its text; remove them, or write a space as `\\x20` and a tab as `\\t`"
#define RZW_SAYS_MORE_BLANKS "this line ends in blanks too; later ones are not reported"

#endif
