/* Fails each allocation in turn, once and then from there on. */
#define SQLITE_CORE /* for the table of routines without the macros that call through it */
#include "driver.h"

#include <dlfcn.h>
#include <sqlite3ext.h>
#include <stdio.h>
#include <string.h>

typedef int entry_point(sqlite3 *, char **, const sqlite3_api_routines *);

static const sqlite3_api_routines *host_api;

static int remember_api(sqlite3 *db, char **error, const sqlite3_api_routines *api) {
  (void)db;
  (void)error;
  host_api = api;
  return SQLITE_OK;
}

/* sqlite3_load_extension hides the entry point's own result, so it is called directly. */
static entry_point *find_entry_point(const char *extension) {
  sqlite3_auto_extension((void (*)(void))remember_api);
  sqlite3_close(open_database(NULL));
  sqlite3_reset_auto_extension();
  void *library = dlopen(extension, RTLD_NOW);
  void *symbol = library ? dlsym(library, "sqlite3_kmp_init") : NULL;
  if (!symbol)
    give_up("no entry point", extension);
  entry_point *init = NULL;
  memcpy(&init, &symbol, sizeof init);
  return init;
}

static void arm(long successes, bool keeps_failing) {
  allocator.until_failure = successes;
  allocator.keeps_failing = keeps_failing;
  allocator.has_failed = false;
}

static void close_without_leak(sqlite3 *db, const char *sql) {
  if (sqlite3_close(db) != SQLITE_OK || allocator.outstanding != 0)
    give_up("leak", sql);
}

static const char *count_registered(sqlite3 *db) {
  static outcome result;
  run_sql(db,
          "SELECT count(*) FROM (SELECT name FROM pragma_function_list UNION ALL "
          "SELECT name FROM pragma_module_list) WHERE name LIKE 'kmp%'",
          &result);
  return result.text;
}

/* Returns how many allocations the statement makes. */
static long fail_statement(const char *extension, const char *setup, const char *sql,
                           bool keeps_failing, outcome *right) {
  static outcome result;
  for (long successes = -1;; successes++) {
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
  for (char **sql = statements + 1; *sql; sql++) {
    if (fail_statement(extension, statements[0], *sql, false, &right) == 0 ||
        fail_statement(extension, statements[0], *sql, true, &right) == 0)
      give_up("no allocation failed", *sql);
    puts(right.text);
  }
}

/* After each failure, loads again and runs the statement. Prints its last result. */
void fail_loading(const char *extension, char **statements) {
  static outcome result;
  entry_point *init = find_entry_point(extension);
  long failures = 0;
  for (int keeps_failing = 0; keeps_failing < 2; keeps_failing++) {
    allocator.has_failed = true;
    for (long successes = 0; allocator.has_failed; successes++) {
      sqlite3 *db = open_database(NULL);
      arm(successes, keeps_failing);
      int code = init(db, NULL, host_api);
      allocator.until_failure = -1;
      failures += code != SQLITE_OK;
      if (code != SQLITE_OK && (code != SQLITE_NOMEM || strcmp(count_registered(db), "0") != 0))
        give_up("a failed load left something registered, or gave", sqlite3_errstr(code));
      if (code != SQLITE_OK)
        sqlite3_load_extension(db, extension, NULL, NULL);
      run_sql(db, statements[0], &result);
      if (result.code != SQLITE_OK)
        give_up("unusable after loading", result.text);
      close_without_leak(db, "loading");
    }
  }
  puts(failures > 0 ? result.text : "no load failed");
}

static int old_version_number(void) {
  return 3030001;
}

static const char *old_version(void) {
  return "3.30.1";
}

void pose_as_old_host(const char *extension, char **statements) {
  (void)statements;
  entry_point *init = find_entry_point(extension);
  static sqlite3_api_routines old_api;
  old_api = *host_api;
  old_api.libversion_number = old_version_number;
  old_api.libversion = old_version;
  sqlite3 *db = open_database(NULL);
  char *error = NULL;
  printf("%s\n", sqlite3_errstr(init(db, NULL, NULL)));
  printf("%s\n", sqlite3_errstr(init(db, NULL, &old_api)));
  printf("%s\n", sqlite3_errstr(init(db, &error, &old_api)));
  printf("%s\n%s registered\n", error, count_registered(db));
  sqlite3_free(error);
  close_without_leak(db, "loading");
}
