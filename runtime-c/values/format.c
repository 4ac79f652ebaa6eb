#include "format.h"

#include "number.h"

#include <stdarg.h>

/* A file, or else the room that is left in a text. */
typedef struct {
  rz_file *file;
  char *next;
  size_t room;
} rz_format_target;

/* Volatile, or the C compiler would turn the loop into a call of `strlen`. */
size_t rz_text_size(const char *text) {
  const volatile char *end = text;
  while (*end != '\0') {
    end++;
  }
  return (size_t)(end - text);
}

static void rz_format_bytes(rz_format_target *target, const char *bytes, size_t size) {
#if !RZ_LIBRARY
  if (target->file != NULL) {
    rz_platform_write(target->file, bytes, size);
    return;
  }
#endif
  size = size < target->room ? size : target->room;
  memcpy(target->next, bytes, size);
  target->next += size;
  target->room -= size;
}

static size_t rz_format_hex(unsigned value, size_t size, char *text) {
  while (size < 2 * sizeof value && value >> 4 * size != 0) {
    size++;
  }
  for (size_t place = size; place-- > 0; value /= 16) {
    text[place] = "0123456789abcdef"[value % 16];
  }
  return size;
}

/* Takes what follows a `%`, and returns what follows the conversion. */
static const char *rz_format_one(rz_format_target *target, const char *format, va_list *values) {
  char digits[RZ_NUMBER_TEXT_SIZE];
  const char *bytes = digits;
  size_t size = 1;
  switch (*format) {
  case 's':
    bytes = va_arg(*values, const char *);
    size = rz_text_size(bytes);
    break;
  case '.':
    size = (size_t)va_arg(*values, int);
    bytes = va_arg(*values, const char *);
    format += 2;
    break;
  case 'c':
    digits[0] = (char)va_arg(*values, int);
    break;
  case 'd':
    size = rz_number_format_int(va_arg(*values, int), digits);
    break;
  case 'j':
    size = rz_number_format_int(va_arg(*values, intmax_t), digits);
    format++;
    break;
  case '0':
    size = rz_format_hex(va_arg(*values, unsigned), (size_t)(format[1] - '0'), digits);
    format += 2;
    break;
  default:
    size = rz_format_hex(va_arg(*values, unsigned), 1, digits);
  }
  rz_format_bytes(target, bytes, size);
  return format + 1;
}

static void rz_format_all(rz_format_target *target, const char *format, va_list *values) {
  while (*format != '\0') {
    size_t plain = 0;
    while (format[plain] != '\0' && format[plain] != '%') {
      plain++;
    }
    if (plain > 0) {
      rz_format_bytes(target, format, plain);
    }
    format = plain > 0 ? format + plain : rz_format_one(target, format + 1, values);
  }
}

size_t rz_format(char *text, size_t room, const char *format, ...) {
  rz_format_target target = {NULL, text, room - 1};
  va_list values;
  va_start(values, format);
  rz_format_all(&target, format, &values);
  va_end(values);
  *target.next = '\0';
  return (size_t)(target.next - text);
}

void rz_print(rz_file *file, const char *format, ...) {
  va_list values;
  va_start(values, format);
  rz_format_all(&(rz_format_target){.file = file}, format, &values);
  va_end(values);
}
