/* What each system defines for `std/file` and `std/process`. Paths are UTF-8. A failure gives false
 * or -1, and sets `errno`. A file's descriptor serves `write` and `close`. */
#ifndef RZ_FILES_SYSTEM_H
#define RZ_FILES_SYSTEM_H

#include "../base.h"

enum { RZW_PATH_SIZE = 4096 };

typedef enum { RZW_REGULAR, RZW_FOLDER, RZW_OTHER } rzw_file_kind;

typedef struct {
  rzw_file_kind kind;
  int64_t size;
  int64_t modified; /* in milliseconds since 1970 */
  uint64_t device;  /* these two tell one file from another */
  uint64_t number;
} rzw_file_info;

/* It follows links. */
bool rzw_info_of_path(const char *path, rzw_file_info *info);
bool rzw_info_of_open(int descriptor, rzw_file_info *info);

/* For reading, or for appending to a file that it makes if need be. It never waits. While the file
 * is open, others may still write, rename and remove it. */
int rzw_open_any(const char *path, bool is_appending);

/* Like `pread`. */
ptrdiff_t rzw_read_some_at(int descriptor, char *bytes, size_t size, int64_t offset);
bool rzw_write_whole(int descriptor, const rz_value *text);

/* Makes or replaces the file that the path leads to, whole or not at all. It may change `path`. */
bool rzw_replace(char path[RZW_PATH_SIZE], const rz_value *text);

/* `.` and `..` may be among the names. */
bool rzw_list(const char *path, void (*on_name)(const char *name));
bool rzw_make_folder(const char *path);
bool rzw_remove(const char *path);
bool rzw_rename(const char *from, const char *to);
bool rzw_add_real_path(const char *path, rzw_buffer *real);

enum { RZW_OUTLETS = 2 };

typedef struct {
  intptr_t id;              /* 0 once it is reaped */
  int outlets[RZW_OUTLETS]; /* its output and its error output, which serve `close` */
  bool was_killed;
  int64_t status; /* or the signal that killed it */
} rzw_process;

/* The last word is NULL. The child's input is empty. */
bool rzw_process_start(char **words, rzw_process *process);

/* Returns whether it has ended. It never waits. */
bool rzw_process_reap(rzw_process *process);
void rzw_process_end(rzw_process *process, bool is_forced);

/* Like `read`, but it never waits. */
ptrdiff_t rzw_outlet_receive(int outlet, char *bytes, size_t size);

/* Adds an outlet to the next wait. Returns false if the system cannot wait for one. */
bool rzw_outlet_watch(int outlet, rzw_on_ready *on_ready, void *subject);

#endif
