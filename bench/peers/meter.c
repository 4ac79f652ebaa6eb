// meter REPORT COMMAND…: runs the command, and writes to REPORT its seconds, its peak bytes and
// its seconds on the processor.
// A child's peak starts at its parent's size, so the parent has to be as small as this.
#define _XOPEN_SOURCE 700

#include <stdio.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

#ifdef __APPLE__
#define BYTES_PER_RSS_UNIT 1
#else
#define BYTES_PER_RSS_UNIT 1024
#endif

static double now(void) {
  struct timespec time;
  clock_gettime(CLOCK_MONOTONIC, &time);
  return (double)time.tv_sec + (double)time.tv_nsec / 1e9;
}

static double seconds_of(struct timeval time) {
  return (double)time.tv_sec + (double)time.tv_usec / 1e6;
}

static int fail(const char *subject) {
  perror(subject);
  return 127;
}

int main(int argc, char **argv) {
  if (argc < 3) {
    fputs("usage: meter REPORT COMMAND...\n", stderr);
    return 2;
  }
  double start = now();
  pid_t child = fork();
  if (child == 0) {
    execvp(argv[2], argv + 2);
    _exit(fail(argv[2]));
  }
  int status;
  if (child < 0 || waitpid(child, &status, 0) < 0)
    return fail(argv[2]);
  double seconds = now() - start;
  if (WIFSIGNALED(status)) {
    fprintf(stderr, "ended by signal %d\n", WTERMSIG(status));
    return 128 + WTERMSIG(status);
  }

  struct rusage usage;
  FILE *report = fopen(argv[1], "w");
  if (!report || getrusage(RUSAGE_CHILDREN, &usage) != 0)
    return fail(argv[1]);
  fprintf(report, "%.9f %lld %.6f\n", seconds, (long long)usage.ru_maxrss * BYTES_PER_RSS_UNIT,
          seconds_of(usage.ru_utime) + seconds_of(usage.ru_stime));
  return fclose(report) == 0 ? WEXITSTATUS(status) : fail(argv[1]);
}
