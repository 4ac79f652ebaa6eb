#include "cgroup.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { RZ_CGROUP_PATH_SIZE = 4096 };

typedef struct {
  const char *folder;
  const char *limit_file;
} rz_cgroup_version;

static const rz_cgroup_version rz_cgroup_first = {"/memory", "memory.limit_in_bytes"};
static const rz_cgroup_version rz_cgroup_second = {"", "memory.max"};

/* A group without a limit says `max`, which reads as 0. */
static size_t rz_cgroup_lower_to_file(size_t limit, const char *path) {
  FILE *file = fopen(path, "r");
  if (file == NULL) {
    return limit;
  }
  char line[32];
  unsigned long long value = fgets(line, sizeof line, file) == NULL ? 0 : strtoull(line, NULL, 10);
  fclose(file);
  return value > 0 && value < limit ? (size_t)value : limit;
}

/* Cuts `group` short as it climbs. In a container only the root of the mount may exist. */
static size_t rz_cgroup_climb(size_t limit, const char *mount, rz_cgroup_version version,
                              char *group) {
  for (;;) {
    char path[RZ_CGROUP_PATH_SIZE];
    int size =
        snprintf(path, sizeof path, "%s%s%s/%s", mount, version.folder, group, version.limit_file);
    if (size < (int)sizeof path) {
      limit = rz_cgroup_lower_to_file(limit, path);
    }
    char *last_part = strrchr(group, '/');
    if (last_part == NULL) {
      return limit;
    }
    *last_part = '\0';
  }
}

/* A line is `NUMBER:CONTROLLERS:GROUP`, and the second version names no controller. */
static size_t rz_cgroup_lower_to_line(size_t limit, const char *mount, char *line) {
  line[strcspn(line, "\n")] = '\0';
  char *controllers = strchr(line, ':');
  char *group = controllers == NULL ? NULL : strchr(++controllers, ':');
  if (group == NULL) {
    return limit;
  }
  *group++ = '\0';
  if (*controllers == '\0') {
    return rz_cgroup_climb(limit, mount, rz_cgroup_second, group);
  }
  bool has_memory = strstr(controllers, "memory") != NULL;
  return has_memory ? rz_cgroup_climb(limit, mount, rz_cgroup_first, group) : limit;
}

size_t rz_cgroup_lower_limit(size_t limit, const char *membership, const char *mount) {
  char line[RZ_CGROUP_PATH_SIZE] = "";
  FILE *file = fopen(membership, "r");
  if (file == NULL) {
    limit = rz_cgroup_climb(limit, mount, rz_cgroup_first, line);
    return rz_cgroup_climb(limit, mount, rz_cgroup_second, line);
  }
  while (fgets(line, sizeof line, file) != NULL) {
    limit = rz_cgroup_lower_to_line(limit, mount, line);
  }
  fclose(file);
  return limit;
}
