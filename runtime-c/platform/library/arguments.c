/* Between the flat values of a row and those of C, in the program's own memory. */
#include "../../heap/pages.h"
#include "../../values/number.h"
#include "../hosted/foreign/foreign.h"
#include "handles.h"
#include "host.h"

struct rz_argument {
  rz_argument *next;
  size_t size;
  rz_word contents[];
};

static void *rz_argument_add(size_t size) {
  size += sizeof(rz_argument);
  rz_argument *argument = rz_pages_resize_block(NULL, 0, size);
  argument->next = rz_host.arguments;
  argument->size = size;
  rz_host.arguments = argument;
  return argument->contents;
}

void rzf_enter(void) {
#if RZ_HAS_HANDLES
  rz_handles_reserve();
#endif
}

rz_value rzf_leave(rz_value result) {
  while (rz_host.arguments != NULL) {
    rz_argument *argument = rz_host.arguments;
    rz_host.arguments = argument->next;
    rz_pages_free_block(argument, argument->size);
  }
  return result;
}

const char *rzf_string(const rz_value *text) {
  char *copy = memcpy(rz_argument_add(text->size + 1), text->text, text->size);
  copy[text->size] = '\0';
  return copy;
}

const char *rzf_optional_string(const rz_value *marked) {
  return marked->size == 0 ? NULL : rzf_string(marked) + 1;
}

static bool rz_is_punctuation(char byte) {
  return byte == '[' || byte == '|' || byte == ']' || byte == ',' || byte == ' ';
}

/* Moves to the next number of a printed array, and gives its size, or 0 if none is left. */
static size_t rz_next_element(const rz_value *printed, size_t *start) {
  while (*start < printed->size && rz_is_punctuation(printed->text[*start])) {
    ++*start;
  }
  size_t end = *start;
  while (end < printed->size && !rz_is_punctuation(printed->text[end])) {
    end++;
  }
  return end - *start;
}

static void *rz_room_for_elements(const rz_value *printed, size_t *count) {
  *count = 0;
  for (size_t start = 0, size; (size = rz_next_element(printed, &start)) != 0; start += size) {
    ++*count;
  }
  return rz_argument_add(*count * sizeof(rz_word));
}

const int64_t *rzf_ints(const rz_value *printed, size_t *count) {
  int64_t *elements = rz_room_for_elements(printed, count);
  for (size_t index = 0, start = 0; index < *count; index++) {
    size_t size = rz_next_element(printed, &start);
    rz_number_parse_int(printed->text + start, size, &elements[index]);
    start += size;
  }
  return elements;
}

const double *rzf_floats(const rz_value *printed, size_t *count) {
  double *elements = rz_room_for_elements(printed, count);
  for (size_t index = 0, start = 0; index < *count; index++) {
    size_t size = rz_next_element(printed, &start);
    elements[index] = rz_number_parse_float(printed->text + start, size);
    start += size;
  }
  return elements;
}

rz_value rzf_string_result(const char *string) {
  if (string == NULL) {
    return rzw_text_value("", 0);
  }
  rz_host.result.size = 0;
  rz_buffer_add(&rz_host.result, "=", 1);
  rz_buffer_add_text(&rz_host.result, string);
  return rzw_text_value(rz_host.result.bytes, rz_host.result.size);
}
