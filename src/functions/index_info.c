/* kmp_index_info(index [, schema]) is one row with the state and the size of an index. */
#include "functions/index.h"

#include "index/upkeep/objects.h"

enum { INFO_STATE, INFO_FORMAT, INFO_PENDING, INFO_BYTES, INFO_COLUMNS };

typedef struct {
  kmp_cursor base;
  char *state;
  sqlite3_int64 numbers[INFO_COLUMNS]; /* for the columns after the state; -1 stands for NULL */
} info_cursor;

/* Prepares a query for the pending rows and the bytes. Returns NULL if the tables are not there. */
static sqlite3_stmt *prepare_sizes(kmp_job *job, kmp_index *index) {
  if (index->format == 1)
    return kmp_measure_format1(job, index);
  if (!index->has_tables)
    return NULL;
  return kmp_prepare(job, index,
                     "SELECT count(*), total(length(CAST(key AS BLOB)))"
                     " + (SELECT total(size) FROM {segments}) FROM {pending}");
}

static void read_info(info_cursor *self, kmp_index *index) {
  kmp_job *job = &self->base.job;
  if (!kmp_survey(job, index))
    return;
  const char *problem = index->table_problem ? index->table_problem : index->scan_reason;
  self->state = kmp_copy_text(job, problem ? problem : "ready");
  self->numbers[INFO_FORMAT] = index->format > 0 ? index->format : -1;
  sqlite3_stmt *sizes = prepare_sizes(job, index);
  bool has_sizes = sizes && kmp_step(job, sizes);
  self->numbers[INFO_PENDING] = has_sizes ? sqlite3_column_int64(sizes, 0) : -1;
  self->numbers[INFO_BYTES] = has_sizes ? sqlite3_column_int64(sizes, 1) : -1;
  sqlite3_finalize(sizes);
}

static bool start_info(kmp_cursor *cursor, sqlite3_value **arguments) {
  info_cursor *self = (info_cursor *)cursor;
  char *name = kmp_read_name(&cursor->job, arguments[0]);
  char *schema = kmp_read_name(&cursor->job, arguments[1]);
  if (name && (schema || !arguments[1])) {
    sqlite3_stmt *holder = NULL;
    kmp_index *index = kmp_find_index(&cursor->job, schema, name, &holder);
    if (index)
      read_info(self, index);
    else
      kmp_refuse(&cursor->job, "\"%w\" is not a kmp_index", name);
    sqlite3_finalize(holder);
  }
  sqlite3_free(name);
  sqlite3_free(schema);
  return self->state && cursor->job.status == KMP_OK;
}

static bool next_info_row(kmp_cursor *cursor) {
  return cursor->row == 1;
}

static void info_column(kmp_cursor *cursor, sqlite3_context *context, int column) {
  const info_cursor *self = (info_cursor *)cursor;
  if (column == INFO_STATE)
    sqlite3_result_text(context, self->state, -1, SQLITE_TRANSIENT);
  else if (self->numbers[column] >= 0)
    sqlite3_result_int64(context, self->numbers[column]);
}

static void stop_info(kmp_cursor *cursor) {
  info_cursor *self = (info_cursor *)cursor;
  sqlite3_free(self->state);
  self->state = NULL;
}

KMP_PRIVATE const kmp_rows kmp_index_info_rows = {
    .schema = "CREATE TABLE x(state TEXT, format INTEGER, pending INTEGER, bytes INTEGER,"
              " kmp_name HIDDEN, kmp_schema HIDDEN, PRIMARY KEY(kmp_name, kmp_schema))"
              " WITHOUT ROWID",
    .usage = "(index [, schema])",
    .columns = INFO_COLUMNS,
    .cursor_size = sizeof(info_cursor),
    .start = start_info,
    .next = next_info_row,
    .column = info_column,
    .stop = stop_info};
