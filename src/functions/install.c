/* Registers kmp's functions with a connection, and owns what they share. */
#include "functions/install.h"

#include "cache/cache.h"
#include "functions/functions.h"
#include "host/rows.h"

static kmp_family *const families[] = {
    kmp_find_functions,      kmp_rewrite_functions, kmp_match_functions,
    kmp_list_functions,      kmp_line_functions,    kmp_index_functions,
    kmp_structure_functions, kmp_like_functions,    kmp_info_functions};

/* All that kmp keeps for a connection. It is freed when SQLite has dropped every registration. */
typedef struct installation {
  kmp_connection connection;
  kmp_cache cache;
  size_t references;    /* one for each registration, and one while kmp is being loaded */
  const char *replaced; /* the first of kmp's functions that the application has replaced */
  struct installation *next, **link; /* in the list of all; `link` is what points to this one */
  size_t count;                      /* of bindings */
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

/* Returns a new reference to the connection's installation, or NULL if it has none. */
static installation *find_installation(sqlite3 *db, const kmp_kernel *kernel) {
  kmp_acquire(&installations_lock);
  installation *found = installations;
  while (found && (found->connection.db != db || found->connection.kernel != kernel))
    found = found->next;
  kmp_unlock(&installations_lock);
  if (found)
    found->references++;
  return found;
}

static void release_installation(installation *self) {
  KMP_ASSERT(self->references > 0);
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

static int flags_of(const kmp_function *function) {
  return SQLITE_UTF8 | (function->traits & KMP_DIRECT_ONLY ? SQLITE_DIRECTONLY : SQLITE_INNOCUOUS) |
         (function->traits & KMP_NOT_DETERMINISTIC ? 0 : SQLITE_DETERMINISTIC);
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
  int result = SQLITE_OK;
  for (int count = function->fewest; count <= function->most && result == SQLITE_OK; count++) {
    ((installation *)connection)->references++;
    result = sqlite3_create_function_v2(connection->db, function->name, count, flags_of(function),
                                        binding, function->call, function->step, function->final,
                                        release_binding);
  }
  return result;
}

/* Deletes every function that has the name and argument count of one of kmp's. While a statement
 * runs, as under SELECT load_extension(), SQLite refuses to delete a function that exists. The
 * result says whether it refused any, and `taken` is then set to the first of them. `is_any_free`
 * is set if there was one that it did not refuse. */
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

static int register_all(installation *self, const char **taken) {
  /* A running statement would forbid taking registrations back, so clashes are looked for first. */
  const char *replaced = self->replaced;
  bool is_any_free = false;
  if (delete_functions(self, taken, &is_any_free)) {
    *taken = replaced ? replaced : *taken;
    /* If every name is taken, and none by the application, then kmp is loaded already. */
    return is_any_free || replaced ? SQLITE_BUSY : SQLITE_OK;
  }
  int result = SQLITE_OK;
  size_t tried = 0;
  while (tried < self->count && result == SQLITE_OK)
    result = register_function(&self->bindings[tried++]);
  if (result != SQLITE_OK)
    undo_registrations(self, tried);
  else
    self->replaced = NULL; /* whatever was dropped on the way has been registered again */
  return result;
}

int kmp_install(sqlite3 *db, const kmp_kernel *kernel, const char **taken) {
  /* An index that is open stays tied to the installation that opened it. So a second load must use
   * the same one, or its functions would not find that index, nor the index their sets. */
  installation *self = find_installation(db, kernel);
  if (self) {
    kmp_leave_host(); /* that installation has its own use of the host */
  } else if (!(self = new_installation(db, kernel))) {
    kmp_leave_host();
    return SQLITE_NOMEM;
  }
  int result = register_all(self, taken);
  release_installation(self);
  return result;
}

static void release_like(void *user_data) {
  kmp_binding *binding = user_data;
  binding->function = NULL;
  release_installation((installation *)binding->connection);
}

int kmp_install_like(kmp_connection *connection, const kmp_function *like) {
  kmp_binding *binding = &connection->like.binding;
  KMP_ASSERT(!binding->function);
  *binding = (kmp_binding){like, connection};
  ((installation *)connection)->references++;
  return sqlite3_create_function_v2(connection->db, like->name, -1, flags_of(like), binding,
                                    like->call, NULL, NULL, release_like);
}
