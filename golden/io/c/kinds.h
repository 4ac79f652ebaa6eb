#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define ANSWER 42

double weighted(const int64_t *weights, size_t count, const double *values, size_t value_count);
const char *or_nothing(const char *text);
bool negation(bool value);
void start_senders(int each);

bool rizzo_send_count(int64_t value);
