/* Other libraries as SQL functions, wrapped as thinly as can be. Each file is one extension. */
#ifndef BENCH_PEER_H
#define BENCH_PEER_H

#include <sqlite3ext.h>
#include <stdbool.h>
#include <stddef.h>
#include <string.h>

SQLITE_EXTENSION_INIT3

#define UNUSED __attribute__((unused))

typedef struct {
  const char *bytes;
  size_t size;
} span;

static inline span read_span(sqlite3_value *value) {
  const void *bytes = sqlite3_value_type(value) == SQLITE_BLOB
                          ? sqlite3_value_blob(value)
                          : (const void *)sqlite3_value_text(value);
  return (span){bytes, (size_t)sqlite3_value_bytes(value)};
}

typedef void scalar(sqlite3_context *, int, sqlite3_value **);

static inline int add_function(sqlite3 *db, const char *name, scalar *call) {
  return sqlite3_create_function(db, name, -1, SQLITE_UTF8 | SQLITE_DETERMINISTIC, NULL, call, NULL,
                                 NULL);
}

/* Defines name_contains and name_count from an expression that finds `pattern` in `text`. */
#define DEFINE_SEARCHES(name, find)                                                                \
  static void name##_contains(sqlite3_context *context, UNUSED int argc, sqlite3_value **argv) {   \
    span text = read_span(argv[0]);                                                                \
    span pattern = read_span(argv[1]);                                                             \
    sqlite3_result_int(context, (find) != NULL);                                                   \
  }                                                                                                \
  static void name##_count(sqlite3_context *context, UNUSED int argc, sqlite3_value **argv) {      \
    span text = read_span(argv[0]);                                                                \
    span pattern = read_span(argv[1]);                                                             \
    int count = 0;                                                                                 \
    for (const char *match; (match = (find)) != NULL; count++) {                                   \
      text.size -= (size_t)(match - text.bytes) + pattern.size;                                    \
      text.bytes = match + pattern.size;                                                           \
    }                                                                                              \
    sqlite3_result_int(context, count);                                                            \
  }

#define ADD_SEARCHES(db, name)                                                                     \
  (add_function(db, #name "_contains", name##_contains) ||                                         \
   add_function(db, #name "_count", name##_count))

int sqlite3_extension_init(sqlite3 *db, char **error, const sqlite3_api_routines *api);

#endif
