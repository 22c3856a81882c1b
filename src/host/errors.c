#include "host/errors.h"

#include "keywords/list.h"

int kmp_take_error(kmp_job *job, char **message) {
  kmp_status status = job->status;
  job->status = KMP_OK;
  if (status == KMP_RESULT_TOO_BIG)
    kmp_refuse(job, "string or blob too big: the result may have at most %d bytes",
               sqlite3_limit(kmp_connection_of(job)->db, SQLITE_LIMIT_LENGTH, -1));
  if (status == KMP_LIST_TOO_BIG)
    kmp_refuse(job,
               "the keyword list is too large: the limit is %,d keywords and %,d bytes of them",
               KMP_MAX_KEYWORDS, KMP_MAX_KEYWORD_BYTES);
  *message =
      job->message ? sqlite3_mprintf("%s: %s", kmp_function_of(job)->name, job->message) : NULL;
  kmp_forget_failure(job);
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
