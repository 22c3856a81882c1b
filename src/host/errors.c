/* Turns a job's failure into an error code and a message for SQLite. */
#include "host/errors.h"

#include "base/options.h"
#include "keywords/list.h"

bool kmp_fail_with(kmp_job *job, int code, const char *message) {
  if (job->status != KMP_OK)
    return false;
  if (code == SQLITE_NOMEM || code == SQLITE_INTERRUPT)
    return kmp_fail(job, code == SQLITE_NOMEM ? KMP_NO_MEMORY : KMP_INTERRUPTED);
  kmp_refuse(job, "%s", message);
  if (job->status == KMP_REFUSED)
    job->status = KMP_HOST_FAILED;
  job->host_code = code;
  return false;
}

int kmp_vtab_result(kmp_job *job, sqlite3_vtab *vtab) {
  if (job->status == KMP_OK)
    return SQLITE_OK;
  sqlite3_free(vtab->zErrMsg);
  return kmp_take_error(job, &vtab->zErrMsg);
}

int kmp_take_error(kmp_job *job, char **message) {
  kmp_status status = job->status;
  job->status = KMP_OK;
  if (status == KMP_RESULT_TOO_BIG)
    kmp_refuse(job, "string or blob too big: the result may have at most %d bytes",
               sqlite3_limit(kmp_connection_of(job)->db, SQLITE_LIMIT_LENGTH, -1));
  if (status == KMP_LIST_TOO_BIG)
    kmp_refuse(
        job,
        kmp_function_of(job)->options & KMP_QUERY &&
                !(kmp_function_of(job)->traits & KMP_TAKES_LIST)
            ? "the query is too large: the limit is %,d terms and %,d bytes of them"
            : "the keyword list is too large: the limit is %,d keywords and %,d bytes of them",
        KMP_MAX_KEYWORDS, KMP_MAX_KEYWORD_BYTES);
  *message =
      job->message ? sqlite3_mprintf("%s: %s", kmp_function_of(job)->name, job->message) : NULL;
  kmp_forget_failure(job);
  if (status == KMP_HOST_FAILED)
    return job->host_code;
  if (!*message)
    return status == KMP_INTERRUPTED ? SQLITE_INTERRUPT : SQLITE_NOMEM;
  return status == KMP_REFUSED ? SQLITE_ERROR : SQLITE_TOOBIG;
}

void kmp_result_error(sqlite3_context *context, kmp_job *job) {
  char *message = NULL;
  int code = kmp_take_error(job, &message);
  if (code == SQLITE_NOMEM) {
    sqlite3_result_error_nomem(context);
    return;
  }
  sqlite3_result_error(context, message ? message : sqlite3_errstr(code), -1);
  sqlite3_result_error_code(context, code);
  sqlite3_free(message);
}
