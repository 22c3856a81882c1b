/* How a job's failure reaches the user. */
#ifndef KMP_HOST_ERRORS_H
#define KMP_HOST_ERRORS_H

#include "host/connection.h"

/* Fails the job with one of SQLite's codes. */
KMP_PRIVATE bool kmp_fail_with(kmp_job *job, int code, const char *message);

/* Returns the SQLite error code of a failed job, and clears the failure. `*message` gets NULL, or a
 * message that begins with the function's name and that the caller frees with sqlite3_free. */
KMP_PRIVATE int kmp_take_error(kmp_job *job, char **message);

/* Returns SQLITE_OK, or the job's error code after leaving its message in the virtual table. */
KMP_PRIVATE int kmp_vtab_result(kmp_job *job, sqlite3_vtab *vtab);

KMP_PRIVATE void kmp_result_error(sqlite3_context *context, kmp_job *job);

/* Ends a scalar call: a failure takes the place of any result. */
KMP_INLINE void kmp_end_job(sqlite3_context *context, kmp_job *job) {
  if (job->status != KMP_OK)
    kmp_result_error(context, job);
}

#endif
