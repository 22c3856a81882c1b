/* The entry point, and the families of functions that it registers. */
#include "kmp.h"

#include "cache/cache.h"
#include "functions/functions.h"
#include "host/host.h"
#include "host/rows.h"

#include <stdlib.h>

#ifdef SQLITE_CORE
#define KMP_EXPORT
#elif defined(_WIN32)
#define KMP_EXPORT __declspec(dllexport)
#else
#define KMP_EXPORT __attribute__((visibility("default")))
#endif

enum { OLDEST_SQLITE = 3031000 }; /* the first with SQLITE_INNOCUOUS */

static kmp_family *const families[] = {kmp_find_functions,      kmp_rewrite_functions,
                                       kmp_match_functions,     kmp_list_functions,
                                       kmp_structure_functions, kmp_info_functions};

/* All that kmp keeps for a connection. */
typedef struct {
  kmp_connection connection;
  kmp_cache cache;
  size_t references; /* one for each registration */
  size_t count;
  kmp_binding bindings[];
} installation;

static installation *new_installation(sqlite3 *db, const kmp_kernel *kernel) {
  size_t count = 0;
  for (size_t i = 0; i < KMP_COUNT_OF(families); i++) {
    for (const kmp_function *function = families[i](); function->name; function++)
      count++;
  }
  installation *self = sqlite3_malloc64(sizeof *self + count * sizeof(kmp_binding));
  if (!self)
    return NULL;
  *self = (installation){.connection = {db, kernel, &self->cache}, .references = 1};
  for (size_t i = 0; i < KMP_COUNT_OF(families); i++) {
    for (const kmp_function *function = families[i](); function->name; function++)
      self->bindings[self->count++] = (kmp_binding){function, &self->connection};
  }
  return self;
}

static void release_installation(installation *self) {
  if (--self->references > 0)
    return;
  kmp_clear_cache(&self->cache);
  sqlite3_free(self);
}

/* SQLite calls this for each registration that it drops or refuses. */
static void release_binding(void *binding) {
  release_installation((installation *)((kmp_binding *)binding)->connection);
}

static int register_function(kmp_binding *binding) {
  const kmp_function *function = binding->function;
  kmp_connection *connection = binding->connection;
  if (function->rows) {
    ((installation *)connection)->references++;
    return sqlite3_create_module_v2(connection->db, function->name, kmp_table_module(), binding,
                                    release_binding);
  }
  int flags = SQLITE_UTF8 | SQLITE_INNOCUOUS |
              (function->traits & KMP_DEPENDS_ON_MACHINE ? 0 : SQLITE_DETERMINISTIC);
  int result = SQLITE_OK;
  for (int count = function->fewest; count <= function->most && result == SQLITE_OK; count++) {
    ((installation *)connection)->references++;
    result = sqlite3_create_function_v2(connection->db, function->name, count, flags, binding,
                                        function->call, function->step, function->final,
                                        release_binding);
  }
  return result;
}

/* SQLite unloads a library whose loading failed, so nothing may go on pointing into it. */
static void unregister_function(sqlite3 *db, const kmp_function *function) {
  if (function->rows) {
    sqlite3_create_module(db, function->name, NULL, NULL);
    return;
  }
  for (int count = function->fewest; count <= function->most; count++)
    sqlite3_create_function(db, function->name, count, SQLITE_UTF8, NULL, NULL, NULL, NULL);
}

static int register_all(sqlite3 *db, const kmp_kernel *kernel) {
  installation *self = new_installation(db, kernel);
  if (!self)
    return SQLITE_NOMEM;
  int result = SQLITE_OK;
  size_t tried = 0;
  while (tried < self->count && result == SQLITE_OK)
    result = register_function(&self->bindings[tried++]);
  /* A running statement, such as SELECT load_extension(), keeps functions from being replaced. If
   * the very first is there to replace, kmp is loaded already. */
  if (result == SQLITE_BUSY && tried == 1)
    result = SQLITE_OK;
  while (result != SQLITE_OK && tried > 0)
    unregister_function(db, self->bindings[--tried].function);
  release_installation(self);
  return result;
}

/* The fastest kernel, or the one that the environment names; NULL if this CPU lacks that one. */
static const kmp_kernel *choose_kernel(const char *name) {
  const kmp_kernel *kernel = kmp_kernel_at(0);
  for (size_t i = 1; kernel && name && *name && strcmp(name, kernel->name) != 0; i++)
    kernel = kmp_kernel_at(i);
  return kernel;
}

static int refuse_loading(char **error, char *message) {
  if (error)
    *error = message;
  else
    sqlite3_free(message);
  return SQLITE_ERROR;
}

KMP_EXPORT int sqlite3_kmp_init(sqlite3 *db, char **error, const sqlite3_api_routines *api) {
#ifndef SQLITE_CORE
  if (!api)
    return SQLITE_MISUSE;
#endif
  kmp_adopt_host(api);
  if (sqlite3_libversion_number() < OLDEST_SQLITE)
    return refuse_loading(error, sqlite3_mprintf("kmp needs SQLite 3.31.0 or later, and this is %s",
                                                 sqlite3_libversion()));
  const char *kernel_name = getenv("KMP_KERNEL");
  const kmp_kernel *kernel = choose_kernel(kernel_name);
  if (!kernel)
    return refuse_loading(error, sqlite3_mprintf("kmp: this CPU has no kernel '%s': unset "
                                                 "KMP_KERNEL, or pick one that kmp_info() lists",
                                                 kernel_name));
  return register_all(db, kernel);
}

#ifndef SQLITE_CORE
/* SQLite tries this name first, so the library loads whatever its file is called. */
KMP_EXPORT int sqlite3_extension_init(sqlite3 *db, char **error, const sqlite3_api_routines *api);

int sqlite3_extension_init(sqlite3 *db, char **error, const sqlite3_api_routines *api) {
  return sqlite3_kmp_init(db, error, api);
}
#endif
