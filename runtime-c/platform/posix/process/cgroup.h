/* The memory limits of Linux's control groups, of both versions. */
#ifndef RZ_CGROUP_H
#define RZ_CGROUP_H

#include "../../../config.h"

/* The least of `limit` and the limits of each group from the process's own up to the root.
 * `membership` is the file that names the process's groups, and `mount` the folder they are in. */
size_t rz_cgroup_lower_limit(size_t limit, const char *membership, const char *mount);

#endif
