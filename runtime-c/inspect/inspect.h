/* The list of live cells behind `--trace`, and the lines of `--debug-malloc`. */
#ifndef RZ_INSPECT_H
#define RZ_INSPECT_H

#include "../state.h"

#if RZ_INSPECT

#define rz_inspect_start() ((void)(rz.cells.older = rz.cells.newer = &rz.cells))
void rz_inspect_alloc(rz_ref cell, const rz_shape *shape);
void rz_inspect_reuse(rz_ref cell, const rz_shape *shape);
void rz_inspect_empty(rz_ref cell);
void rz_inspect_free(rz_ref cell);
#define RZ_INSPECTED_SHAPE(cell) ((cell)->shape)
#define rz_inspect_reshape(cell, new_shape) ((void)((cell)->shape = (new_shape)))

#else

#define rz_inspect_start() ((void)0)
#define rz_inspect_alloc(cell, shape) ((void)(shape))
#define rz_inspect_reuse(cell, shape) ((void)(shape))
#define rz_inspect_empty(cell) ((void)0)
#define rz_inspect_free(cell) ((void)0)
#define RZ_INSPECTED_SHAPE(cell) NULL
#define rz_inspect_reshape(cell, shape) ((void)(shape))

#endif

#endif
