#include "calls.h"

#include "../../values/number.h"

const char *const rzw_type_names[RZW_TYPE_COUNT] = {
    [RZ_TYPE_UNIT] = "unit", [RZ_TYPE_INT] = "int",       [RZ_TYPE_FLOAT] = "float",
    [RZ_TYPE_BOOL] = "bool", [RZ_TYPE_STRING] = "string", [RZ_TYPE_HANDLE] = "handle"};

/* 32-bit FNV-1a. */
static uint32_t rzw_checksum(const char *bytes, size_t size) {
  uint32_t sum = 0x811c9dc5;
  for (size_t index = 0; index < size; index++) {
    sum = (sum ^ (unsigned char)bytes[index]) * 0x01000193;
  }
  return sum;
}

static void rzw_spell_int(rzw_buffer *text, int64_t value) {
  char digits[RZ_NUMBER_TEXT_SIZE];
  rzw_buffer_append(text, digits, rz_number_format_int(value, digits));
}

/* One word of ASCII. A long string is its start, its size and a checksum. */
static void rzw_spell_string(rzw_buffer *text, const char *bytes, size_t size) {
  static const char digits[] = "0123456789abcdef";
  rzw_buffer_add(text, "\"");
  for (size_t index = 0; index < size && index < RZW_SHOWN_ARGUMENT_BYTES; index++) {
    unsigned char byte = (unsigned char)bytes[index];
    if (byte > ' ' && byte <= '~' && byte != '"' && byte != '\\') {
      rzw_buffer_append(text, &bytes[index], 1);
    } else {
      rzw_buffer_append(text, (char[]){'\\', 'x', digits[byte >> 4], digits[byte & 15]}, 4);
    }
  }
  rzw_buffer_add(text, "\"");
  if (size > RZW_SHOWN_ARGUMENT_BYTES) {
    rzw_buffer_add(text, "...");
    rzw_spell_int(text, (int64_t)size);
    rzw_buffer_add(text, ":");
    rzw_spell_int(text, rzw_checksum(bytes, size));
  }
}

static void rzw_spell_argument(rzw_buffer *text, rz_type type, const rz_value *value) {
  switch (type) {
  case RZ_TYPE_UNIT:
    rzw_buffer_add(text, "()");
    break;
  case RZ_TYPE_BOOL:
    rzw_buffer_add(text, value->integer != 0 ? "true" : "false");
    break;
  case RZ_TYPE_INT:
  case RZ_TYPE_HANDLE:
    rzw_spell_int(text, value->integer);
    break;
  case RZ_TYPE_FLOAT: {
#if RZ_HAS_FLOAT_ROWS
    char digits[RZ_NUMBER_TEXT_SIZE];
    rzw_buffer_append(text, digits, rz_number_format_float(value->real, digits));
#endif
    break;
  }
  case RZ_TYPE_STRING:
    rzw_spell_string(text, value->text, value->size);
    break;
  }
}

void rzw_spell_call(rzw_buffer *text, const rz_call_row *row, const rz_value *args) {
  rzw_buffer_add(text, row->name);
  for (size_t index = 0; index < row->count; index++) {
    rzw_buffer_add(text, " ");
    rzw_spell_argument(text, row->params[index], &args[index]);
  }
  rzw_buffer_add(text, " -> ");
  rzw_buffer_add(text, rzw_type_names[row->result]);
}
