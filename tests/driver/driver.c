/* Usage: driver COMMAND EXTENSION [SQL]... */
#include "driver.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

void give_up(const char *what, const char *detail) {
  printf("%s: %s\n", what, detail);
  exit(EXIT_FAILURE);
}

static int append_row(void *context, int count, char **values, char **names) {
  (void)names;
  char *text = context;
  for (int i = 0; i < count; i++) {
    size_t used = strlen(text);
    sqlite3_snprintf((int)(sizeof((outcome *)NULL)->text - used), text + used, "%s%s",
                     used > 0 ? " " : "", values[i] ? values[i] : "NULL");
  }
  return SQLITE_OK;
}

/* The test of linear time counts the instructions of each call of this. */
__attribute__((noinline)) void run_sql(sqlite3 *db, const char *sql, outcome *result) {
  result->text[0] = '\0';
  result->code = sqlite3_exec(db, sql, append_row, result->text, NULL);
  /* sqlite3_exec says this when it has no memory for the names of the columns. */
  if (result->code == SQLITE_ROW)
    result->code = sqlite3_errcode(db);
  if (result->code != SQLITE_OK)
    sqlite3_snprintf(sizeof result->text, result->text, "Error: %s", sqlite3_errmsg(db));
}

sqlite3 *open_database(const char *extension) {
  return open_file(extension, ":memory:");
}

sqlite3 *open_file(const char *extension, const char *path) {
  sqlite3 *db = NULL;
  char *error = NULL;
  if (sqlite3_open(path, &db) != SQLITE_OK || sqlite3_enable_load_extension(db, true) ||
      (extension && sqlite3_load_extension(db, extension, NULL, &error)))
    give_up("cannot load the extension", error ? error : sqlite3_errmsg(db));
  return db;
}

/* allocations(size): how many there were of the last size asked about, since it was asked. */
static void allocations(sqlite3_context *context, int argc, sqlite3_value **argv) {
  (void)argc;
  sqlite3_result_int64(context, allocator.watched);
  allocator.watched = 0;
  allocator.watched_size = sqlite3_value_int(argv[0]);
}

/* failure_code(sql): the code that the statement ends with. */
static void failure_code(sqlite3_context *context, int argc, sqlite3_value **argv) {
  (void)argc;
  const char *sql = (const char *)sqlite3_value_text(argv[0]);
  sqlite3_result_int(context,
                     sqlite3_exec(sqlite3_context_db_handle(context), sql, NULL, NULL, NULL));
}

/* set_limit(id, value) calls sqlite3_limit. */
static void set_limit(sqlite3_context *context, int argc, sqlite3_value **argv) {
  (void)argc;
  sqlite3_limit(sqlite3_context_db_handle(context), sqlite3_value_int(argv[0]),
                sqlite3_value_int(argv[1]));
}

static int warning_count;

static void log_message(void *unused, int code, const char *message) {
  (void)unused;
  (void)message;
  if (code == SQLITE_WARNING)
    warning_count++;
}

/* warnings(): how many sqlite3_log has been told. */
static void warnings(sqlite3_context *context, int argc, sqlite3_value **argv) {
  (void)argc;
  (void)argv;
  sqlite3_result_int(context, warning_count);
}

/* An argument @PATH stands for the file's text, since Windows changes the encoding of arguments. */
static const char *statement_of(const char *argument) {
  static char text[1 << 16];
  FILE *file = *argument == '@' ? fopen(argument + 1, "rb") : NULL;
  if (!file)
    return argument;
  text[fread(text, 1, sizeof text - 1, file)] = '\0';
  (void)fclose(file);
  return text;
}

/* Runs SQL, or else one of the directives ".load" and ".triggers off". */
static void run_statement(sqlite3 *db, const char *extension, const char *sql, outcome *result) {
  result->text[0] = '\0';
  if (strcmp(sql, ".load") == 0) {
    if (sqlite3_load_extension(db, extension, NULL, NULL) != SQLITE_OK)
      give_up("cannot load the extension again", extension);
  } else if (strcmp(sql, ".triggers off") == 0) {
    sqlite3_db_config(db, SQLITE_DBCONFIG_ENABLE_TRIGGER, 0, NULL);
  } else {
    run_sql(db, sql, result);
  }
}

static void print_statements(const char *extension, char **statements) {
  static outcome result;
  sqlite3 *db = open_database(extension);
  sqlite3_create_function(db, "allocations", 1, SQLITE_UTF8, NULL, allocations, NULL, NULL);
  sqlite3_create_function(db, "failure_code", 1, SQLITE_UTF8, NULL, failure_code, NULL, NULL);
  sqlite3_create_function(db, "warnings", 0, SQLITE_UTF8, NULL, warnings, NULL, NULL);
  sqlite3_create_function(db, "set_limit", 2, SQLITE_UTF8, NULL, set_limit, NULL, NULL);
  for (; *statements; statements++) {
    run_statement(db, extension, statement_of(*statements), &result);
    puts(result.text);
  }
  if (sqlite3_close(db) != SQLITE_OK || allocator.outstanding != 0)
    give_up("leak", "memory is left after closing");
}

int main(int argc, char **argv) {
  static const struct {
    const char *name;
    void (*run)(const char *, char **);
  } commands[] = {
      {"sql", print_statements},
#ifndef _WIN32
      {"faults", fail_statements},
      {"loading-faults", fail_loading},
      {"sql-loading-faults", fail_loading_in_sql},
      {"own-functions", load_beside_own_functions},
      {"second-host", pose_as_second_host},
      {"old-host", pose_as_old_host},
      {"io-faults", fail_input_and_output},
      {"kills", kill_writers},
      {"threads", run_threads},
      {"changesets", apply_changesets},
#endif
  };
  for (size_t i = 0; argc > 2 && i < sizeof commands / sizeof commands[0]; i++) {
    if (strcmp(argv[1], commands[i].name) != 0)
      continue;
    sqlite3_config(SQLITE_CONFIG_LOG, log_message, NULL);
    /* Its counters would be one more lock between threads, behind which a race could hide. */
    if (strcmp(argv[1], "threads") == 0)
      sqlite3_config(SQLITE_CONFIG_MEMSTATUS, 0);
    else
      install_allocator();
    commands[i].run(argv[2], argv + 3);
    return EXIT_SUCCESS;
  }
  give_up("usage", "driver COMMAND EXTENSION [SQL]...");
}
