/* The reports of `--debug-info` and `--info-heap`. */
#ifndef RZ_REPORT_H
#define RZ_REPORT_H

#include "../config.h"

#if RZ_DEBUG_INFO || RZ_INFO_HEAP

void rz_report_loop_start(void);
void rz_report_begin_step(void);
void rz_report_end_step(void);
void rz_report_heap(void);

#else

#define rz_report_loop_start() ((void)0)
#define rz_report_heap() ((void)0)

/* With `-DRZ_STEP_HOOKS`, whoever compiles a program's C links in these two, to time its steps. */
#ifdef RZ_STEP_HOOKS
void rz_step_begins(void);
void rz_step_ends(void);
#define rz_report_begin_step() rz_step_begins()
#define rz_report_end_step() rz_step_ends()
#else
#define rz_report_begin_step() ((void)0)
#define rz_report_end_step() ((void)0)
#endif

#endif

#endif
