/* The entry points. */
#include "kmp.h"

#include "functions/install.h"
#include "host/sqlite.h"
#include "simd/kernel.h"

#include <stdlib.h>

#ifdef SQLITE_CORE
#define KMP_EXPORT
#define HOST_ROUTINE(api, name) sqlite3_##name
#else
#ifdef _WIN32
#define KMP_EXPORT __declspec(dllexport)
#else
#define KMP_EXPORT __attribute__((visibility("default")))
#endif
/* Calls a routine of a SQLite that the library is not tied to yet. */
#define HOST_ROUTINE(api, name) (api)->name
#endif

enum { OLDEST_SQLITE = 3031000 }; /* the first with SQLITE_INNOCUOUS */

/* The fastest kernel, or the one that the environment names; NULL if this CPU lacks that one. */
static const kmp_kernel *choose_kernel(const char *name) {
  const kmp_kernel *kernel = kmp_kernel_at(0);
  for (size_t i = 1; kernel && name && *name && strcmp(name, kernel->name) != 0; i++)
    kernel = kmp_kernel_at(i);
  return kernel;
}

static int refuse_loading(const sqlite3_api_routines *api, char **error, const char *format,
                          const char *detail) {
  (void)api;
  if (error)
    *error = HOST_ROUTINE(api, mprintf)(format, detail);
  return SQLITE_ERROR;
}

/* Both entry points call this, for a call to an exported name may reach another copy of kmp. */
static int load_into(sqlite3 *db, char **error, const sqlite3_api_routines *api) {
#ifndef SQLITE_CORE
  if (!api)
    return SQLITE_MISUSE;
#endif
  const char *version = HOST_ROUTINE(api, libversion)();
  if (HOST_ROUTINE(api, libversion_number)() < OLDEST_SQLITE)
    return refuse_loading(api, error, "kmp needs SQLite 3.31.0 or later, and this is %s", version);
  const char *kernel_name = getenv("KMP_KERNEL");
  const kmp_kernel *kernel = choose_kernel(kernel_name);
  if (!kernel)
    return refuse_loading(api, error,
                          "kmp: this CPU has no kernel '%s': unset KMP_KERNEL, or pick one that "
                          "kmp_info() lists",
                          kernel_name);
  if (!kmp_enter_host(api))
    return refuse_loading(api, error,
                          "kmp: another SQLite in this process is using this file: give this one "
                          "(%s) a copy of the file under another name",
                          version);
  const char *taken = NULL;
  int result = kmp_install(db, kernel, &taken);
  if (result == SQLITE_BUSY)
    return refuse_loading(api, error,
                          "kmp: the connection has another function named %s, which cannot be "
                          "replaced while a statement runs: rename it, or load kmp with .load or "
                          "sqlite3_load_extension() when none does",
                          taken);
  if (result != SQLITE_OK)
    refuse_loading(api, error, "kmp: %s", HOST_ROUTINE(api, errstr)(result));
  return result;
}

KMP_EXPORT int sqlite3_kmp_init(sqlite3 *db, char **error, const sqlite3_api_routines *api) {
  return load_into(db, error, api);
}

#ifndef SQLITE_CORE
/* SQLite tries this name first, so the library loads whatever its file is called. */
KMP_EXPORT int sqlite3_extension_init(sqlite3 *db, char **error, const sqlite3_api_routines *api);

int sqlite3_extension_init(sqlite3 *db, char **error, const sqlite3_api_routines *api) {
  return load_into(db, error, api);
}
#endif
