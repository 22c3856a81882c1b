/* What base/job.h asks of the host. A job's host is its connection. */
#include "base/job.h"
#include "host/sqlite.h"

void *kmp_resize(kmp_job *job, void *memory, uint64_t size) {
  /* SQLite would take size 0 as an order to free. */
  void *resized = sqlite3_realloc64(memory, size > 0 ? size : 1);
  if (!resized)
    kmp_fail(job, KMP_NO_MEMORY);
  return resized;
}

void kmp_free(void *memory) {
  sqlite3_free(memory);
}

static int pending_error(sqlite3 *db) {
#if SQLITE_VERSION_NUMBER >= 3041000
  if (sqlite3_libversion_number() >= 3041000)
    return sqlite3_is_interrupted(db) ? SQLITE_INTERRUPT : SQLITE_OK;
#endif
  /* Older hosts show an interrupt only by failing the next statement. */
  return sqlite3_exec(db, "SELECT 1", NULL, NULL, NULL);
}

bool kmp_poll(kmp_job *job) {
  if (job->status != KMP_OK)
    return false;
  int error = pending_error(job->host);
  if (error == SQLITE_INTERRUPT || error == SQLITE_NOMEM)
    return kmp_fail(job, error == SQLITE_NOMEM ? KMP_NO_MEMORY : KMP_INTERRUPTED);
  job->work = 0;
  return true;
}
