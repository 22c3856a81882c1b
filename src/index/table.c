#include "index/table.h"

char *kmp_stored_sql(kmp_job *job, const kmp_index *index, const char *type, const char *name) {
  sqlite3_stmt *query = kmp_prepare_text(
      job, index->db,
      sqlite3_mprintf(
          "SELECT sql FROM \"%w\".sqlite_master WHERE type = %Q AND name = %Q COLLATE NOCASE",
          index->schema, type, name));
  char *sql = kmp_step(job, query)
                  ? kmp_made(job, sqlite3_mprintf("%s", kmp_column_text(job, query, 0)))
                  : NULL;
  sqlite3_finalize(query);
  return sql;
}

bool kmp_is_hidden_name(const char *column, const char *index_name) {
  return sqlite3_stricmp(column, "kmp_pattern") == 0 ||
         sqlite3_stricmp(column, "kmp_options") == 0 || sqlite3_stricmp(column, index_name) == 0;
}

static bool lose(kmp_job *job, kmp_index *index, const char *format, const char *name) {
  if (!index->lost)
    index->lost = kmp_made(job, sqlite3_mprintf(format, name));
  return false;
}

static sqlite3_stmt *prepare_pragma(kmp_job *job, const kmp_index *index, const char *pragma,
                                    const char *name) {
  return kmp_prepare_text(job, index->db,
                          sqlite3_mprintf("PRAGMA \"%w\".%s(%Q)", index->schema, pragma, name));
}

static bool is_ordinary(kmp_job *job, kmp_index *index) {
  char *sql = kmp_stored_sql(job, index, "table", index->table_name);
  bool is_table = sql && sqlite3_strnicmp(sql, "CREATE TABLE", 12) == 0;
  sqlite3_free(sql);
  return is_table ||
         lose(
             job, index,
             "there is no ordinary table \"%w\" in the index's database: views, virtual tables "
             "and tables elsewhere cannot be indexed, so name one with a primary key of one column",
             index->table_name);
}

static bool find_key(kmp_job *job, kmp_index *index) {
  enum { NAME = 1, PLACE_IN_KEY = 5 };
  static const char *const rowid_names[] = {"rowid", "_rowid_", "oid"};
  bool is_taken[KMP_COUNT_OF(rowid_names)] = {false};
  size_t key_columns = 0;
  sqlite3_stmt *columns = prepare_pragma(job, index, "table_xinfo", index->table_name);
  while (kmp_step(job, columns)) {
    const char *name = kmp_column_text(job, columns, NAME);
    if (sqlite3_column_int(columns, PLACE_IN_KEY) > 0 && key_columns++ == 0)
      index->table.key = kmp_made(job, sqlite3_mprintf("%s", name));
    for (size_t i = 0; i < KMP_COUNT_OF(rowid_names); i++)
      is_taken[i] |= sqlite3_stricmp(name, rowid_names[i]) == 0;
  }
  sqlite3_finalize(columns);
  for (size_t i = 0; i < KMP_COUNT_OF(rowid_names); i++)
    index->table.rowid = is_taken[i] ? index->table.rowid : rowid_names[i];
  return key_columns == 1 ||
         lose(job, index,
              "the table \"%w\" needs a primary key of one column, such as id INTEGER PRIMARY KEY: "
              "bare rowids change under VACUUM and .dump",
              index->table_name);
}

/* A key that is not the rowid has an index, whose collation need not be the column's. */
static void read_key_order(kmp_job *job, kmp_index *index) {
  enum { INDEX_NAME = 1, ORIGIN = 3, COLUMN = 1, COLLATION = 4, ROWID = -1 };
  kmp_table *table = &index->table;
  sqlite3_stmt *indexes = prepare_pragma(job, index, "index_list", index->table_name);
  sqlite3_stmt *columns = NULL;
  while (!columns && kmp_step(job, indexes)) {
    if (strcmp(kmp_column_text(job, indexes, ORIGIN), "pk") == 0)
      columns =
          prepare_pragma(job, index, "index_xinfo", kmp_column_text(job, indexes, INDEX_NAME));
  }
  sqlite3_finalize(indexes);
  table->is_key_rowid = table->has_rowid = !columns;
  while (columns && kmp_step(job, columns)) {
    if (!table->collation)
      table->collation =
          kmp_made(job, sqlite3_mprintf("%s", kmp_column_text(job, columns, COLLATION)));
    table->has_rowid |= sqlite3_column_int(columns, COLUMN) == ROWID;
  }
  sqlite3_finalize(columns);
  if (!table->collation)
    table->collation = kmp_made(job, sqlite3_mprintf("BINARY"));
  table->rowid = table->has_rowid ? table->rowid : NULL;
}

static bool is_strict(kmp_job *job, const kmp_index *index) {
  enum { STRICT_COLUMN = 5 };
  sqlite3_stmt *tables = prepare_pragma(job, index, "table_list", index->table_name);
  bool is_so = kmp_step(job, tables) && sqlite3_column_int(tables, STRICT_COLUMN);
  sqlite3_finalize(tables);
  return is_so;
}

/* A type of the same affinity. The user's own could hold a word such as HIDDEN. */
static const char *affinity_of(const char *type) {
  static const char *const rules[][2] = {
      {"%INT%", "INTEGER"}, {"%CHAR%", "TEXT"}, {"%CLOB%", "TEXT"},
      {"%TEXT%", "TEXT"},   {"%BLOB%", "BLOB"}, {"", "BLOB"},
      {"%REAL%", "REAL"},   {"%FLOA%", "REAL"}, {"%DOUB%", "REAL"}};
  for (size_t i = 0; i < KMP_COUNT_OF(rules); i++) {
    if (sqlite3_strlike(rules[i][0], type, 0) == 0)
      return rules[i][1];
  }
  return "NUMERIC";
}

/* Appends its declaration to both texts, but its collation only to the first. */
static void declare_column(kmp_job *job, kmp_index *index, const char *name, sqlite3_str **texts) {
  kmp_table *table = &index->table;
  const char *type = NULL;
  const char *collation = NULL;
  int code = sqlite3_table_column_metadata(index->db, index->schema, index->table_name, name, &type,
                                           &collation, NULL, NULL, NULL);
  if (code == SQLITE_ERROR)
    lose(job, index, "the table has no column \"%w\"", name);
  if (code == SQLITE_ERROR || !kmp_succeeds(job, index->db, code))
    return;
  if (kmp_is_hidden_name(name, index->name))
    lose(job, index,
         "the column \"%w\" has the name of the index or of one of its hidden columns, kmp_pattern "
         "and kmp_options: rename one",
         name);
  bool is_key = name == table->key;
  if (is_key)
    table->sorts_as_declared =
        table->is_key_rowid || sqlite3_stricmp(collation, table->collation) == 0;
  const char *affinity = affinity_of(type ? type : "");
  bool is_any = sqlite3_stricmp(type, "ANY") == 0;
  char *collate = kmp_made(job, sqlite3_mprintf(" COLLATE \"%w\"", collation));
  if (is_any && is_strict(job, index))
    affinity = "BLOB";
  table->affinity = is_key ? affinity : table->affinity;
  for (size_t i = 0; i < 2; i++)
    sqlite3_str_appendf(texts[i], "\"%w\" %s%s, ", name, affinity, i == 0 ? collate : "");
  sqlite3_free(collate);
}

static void declare_columns(kmp_job *job, kmp_index *index) {
  sqlite3_str *texts[] = {sqlite3_str_new(NULL), sqlite3_str_new(NULL)};
  declare_column(job, index, index->table.key, texts);
  for (size_t i = 0; i < index->column_count && job->status == KMP_OK; i++) {
    if (sqlite3_stricmp(index->columns[i], index->table.key) != 0)
      declare_column(job, index, index->columns[i], texts);
  }
  for (size_t i = 0; i < 2; i++)
    sqlite3_str_appendchar(texts[i], 1, ' ');
  index->table.declarations = kmp_finish_text(job, texts[0]);
  index->table.plain_declarations = kmp_finish_text(job, texts[1]);
}

static void read_encoding(kmp_job *job, kmp_index *index) {
  sqlite3_stmt *query = kmp_prepare(job, index, "SELECT CAST('a' AS BLOB)");
  kmp_bytes letter = kmp_step(job, query) ? kmp_column_bytes(job, query, 0) : KMP_NO_BYTES;
  for (size_t i = 0; i < sizeof index->bom; i++)
    index->bom[i] = letter.size < 2 ? 0 : letter.bytes[i] ? 0xFF : 0xFE;
  sqlite3_finalize(query);
}

bool kmp_describe_table(kmp_job *job, kmp_index *index) {
  kmp_forget_table(index);
  read_encoding(job, index);
  if (is_ordinary(job, index) && find_key(job, index))
    read_key_order(job, index);
  if (!index->lost && job->status == KMP_OK)
    declare_columns(job, index);
  return job->status == KMP_OK;
}

void kmp_forget_table(kmp_index *index) {
  sqlite3_free(index->table.key);
  sqlite3_free(index->table.collation);
  sqlite3_free(index->table.declarations);
  sqlite3_free(index->table.plain_declarations);
  sqlite3_free(index->lost);
  index->table = (kmp_table){0};
  index->lost = NULL;
}
