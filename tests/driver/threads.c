/* Threads that load the extension at once and run the same statements: on connections of their
 * own, and on one that they share. Prints each statement's result if all agree. */
#include "driver.h"

#include <pthread.h>
#include <stdio.h>
#include <string.h>

enum { THREADS = 4, ROUNDS = 20, MOST_STATEMENTS = 16 };

typedef struct {
  pthread_t thread;
  const char *extension;
  char **statements;
  sqlite3 *shared; /* NULL for a connection of its own in each round */
  outcome results[MOST_STATEMENTS];
} worker;

static void *work(void *context) {
  worker *self = context;
  for (int round = 0; round < ROUNDS; round++) {
    sqlite3 *db = self->shared ? self->shared : open_database(self->extension);
    for (int i = 0; i < MOST_STATEMENTS && self->statements[i]; i++)
      run_sql(db, self->statements[i], &self->results[i]);
    if (!self->shared)
      sqlite3_close(db);
  }
  return NULL;
}

static void run_workers(worker *workers, const char *extension, char **statements, sqlite3 *db) {
  for (worker *each = workers; each < workers + THREADS; each++) {
    each->extension = extension;
    each->statements = statements;
    each->shared = db;
    if (pthread_create(&each->thread, NULL, work, each) != 0)
      give_up("cannot start a thread", "");
  }
  for (worker *each = workers; each < workers + THREADS; each++)
    pthread_join(each->thread, NULL);
}

void run_threads(const char *extension, char **statements) {
  static worker workers[2 * THREADS];
  sqlite3_initialize();
  run_workers(workers, extension, statements, NULL);
  sqlite3 *shared = open_database(extension);
  run_workers(workers + THREADS, extension, statements, shared);
  sqlite3_close(shared);
  for (int i = 0; i < MOST_STATEMENTS && statements[i]; i++) {
    for (int other = 1; other < 2 * THREADS; other++) {
      if (strcmp(workers[other].results[i].text, workers[0].results[i].text) != 0)
        give_up("the threads disagree", statements[i]);
    }
    puts(workers[0].results[i].text);
  }
}
