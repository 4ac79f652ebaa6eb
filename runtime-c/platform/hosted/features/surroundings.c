/* What a process is started with, and the time of day. */
#include "../../../world/feature.h"
#include "../system.h"

static rzw_buffer rzw_variable_text;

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
  rzw_variable_text.size = 0;
  rzw_buffer_append(&rzw_variable_text, args[0].text, args[0].size);
  rzw_buffer_append(&rzw_variable_text, "", 1);
  bool is_name = strcspn(rzw_variable_text.bytes, "=") == args[0].size;
  const char *value = is_name ? rzw_variable(rzw_variable_text.bytes) : NULL;
  rzw_variable_text.size = 0;
  if (value != NULL) {
    rzw_buffer_append(&rzw_variable_text, "=", 1);
    rzw_buffer_append(&rzw_variable_text, value, strlen(value));
  }
  return rzw_text_value(rzw_variable_text.bytes, rzw_variable_text.size);
}

rz_value rzw_call_now(const rz_value *args) {
  (void)args;
  return rzw_int_value(rzw_time_of_day());
}

static void rzw_surroundings_stop(void) {
  rzw_buffer_free(&rzw_variable_text);
}

const rzw_driver rzw_surroundings_driver = {.stop = rzw_surroundings_stop};
