/* Fails each allocation in turn, once and then from there on. */
#include "driver.h"

#include <dlfcn.h>
#include <stdio.h>
#include <string.h>

void arm(long successes, bool keeps_failing) {
  allocator.until_failure = successes;
  allocator.keeps_failing = keeps_failing;
  allocator.has_failed = false;
}

void close_without_leak(sqlite3 *db, const char *sql) {
  if (sqlite3_close(db) != SQLITE_OK || allocator.outstanding != 0)
    give_up("leak", sql);
}

/* Each allocation is failed alone. The runs in which all later ones fail too differ little from one
 * to the next, so in a statement with thousands of allocations only some of those are made. */
static long step_after(long successes, bool keeps_failing) {
  return keeps_failing && successes >= 1000 ? 13 : 1;
}

/* Returns about how many allocations the statement makes. */
static long fail_statement(const char *extension, const char *setup, const char *sql,
                           bool keeps_failing, outcome *right) {
  static outcome result;
  for (long successes = -1;; successes += step_after(successes, keeps_failing)) {
    sqlite3 *db = open_database(extension);
    run_sql(db, setup, &result);
    arm(successes, keeps_failing);
    run_sql(db, sql, successes < 0 ? right : &result);
    allocator.until_failure = -1;
    /* Where the right result is an error, SQLite may find no memory for its message. */
    bool is_clean = result.code == SQLITE_NOMEM || (right->code && result.code == right->code);
    if (successes >= 0 && !is_clean && strcmp(result.text, right->text) != 0)
      give_up(sql, result.text);
    run_sql(db, sql, &result);
    if (strcmp(result.text, right->text) != 0)
      give_up("wrong after a failure", sql);
    close_without_leak(db, sql);
    if (successes >= 0 && !allocator.has_failed)
      return successes;
  }
}

/* The first statement sets each database up. Prints the result of each of the others. */
void fail_statements(const char *extension, char **statements) {
  static outcome right;
  /* Or most of the time would go into loading it for each allocation. */
  (void)dlopen(extension, RTLD_NOW);
  for (char **sql = statements + 1; *sql; sql++) {
    if (fail_statement(extension, statements[0], *sql, false, &right) == 0 ||
        fail_statement(extension, statements[0], *sql, true, &right) == 0)
      give_up("no allocation failed", *sql);
    puts(right.text);
  }
}
