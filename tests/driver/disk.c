/* Fails each read and write of a database's files in turn, or ends the process there. */
#define _DEFAULT_SOURCE
#include "driver.h"

#include <errno.h>
#include <signal.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/wait.h>
#include <unistd.h>

static long calls_left = -1;
static bool is_fatal;

static bool must_fail(void) {
  if (calls_left < 0 || calls_left-- > 0)
    return false;
  if (is_fatal)
    (void)raise(SIGKILL);
  errno = EPERM; /* SQLite takes EIO on reading for a corrupt file system */
  return true;
}

static ssize_t failing_read(int file, void *bytes, size_t size) {
  return must_fail() ? -1 : read(file, bytes, size);
}

static ssize_t failing_write(int file, const void *bytes, size_t size) {
  return must_fail() ? -1 : write(file, bytes, size);
}

static ssize_t failing_pread(int file, void *bytes, size_t size, int64_t offset) {
  return must_fail() ? -1 : pread(file, bytes, size, (off_t)offset);
}

static ssize_t failing_pwrite(int file, const void *bytes, size_t size, int64_t offset) {
  return must_fail() ? -1 : pwrite(file, bytes, size, (off_t)offset);
}

/* Which of these SQLite uses depends on how it was built. */
static void replace_system_calls(void) {
  sqlite3_vfs *vfs = sqlite3_vfs_find(NULL);
  vfs->xSetSystemCall(vfs, "read", (sqlite3_syscall_ptr)failing_read);
  vfs->xSetSystemCall(vfs, "write", (sqlite3_syscall_ptr)failing_write);
  for (size_t i = 0; i < 2; i++) {
    vfs->xSetSystemCall(vfs, i ? "pread64" : "pread", (sqlite3_syscall_ptr)failing_pread);
    vfs->xSetSystemCall(vfs, i ? "pwrite64" : "pwrite", (sqlite3_syscall_ptr)failing_pwrite);
  }
}

/* Returns whether the call that was to fail came. */
static bool run_on_file(const char *extension, const char *path, const char *sql, long calls,
                        outcome *result) {
  sqlite3 *db = open_file(extension, path);
  run_sql(db, "PRAGMA synchronous = OFF", result);
  calls_left = calls;
  run_sql(db, sql, result);
  sqlite3_close(db);
  bool has_failed = calls_left < 0;
  calls_left = -1;
  return has_failed;
}

/* The statements are a path, what sets it up, what is to fail, and what to print each time. */
static void fail_each_call(const char *extension, char **statements) {
  static outcome result;
  replace_system_calls();
  const char *path = statements[0];
  for (long calls = 0, status = 1; status != 0; calls++) {
    (void)remove(path);
    run_on_file(extension, path, statements[1], -1, &result);
    (void)fflush(stdout);
    if (fork() == 0)
      _exit(run_on_file(extension, path, statements[2], calls, &result));
    int ending = 0;
    wait(&ending);
    if (WIFSIGNALED(ending) && WTERMSIG(ending) != SIGKILL)
      give_up("crash", statements[2]);
    status = ending;
    run_on_file(extension, path, statements[3], -1, &result);
    puts(result.text);
  }
}

void fail_input_and_output(const char *extension, char **statements) {
  fail_each_call(extension, statements);
}

void kill_writers(const char *extension, char **statements) {
  is_fatal = true;
  fail_each_call(extension, statements);
}
