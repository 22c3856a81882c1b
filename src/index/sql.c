/* Fills in templates of SQL, runs statements, and turns SQLite's errors into failures of a job. */
#include "index/sql.h"

#include "host/values.h"

static char *need_text(kmp_job *job, char *text) {
  if (!text)
    kmp_fail(job, KMP_NO_MEMORY);
  return text;
}

char *kmp_format(kmp_job *job, const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  char *text = sqlite3_vmprintf(format, arguments);
  va_end(arguments);
  return need_text(job, text);
}

char *kmp_copy_text(kmp_job *job, const char *text) {
  return kmp_format(job, "%s", text);
}

char *kmp_finish_text(kmp_job *job, sqlite3_str *text) {
  int code = sqlite3_str_errcode(text);
  if (code != SQLITE_OK)
    kmp_fail_with(job, code, sqlite3_errstr(code));
  /* SQLite returns NULL for an empty text too. */
  char *finished = sqlite3_str_finish(text);
  return finished || code != SQLITE_OK ? finished : kmp_copy_text(job, "");
}

/* Each has "t." before it, for SQLite takes a lone quoted name that it cannot find as a string. */
static void append_columns(sqlite3_str *sql, const kmp_index *index, const char *first_separator) {
  for (size_t i = 0; i < index->column_count; i++)
    sqlite3_str_appendf(sql, "%st.\"%w\"", i > 0 ? ", " : first_separator, index->columns[i]);
}

static void append_placeholder(sqlite3_str *sql, const kmp_index *index, kmp_bytes word) {
  const kmp_table *table = &index->table;
  if (kmp_spells(word, "schema")) {
    sqlite3_str_appendf(sql, "\"%w\"", index->schema);
  } else if (kmp_spells(word, "name")) {
    sqlite3_str_appendf(sql, "%w", index->name);
  } else if (kmp_spells(word, "table_name")) {
    sqlite3_str_appendf(sql, "\"%w\"", index->table_name);
  } else if (kmp_spells(word, "collation")) {
    sqlite3_str_appendf(sql, "\"%w\"", table->collation);
  } else if (kmp_spells(word, "table")) {
    sqlite3_str_appendf(sql, "\"%w\".\"%w\" AS t", index->schema, index->table_name);
  } else if (kmp_spells(word, "key") ||
             (kmp_spells(word, "sorted_key") && table->sorts_as_declared)) {
    sqlite3_str_appendf(sql, "t.\"%w\"", table->key);
  } else if (kmp_spells(word, "sorted_key")) {
    sqlite3_str_appendf(sql, "t.\"%w\" COLLATE \"%w\"", table->key, table->collation);
  } else if (kmp_spells(word, "by_key")) {
    if (table->has_rowid && !table->is_key_rowid)
      sqlite3_str_appendf(sql, " INDEXED BY \"%w\"", table->key_index);
  } else if (kmp_spells(word, "rowid")) {
    sqlite3_str_appendf(sql, table->rowid_name && !table->is_key_rowid ? "t.%s" : "NULL",
                        table->rowid_name);
  } else if (kmp_spells(word, "columns")) {
    append_columns(sql, index, "");
  } else if (kmp_spells(word, "copies")) {
    if (index->bom[0])
      append_columns(sql, index, ", ");
  } else if (kmp_spells(word, "config")) {
    sqlite3_str_appendf(sql, "\"%w\".\"%w_config\"", index->schema, index->name);
  } else {
    /* The 2 tells the other tables from those of format 1. */
    sqlite3_str_appendf(sql, "\"%w\".\"%w_%.*s2\"", index->schema, index->name, (int)word.size,
                        word.bytes);
  }
}

void kmp_append_sql(sqlite3_str *sql, const kmp_index *index, const char *template) {
  for (const char *open; (open = strchr(template, '{'));) {
    const char *close = strchr(open, '}');
    KMP_ASSERT(close);
    sqlite3_str_append(sql, template, (int)(open - template));
    append_placeholder(sql, index,
                       (kmp_bytes){(const uint8_t *)open + 1, (size_t)(close - open - 1)});
    template = close + 1;
  }
  sqlite3_str_appendall(sql, template);
}

bool kmp_succeeds(kmp_job *job, sqlite3 *db, int code) {
  if (code == SQLITE_OK)
    return job->status == KMP_OK;
  /* Where a virtual table is involved, SQLite may report lack of memory as SQLITE_ERROR. */
  bool lacks_memory = strcmp(sqlite3_errmsg(db), sqlite3_errstr(SQLITE_NOMEM)) == 0;
  return kmp_fail_with(job, lacks_memory ? SQLITE_NOMEM : code, sqlite3_errmsg(db));
}

sqlite3_stmt *kmp_prepare_text(kmp_job *job, sqlite3 *db, char *sql) {
  sqlite3_stmt *statement = NULL;
  if (need_text(job, sql) && job->status == KMP_OK)
    kmp_succeeds(job, db, sqlite3_prepare_v2(db, sql, -1, &statement, NULL));
  sqlite3_free(sql);
  return statement;
}

sqlite3_stmt *kmp_prepare(kmp_job *job, const kmp_index *index, const char *template) {
  sqlite3_str *sql = sqlite3_str_new(NULL);
  kmp_append_sql(sql, index, template);
  return kmp_prepare_text(job, index->db, kmp_finish_text(job, sql));
}

bool kmp_bind_text(kmp_job *job, sqlite3_stmt *statement, int parameter, const char *text) {
  return job->status == KMP_OK &&
         kmp_succeeds(job, sqlite3_db_handle(statement),
                      sqlite3_bind_text(statement, parameter, text, -1, SQLITE_STATIC));
}

bool kmp_step(kmp_job *job, sqlite3_stmt *statement) {
  if (job->status != KMP_OK)
    return false;
  KMP_ASSERT(statement);
  int code = sqlite3_step(statement);
  job->work = 0; /* SQLite has just looked for an interrupt */
  if (code != SQLITE_ROW && code != SQLITE_DONE)
    kmp_succeeds(job, sqlite3_db_handle(statement), code);
  return code == SQLITE_ROW;
}

bool kmp_run(kmp_job *job, sqlite3_stmt *statement) {
  while (kmp_step(job, statement))
    continue;
  sqlite3_finalize(statement);
  return job->status == KMP_OK;
}

const char *kmp_column_text(kmp_job *job, sqlite3_stmt *statement, int column) {
  bool is_null = sqlite3_column_type(statement, column) == SQLITE_NULL;
  const char *text = (const char *)sqlite3_column_text(statement, column);
  if (!text && !is_null)
    kmp_fail(job, KMP_NO_MEMORY);
  return text ? text : "";
}

kmp_bytes kmp_column_bytes(kmp_job *job, sqlite3_stmt *statement, int column) {
  kmp_bytes bytes;
  return kmp_read_bytes(job, sqlite3_column_value(statement, column), &bytes) ? bytes
                                                                              : KMP_NO_BYTES;
}

size_t kmp_size_of_row(const kmp_index *index, sqlite3_stmt *row) {
  size_t size = 8;
  for (int column = 1; column <= (int)index->column_count; column++)
    size += (size_t)sqlite3_column_bytes(row, column);
  return size;
}

sqlite3_stmt *kmp_next_writer(sqlite3 *db, sqlite3_stmt *after) {
  sqlite3_stmt *each = sqlite3_next_stmt(db, after);
  while (each && !(sqlite3_stmt_busy(each) && !sqlite3_stmt_readonly(each)))
    each = sqlite3_next_stmt(db, each);
  return each;
}

bool kmp_refuse_damage(kmp_job *job, const kmp_index *index, const char *what) {
  char *message = kmp_format(job, "%s: %s: run INSERT INTO \"%w\"(\"%w\") VALUES ('rebuild')",
                             index->name, what, index->name, index->name);
  kmp_fail_with(job, SQLITE_CORRUPT_VTAB, message);
  sqlite3_free(message);
  return false;
}

bool kmp_recover_from(kmp_job *job, int code) {
  bool has_code = job->status == KMP_HOST_FAILED && job->host_code == code;
  if (has_code)
    kmp_forget_failure(job);
  return has_code;
}
