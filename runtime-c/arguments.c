#include "arguments.h"

#include "program.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static void rz_arguments_usage(FILE *stream, const char *command) {
  fprintf(stream, "usage: %s [--events FILE] [--record FILE] [--seed N]%s%s\n", command,
          RZ_COUNTING ? " [--stats FILE]" : "", RZ_TRACE ? " [--trace FILE]" : "");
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

rz_arguments rz_arguments_parse(int count, char **words) {
  rz_arguments arguments = {
      .world = {.uses_console = rz_program.uses_console, .uses_keyboard = rz_program.uses_keyboard},
      .stats_path = rz_program.stats_path,
      .trace_path = rz_program.trace_path,
  };
  const char *seed = NULL;
  const struct {
    const char *name;
    const char **value;
    bool is_built_in;
  } options[] = {
      {"--events", &arguments.world.events_path, true},
      {"--record", &arguments.world.record_path, true},
      {"--seed", &seed, true},
      {"--stats", &arguments.stats_path, RZ_COUNTING},
      {"--trace", &arguments.trace_path, RZ_TRACE},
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
      rz_arguments_refuse(words[0], options[option].name, "needs a program built with that option");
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
  return arguments;
}
