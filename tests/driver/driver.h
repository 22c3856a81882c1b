/* A host for what Tcl cannot do: replace SQLite's allocator, start threads, pose as an old SQLite,
 * and run on another CPU. Its commands print what they find, for the tests to compare. */
#ifndef TESTS_DRIVER_H
#define TESTS_DRIVER_H

#include <sqlite3.h>
#include <stdbool.h>
#include <stddef.h>

/* allocator.c */
typedef struct {
  long until_failure; /* allocations that still succeed; negative for all */
  bool keeps_failing;
  bool has_failed;
  long outstanding;
  int watched_size; /* to the next multiple of 8 */
  long watched;     /* allocations of that size */
} allocator_state;
extern allocator_state allocator;
void install_allocator(void);

/* driver.c */
typedef struct {
  int code;
  char text[1 << 16]; /* the rows, or the error */
} outcome;
void run_sql(sqlite3 *db, const char *sql, outcome *result);
/* A new database in memory, with the extension unless that is NULL. */
sqlite3 *open_database(const char *extension);
sqlite3 *open_file(const char *extension, const char *path);
_Noreturn void give_up(const char *what, const char *detail);

/* faults.c */
void arm(long successes, bool keeps_failing);
void close_without_leak(sqlite3 *db, const char *sql);

/* The commands. `statements` ends with NULL. */
void fail_statements(const char *extension, char **statements);
void fail_loading(const char *extension, char **statements);
void pose_as_old_host(const char *extension, char **statements);
void fail_loading_in_sql(const char *extension, char **statements);
void load_beside_own_functions(const char *extension, char **statements);
void pose_as_second_host(const char *extension, char **statements);
void fail_input_and_output(const char *extension, char **statements);
void kill_writers(const char *extension, char **statements);
void run_threads(const char *extension, char **statements);
void apply_changesets(const char *extension, char **statements);

#endif
