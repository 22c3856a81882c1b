/* What kmp keeps for each connection, and how a function is described to it. */
#ifndef KMP_HOST_CONNECTION_H
#define KMP_HOST_CONNECTION_H

#include "cache/recent.h"
#include "host/sqlite.h"

enum {
  KMP_TAKES_LIST = 1,
  KMP_CENSORS = 2,
  KMP_OVERLAPS = 4, /* by default */
  KMP_DEPENDS_ON_MACHINE = 8
};

typedef struct kmp_function kmp_function;
struct kmp_function {
  const char *name;
  int fewest, most; /* arguments */
  unsigned options; /* that it takes */
  unsigned traits;
  void (*call)(sqlite3_context *, int, sqlite3_value **);
  void (*step)(sqlite3_context *, int, sqlite3_value **);
  void (*final)(sqlite3_context *);
  const struct kmp_rows *(*rows)(const kmp_function *);
};

/* The user data of a registered function. */
typedef struct {
  const kmp_function *function;
  struct kmp_connection *connection;
} kmp_binding;

typedef struct kmp_connection {
  size_t references; /* one for each registration */
  sqlite3 *db;
  const kmp_kernel *kernel;
  kmp_cache cache;
  unsigned calls_to_turn; /* see kmp_take_turn */
  kmp_binding bindings[];
} kmp_connection;

KMP_PRIVATE kmp_connection *kmp_new_connection(sqlite3 *db, const kmp_kernel *kernel,
                                               const kmp_function *functions, size_t count);
KMP_PRIVATE void kmp_release_connection(kmp_connection *connection);

/* SQLite does not say whether an argument is constant. Storing auxdata is how to find out, and it
 * costs more than searching a short row. So a call that finds none stores it only on its turn.
 * The period is prime, so that every call in a statement gets one. */
enum { KMP_TURN_PERIOD = 251 };

/* Counts a call whose turn it is not. If it is, returns false and leaves the turn to be taken. */
KMP_INLINE bool kmp_pass_turn(kmp_connection *connection) {
  if (KMP_UNLIKELY(connection->calls_to_turn == 0))
    return false;
  connection->calls_to_turn--;
  return true;
}

KMP_INLINE bool kmp_take_turn(kmp_connection *connection) {
  if (kmp_pass_turn(connection))
    return false;
  connection->calls_to_turn = KMP_TURN_PERIOD - 1;
  return true;
}

#endif
