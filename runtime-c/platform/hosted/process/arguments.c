#include "arguments.h"

#include "../../../program.h"
#include "../system.h"

#include <ctype.h>
#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static void rz_arguments_usage(FILE *stream, const char *command) {
  fprintf(stream, "usage: %s [--events FILE] [--record FILE] [--seed N] [--census FILE]%s%s%s\n",
          command, RZ_COUNTING ? " [--stats FILE]" : "", RZ_TRACE ? " [--trace FILE]" : "",
          RZ_LAZY ? " [--heap-limit BYTES]" : "");
}

static _Noreturn void rz_arguments_refuse(const char *command, const char *word,
                                          const char *problem) {
  fprintf(stderr, "error: %s %s\n", word, problem);
  rz_arguments_usage(stderr, command);
  exit(RZ_USAGE_STATUS);
}

/* Matches both `--name` and `--name=value`. */
static bool rz_arguments_names(const char *word, const char *option) {
  size_t size = strlen(option);
  return strncmp(word, option, size) == 0 && (word[size] == '\0' || word[size] == '=');
}

/* A negative seed stands for the unsigned one with the same bits. */
static uint64_t rz_arguments_seed(const char *command, const char *text) {
  const char *digits = text + (text[0] == '-');
  errno = 0;
  uint64_t seed = text[0] == '-' ? (uint64_t)strtoll(text, NULL, 10) : strtoull(text, NULL, 10);
  if (digits[0] == '\0' || digits[strspn(digits, "0123456789")] != '\0' || errno != 0) {
    rz_arguments_refuse(command, "--seed", "needs a whole number that fits in 64 bits");
  }
  return seed;
}

/* The same numbers as `rizzo` itself takes: below 2^53, with an optional unit. */
static uint64_t rz_arguments_bytes(const char *command, const char *text) {
  static const char units[] = "KMG";
  const char *end = text + strspn(text, "0123456789");
  const char *unit = *end == '\0' ? NULL : strchr(units, toupper((unsigned char)*end));
  int shift = unit == NULL ? 0 : 10 * (int)(unit - units + 1);
  uint64_t number = strtoull(text, NULL, 10);
  if (end[unit != NULL] != '\0' || number == 0 || number >> (53 - shift) != 0) {
    rz_arguments_refuse(command, "--heap-limit", "needs a number of bytes, as in 65536, 64K or 2G");
  }
  return number << shift;
}

static rz_arguments rz_arguments_options(int count, char **words) {
  rz_arguments arguments = {
      .stats_path = rz_program.stats_path,
      .trace_path = rz_program.trace_path,
      .heap_limit = rz_program.heap_limit,
  };
  const char *seed = NULL;
  const char *heap_limit = NULL;
  const struct {
    const char *name;
    const char **value;
    bool is_built_in;
  } options[] = {
      {"--events", &arguments.world.events_path, true},
      {"--record", &arguments.world.record_path, true},
      {"--seed", &seed, true},
      {"--census", &arguments.census_path, true},
      {"--stats", &arguments.stats_path, RZ_COUNTING},
      {"--trace", &arguments.trace_path, RZ_TRACE},
      {"--heap-limit", &heap_limit, RZ_LAZY},
  };
  const size_t option_count = sizeof options / sizeof *options;

  for (int index = 1; index < count; index++) {
    const char *word = words[index];
    if (strcmp(word, "--help") == 0) {
      rz_arguments_usage(stdout, words[0]);
      exit(0);
    }
    size_t option = 0;
    while (option < option_count && !rz_arguments_names(word, options[option].name)) {
      option++;
    }
    if (option == option_count) {
      rz_arguments_refuse(words[0], word, "is not an option of this program");
    }
    if (!options[option].is_built_in) {
      rz_arguments_refuse(words[0], options[option].name,
                          options[option].value == &heap_limit
                              ? "needs a program built with --memory constant-time"
                              : "needs a program built with that option");
    }
    const char *equals = strchr(word, '=');
    if (equals == NULL && ++index == count) {
      rz_arguments_refuse(words[0], word, "needs a value");
    }
    *options[option].value = equals != NULL ? equals + 1 : words[index];
  }
  if (seed != NULL) {
    arguments.world.has_seed = true;
    arguments.world.seed = rz_arguments_seed(words[0], seed);
  }
  if (heap_limit != NULL) {
    arguments.heap_limit = rz_arguments_bytes(words[0], heap_limit);
  }
  return arguments;
}

int rz_arguments_split(char *text, char **words) {
  int count = 0;
  for (char *read = text + strspn(text, " \t\n"); *read != '\0'; read += strspn(read, " \t\n")) {
    char *written = words[count++] = read;
    char quote = '\0';
    while (*read != '\0') {
      char byte = *read++;
      if (byte == '\\' && quote != '\'' && *read != '\0') {
        *written++ = *read++;
      } else if (byte == quote) {
        quote = '\0';
      } else if (quote == '\0' && (byte == '"' || byte == '\'')) {
        quote = byte;
      } else if (quote == '\0' && strchr(" \t\n", byte) != NULL) {
        break;
      } else {
        *written++ = byte;
      }
    }
    *written = '\0';
  }
  return count;
}

/* The variable is for this process alone, so neither the program nor its children see it. */
static rz_arguments rz_arguments_from_environment(void) {
  static char label[] = "RIZZO_OPTIONS";
  /* The paths point into it until the process ends. Leak checkers must see that it is held. */
  static char *volatile text;
  const char *given = rzw_variable(label);
  text = strdup(given == NULL ? "" : given);
  char **words = text == NULL ? NULL : malloc((strlen(text) + 1) * sizeof *words);
  if (words == NULL) {
    rz_arguments_refuse(label, label, "does not fit in memory");
  }
  rzw_unset_variable(label);
  words[0] = label;
  rz_arguments arguments = rz_arguments_options(1 + rz_arguments_split(text, words + 1), words);
  free(words);
  return arguments;
}

rz_arguments rz_arguments_parse(int count, char **words) {
  if (!rz_outside.takes_arguments) {
    return rz_arguments_options(count, words);
  }
  rz_arguments arguments = rz_arguments_from_environment();
  arguments.world.arguments = words + 1;
  arguments.world.argument_count = count > 0 ? count - 1 : 0;
  return arguments;
}
