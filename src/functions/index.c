/* The family of kmp_index, and how its functions get from a name to the index. */
#include "functions/index.h"

#include "functions/functions.h"
#include "host/values.h"

/* SQLite has no call that finds a virtual table. But it opens one for a statement that names it,
 * and then calls its xBestIndex, where an index notes itself as the last one planned. */
kmp_index *kmp_find_index(kmp_job *job, const char *schema, const char *name,
                          sqlite3_stmt **holder) {
  kmp_connection *connection = kmp_connection_of(job);
  connection->last_planned = NULL;
  *holder = kmp_prepare_text(job, connection->db,
                             schema ? sqlite3_mprintf("SELECT 1 FROM \"%w\".\"%w\"", schema, name)
                                    : sqlite3_mprintf("SELECT 1 FROM \"%w\"", name));
  kmp_index *index = *holder ? connection->last_planned : NULL;
  return index && sqlite3_stricmp(index->name, name) == 0 ? index : NULL;
}

char *kmp_read_name(kmp_job *job, sqlite3_value *value) {
  kmp_bytes name;
  return value && kmp_read_bytes(job, value, &name)
             ? kmp_format(job, "%.*s", (int)name.size, name.bytes)
             : NULL;
}

const kmp_function *kmp_index_functions(void) {
  static const kmp_function functions[] = {
      {"kmp_index", 0, 0, KMP_MATCHING | KMP_ANY | KMP_ALL | KMP_QUERIES, 0,
       .module = kmp_index_module},
      {"kmp_index_info", 1, 2, 0, 0, .rows = &kmp_index_info_rows},
      {"kmp_index_written", 3, 3, 0, KMP_NOT_DETERMINISTIC, .call = kmp_sql_index_written},
      {0}};
  return functions;
}
