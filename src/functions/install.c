#include "functions/install.h"

#include "base/lock.h"
#include "cache/cache.h"
#include "functions/functions.h"
#include "host/host.h"
#include "host/rows.h"

static kmp_family *const families[] = {
    kmp_find_functions, kmp_rewrite_functions, kmp_match_functions,     kmp_list_functions,
    kmp_line_functions, kmp_index_functions,   kmp_structure_functions, kmp_info_functions};

/* All that kmp keeps for a connection. */
typedef struct installation {
  kmp_connection connection;
  kmp_cache cache;
  size_t references;    /* one for each registration */
  const char *replaced; /* the first function that another has taken the place of */
  struct installation *next, **link;
  size_t count;
  kmp_binding bindings[];
} installation;

static kmp_lock installations_lock = KMP_UNLOCKED;
static installation *installations; /* the latest first */

static installation *new_installation(sqlite3 *db, const kmp_kernel *kernel) {
  size_t count = 0;
  for (size_t i = 0; i < KMP_COUNT_OF(families); i++) {
    for (const kmp_function *function = families[i](); function->name; function++)
      count++;
  }
  installation *self = sqlite3_malloc64(sizeof *self + count * sizeof(kmp_binding));
  if (!self)
    return NULL;
  *self = (installation){.connection = {db, kernel, .cache = &self->cache}, .references = 1};
  for (size_t i = 0; i < KMP_COUNT_OF(families); i++) {
    for (const kmp_function *function = families[i](); function->name; function++)
      self->bindings[self->count++] = (kmp_binding){function, &self->connection};
  }
  kmp_acquire(&installations_lock);
  self->link = &installations;
  self->next = installations;
  if (installations)
    installations->link = &self->next;
  installations = self;
  kmp_unlock(&installations_lock);
  return self;
}

static void release_installation(installation *self) {
  if (--self->references > 0)
    return;
  kmp_acquire(&installations_lock);
  *self->link = self->next;
  if (self->next)
    self->next->link = self->link;
  kmp_unlock(&installations_lock);
  kmp_clear_cache(&self->cache);
  sqlite3_free(self);
  kmp_leave_host();
}

/* SQLite calls this for each registration that it drops or refuses. */
static void release_binding(void *user_data) {
  const kmp_binding *binding = user_data;
  installation *self = (installation *)binding->connection;
  if (!self->replaced)
    self->replaced = binding->function->name;
  release_installation(self);
}

static bool is_table(const kmp_function *function) {
  return function->rows || function->module;
}

static int register_function(kmp_binding *binding) {
  const kmp_function *function = binding->function;
  kmp_connection *connection = binding->connection;
  if (is_table(function)) {
    ((installation *)connection)->references++;
    return sqlite3_create_module_v2(connection->db, function->name,
                                    function->module ? function->module() : kmp_table_module(),
                                    binding, release_binding);
  }
  int flags = SQLITE_UTF8 | SQLITE_INNOCUOUS |
              (function->traits & KMP_NOT_DETERMINISTIC ? 0 : SQLITE_DETERMINISTIC);
  int result = SQLITE_OK;
  for (int count = function->fewest; count <= function->most && result == SQLITE_OK; count++) {
    ((installation *)connection)->references++;
    result = sqlite3_create_function_v2(connection->db, function->name, count, flags, binding,
                                        function->call, function->step, function->final,
                                        release_binding);
  }
  return result;
}

/* Deletes the functions of kmp's names and arities. While a statement runs, as it does under
 * SELECT load_extension(), SQLite refuses that for each one that exists: returns whether it did. */
static bool delete_functions(const installation *self, const char **taken, bool *is_any_free) {
  bool refused = false;
  for (const kmp_binding *each = self->bindings + self->count; each-- > self->bindings;) {
    const kmp_function *function = each->function;
    for (int count = function->fewest; !is_table(function) && count <= function->most; count++) {
      bool is_taken = sqlite3_create_function(self->connection.db, function->name, count,
                                              SQLITE_UTF8, NULL, NULL, NULL, NULL) == SQLITE_BUSY;
      refused |= is_taken;
      *is_any_free |= !is_taken;
      *taken = is_taken ? function->name : *taken;
    }
  }
  return refused;
}

/* SQLite unloads a library whose loading failed, so nothing may go on pointing into it. */
static void undo_registrations(const installation *self, size_t tried) {
  const char *taken = NULL;
  bool is_any_free = false;
  delete_functions(self, &taken, &is_any_free);
  for (const kmp_binding *each = self->bindings; each < self->bindings + tried; each++) {
    if (is_table(each->function))
      sqlite3_create_module(self->connection.db, each->function->name, NULL, NULL);
  }
  if (self->references > 1)
    kmp_pin_library();
}

/* The name of a function that this library gave the connection and that it has lost, or NULL. */
static const char *replaced_function(const installation *self) {
  kmp_acquire(&installations_lock);
  const installation *earlier = self->next;
  while (earlier && earlier->connection.db != self->connection.db)
    earlier = earlier->next;
  const char *name = earlier ? earlier->replaced : NULL;
  kmp_unlock(&installations_lock);
  return name;
}

static int register_all(installation *self, const char **taken) {
  /* Finding a clash first leaves nothing to take back, which a running statement forbids. */
  bool is_any_free = false;
  if (delete_functions(self, taken, &is_any_free)) {
    const char *replaced = replaced_function(self);
    *taken = replaced ? replaced : *taken;
    /* Where every name is taken, kmp has been loaded before. */
    return is_any_free || replaced ? SQLITE_BUSY : SQLITE_OK;
  }
  int result = SQLITE_OK;
  size_t tried = 0;
  while (tried < self->count && result == SQLITE_OK)
    result = register_function(&self->bindings[tried++]);
  if (result != SQLITE_OK)
    undo_registrations(self, tried);
  return result;
}

int kmp_install(sqlite3 *db, const kmp_kernel *kernel, const char **taken) {
  installation *self = new_installation(db, kernel);
  if (!self) {
    kmp_leave_host();
    return SQLITE_NOMEM;
  }
  int result = register_all(self, taken);
  release_installation(self);
  return result;
}
