#include "host/errors.h"

bool kmp_refuse(kmp_call *call, const char *format, ...) {
  if (call->job.status != KMP_OK)
    return false;
  va_list arguments;
  va_start(arguments, format);
  char *reason = sqlite3_vmprintf(format, arguments);
  va_end(arguments);
  call->message = reason ? sqlite3_mprintf("%s: %z", call->function->name, reason) : NULL;
  return kmp_fail(&call->job, call->message ? KMP_REFUSED : KMP_NO_MEMORY);
}

int kmp_take_error(kmp_call *call, char **message) {
  kmp_status status = call->job.status;
  call->job.status = KMP_OK;
  if (status == KMP_RESULT_TOO_BIG)
    kmp_refuse(call, "string or blob too big: the result may have at most %d bytes",
               sqlite3_limit(call->connection->db, SQLITE_LIMIT_LENGTH, -1));
  if (status == KMP_LIST_TOO_BIG)
    kmp_refuse(call,
               "the keyword list is too large: the limit is %,d keywords and %,d bytes of them",
               KMP_MAX_KEYWORDS, KMP_MAX_KEYWORD_BYTES);
  *message = call->message;
  call->message = NULL;
  if (!*message)
    return status == KMP_INTERRUPTED ? SQLITE_INTERRUPT : SQLITE_NOMEM;
  return status == KMP_REFUSED ? SQLITE_ERROR : SQLITE_TOOBIG;
}

void kmp_result_error(sqlite3_context *context, kmp_call *call) {
  char *message = NULL;
  int code = kmp_take_error(call, &message);
  if (code == SQLITE_NOMEM) {
    sqlite3_result_error_nomem(context);
    return;
  }
  sqlite3_result_error(context, message ? message : sqlite3_errstr(code), -1);
  sqlite3_result_error_code(context, code);
  sqlite3_free(message);
}
