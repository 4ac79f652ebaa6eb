/* Shapes, bounds and indices that are lists at run time, because their rank was not known. */
#ifndef RZ_VECTOR_H
#define RZ_VECTOR_H

#include "array.h"

int64_t rz_vector_length(rz_ref vector);
int64_t rz_vector_item(rz_ref vector, int64_t axis);
RZ_COLD rz_ref rz_vector_text(rz_ref vector);

rz_ref rz_array_shape(rz_ref array, int64_t first_axis);
int64_t rz_array_offset(rz_ref array, rz_ref index, rz_place place);
#define rz_array_position(array, index, offset) (offset)
RZ_COLD rz_ref rz_array_index_fault(rz_ref array, int64_t rank);

#endif
