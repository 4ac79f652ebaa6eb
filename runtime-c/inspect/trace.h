/* The JSON lines of `--trace`, byte for byte those of the simulator. */
#ifndef RZ_TRACE_H
#define RZ_TRACE_H

#include "../config.h"
#include "../failure.h"
#include "../reactive/event.h"

#if RZ_TRACE

/* If the file is NULL, the others do nothing. The caller closes the file. */
void rz_trace_start(rz_file *file);
void rz_trace_output(const char *bytes, size_t size);
void rz_trace_sent(int64_t port, const char *bytes, size_t size);
void rz_trace_snapshot(const char *at, const rz_value *value);

/* Writes the last record. `error` is NULL after a run that ended well. */
void rz_trace_exit(int status, const rz_error *error);

#else

#define rz_trace_start(file) ((void)0)
#define rz_trace_output(bytes, size) ((void)0)
#define rz_trace_sent(port, bytes, size) ((void)0)
#define rz_trace_snapshot(at, value) ((void)0)
#define rz_trace_exit(status, error) ((void)(status), (void)(error))

#endif

#endif
