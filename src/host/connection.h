/* How a function is described, and what ties its calls to their connection. */
#ifndef KMP_HOST_CONNECTION_H
#define KMP_HOST_CONNECTION_H

#include "base/job.h"
#include "host/sqlite.h"

/* The traits of a function. */
enum {
  KMP_TAKES_LIST = 1,        /* its pattern is a keyword list */
  KMP_CENSORS = 2,           /* its pattern must be compiled for a censor */
  KMP_OVERLAPS = 4,          /* it counts overlapping matches unless it is given `nooverlap` */
  KMP_NOT_DETERMINISTIC = 8, /* SQLite is to keep it out of indexes and generated columns */
  KMP_DIRECT_ONLY = 16 /* it changes the connection, so no view, trigger or schema may call it */
};

/* Something that kmp registers. A scalar function has `call`, and an aggregate has `step` and
 * `final`. A table function has `rows`, and a kind of virtual table has `module`. */
typedef struct {
  const char *name;
  int fewest, most; /* how many arguments it takes */
  unsigned options; /* the option words that it takes */
  unsigned traits;
  void (*call)(sqlite3_context *, int, sqlite3_value **);
  void (*step)(sqlite3_context *, int, sqlite3_value **);
  void (*final)(sqlite3_context *);
  const struct kmp_rows *rows;
  const sqlite3_module *(*module)(void);
} kmp_function;

/* The user data of a registered function. */
typedef struct {
  const kmp_function *function;
  struct kmp_connection *connection;
} kmp_binding;

/* What kmp_enable_like has set. */
typedef struct {
  kmp_binding binding; /* its function is NULL unless kmp's `like` is registered */
  unsigned options;    /* 0 until a call has succeeded */
  bool skips_blobs;    /* in this build of SQLite, LIKE is false if either side is a BLOB */
} kmp_like_settings;

/* What all the functions of one connection share. */
typedef struct kmp_connection {
  sqlite3 *db;
  const struct kmp_kernel *kernel;
  struct kmp_cache *cache;
  struct kmp_index *last_planned; /* see kmp_find_index */
  bool is_updating_index;         /* a command is running, or an index is catching up */
  kmp_like_settings like;
} kmp_connection;

KMP_INLINE void kmp_start_job(kmp_job *job, const kmp_binding *binding) {
  *job = (kmp_job){.kernel = binding->connection->kernel, .caller = binding};
}

KMP_INLINE const kmp_function *kmp_function_of(const kmp_job *job) {
  return ((const kmp_binding *)job->caller)->function;
}

KMP_INLINE kmp_connection *kmp_connection_of(const kmp_job *job) {
  return ((const kmp_binding *)job->caller)->connection;
}

#endif
