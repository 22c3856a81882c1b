/* One call of a SQL function: its job, and how its failure reaches the user. */
#ifndef KMP_HOST_ERRORS_H
#define KMP_HOST_ERRORS_H

#include "host/connection.h"

typedef struct {
  kmp_job job;
  const kmp_function *function;
  kmp_connection *connection;
  char *message; /* with KMP_REFUSED */
} kmp_call;

KMP_INLINE void kmp_start_call(kmp_call *call, const kmp_binding *binding) {
  call->job.kernel = binding->connection->kernel;
  call->job.host = binding->connection->db;
  call->job.work = 0;
  call->job.status = KMP_OK;
  call->function = binding->function;
  call->connection = binding->connection;
  call->message = NULL;
}

/* Fails the call with a message in the format of sqlite3_mprintf, after the function's name.
 * An earlier failure stands: what seems wrong after it may only be its effect. */
KMP_PRIVATE bool kmp_refuse(kmp_call *call, const char *format, ...);

/* The error code of a failed call. `*message` gets its text, for sqlite3_free, or NULL. */
KMP_PRIVATE int kmp_take_error(kmp_call *call, char **message);

KMP_PRIVATE void kmp_result_error(sqlite3_context *context, kmp_call *call);

/* Ends a scalar call: a failure takes the place of any result. */
KMP_INLINE void kmp_end_call(sqlite3_context *context, kmp_call *call) {
  if (call->job.status != KMP_OK)
    kmp_result_error(context, call);
}

#endif
