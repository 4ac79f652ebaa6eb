#include "handles.h"

#include "../hosted/foreign/foreign.h"
#include "host.h"

/* A free place has no pointer. */
typedef struct {
  void *pointer;
  rzf_closer *close;
  size_t next_free;
} rz_handle;

static rz_handle *rz_handles_at(size_t handle) {
  return &RZ_BUFFER_ITEMS(rz_host.handles, rz_handle)[handle - 1];
}

void rz_handles_reserve(void) {
  if (rz_host.free_handle == 0) {
    rz_buffer_add(&rz_host.handles, &(rz_handle){0}, sizeof(rz_handle));
    rz_host.free_handle = RZ_BUFFER_LENGTH(rz_host.handles, rz_handle);
  }
}

rz_value rzf_handle_result(const void *pointer, rzf_closer *close) {
  if (pointer == NULL) {
    return rzw_int_value(0);
  }
  size_t handle = rz_host.free_handle;
  rz_host.free_handle = rz_handles_at(handle)->next_free;
  *rz_handles_at(handle) = (rz_handle){.pointer = (void *)pointer, .close = close};
  return rzw_int_value((int64_t)handle);
}

void *rzf_pointer(int64_t handle) {
  return handle == 0 ? NULL : rz_handles_at((size_t)handle)->pointer;
}

void rz_handles_close(int64_t handle) {
  if (rzf_pointer(handle) == NULL) {
    return;
  }
  rz_handle closed = *rz_handles_at((size_t)handle);
  *rz_handles_at((size_t)handle) = (rz_handle){.next_free = rz_host.free_handle};
  rz_host.free_handle = (size_t)handle;
  closed.close(closed.pointer);
}

void rz_handles_stop(void) {
  for (size_t handle = RZ_BUFFER_LENGTH(rz_host.handles, rz_handle); handle > 0; handle--) {
    rz_handles_close((int64_t)handle);
  }
  rz_host.handles.size = 0;
}
