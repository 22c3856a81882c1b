/* Syncs two databases with the session extension. Not every SQLite has that, so it is looked up at
 * run time. */
#include "driver.h"

#include <dlfcn.h>
#include <stdio.h>
#include <string.h>

typedef int conflict_handler(void *context, int kind, void *change);

static struct {
  int (*create)(sqlite3 *, const char *schema, void **session);
  int (*attach)(void *session, const char *table);
  int (*changeset)(void *session, int *size, void **changes);
  void (*delete)(void *session);
  int (*invert)(int size, const void *changes, int *inverse_size, void **inverse);
  int (*apply)(sqlite3 *, int size, void *changes, void *filter, conflict_handler *, void *context);
} sessions;

static void look_up(void *function, const char *name) {
  void *symbol = dlsym(dlopen(NULL, RTLD_NOW), name);
  if (!symbol)
    give_up("this SQLite lacks", name);
  memcpy(function, &symbol, sizeof symbol);
}

static int refuse_conflict(void *context, int kind, void *change) {
  (void)kind;
  (void)change;
  give_up("a conflict in", context);
}

static void must_run(sqlite3 *db, const char *sql, outcome *result) {
  run_sql(db, sql, result);
  if (result->code != SQLITE_OK)
    give_up(sql, result->text);
}

/* The statements are what sets up both databases, the writes whose changes are recorded in the
 * first, what is run in the second before each changeset is applied to it, and what is printed
 * after. The changeset is applied, and then its inverse. */
void apply_changesets(const char *extension, char **statements) {
  enum { SETUP, WRITES, BEFORE, AFTER };
  static outcome result;
  look_up(&sessions.create, "sqlite3session_create");
  look_up(&sessions.attach, "sqlite3session_attach");
  look_up(&sessions.changeset, "sqlite3session_changeset");
  look_up(&sessions.delete, "sqlite3session_delete");
  look_up(&sessions.invert, "sqlite3changeset_invert");
  look_up(&sessions.apply, "sqlite3changeset_apply");
  sqlite3 *source = open_database(extension);
  sqlite3 *target = open_database(extension);
  must_run(source, statements[SETUP], &result);
  must_run(target, statements[SETUP], &result);

  void *session = NULL;
  int sizes[2] = {0};
  void *changes[2] = {NULL};
  sessions.create(source, "main", &session);
  sessions.attach(session, NULL);
  must_run(source, statements[WRITES], &result);
  sessions.changeset(session, &sizes[0], &changes[0]);
  sessions.delete(session);
  sessions.invert(sizes[0], changes[0], &sizes[1], &changes[1]);

  for (size_t i = 0; i < 2; i++) {
    must_run(target, statements[BEFORE], &result);
    if (sessions.apply(target, sizes[i], changes[i], NULL, refuse_conflict, statements[WRITES]))
      give_up("cannot apply a changeset", sqlite3_errmsg(target));
    sqlite3_free(changes[i]);
    run_sql(target, statements[AFTER], &result);
    puts(result.text);
  }
  sqlite3_close(source);
  close_without_leak(target, statements[WRITES]);
}
