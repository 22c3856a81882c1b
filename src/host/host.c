/* Gives jobs SQLite's allocator and its interrupts, and keeps track of which SQLite that is. */
#ifndef _GNU_SOURCE
#define _GNU_SOURCE /* for dladdr */
#endif
#include "host/connection.h"

#if defined(_WIN32) && !defined(SQLITE_CORE)
#define WIN32_LEAN_AND_MEAN
#include <windows.h>
#elif !defined(SQLITE_CORE)
#include <dlfcn.h>
#endif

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
  /* Older hosts tell of an interrupt only when a statement is prepared or run. Preparing a blank
   * one is enough, and it touches no schema, authorizer or trace. */
  sqlite3_stmt *none = NULL;
  int error = sqlite3_prepare_v2(db, " ", -1, &none, NULL);
  return error == SQLITE_INTERRUPT ? KMP_INTERRUPTED
         : error == SQLITE_NOMEM   ? KMP_NO_MEMORY
                                   : KMP_OK;
}

static kmp_lock host_lock = KMP_UNLOCKED;
static size_t host_users;

bool kmp_enter_host(const sqlite3_api_routines *api) {
  static const kmp_host services = {resize_in_host, release_in_host, format_in_host, poll_host};
  kmp_acquire(&host_lock);
  if (host_users == 0) {
    SQLITE_EXTENSION_INIT2(api)
    kmp_set_host(&services);
  }
#ifdef SQLITE_CORE
  bool is_ours = true;
#else
  bool is_ours = sqlite3_api == api;
#endif
  host_users += is_ours;
  kmp_unlock(&host_lock);
  return is_ours;
}

void kmp_leave_host(void) {
  kmp_acquire(&host_lock);
  host_users--;
  kmp_unlock(&host_lock);
}

void kmp_pin_library(void) {
#if defined(SQLITE_CORE) || defined(KMP_LINKED_NODELETE)
  /* It cannot be unloaded. */
#elif defined(_WIN32)
  HMODULE library = NULL;
  GetModuleHandleExA(GET_MODULE_HANDLE_EX_FLAG_PIN | GET_MODULE_HANDLE_EX_FLAG_FROM_ADDRESS,
                     (const char *)&host_users, &library);
#else
  Dl_info library;
  if (dladdr(&host_users, &library))
    (void)dlopen(library.dli_fname, RTLD_NOW | RTLD_NOLOAD | RTLD_NODELETE);
#endif
}
