/* The entry point, and the table of all that it registers. */
#include "kmp.h"

#include "functions/functions.h"
#include "host/options.h"

#include <stdlib.h>

#ifdef SQLITE_CORE
#define KMP_EXPORT
#elif defined(_WIN32)
#define KMP_EXPORT __declspec(dllexport)
#else
#define KMP_EXPORT __attribute__((visibility("default")))
#endif

SQLITE_EXTENSION_INIT1

enum {
  OLDEST_SQLITE = 3031000, /* the first with SQLITE_INNOCUOUS */
  MATCHING = KMP_NOCASE | KMP_NOACCENT | KMP_WORD,
  SWEEPING = MATCHING | KMP_OVERLAP | KMP_NOOVERLAP
};

/* A function for one pattern, and its twin for a keyword list. */
#define WITH_ANY(name, fewest, most, options, traits, ...)                                         \
  {name, fewest, most, options, traits, __VA_ARGS__}, {                                            \
    name "_any", fewest, most, options, (traits) | KMP_TAKES_LIST, __VA_ARGS__                     \
  }

static const kmp_function functions[] = {
    WITH_ANY("kmp_find", 2, 5, MATCHING, 0, .call = kmp_sql_find),
    WITH_ANY("kmp_contains", 2, 3, MATCHING, 0, .call = kmp_sql_contains),
    WITH_ANY("kmp_count", 2, 3, SWEEPING, 0, .call = kmp_sql_count),
    WITH_ANY("kmp_matches", 2, 3, SWEEPING, KMP_OVERLAPS, .rows = kmp_matches_rows),
    WITH_ANY("kmp_censor", 2, 3, KMP_FOLDS, KMP_CENSORS, .call = kmp_sql_censor),
    WITH_ANY("kmp_replace", 3, 4, MATCHING, 0, .call = kmp_sql_replace),
    WITH_ANY("kmp_mask", 3, 4, SWEEPING, KMP_OVERLAPS, .call = kmp_sql_mask),
    WITH_ANY("kmp_highlight", 4, 5, SWEEPING, KMP_OVERLAPS, .call = kmp_sql_highlight),
    {"kmp_replace_map", 2, 3, MATCHING, KMP_TAKES_LIST, .call = kmp_sql_replace_map},
    {"kmp_split", 2, 3, MATCHING, 0, .rows = kmp_split_rows},
    {"kmp_set", 1, 2, 0, 0, .step = kmp_sql_set_step, .final = kmp_sql_set_final},
    {"kmp_period", 1, 2, KMP_EXACT, 0, .call = kmp_sql_period},
    {"kmp_prefixes", 1, 1, 0, 0, .rows = kmp_prefixes_rows},
    {"kmp_count_aba", 2, 2, 0, 0, .call = kmp_sql_count_aba},
    {"kmp_version", 0, 0, 0, 0, .call = kmp_sql_version},
    {"kmp_info", 0, 0, 0, KMP_DEPENDS_ON_MACHINE, .call = kmp_sql_info},
};

/* SQLite calls this for each registration that it drops or refuses. */
static void release_binding(void *binding) {
  kmp_release_connection(((kmp_binding *)binding)->connection);
}

static int register_function(kmp_binding *binding) {
  const kmp_function *function = binding->function;
  kmp_connection *connection = binding->connection;
  if (function->rows) {
    connection->references++;
    return sqlite3_create_module_v2(connection->db, function->name, kmp_table_module(), binding,
                                    release_binding);
  }
  int flags = SQLITE_UTF8 | SQLITE_INNOCUOUS |
              (function->traits & KMP_DEPENDS_ON_MACHINE ? 0 : SQLITE_DETERMINISTIC);
  int result = SQLITE_OK;
  for (int count = function->fewest; count <= function->most && result == SQLITE_OK; count++) {
    connection->references++;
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
  size_t count = KMP_COUNT_OF(functions);
  kmp_connection *connection = kmp_new_connection(db, kernel, functions, count);
  if (!connection)
    return SQLITE_NOMEM;
  int result = SQLITE_OK;
  size_t tried = 0;
  while (tried < count && result == SQLITE_OK)
    result = register_function(&connection->bindings[tried++]);
  /* A running statement, such as SELECT load_extension(), keeps functions from being replaced. If
   * the very first is there to replace, kmp is loaded already. */
  if (result == SQLITE_BUSY && tried == 1)
    result = SQLITE_OK;
  while (result != SQLITE_OK && tried > 0)
    unregister_function(db, &functions[--tried]);
  kmp_release_connection(connection);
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

#ifndef SQLITE_CORE
/* Other threads may be calling through the pointer, so it is written only if it changes. */
static void adopt_api(const sqlite3_api_routines *api) {
  sqlite3_mutex *mutex = api->mutex_alloc ? api->mutex_alloc(SQLITE_MUTEX_STATIC_MASTER) : NULL;
  if (mutex)
    api->mutex_enter(mutex);
  if (sqlite3_api != api)
    sqlite3_api = api;
  if (mutex)
    api->mutex_leave(mutex);
}
#endif

KMP_EXPORT int sqlite3_kmp_init(sqlite3 *db, char **error, const sqlite3_api_routines *api) {
#ifdef SQLITE_CORE
  (void)api;
#else
  if (!api)
    return SQLITE_MISUSE;
  adopt_api(api);
#endif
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
