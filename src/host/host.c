#include "host/host.h"

SQLITE_EXTENSION_INIT1

static void *resize_in_host(void *memory, uint64_t size) {
  return sqlite3_realloc64(memory, size);
}

static void release_in_host(void *memory) {
  sqlite3_free(memory);
}

static char *format_in_host(const char *format, va_list arguments) {
  return sqlite3_vmprintf(format, arguments);
}

static kmp_status poll_host(const kmp_job *job) {
  sqlite3 *db = kmp_connection_of(job)->db;
#if SQLITE_VERSION_NUMBER >= 3041000
  if (sqlite3_libversion_number() >= 3041000)
    return sqlite3_is_interrupted(db) ? KMP_INTERRUPTED : KMP_OK;
#endif
  /* Older hosts show an interrupt only by failing the next statement. */
  int error = sqlite3_exec(db, "SELECT 1", NULL, NULL, NULL);
  return error == SQLITE_INTERRUPT ? KMP_INTERRUPTED
         : error == SQLITE_NOMEM   ? KMP_NO_MEMORY
                                   : KMP_OK;
}

void kmp_adopt_host(const sqlite3_api_routines *api) {
  static const kmp_host services = {resize_in_host, release_in_host, format_in_host, poll_host};
  static bool is_adopted;
#ifdef SQLITE_CORE
  (void)api;
#else
  /* Other threads may be calling through the pointer, so it is written only if it changes. */
  sqlite3_mutex *guard = api->mutex_alloc ? api->mutex_alloc(SQLITE_MUTEX_STATIC_MASTER) : NULL;
  if (guard)
    api->mutex_enter(guard);
  if (sqlite3_api != api)
    sqlite3_api = api;
  if (guard)
    api->mutex_leave(guard);
#endif
  sqlite3_mutex *mutex = sqlite3_mutex_alloc(SQLITE_MUTEX_STATIC_MASTER);
  sqlite3_mutex_enter(mutex);
  if (!is_adopted)
    kmp_set_host(&services);
  is_adopted = true;
  sqlite3_mutex_leave(mutex);
}
