/* kmp_index_written(index, key, size) is what an index's triggers call for each written row, so
 * that the index catches up when enough rows are pending.
 *
 * It is the one scalar function that runs SQL. That is safe only inside a write, where no other
 * connection can change the schema, so anywhere else it does nothing. */
#include "functions/index.h"

#include "host/values.h"
#include "index/upkeep/update.h"

static uint64_t hash_key(kmp_job *job, sqlite3_value *key) {
  uint64_t hash = 0;
  kmp_bytes bytes = KMP_NO_BYTES;
  if (sqlite3_value_type(key) == SQLITE_INTEGER)
    hash = (uint64_t)sqlite3_value_int64(key);
  else
    kmp_read_bytes(job, key, &bytes);
  for (size_t i = 0; i < bytes.size; i++)
    hash = hash * 257 + bytes.bytes[i];
  for (size_t round = 0; round < 2; round++)
    hash = (hash ^ hash >> 32) * UINT64_C(0x9E3779B97F4A7C15);
  return hash >> 32;
}

/* Adding up the weight of the pending rows costs more than most writes. So only some writes do it,
 * and a heavier row is more likely to. The key's hash decides which. A counter would need a place
 * to be stored, and could fall into step with writes that take turns among segments. */
static bool should_weigh_pending(kmp_job *job, sqlite3_value *key, sqlite3_int64 size) {
  enum { WEIGHINGS_UNTIL_DUE = 2 }; /* on average, in a small segment */
  sqlite3_int64 draw = (sqlite3_int64)(hash_key(job, key) % (KMP_DUE_WEIGHT / WEIGHINGS_UNTIL_DUE));
  return draw - KMP_ROW_WEIGHT < size;
}

static bool is_being_written(sqlite3 *db, const char *schema) {
#if SQLITE_VERSION_NUMBER >= 3034000
  if (sqlite3_libversion_number() >= 3034000)
    return sqlite3_txn_state(db, schema) == SQLITE_TXN_WRITE;
#endif
  return sqlite3_db_readonly(db, schema) == 0;
}

/* It is false if the schema has no such index, or is not being written. */
static bool catch_up_in_schema(kmp_job *job, const char *schema, const char *name,
                               sqlite3_value *key, int64_t size) {
  sqlite3 *db = kmp_connection_of(job)->db;
  if (!is_being_written(db, schema))
    return false;
  /* Without a column, this only asks whether the table exists. */
  int code = sqlite3_table_column_metadata(db, schema, name, NULL, NULL, NULL, NULL, NULL, NULL);
  if (code != SQLITE_OK)
    return code != SQLITE_ERROR && kmp_succeeds(job, db, code);
  sqlite3_stmt *holder = NULL;
  kmp_index *index = kmp_find_index(job, schema, name, &holder);
  if (index)
    kmp_catch_up_if_due(job, index, key, size);
  sqlite3_finalize(holder);
  return index != NULL;
}

/* A trigger does not know the name under which its database is attached, so each one is tried. */
static void catch_up_by_name(kmp_job *job, const char *name, sqlite3_value *key, int64_t size) {
  sqlite3 *db = kmp_connection_of(job)->db;
  bool is_found = false;
  sqlite3_stmt *schemas = kmp_prepare_text(job, db, sqlite3_mprintf("PRAGMA database_list"));
  while (kmp_step(job, schemas))
    is_found |= catch_up_in_schema(job, kmp_column_text(job, schemas, 1), name, key, size);
  sqlite3_finalize(schemas);
  if (!is_found)
    kmp_refuse(job, "\"%w\" is no index that this copy of kmp has opened", name);
}

/* If catching up fails, the rows stay pending and searches stay exact, so the user's write need not
 * fail. But after a failure such as a full disk or an interrupt, SQLite may have undone that write,
 * and the user must be told. */
static void ignore_harmless_failure(kmp_job *job) {
  int code = job->status == KMP_HOST_FAILED ? job->host_code : SQLITE_OK;
  bool is_harmless = job->status == KMP_REFUSED || code == SQLITE_CORRUPT_VTAB ||
                     code % 256 == SQLITE_ERROR || code == SQLITE_AUTH || code == SQLITE_TOOBIG;
  if (!is_harmless)
    return;
  sqlite3_log(SQLITE_WARNING, "kmp_index: cannot catch up: %s", job->message);
  kmp_forget_failure(job);
}

void kmp_sql_index_written(sqlite3_context *context, int argc, sqlite3_value **argv) {
  enum { NAME, KEY, SIZE };
  (void)argc;
  kmp_job job;
  kmp_start_job(&job, sqlite3_user_data(context));
  kmp_connection *connection = kmp_connection_of(&job);
  int64_t size = sqlite3_value_int64(argv[SIZE]);
  if (should_weigh_pending(&job, argv[KEY], size) && !connection->is_updating_index &&
      kmp_next_writer(connection->db, NULL)) {
    connection->is_updating_index = true;
    char *name = kmp_read_name(&job, argv[NAME]);
    if (name)
      catch_up_by_name(&job, name, argv[KEY], size);
    sqlite3_free(name);
    connection->is_updating_index = false;
    ignore_harmless_failure(&job);
  }
  kmp_end_job(context, &job);
}
