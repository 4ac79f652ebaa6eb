#include "inspect.h"

#include "../values/output.h"
#include "counters.h"

#if RZ_INSPECT

static const rz_shape rz_inspect_token_shape = {0, "token", "", ""};

static void rz_inspect_report(const char *action, rz_ref cell, const rz_shape *shape) {
  if (!RZ_DEBUG_MALLOC) {
    return;
  }
  rz_output_report(action);
  rz_output_report_int(cell->number);
  if (shape != NULL) {
    rz_output_report(" ");
    rz_output_report(shape->kind);
    rz_output_report(shape->name[0] == '\0' ? "" : " ");
    rz_output_report(shape->name);
  }
  rz_output_report("\n");
}

void rz_inspect_alloc(rz_ref cell, const rz_shape *shape) {
  cell->shape = shape;
  cell->number = rz.counters.allocs;
  cell->older = rz.cells.older;
  cell->newer = &rz.cells;
  cell->older->newer = cell;
  rz.cells.older = cell;
  rz_inspect_report("alloc: ", cell, shape);
}

void rz_inspect_reuse(rz_ref cell, const rz_shape *shape) {
  cell->shape = shape;
  rz_inspect_report("reuse: ", cell, shape);
}

void rz_inspect_empty(rz_ref cell) {
  cell->shape = &rz_inspect_token_shape;
}

void rz_inspect_free(rz_ref cell) {
  cell->older->newer = cell->newer;
  cell->newer->older = cell->older;
  rz_inspect_report("free: ", cell, NULL);
}

#endif
