/* A library's outside: its host's writers, and the C that the program declares. */
#include "../../world/scripts/calls.h"
#include "../../world/scripts/record.h"
#include "host.h"

static void rz_host_write(app_writer *writer, const char *bytes, size_t size) {
  if (writer != NULL && size != 0) {
    writer(rz_host.config.context, bytes, size);
  }
}

/* No output comes within a line of the recording, so the two can share a wire. */
static void rz_host_output(app_writer *writer, const char *bytes, size_t size) {
#if RZ_RECORDABLE
  rzw_record_flush();
#endif
  rz_host_write(writer, bytes, size);
}

void rz_world_write(const char *bytes, size_t size) {
  rz_host_output(rz_host.config.write, bytes, size);
}

void rz_world_write_error(const char *bytes, size_t size) {
  rz_host_output(rz_host.config.write_error, bytes, size);
}

/* The core names it, but a library never has a connection. */
void rz_world_disconnect(int64_t connection) {
  (void)connection;
}

rz_value rz_world_call(const rz_call_row *row, const rz_value *args, const char **failure) {
  (void)failure;
  rz_value result = row->handler(args);
#if RZ_RECORDABLE
  if (rzw_is_recording) {
    rz_host.spelt_call.size = 0;
    rzw_spell_call(&rz_host.spelt_call, row, args);
    rzw_record_result(&rz_host.spelt_call, row->result, &result);
  }
#endif
  return result;
}

#if RZ_RECORDABLE

/* The recording is the only file, and writing it cannot fail. */

int rzw_file_create(const char *path, int *descriptor) {
  (void)path;
  *descriptor = 0;
  return 0;
}

int rzw_write_all(int descriptor, const char *bytes, size_t size) {
  (void)descriptor;
  rz_host_write(rz_host.config.record, bytes, size);
  return 0;
}

void rzw_file_close(int descriptor) {
  (void)descriptor;
}

void rzw_file_fail(const char *path, int error) {
  (void)path;
  (void)error;
  __builtin_unreachable();
}

#endif
