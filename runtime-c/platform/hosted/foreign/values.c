/* Between the flat values of a row and those of C. `src/resolve/foreign/calls.ts` is the other
 * side. */
#include "foreign.h"

#include <locale.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

typedef struct rzf_block {
  struct rzf_block *next;
  max_align_t bytes[];
} rzf_block;

/* A handle's number is its index plus one. A free slot has no pointer. */
typedef struct {
  void *pointer;
  rzf_closer *close;
  int64_t next_free;
} rzf_slot;

static struct {
  rzf_block *arguments;
  char *result;
  rzf_slot *slots;
  size_t slot_count;
  size_t slot_capacity;
  int64_t first_free;
} rzf;

static void *rzf_resize(void *block, size_t size) {
  void *resized = realloc(block, size);
  if (resized == NULL) {
    fputs("rizzo: error: out of memory in a call of C\n", stderr);
    exit(EXIT_FAILURE);
  }
  return resized;
}

static void *rzf_argument(size_t size) {
  rzf_block *block = rzf_resize(NULL, sizeof *block + size);
  block->next = rzf.arguments;
  rzf.arguments = block;
  return block->bytes;
}

rz_value rzf_leave(rz_value result) {
  fflush(stdout);
  while (rzf.arguments != NULL) {
    rzf_block *block = rzf.arguments;
    rzf.arguments = block->next;
    free(block);
  }
  return result;
}

const char *rzf_string(const rz_value *text) {
  char *copy = rzf_argument(text->size + 1);
  if (text->size > 0) {
    memcpy(copy, text->text, text->size);
  }
  copy[text->size] = '\0';
  return copy;
}

const char *rzf_optional_string(const rz_value *marked) {
  return marked->size == 0 ? NULL : rzf_string(marked) + 1;
}

/* The next number of a printed array, or the end of the text. */
static char *rzf_next_element(const char *text) {
  return (char *)text + strspn(text, "[|], ");
}

/* Every element but the last has a separator after it. */
static void *rzf_room_for_elements(const rz_value *printed, size_t element_size) {
  return rzf_argument((printed->size / 2 + 1) * element_size);
}

const int64_t *rzf_ints(const rz_value *printed, size_t *count) {
  int64_t *elements = rzf_room_for_elements(printed, sizeof *elements);
  char *rest = rzf_next_element(rzf_string(printed));
  for (*count = 0; *rest != '\0'; rest = rzf_next_element(rest)) {
    elements[(*count)++] = strtoll(rest, &rest, 10);
  }
  return elements;
}

/* `strtod` wants the decimal mark of the locale, and the user's C may have chosen a comma. */
static double rzf_parse_float(const char *text, size_t size) {
  char local[64];
  size_t whole = strcspn(text, ".[|], ");
  size_t fraction = whole < size ? size - whole - 1 : 0;
  snprintf(local, sizeof local, "%.*s%s%.*s", (int)whole, text, localeconv()->decimal_point,
           (int)fraction, text + size - fraction);
  return strtod(local, NULL);
}

const double *rzf_floats(const rz_value *printed, size_t *count) {
  double *elements = rzf_room_for_elements(printed, sizeof *elements);
  char *rest = rzf_next_element(rzf_string(printed));
  for (*count = 0; *rest != '\0'; rest = rzf_next_element(rest)) {
    size_t size = strcspn(rest, "[|], ");
    elements[(*count)++] = rzf_parse_float(rest, size);
    rest += size;
  }
  return elements;
}

rz_value rzf_string_result(const char *string) {
  if (string == NULL) {
    return rzw_text_value("", 0);
  }
  size_t size = strlen(string);
  rzf.result = rzf_resize(rzf.result, size + 1);
  rzf.result[0] = '=';
  memcpy(rzf.result + 1, string, size);
  return rzw_text_value(rzf.result, size + 1);
}

void *rzf_pointer(int64_t handle) {
  return handle == 0 ? NULL : rzf.slots[handle - 1].pointer;
}

static int64_t rzf_free_handle(void) {
  int64_t handle = rzf.first_free;
  if (handle != 0) {
    rzf.first_free = rzf.slots[handle - 1].next_free;
    return handle;
  }
  if (rzf.slot_count == rzf.slot_capacity) {
    rzf.slot_capacity = 2 * rzf.slot_capacity + 8;
    rzf.slots = rzf_resize(rzf.slots, rzf.slot_capacity * sizeof *rzf.slots);
  }
  return (int64_t)++rzf.slot_count;
}

rz_value rzf_handle_result(const void *pointer, rzf_closer *close) {
  if (pointer == NULL) {
    return rzw_int_value(0);
  }
  int64_t handle = rzf_free_handle();
  rzf.slots[handle - 1] = (rzf_slot){.pointer = (void *)pointer, .close = close};
  return rzw_int_value(handle);
}

void rzf_close(int64_t handle) {
  if (handle < 1 || (size_t)handle > rzf.slot_count || rzf_pointer(handle) == NULL) {
    return;
  }
  rzf_slot slot = rzf.slots[handle - 1];
  rzf.slots[handle - 1] = (rzf_slot){.next_free = rzf.first_free};
  rzf.first_free = handle;
  if (slot.close != NULL) {
    slot.close(slot.pointer);
    fflush(stdout);
  }
}

void rzf_stop(void) {
  for (size_t handle = rzf.slot_count; handle > 0; handle--) {
    rzf_close((int64_t)handle);
  }
  free(rzf.slots);
  free(rzf.result);
  memset(&rzf, 0, sizeof rzf);
}
