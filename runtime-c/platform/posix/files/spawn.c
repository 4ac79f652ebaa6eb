/* Starting and ending other programs. */
#include "../../hosted/files/files.h"
#include "../../hosted/poll.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

extern char **environ;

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

static bool rzw_make_pipe(int ends[2]) {
  return pipe(ends) == 0 && fcntl(ends[0], F_SETFD, FD_CLOEXEC) == 0 &&
         fcntl(ends[1], F_SETFD, FD_CLOEXEC) == 0 && fcntl(ends[0], F_SETFL, O_NONBLOCK) == 0;
}

bool rzw_process_start(char **words, rzw_process *process) {
  int pipes[RZW_OUTLETS][2] = {{-1, -1}, {-1, -1}};
  pid_t id = 0;
  /* If our parent left this signal ignored, the system would discard the status. */
  struct sigaction inherited;
  if (sigaction(SIGCHLD, NULL, &inherited) == 0 && inherited.sa_handler == SIG_IGN) {
    signal(SIGCHLD, SIG_DFL);
  }
  bool has_pipes = rzw_make_pipe(pipes[0]) && rzw_make_pipe(pipes[1]);
  int error = has_pipes ? rzw_spawn(words, pipes, &id) : errno;
  for (int index = 0; index < RZW_OUTLETS && pipes[index][0] >= 0; index++) {
    close(pipes[index][1]);
    if (error != 0) {
      close(pipes[index][0]);
    }
  }
  *process = (rzw_process){.id = id, .outlets = {pipes[0][0], pipes[1][0]}};
  return error == 0 || rzw_refuse(error);
}

bool rzw_process_reap(rzw_process *process) {
  int status = 0;
  if (waitpid((pid_t)process->id, &status, WNOHANG) == 0) {
    return false;
  }
  process->id = 0;
  process->was_killed = WIFSIGNALED(status);
  process->status = process->was_killed ? WTERMSIG(status) : WEXITSTATUS(status);
  return true;
}

void rzw_process_end(rzw_process *process, bool is_forced) {
  kill((pid_t)process->id, is_forced ? SIGKILL : SIGTERM);
}

ptrdiff_t rzw_outlet_receive(int outlet, char *bytes, size_t size) {
  return read(outlet, bytes, size);
}

bool rzw_outlet_watch(int outlet, rzw_on_ready *on_ready, void *subject) {
  rzw_poll_add(outlet, RZW_READABLE, on_ready, subject);
  return true;
}
