/* Loads the library where that can go wrong. */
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
static entry_point *find_entry_point(const char *extension, const char *name) {
  sqlite3_auto_extension((void (*)(void))remember_api);
  sqlite3_close(open_database(NULL));
  sqlite3_reset_auto_extension();
  void *library = dlopen(extension, RTLD_NOW | RTLD_GLOBAL);
  void *symbol = library ? dlsym(library, name) : NULL;
  if (!symbol)
    give_up("no entry point", extension);
  entry_point *init = NULL;
  memcpy(&init, &symbol, sizeof init);
  return init;
}

static const char *count_registered(sqlite3 *db) {
  static outcome result;
  run_sql(db,
          "SELECT count(*) FROM (SELECT name FROM pragma_function_list UNION ALL "
          "SELECT name FROM pragma_module_list) WHERE name LIKE 'kmp%'",
          &result);
  return result.text;
}

/* After each failure, loads again and runs the statement. Prints its last result. */
void fail_loading(const char *extension, char **statements) {
  static outcome result;
  entry_point *init = find_entry_point(extension, "sqlite3_kmp_init");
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
  entry_point *init = find_entry_point(extension, "sqlite3_kmp_init");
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

static void print_result(sqlite3 *db, const char *sql) {
  static outcome result;
  run_sql(db, sql, &result);
  puts(result.text);
}

/* As in SELECT load_extension(), whatever is registered cannot be taken back. */
void fail_loading_in_sql(const char *extension, char **statements) {
  static outcome result;
  char sql[4096];
  sqlite3_snprintf(sizeof sql, sql, "SELECT load_extension(%Q)", extension);
  long failures = 0;
  allocator.has_failed = true;
  for (long successes = 0; allocator.has_failed; successes++) {
    sqlite3 *db = open_database(NULL);
    arm(successes, false);
    run_sql(db, sql, &result);
    allocator.until_failure = -1;
    int code = result.code;
    failures += code != SQLITE_OK;
    run_sql(db, statements[0], &result);
    if (code == SQLITE_OK && result.code != SQLITE_OK)
      give_up("a load reported success, but", result.text);
    sqlite3_close(db);
  }
  puts(failures > 0 ? result.text : "no load failed");
}

static void own_function(sqlite3_context *context, int argc, sqlite3_value **argv) {
  (void)argc;
  (void)argv;
  sqlite3_result_text(context, "own", -1, SQLITE_STATIC);
}

/* A statement that is the name of a function registers one of two arguments under it. */
void load_beside_own_functions(const char *extension, char **statements) {
  (void)extension;
  sqlite3 *db = open_database(NULL);
  for (; *statements; statements++) {
    if (strchr(*statements, ' '))
      print_result(db, *statements);
    else
      sqlite3_create_function(db, *statements, 2, SQLITE_UTF8, NULL, own_function, NULL, NULL);
  }
  close_without_leak(db, "loading");
}

static void result_of_second_host(sqlite3_context *context, sqlite3_int64 number) {
  sqlite3_result_int64(context, number + 1000);
}

/* A second SQLite, whose numbers are 1,000 too high, loads the same file and then a copy of it. */
void pose_as_second_host(const char *extension, char **statements) {
  static const char query[] = "SELECT kmp_find('ab', 'b')";
  entry_point *original = find_entry_point(extension, "sqlite3_extension_init");
  entry_point *copy = find_entry_point(statements[0], "sqlite3_extension_init");
  static sqlite3_api_routines second_api;
  second_api = *host_api;
  second_api.result_int64 = result_of_second_host;
  sqlite3 *first = open_database(extension);
  sqlite3 *second = open_database(NULL);
  char *error = NULL;
  original(second, &error, &second_api);
  puts(error ? error : "loaded");
  sqlite3_free(error);
  copy(second, NULL, &second_api);
  print_result(first, query);
  print_result(second, query);
  sqlite3_close(first);
  sqlite3_close(second);

  sqlite3 *third = open_database(NULL);
  original(third, NULL, &second_api);
  print_result(third, query);
  close_without_leak(third, "loading");
}
