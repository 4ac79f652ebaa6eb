/* What a process is started with, and the time of day. */
#include "../../../world/feature.h"

#include <stdlib.h>
#include <time.h>

static rzw_buffer rzw_variable;

rz_value rzw_call_argument_count(const rz_value *args) {
  (void)args;
  return rzw_int_value(rzw_options.argument_count);
}

rz_value rzw_call_argument(const rz_value *args) {
  int64_t index = args[0].integer;
  const char *word =
      index >= 0 && index < rzw_options.argument_count ? rzw_options.arguments[index] : "";
  return rzw_text_value(word, strlen(word));
}

rz_value rzw_call_environment(const rz_value *args) {
  rzw_variable.size = 0;
  rzw_buffer_append(&rzw_variable, args[0].text, args[0].size);
  rzw_buffer_append(&rzw_variable, "", 1);
  bool is_name = strcspn(rzw_variable.bytes, "=") == args[0].size;
  const char *value = is_name ? getenv(rzw_variable.bytes) : NULL;
  rzw_variable.size = 0;
  if (value != NULL) {
    rzw_buffer_append(&rzw_variable, "=", 1);
    rzw_buffer_append(&rzw_variable, value, strlen(value));
  }
  return rzw_text_value(rzw_variable.bytes, rzw_variable.size);
}

rz_value rzw_call_now(const rz_value *args) {
  (void)args;
  struct timespec now;
  clock_gettime(CLOCK_REALTIME, &now);
  return rzw_int_value((int64_t)now.tv_sec * 1000 + now.tv_nsec / 1000000);
}

static void rzw_surroundings_stop(void) {
  rzw_buffer_free(&rzw_variable);
}

const rzw_driver rzw_surroundings_driver = {.stop = rzw_surroundings_stop};
