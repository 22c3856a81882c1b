#include "index/sql.h"

#include "host/values.h"

_Static_assert((int)KMP_SQL_SLICES < KMP_STATEMENT_KINDS, "each kind has a place");

char *kmp_made(kmp_job *job, char *text) {
  if (!text)
    kmp_fail(job, KMP_NO_MEMORY);
  return text;
}

char *kmp_finish_text(kmp_job *job, sqlite3_str *text) {
  int code = sqlite3_str_errcode(text);
  if (code != SQLITE_OK)
    kmp_fail_with(job, code, sqlite3_errstr(code));
  return kmp_made(job, sqlite3_str_finish(text));
}

/* Columns are qualified, for a quoted name that is missing would be taken as a string. */
static void expand_letter(sqlite3_str *sql, const kmp_index *index, char letter) {
  const kmp_table *table = &index->table;
  if (letter == 'S' || letter == 'N' || letter == 'L')
    sqlite3_str_appendf(sql, "\"%w\"",
                        letter == 'S'   ? index->schema
                        : letter == 'N' ? index->table_name
                                        : table->collation);
  if (letter == 'T')
    sqlite3_str_appendf(sql, "\"%w\".\"%w\" AS t", index->schema, index->table_name);
  if (letter == 'K' || letter == 'O')
    sqlite3_str_appendf(sql, "t.\"%w\"", table->key);
  if (letter == 'O' && !table->sorts_as_declared)
    sqlite3_str_appendf(sql, " COLLATE \"%w\"", table->collation);
  if (letter == 'R')
    sqlite3_str_appendf(sql, table->rowid && !table->is_key_rowid ? "t.%s" : "NULL", table->rowid);
  for (size_t i = 0; (letter == 'C' || (letter == 'D' && index->bom[0])) && i < index->column_count;
       i++)
    sqlite3_str_appendf(sql, "%st.\"%w\"", i > 0 || letter == 'D' ? ", " : "", index->columns[i]);
}

char *kmp_expand(kmp_job *job, const kmp_index *index, const char *template) {
  sqlite3_str *sql = sqlite3_str_new(NULL);
  for (const char *at = template; *at; at++) {
    if (*at == '$') {
      expand_letter(sql, index, *++at);
    } else if (*at == '@' || *at == '#') {
      int length = (int)strspn(at + 1, "abcdefghijklmnopqrstuvwxyz_");
      if (*at == '@')
        sqlite3_str_appendf(sql, "\"%w\".", index->schema);
      sqlite3_str_appendf(sql, "\"%w_%.*s\"", index->name, length, at + 1);
      at += length;
    } else {
      sqlite3_str_appendchar(sql, 1, *at);
    }
  }
  return kmp_finish_text(job, sql);
}

bool kmp_succeeds(kmp_job *job, sqlite3 *db, int code) {
  if (code == SQLITE_OK)
    return job->status == KMP_OK;
  /* Around virtual tables SQLite reports lack of memory under the common code. */
  bool lacks_memory = strcmp(sqlite3_errmsg(db), sqlite3_errstr(SQLITE_NOMEM)) == 0;
  return kmp_fail_with(job, lacks_memory ? SQLITE_NOMEM : code, sqlite3_errmsg(db));
}

sqlite3_stmt *kmp_prepare_text(kmp_job *job, sqlite3 *db, char *sql) {
  sqlite3_stmt *statement = NULL;
  if (kmp_made(job, sql) && job->status == KMP_OK)
    kmp_succeeds(job, db, sqlite3_prepare_v2(db, sql, -1, &statement, NULL));
  sqlite3_free(sql);
  return statement;
}

sqlite3_stmt *kmp_prepare(kmp_job *job, const kmp_index *index, const char *template) {
  return kmp_prepare_text(job, index->db, kmp_expand(job, index, template));
}

bool kmp_step(kmp_job *job, sqlite3_stmt *statement) {
  if (job->status != KMP_OK)
    return false;
  int code = sqlite3_step(statement);
  job->work = 0; /* SQLite has looked for an interrupt */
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

/* `kind` is one that takes a range, with its flags. */
static void write_ranged(char *template, int size, unsigned kind) {
  static const char *const heads[][3] = {
      {"SELECT $K, $C FROM $T", "$O", " ORDER BY $O"},
      {"SELECT $K, $C FROM @pending AS p CROSS JOIN $T ON $O = +p.key", "p.key", ""},
      {"SELECT p.key FROM @pending AS p", "p.key", " ORDER BY 1 LIMIT 1"},
      {"SELECT total(p.weight) FROM @pending AS p", "p.key", ""},
      {"DELETE FROM @pending", "key", ""},
      {"SELECT $K, $C$D, $R FROM $T", "$O", " ORDER BY $O"}};
  bool is_rows = kind < KMP_SQL_NULL_ROWS;
  unsigned flags = is_rows ? kind : (kind - KMP_SQL_KEYED_ROWS) % 4;
  const char *const *head =
      heads[is_rows ? KMP_COUNT_OF(heads) - 1 : (kind - KMP_SQL_KEYED_ROWS) / 4];
  sqlite3_snprintf(size, template, "%s WHERE %s %s%s%s%s%s%s", head[0], head[1],
                   flags & KMP_ROWS_FROM ? ">= ?1" : "IS NOT NULL",
                   flags & KMP_ROWS_BELOW ? " AND " : "", flags & KMP_ROWS_BELOW ? head[1] : "",
                   flags & KMP_ROWS_THROUGH ? " <= ?2"
                   : flags & KMP_ROWS_BELOW ? " < ?2"
                                            : "",
                   flags & KMP_ROWS_SNAPSHOT ? " ORDER BY +$O" : head[2],
                   flags & KMP_ROWS_DESCENDING ? " DESC" : "");
}

static sqlite3_stmt *prepare_kind(kmp_job *job, const kmp_index *index, unsigned kind) {
  static const char *const templates[KMP_STATEMENT_KINDS] = {
      [KMP_SQL_NULL_ROWS] = "SELECT $K, $C$D, $R FROM $T WHERE $K IS NULL",
      [KMP_SQL_COMPARE] = "SELECT (?1 > ?2 COLLATE $L) - (?1 < ?2 COLLATE $L)",
      [KMP_SQL_CONFIG] = "SELECT name, value FROM @config",
      [KMP_SQL_SET_CONFIG] = "REPLACE INTO @config VALUES (?1, ?2)",
      [KMP_SQL_FIRST_SEGMENT] = "SELECT id, header FROM @segments WHERE start IS NULL",
      [KMP_SQL_LAST_SEGMENT] = "SELECT id, header FROM @segments ORDER BY start DESC",
      [KMP_SQL_SEGMENT_AT] =
          "SELECT id, header FROM @segments WHERE start <= ?1 ORDER BY start DESC",
      [KMP_SQL_SEGMENT_BELOW] =
          "SELECT id, header FROM @segments WHERE start < ?1 ORDER BY start DESC",
      [KMP_SQL_SLICES] = "SELECT bits FROM @slices WHERE id = ?1"};
  char ranged[160] = "";
  if (!templates[kind])
    write_ranged(ranged, sizeof ranged, kind);
  return kmp_prepare(job, index, templates[kind] ? templates[kind] : ranged);
}

kmp_statement kmp_take_query(kmp_job *job, kmp_index *index, unsigned kind) {
  kmp_statement query = {index->idle[kind], kind, index->generation};
  index->idle[kind] = NULL;
  if (!query.statement && job->status == KMP_OK)
    query.statement = prepare_kind(job, index, kind);
  return query;
}

void kmp_give_back(kmp_index *index, kmp_statement *query) {
  if (query->statement && !index->idle[query->kind] && query->generation == index->generation) {
    sqlite3_reset(query->statement);
    sqlite3_clear_bindings(query->statement);
    index->idle[query->kind] = query->statement;
  } else {
    sqlite3_finalize(query->statement);
  }
  query->statement = NULL;
}

void kmp_forget_queries(kmp_index *index) {
  for (size_t kind = 0; kind < KMP_STATEMENT_KINDS; kind++) {
    sqlite3_finalize(index->idle[kind]);
    index->idle[kind] = NULL;
  }
  index->generation++;
}

bool kmp_is_writing(sqlite3 *db) {
  sqlite3_stmt *each = sqlite3_next_stmt(db, NULL);
  while (each && !(sqlite3_stmt_busy(each) && !sqlite3_stmt_readonly(each)))
    each = sqlite3_next_stmt(db, each);
  return each != NULL;
}
