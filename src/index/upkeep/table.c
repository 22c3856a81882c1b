/* Asks SQLite about the user's table: its key, its order, and the types of its columns. */
#include "index/upkeep/survey.h"

bool kmp_is_hidden_name(const char *column, const char *index_name) {
  return sqlite3_stricmp(column, "kmp_pattern") == 0 ||
         sqlite3_stricmp(column, "kmp_options") == 0 || sqlite3_stricmp(column, index_name) == 0;
}

bool kmp_note_table_problem(kmp_job *job, kmp_index *index, const char *format, const char *name) {
  if (!index->table_problem)
    index->table_problem = kmp_format(job, format, name);
  return false;
}

static sqlite3_stmt *prepare_pragma(kmp_job *job, const kmp_index *index, const char *pragma,
                                    const char *name) {
  return kmp_prepare_text(job, index->db,
                          sqlite3_mprintf("PRAGMA \"%w\".%s(%Q)", index->schema, pragma, name));
}

/* An authorizer can make SQLite ignore a pragma, which then has no columns. Its silence must not be
 * taken to mean that the table has no key. */
static sqlite3_stmt *need_pragma(kmp_job *job, const kmp_index *index, const char *pragma,
                                 const char *name) {
  sqlite3_stmt *statement = prepare_pragma(job, index, pragma, name);
  if (sqlite3_column_count(statement) == 0)
    kmp_fail_with(job, SQLITE_AUTH, "an authorizer hides the pragmas that describe the table");
  return statement;
}

static bool is_ordinary_table(kmp_job *job, kmp_index *index) {
  kmp_statement query = kmp_take_statement(job, index, KMP_SQL_ROOT_PAGE);
  kmp_bind_text(job, query.statement, 1, index->table_name);
  index->table.root_page = kmp_step_once(job, index, query);
  return index->table.root_page > 0 ||
         kmp_note_table_problem(job, index,
                                "there is no ordinary table \"%w\" in the index's database: views, "
                                "virtual tables and tables elsewhere cannot be indexed",
                                index->table_name);
}

size_t kmp_place_of_column(const kmp_index *index, const char *name) {
  size_t place = 0;
  while (place < index->column_count && sqlite3_stricmp(index->columns[place], name) != 0)
    place++;
  return place;
}

static const char *const rowid_names[] = {"rowid", "_rowid_", "oid"};

/* Chooses among the names for the rowid that no column has taken. An index that already calls its
 * key by one of them keeps that name. */
static const char *choose_rowid_name(const kmp_index *index, const bool *is_taken) {
  const char *chosen = NULL;
  for (size_t i = 0; i < KMP_COUNT_OF(rowid_names); i++) {
    if (!is_taken[i] && (!chosen || sqlite3_stricmp(rowid_names[i], index->declared_key) == 0))
      chosen = rowid_names[i];
  }
  return chosen;
}

/* Sets `key` to a column of the primary key, and returns how many columns that has. */
static size_t read_columns(kmp_job *job, kmp_index *index) {
  enum { NAME = 1, DEFAULT_VALUE = 4, PLACE_IN_KEY = 5, IS_GENERATED = 6 };
  kmp_table *table = &index->table;
  bool is_taken[KMP_COUNT_OF(rowid_names)] = {false};
  size_t key_columns = 0;
  sqlite3_str *defaults = sqlite3_str_new(NULL);
  sqlite3_stmt *columns = need_pragma(job, index, "table_xinfo", index->table_name);
  while (kmp_step(job, columns)) {
    const char *name = kmp_column_text(job, columns, NAME);
    if (sqlite3_column_int(columns, PLACE_IN_KEY) > 0 && key_columns++ == 0)
      table->key = kmp_copy_text(job, name);
    for (size_t i = 0; i < KMP_COUNT_OF(rowid_names); i++)
      is_taken[i] |= sqlite3_stricmp(name, rowid_names[i]) == 0;
    if (kmp_place_of_column(index, name) == index->column_count)
      continue;
    table->has_generated_column |= sqlite3_column_int(columns, IS_GENERATED) != 0;
    if (sqlite3_column_type(columns, DEFAULT_VALUE) != SQLITE_NULL)
      sqlite3_str_appendf(defaults, "%Q=%s;", name, kmp_column_text(job, columns, DEFAULT_VALUE));
  }
  sqlite3_finalize(columns);
  table->defaults = kmp_finish_text(job, defaults);
  table->rowid_name = choose_rowid_name(index, is_taken);
  return key_columns;
}

/* A primary key that is not the rowid has an index. That index has the key's collation, which need
 * not be the column's, and it ends with the rowid if the table has one. This is false if the key's
 * column is not unique under that collation, as in PRIMARY KEY(id COLLATE NOCASE, id). */
static bool read_key_index(kmp_job *job, kmp_index *index) {
  enum { INDEX_NAME = 1, ORIGIN = 3, COLUMN = 1, COLLATION = 4, IS_IN_KEY = 5, ROWID = -1 };
  kmp_table *table = &index->table;
  sqlite3_stmt *indexes = need_pragma(job, index, "index_list", index->table_name);
  sqlite3_stmt *columns = NULL;
  while (!columns && kmp_step(job, indexes)) {
    if (strcmp(kmp_column_text(job, indexes, ORIGIN), "pk") == 0) {
      table->key_index = kmp_copy_text(job, kmp_column_text(job, indexes, INDEX_NAME));
      columns = need_pragma(job, index, "index_xinfo", table->key_index);
    }
  }
  sqlite3_finalize(indexes);
  table->is_key_rowid = table->has_rowid = !columns;
  bool is_unique = true;
  while (columns && kmp_step(job, columns)) {
    const char *collation = kmp_column_text(job, columns, COLLATION);
    if (!table->collation)
      table->collation = kmp_copy_text(job, collation);
    else if (sqlite3_column_int(columns, IS_IN_KEY) &&
             sqlite3_stricmp(table->collation, "BINARY") != 0)
      is_unique &= sqlite3_stricmp(table->collation, collation) == 0;
    table->has_rowid |= sqlite3_column_int(columns, COLUMN) == ROWID;
  }
  sqlite3_finalize(columns);
  if (!table->has_rowid)
    table->rowid_name = NULL;
  return is_unique;
}

/* The key is the primary key if that has one column, and otherwise the rowid. An index that was
 * made on the rowid stays on it if the table gains a key, so that queries go on working. */
static bool find_key(kmp_job *job, kmp_index *index) {
  kmp_table *table = &index->table;
  size_t key_columns = read_columns(job, index);
  bool is_unique = read_key_index(job, index);
  table->is_key_bare_rowid = key_columns != 1 || !is_unique ||
                             (table->rowid_name && index->declared_key &&
                              strcmp(table->rowid_name, index->declared_key) == 0);
  if (table->is_key_bare_rowid && !table->rowid_name)
    return kmp_note_table_problem(
        job, index,
        table->has_rowid
            ? "the table \"%w\" needs a primary key of one column, for its columns hide the rowid"
            : "the table \"%w\" needs rowids or a primary key of one column",
        index->table_name);
  if (table->is_key_bare_rowid) {
    sqlite3_free(table->key);
    table->key = kmp_copy_text(job, table->rowid_name);
    table->is_key_rowid = true;
  }
  if (table->is_key_rowid) {
    sqlite3_free(table->collation);
    table->collation = kmp_copy_text(job, "BINARY");
  }
  return job->status == KMP_OK;
}

static bool is_strict(kmp_job *job, const kmp_index *index) {
  enum { IS_STRICT = 5 };
  sqlite3_stmt *tables = prepare_pragma(job, index, "table_list", index->table_name);
  bool is_so = kmp_step(job, tables) && sqlite3_column_int(tables, IS_STRICT);
  sqlite3_finalize(tables);
  return is_so;
}

/* Returns the affinity of a type, by SQLite's rules. The index declares that in the place of the
 * user's own type, which could hold a word such as HIDDEN. */
static const char *affinity_of(kmp_job *job, const kmp_index *index, const char *type) {
  static const char *const rules[][2] = {
      {"%INT%", "INTEGER"}, {"%CHAR%", "TEXT"}, {"%CLOB%", "TEXT"},
      {"%TEXT%", "TEXT"},   {"%BLOB%", "BLOB"}, {"", "BLOB"},
      {"%REAL%", "REAL"},   {"%FLOA%", "REAL"}, {"%DOUB%", "REAL"}};
  for (size_t i = 0; i < KMP_COUNT_OF(rules); i++) {
    if (sqlite3_strlike(rules[i][0], type, 0) == 0)
      return rules[i][1];
  }
  return sqlite3_stricmp(type, "ANY") == 0 && is_strict(job, index) ? "BLOB" : "NUMERIC";
}

/* Appends a column's declaration to `full`, and the same without its collation to `plain`. */
static void declare_column(kmp_job *job, kmp_index *index, const char *name, sqlite3_str *full,
                           sqlite3_str *plain) {
  kmp_table *table = &index->table;
  const char *type = NULL;
  const char *collation = NULL;
  int code = sqlite3_table_column_metadata(index->db, index->schema, index->table_name, name, &type,
                                           &collation, NULL, NULL, NULL);
  if (code == SQLITE_ERROR)
    kmp_note_table_problem(job, index, "the table has no column \"%w\"", name);
  if (code == SQLITE_ERROR || !kmp_succeeds(job, index->db, code))
    return;
  if (kmp_is_hidden_name(name, index->name))
    kmp_note_table_problem(job, index,
                           "the column \"%w\" has the name of the index or of one of its hidden "
                           "columns, kmp_pattern and kmp_options: rename one",
                           name);
  /* The collation's name lasts only until the next statement runs. */
  char *own_collation = kmp_copy_text(job, collation);
  const char *affinity = affinity_of(job, index, type ? type : "");
  sqlite3_str_appendf(full, "\"%w\" %s COLLATE \"%w\", ", name, affinity, own_collation);
  sqlite3_str_appendf(plain, "\"%w\" %s, ", name, affinity);
  if (name == table->key) {
    table->is_key_numeric = strcmp(affinity, "TEXT") != 0 && strcmp(affinity, "BLOB") != 0;
    table->sorts_as_declared =
        table->is_key_rowid || sqlite3_stricmp(own_collation, table->collation) == 0;
  }
  sqlite3_free(own_collation);
}

static void declare_columns(kmp_job *job, kmp_index *index) {
  kmp_table *table = &index->table;
  sqlite3_str *full = sqlite3_str_new(NULL);
  sqlite3_str *plain = sqlite3_str_new(NULL);
  declare_column(job, index, table->key, full, plain);
  for (size_t i = 0; i < index->column_count && job->status == KMP_OK; i++) {
    if (sqlite3_stricmp(index->columns[i], table->key) != 0)
      declare_column(job, index, index->columns[i], full, plain);
  }
  table->declarations = kmp_finish_text(job, full);
  table->plain_declarations = kmp_finish_text(job, plain);
  table->layout = kmp_format(job, "%s%d%d%d%d", table->declarations, table->has_rowid,
                             table->is_key_rowid || table->rowid_name, table->is_key_rowid,
                             table->sorts_as_declared);
}

/* The bytes of the letter "a" show the encoding: 61 in UTF-8, and 61 00 or 00 61 in UTF-16. */
static void read_encoding(kmp_job *job, kmp_index *index) {
  sqlite3_stmt *query = kmp_prepare(job, index, "SELECT CAST('a' AS BLOB)");
  kmp_bytes letter = kmp_step(job, query) ? kmp_column_bytes(job, query, 0) : KMP_NO_BYTES;
  const char *bom = letter.size < 2 ? "\0" : letter.bytes[0] ? "\xFF\xFE" : "\xFE\xFF";
  memcpy(index->bom, bom, sizeof index->bom);
  sqlite3_finalize(query);
}

bool kmp_describe_table(kmp_job *job, kmp_index *index) {
  kmp_forget_table(index);
  read_encoding(job, index);
  if (is_ordinary_table(job, index) && find_key(job, index))
    declare_columns(job, index);
  return job->status == KMP_OK;
}

void kmp_forget_table(kmp_index *index) {
  sqlite3_free(index->table.key);
  sqlite3_free(index->table.collation);
  sqlite3_free(index->table.key_index);
  sqlite3_free(index->table.defaults);
  sqlite3_free(index->table.declarations);
  sqlite3_free(index->table.plain_declarations);
  sqlite3_free(index->table.layout);
  sqlite3_free(index->table_problem);
  index->table = (kmp_table){0};
  index->table_problem = NULL;
}
