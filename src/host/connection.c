#include "host/connection.h"

kmp_connection *kmp_new_connection(sqlite3 *db, const kmp_kernel *kernel,
                                   const kmp_function *functions, size_t count) {
  kmp_connection *self = sqlite3_malloc64(sizeof *self + count * sizeof(kmp_binding));
  if (!self)
    return NULL;
  *self = (kmp_connection){.references = 1, .db = db, .kernel = kernel};
  for (size_t i = 0; i < count; i++)
    self->bindings[i] = (kmp_binding){&functions[i], self};
  return self;
}

void kmp_release_connection(kmp_connection *connection) {
  if (--connection->references > 0)
    return;
  kmp_clear_cache(&connection->cache);
  sqlite3_free(connection);
}
