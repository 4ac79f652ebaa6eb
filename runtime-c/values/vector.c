#include "vector.h"

#include "../heap/buffer.h"
#include "number.h"
#include "text.h"

/* The cells of a `List Int`. References come first. */
static const rz_shape rz_vector_cons = {RZ_PLAIN_INFO(1, 2, 1), "data", "Cons", "ir"};

#define RZ_VECTOR_NIL RZ_IMMEDIATE(0)
#define RZ_VECTOR_REST(vector) (RZ_FIELDS(vector)[0].ref)
#define RZ_VECTOR_FIRST(vector) (RZ_FIELDS(vector)[1].integer)

int64_t rz_vector_length(rz_ref vector) {
  int64_t length = 0;
  for (; RZ_IS_CELL(vector); vector = RZ_VECTOR_REST(vector)) {
    length++;
  }
  return length;
}

int64_t rz_vector_item(rz_ref vector, int64_t axis) {
  for (; axis > 0 && RZ_IS_CELL(vector); axis--) {
    vector = RZ_VECTOR_REST(vector);
  }
  return RZ_IS_CELL(vector) ? RZ_VECTOR_FIRST(vector) : 0;
}

rz_ref rz_array_shape(rz_ref array, int64_t first_axis) {
  rz_ref vector = RZ_VECTOR_NIL;
  for (int64_t axis = rz_array_rank(array) - 1; axis >= first_axis; axis--) {
    rz_ref cell = rz_alloc(&rz_vector_cons);
    RZ_VECTOR_FIRST(cell) = rz_array_extent(array, axis);
    RZ_VECTOR_REST(cell) = vector;
    vector = cell;
  }
  return vector;
}

static void rz_vector_add_items(rz_buffer *buffer, rz_ref source, int64_t count,
                                int64_t (*item_of)(rz_ref, int64_t)) {
  rz_buffer_add_text(buffer, "[");
  for (int64_t axis = 0; axis < count; axis++) {
    if (axis > 0) {
      rz_buffer_add_text(buffer, ", ");
    }
    rz_buffer_add_int(buffer, item_of(source, axis));
  }
  rz_buffer_add_text(buffer, "]");
}

static rz_ref rz_vector_finish_text(rz_buffer *buffer) {
  rz_ref text = rz_string_of_bytes(buffer->bytes, buffer->size);
  rz_buffer_free(buffer);
  return text;
}

rz_ref rz_vector_text(rz_ref vector) {
  rz_buffer buffer = {0};
  rz_vector_add_items(&buffer, vector, rz_vector_length(vector), rz_vector_item);
  return rz_vector_finish_text(&buffer);
}

static void rz_vector_add_fault(rz_buffer *buffer, rz_ref array, int64_t rank) {
  bool has_rank = rank == rz_array_rank(array);
  rz_buffer_add_text(buffer, has_rank ? " is out of bounds" : " has the wrong rank");
  rz_buffer_add_text(buffer, " for shape ");
  rz_vector_add_items(buffer, array, rz_array_rank(array), rz_array_extent);
}

rz_ref rz_array_index_fault(rz_ref array, int64_t rank) {
  rz_buffer buffer = {0};
  rz_vector_add_fault(&buffer, array, rank);
  return rz_vector_finish_text(&buffer);
}

RZ_COLD _Noreturn static void rz_vector_fail(rz_ref array, rz_ref index, rz_place place) {
  int64_t rank = rz_vector_length(index);
  rz_buffer_add_text(&rz.failure, "index ");
  rz_vector_add_items(&rz.failure, index, rank, rz_vector_item);
  rz_vector_add_fault(&rz.failure, array, rank);
  rz_fail(place);
}

int64_t rz_array_offset(rz_ref array, rz_ref index, rz_place place) {
  int64_t offset = 0;
  int64_t axis = 0;
  rz_ref rest = index;
  for (; RZ_IS_CELL(rest); rest = RZ_VECTOR_REST(rest), axis++) {
    int64_t extent = rz_array_extent(array, axis);
    if (!rz_int_below(RZ_VECTOR_FIRST(rest), extent)) {
      break;
    }
    offset = rz_int_add(rz_int_mul(offset, extent), RZ_VECTOR_FIRST(rest));
  }
  if (RZ_IS_CELL(rest) || axis != rz_array_rank(array)) {
    rz_vector_fail(array, index, place);
  }
  return offset;
}
