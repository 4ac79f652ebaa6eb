// plain-loop GRAPH < LINES: the arithmetic of each graph with no graph, as a limit for any library.
#include <stdio.h>
#include <string.h>

enum { CHAIN = 1000, LEAVES = 512, SLEEPERS = 10000, REBUILT = 100 };

// One slot for each signal. Other files could read these, so every value has to be stored.
long long values[SLEEPERS + 1];
long long seen[CHAIN];

static long long count_up(long long first, int length) {
  for (int index = 0; index <= length; index++)
    values[index] = first + index;
  return values[length];
}

static long long chain(long long count, const char *line) {
  (void)line;
  return count_up(count, CHAIN);
}

static long long diamond(long long count, const char *line) {
  (void)line;
  for (int leaf = LEAVES; leaf < 2 * LEAVES; leaf++)
    values[leaf] = leaf * count;
  for (int node = LEAVES - 1; node >= 1; node--)
    values[node] = values[2 * node] + values[2 * node + 1];
  return values[1];
}

static long long sparse(long long count, const char *line) {
  if (count == 1 || strcmp(line, "wake\n") == 0)
    count_up(values[0] + 1, SLEEPERS);
  return values[SLEEPERS];
}

static long long churn(long long count, const char *line) {
  (void)line;
  return count_up(2 * count, REBUILT);
}

static long long stateful(long long count, const char *line) {
  (void)line;
  long long value = count;
  for (int index = 0; index < CHAIN; index++) {
    value += seen[index]++;
    values[index] = value;
  }
  return value;
}

typedef long long Step(long long count, const char *line);

static const struct {
  const char *name;
  Step *step;
} graphs[] = {
    {"chain", chain}, {"diamond", diamond},   {"sparse", sparse},
    {"churn", churn}, {"stateful", stateful},
};

static void run(Step *step) {
  char line[256] = "";
  long long count = 0;
  do {
    long long result = step(++count, line);
    if (strcmp(line, "show\n") != 0)
      continue;
    if (step == sparse)
      printf("%lld ", count);
    printf("%lld\n", result);
  } while (fgets(line, sizeof line, stdin));
}

int main(int argc, char **argv) {
  for (size_t index = 0; argc == 2 && index < sizeof graphs / sizeof *graphs; index++) {
    if (strcmp(argv[1], graphs[index].name) == 0) {
      run(graphs[index].step);
      return 0;
    }
  }
  fputs("usage: plain-loop GRAPH\n", stderr);
  return 2;
}
