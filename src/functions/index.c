/* kmp_index, the table kmp_index_info, and the function that an index's triggers call. */
#include "functions/functions.h"
#include "host/rows.h"
#include "host/values.h"
#include "index/update.h"

/* Returns the index of that name, or NULL. It lasts until `holder` is finalized: SQLite connects a
 * virtual table for a statement that names it, and tells only xBestIndex. */
static kmp_index *find_index(kmp_job *job, const char *schema, const char *name,
                             sqlite3_stmt **holder) {
  kmp_connection *connection = kmp_connection_of(job);
  connection->last_planned = NULL;
  *holder = kmp_prepare_text(job, connection->db,
                             schema ? sqlite3_mprintf("SELECT 1 FROM \"%w\".\"%w\"", schema, name)
                                    : sqlite3_mprintf("SELECT 1 FROM \"%w\"", name));
  kmp_index *index = *holder ? connection->last_planned : NULL;
  return index && sqlite3_stricmp(index->name, name) == 0 ? index : NULL;
}

typedef struct {
  kmp_cursor base;
  char *state;
  sqlite3_int64 numbers[3]; /* -1 for NULL */
} info_cursor;

static void read_info(info_cursor *self, kmp_index *index) {
  kmp_job *job = &self->base.job;
  if (!kmp_survey(job, index))
    return;
  self->state = kmp_made(job, sqlite3_mprintf("%s", index->lost    ? index->lost
                                                    : index->scans ? index->scans
                                                                   : "ready"));
  self->numbers[0] = index->format > 0 ? index->format : -1;
  self->numbers[1] = self->numbers[2] = -1;
  if (!index->has_tables)
    return;
  sqlite3_stmt *query =
      kmp_prepare(job, index,
                  "SELECT count(*), total(length(CAST(key AS BLOB))) + (SELECT total(length(bits)) "
                  "FROM @slices)"
                  " + (SELECT total(length(header)) FROM @segments) FROM @pending");
  if (kmp_step(job, query)) {
    self->numbers[1] = sqlite3_column_int64(query, 0);
    self->numbers[2] = sqlite3_column_int64(query, 1);
  }
  sqlite3_finalize(query);
}

static char *read_info_name(kmp_job *job, sqlite3_value *value) {
  kmp_bytes name;
  return value && kmp_read_bytes(job, value, &name)
             ? kmp_made(job, sqlite3_mprintf("%.*s", (int)name.size, name.bytes))
             : NULL;
}

static bool start_info(kmp_cursor *cursor, sqlite3_value **arguments) {
  char *name = read_info_name(&cursor->job, arguments[0]);
  char *schema = read_info_name(&cursor->job, arguments[1]);
  if (name && (schema || !arguments[1])) {
    sqlite3_stmt *holder = NULL;
    kmp_index *index = find_index(&cursor->job, schema, name, &holder);
    if (index)
      read_info((info_cursor *)cursor, index);
    else
      kmp_refuse(&cursor->job, "\"%w\" is not a kmp_index", name);
    sqlite3_finalize(holder);
  }
  sqlite3_free(name);
  sqlite3_free(schema);
  return ((info_cursor *)cursor)->state && cursor->job.status == KMP_OK;
}

static bool next_info_row(kmp_cursor *cursor) {
  return cursor->row == 1;
}

static void info_column(kmp_cursor *cursor, sqlite3_context *context, int column) {
  const info_cursor *self = (info_cursor *)cursor;
  if (column == 0)
    sqlite3_result_text(context, self->state, -1, SQLITE_TRANSIENT);
  else if (self->numbers[column - 1] >= 0)
    sqlite3_result_int64(context, self->numbers[column - 1]);
}

static void stop_info(kmp_cursor *cursor) {
  sqlite3_free(((info_cursor *)cursor)->state);
  ((info_cursor *)cursor)->state = NULL;
}

/* Looking costs more than most writes, so a write does it with a chance that follows its weight.
 * The key's hash draws the lot: a count would need a place, and could keep step with writes. */
static bool is_turn_to_look(kmp_job *job, sqlite3_value *key, sqlite3_int64 weight) {
  enum { LOOKS_WHEN_DUE = 8 };
  uint64_t hash =
      sqlite3_value_type(key) == SQLITE_INTEGER ? (uint64_t)sqlite3_value_int64(key) : 0;
  kmp_bytes bytes = KMP_NO_BYTES;
  if (hash == 0 && !kmp_read_bytes(job, key, &bytes))
    return false;
  for (size_t i = 0; i < bytes.size; i++)
    hash = hash * 257 + bytes.bytes[i];
  for (size_t round = 0; round < 2; round++)
    hash = (hash ^ hash >> 32) * UINT64_C(0x9E3779B97F4A7C15);
  return (sqlite3_int64)((hash >> 32) % (KMP_DUE_WEIGHT / LOOKS_WHEN_DUE)) < weight;
}

static bool is_being_written(sqlite3 *db, const char *schema) {
#if SQLITE_VERSION_NUMBER >= 3034000
  if (sqlite3_libversion_number() >= 3034000)
    return sqlite3_txn_state(db, schema) == SQLITE_TXN_WRITE;
#endif
  return sqlite3_db_readonly(db, schema) == 0;
}

static void tend_in_schema(kmp_job *job, const char *schema, const char *name, sqlite3_value *key) {
  sqlite3 *db = kmp_connection_of(job)->db;
  if (!is_being_written(db, schema) ||
      sqlite3_table_column_metadata(db, schema, name, NULL, NULL, NULL, NULL, NULL, NULL) !=
          SQLITE_OK)
    return;
  sqlite3_stmt *holder = NULL;
  kmp_index *index = find_index(job, schema, name, &holder);
  if (index)
    kmp_tend_index(job, index, key);
  sqlite3_finalize(holder);
}

/* The rows stay pending, so the user's write need not fail, unless SQLite may have undone it. */
static void forgive(kmp_job *job) {
  int code = job->status == KMP_HOST_FAILED ? job->host_code : SQLITE_NOMEM;
  if (job->status != KMP_REFUSED && code != SQLITE_CORRUPT_VTAB && code % 256 != SQLITE_ERROR &&
      code != SQLITE_AUTH)
    return;
  sqlite3_log(SQLITE_WARNING, "kmp_index: cannot catch up: %s", job->message);
  kmp_forget_failure(job);
}

/* kmp_index_written(index, key, weight). A trigger does not know its schema's name, so each is
 * tried. This is the one scalar that runs SQL, and only inside a write. */
static void sql_index_written(sqlite3_context *context, int argc, sqlite3_value **argv) {
  (void)argc;
  kmp_job job;
  kmp_start_job(&job, sqlite3_user_data(context));
  kmp_connection *connection = kmp_connection_of(&job);
  if (is_turn_to_look(&job, argv[1], sqlite3_value_int64(argv[2])) && !connection->is_catching_up &&
      kmp_is_writing(connection->db)) {
    connection->is_catching_up = true;
    char *name = read_info_name(&job, argv[0]);
    sqlite3_stmt *schemas =
        kmp_prepare_text(&job, connection->db, sqlite3_mprintf("PRAGMA database_list"));
    while (name && kmp_step(&job, schemas))
      tend_in_schema(&job, kmp_column_text(&job, schemas, 1), name, argv[1]);
    sqlite3_finalize(schemas);
    sqlite3_free(name);
    connection->is_catching_up = false;
    forgive(&job);
  }
  kmp_end_job(context, &job);
}

const kmp_function *kmp_index_functions(void) {
  static const kmp_rows info_rows = {
      .schema = "CREATE TABLE x(state TEXT, format INTEGER, pending INTEGER, bytes INTEGER, "
                "kmp_name HIDDEN, "
                "kmp_schema HIDDEN, PRIMARY KEY(kmp_name, kmp_schema)) WITHOUT ROWID",
      .usage = "(index [, schema])",
      .columns = 4,
      .cursor_size = sizeof(info_cursor),
      .start = start_info,
      .next = next_info_row,
      .column = info_column,
      .stop = stop_info};
  static const kmp_function functions[] = {
      {"kmp_index", 0, 0, KMP_MATCHING | KMP_ANY | KMP_ALL, 0, .module = kmp_index_module},
      {"kmp_index_info", 1, 2, 0, 0, .rows = &info_rows},
      {"kmp_index_written", 3, 3, 0, KMP_NOT_DETERMINISTIC, .call = sql_index_written},
      {0}};
  return functions;
}
