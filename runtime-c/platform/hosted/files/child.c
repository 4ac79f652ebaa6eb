/* A program that was started. */
#include "../base.h"
#include "../poll.h"
#include "files.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <spawn.h>
#include <stdlib.h>
#include <sys/wait.h>
#include <unistd.h>

extern char **environ;

enum { RZW_OUTLETS = 2, RZW_CHILD_PATIENCE_MS = 1000, RZW_LONGEST_REAPING_WAIT_MS = 64 };

/* Its output, or its error output. */
typedef struct {
  int descriptor; /* -1 after its end */
  rzw_pieces pieces;
} rzw_outlet;

typedef struct {
  rzw_feed feed;
  pid_t id; /* 0 once it is reaped */
  int status;
  rzw_outlet outlets[RZW_OUTLETS];
  uint64_t killed_at; /* when `SIGKILL` is due; 0 until it is told to stop */
  int reaping_wait_ms;
} rzw_child;

static void rzw_outlet_close(rzw_outlet *outlet) {
  if (outlet->descriptor >= 0) {
    close(outlet->descriptor);
  }
  outlet->descriptor = -1;
}

static void rzw_outlet_read(rzw_outlet *outlet) {
  if (outlet->descriptor < 0) {
    return;
  }
  char *chunk = rzw_buffer_reserve(&rzw_answer, RZW_FILE_CHUNK_BYTES);
  ssize_t size = read(outlet->descriptor, chunk, RZW_FILE_CHUNK_BYTES);
  if (size > 0) {
    rzw_pieces_push(&outlet->pieces, chunk, (size_t)size);
  } else if (size == 0 || !rzw_should_retry()) {
    rzw_pieces_end(&outlet->pieces);
    rzw_outlet_close(outlet);
  }
}

/* Returns whether the child is gone. */
static bool rzw_child_reap(rzw_child *child) {
  if (child->id != 0 && waitpid(child->id, &child->status, WNOHANG) != 0) {
    child->id = 0;
  }
  if (child->id != 0 && child->killed_at != 0 && rzw_monotonic_ms() >= child->killed_at) {
    kill(child->id, SIGKILL);
  }
  return child->id == 0;
}

static bool rzw_child_is_silent(const rzw_child *child) {
  return child->outlets[0].descriptor < 0 && child->outlets[1].descriptor < 0;
}

static bool rzw_child_take(rzw_child *child) {
  return rzw_pieces_take(&child->outlets[0].pieces, "O") ||
         rzw_pieces_take(&child->outlets[1].pieces, "D");
}

/* It reads on only when the program has taken all, so a fast child has to wait. */
static bool rzw_child_next(rzw_feed *feed) {
  rzw_child *child = (rzw_child *)feed;
  if (rzw_child_take(child)) {
    return true;
  }
  rzw_outlet_read(&child->outlets[0]);
  rzw_outlet_read(&child->outlets[1]);
  if (rzw_child_take(child)) {
    return true;
  }
  if (!rzw_child_is_silent(child) || !rzw_child_reap(child)) {
    return false;
  }
  bool was_killed = WIFSIGNALED(child->status);
  rzw_answer_begin(was_killed ? "K" : "X");
  rzw_answer_add_number(was_killed ? WTERMSIG(child->status) : WEXITSTATUS(child->status));
  return true;
}

static void rzw_child_wake(void *feed) {
  ((rzw_feed *)feed)->is_ready = true;
}

static int rzw_child_poll(rzw_feed *feed) {
  rzw_child *child = (rzw_child *)feed;
  for (int index = 0; index < RZW_OUTLETS; index++) {
    if (child->outlets[index].descriptor >= 0) {
      rzw_poll_add(child->outlets[index].descriptor, POLLIN, rzw_child_wake, feed);
    }
  }
  if (!rzw_child_is_silent(child)) {
    return -1;
  }
  /* No portable descriptor tells of an exit. It mostly follows the end of the output at once. */
  feed->is_ready = rzw_child_reap(child);
  if (child->reaping_wait_ms < RZW_LONGEST_REAPING_WAIT_MS) {
    child->reaping_wait_ms++;
  }
  return feed->is_ready ? 0 : child->reaping_wait_ms;
}

static bool rzw_child_close(rzw_feed *feed) {
  rzw_child *child = (rzw_child *)feed;
  if (!rzw_child_reap(child) && child->killed_at == 0) {
    kill(child->id, SIGTERM);
    child->killed_at = rzw_monotonic_ms() + RZW_CHILD_PATIENCE_MS;
  }
  for (int index = 0; index < RZW_OUTLETS; index++) {
    rzw_outlet_close(&child->outlets[index]);
    rzw_pieces_free(&child->outlets[index].pieces);
  }
  return child->id == 0;
}

static const rzw_feed_kind rzw_child_kind = {rzw_child_next, rzw_child_poll, rzw_child_close};

/* The child starts with no signal blocked or ignored, and with three descriptors. */
static int rzw_spawn(char **words, int pipes[RZW_OUTLETS][2], pid_t *id) {
  posix_spawn_file_actions_t actions;
  posix_spawnattr_t attributes;
  sigset_t signals;
  short flags = POSIX_SPAWN_SETSIGMASK | POSIX_SPAWN_SETSIGDEF;
  posix_spawn_file_actions_init(&actions);
  posix_spawn_file_actions_adddup2(&actions, pipes[0][1], STDOUT_FILENO);
  posix_spawn_file_actions_adddup2(&actions, pipes[1][1], STDERR_FILENO);
  posix_spawn_file_actions_addopen(&actions, STDIN_FILENO, "/dev/null", O_RDONLY, 0);
#if defined(POSIX_SPAWN_CLOEXEC_DEFAULT)
  flags |= POSIX_SPAWN_CLOEXEC_DEFAULT;
#elif defined(__GLIBC__) && __GLIBC_MINOR__ >= 34
  posix_spawn_file_actions_addclosefrom_np(&actions, STDERR_FILENO + 1);
#endif
  posix_spawnattr_init(&attributes);
  posix_spawnattr_setflags(&attributes, flags);
  sigemptyset(&signals);
  posix_spawnattr_setsigmask(&attributes, &signals);
  sigfillset(&signals);
  posix_spawnattr_setsigdefault(&attributes, &signals);
  int error = posix_spawnp(id, words[0], &actions, &attributes, words, environ);
  posix_spawnattr_destroy(&attributes);
  posix_spawn_file_actions_destroy(&actions);
  return error;
}

/* The words point into the command. The last is NULL. */
static char **rzw_words_of(const rz_value *command) {
  char **words = NULL;
  size_t capacity = 0;
  for (size_t count = 0, start = 0;; count++) {
    words = rzw_make_room(words, count, &capacity, sizeof *words);
    if (start >= command->size) {
      words[count] = NULL;
      return words;
    }
    words[count] = (char *)command->text + start;
    start += strlen(words[count]) + 1;
  }
}

static bool rzw_make_pipe(int ends[2]) {
  return pipe(ends) == 0 && fcntl(ends[0], F_SETFD, FD_CLOEXEC) == 0 &&
         fcntl(ends[1], F_SETFD, FD_CLOEXEC) == 0 && fcntl(ends[0], F_SETFL, O_NONBLOCK) == 0;
}

rz_value rzw_call_process_start(const rz_value *args) {
  int pipes[RZW_OUTLETS][2] = {{-1, -1}, {-1, -1}};
  char **words = rzw_words_of(&args[0]);
  pid_t id = 0;
  /* If our parent left this signal ignored, the system would discard the status. */
  struct sigaction inherited;
  if (sigaction(SIGCHLD, NULL, &inherited) == 0 && inherited.sa_handler == SIG_IGN) {
    signal(SIGCHLD, SIG_DFL);
  }
  bool has_pipes = rzw_make_pipe(pipes[0]) && rzw_make_pipe(pipes[1]);
  int error = has_pipes ? rzw_spawn(words, pipes, &id) : errno;
  free(words);
  rzw_child *child = error == 0 ? rzw_feed_add(&rzw_child_kind, sizeof *child) : NULL;
  for (int index = 0; index < RZW_OUTLETS && pipes[index][0] >= 0; index++) {
    close(pipes[index][1]);
    if (child == NULL) {
      close(pipes[index][0]);
    } else {
      child->id = id;
      child->outlets[index] = (rzw_outlet){pipes[index][0], {.by_lines = args[1].integer != 0}};
    }
  }
  return rzw_answer_unless(error);
}

rz_value rzw_call_process_stop(const rz_value *args) {
  rzw_feed *feed = rzw_feed_find(args[0].integer);
  if (feed != NULL && feed->kind == &rzw_child_kind) {
    rzw_child_close(feed);
  }
  return rzw_int_value(0);
}
