/* Writing to standard output, or to the port of the output that is printing. */
#ifndef RZ_OUTPUT_H
#define RZ_OUTPUT_H

#include "../heap/cell.h"

typedef struct {
  int64_t port; /* 0 for standard output */
  int64_t connection;
} rz_destination;

#define RZ_STANDARD_OUTPUT ((rz_destination){0, 0})

/* Between these two, the `rz_write_` primitives go to the destination. */
void rz_output_begin_line(rz_destination destination);
void rz_output_end_line(void);

/* Reports always go to standard output, and are left out of a trace. */
void rz_output_report(const char *text);
void rz_output_report_int(int64_t value);

void rz_output_stop(void);

int64_t rz_write_string(rz_ref string);
int64_t rz_write_quoted(rz_ref string);
int64_t rz_write_int(int64_t value);
int64_t rz_write_float(double value);

/* Between these two, the four above write into a new string. */
int64_t rz_capture_begin(void);
rz_ref rz_capture_end(void);

int64_t rz_write_error(rz_ref string);

#endif
