/* How a job's failure reaches the user. */
#ifndef KMP_HOST_ERRORS_H
#define KMP_HOST_ERRORS_H

#include "host/connection.h"

/* Fails the job with one of SQLite's codes. */
KMP_PRIVATE bool kmp_fail_with(kmp_job *job, int code, const char *message);

/* The error code of a failed job, which may then go on. `*message` gets its text, after the
 * function's name, for sqlite3_free; or NULL. */
KMP_PRIVATE int kmp_take_error(kmp_job *job, char **message);

/* The same for a method of a virtual table, or SQLITE_OK. */
KMP_PRIVATE int kmp_vtab_result(kmp_job *job, sqlite3_vtab *vtab);

KMP_PRIVATE void kmp_result_error(sqlite3_context *context, kmp_job *job);

/* Ends a scalar call: a failure takes the place of any result. */
KMP_INLINE void kmp_end_job(sqlite3_context *context, kmp_job *job) {
  if (job->status != KMP_OK)
    kmp_result_error(context, job);
}

#endif
