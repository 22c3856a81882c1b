/* Writes the CREATE TABLE that tells SQLite an index's columns. They get the affinities and the
 * collations of the table's, so that a comparison gives the same result on both. */
#include "index/vtab/declare.h"

#include "index/upkeep/objects.h"
#include "index/upkeep/survey.h"

bool kmp_has_visible_column(const kmp_index *index, const char *name) {
  return kmp_place_of_column(index, name) < index->column_count ||
         sqlite3_stricmp(index->declared_key, name) == 0;
}

/* An index from before a hidden column may have that name, or a column of that name, and keeps it.
 */
static bool is_free_name(const kmp_index *index, const char *name) {
  return !kmp_has_visible_column(index, name) && sqlite3_stricmp(index->name, name) != 0;
}

/* `declarations` ends with a comma. Returns SQLite's code. */
static int declare_with(const kmp_index *index, const char *declarations) {
  sqlite3_str *sql = sqlite3_str_new(NULL);
  sqlite3_str_appendf(sql, "CREATE TABLE x(%skmp_pattern HIDDEN, kmp_options HIDDEN, \"%w\" HIDDEN",
                      declarations, index->name);
  /* Without rowids SQLite needs a primary key to tell rows apart, so the column for commands reads
   * as the row's key. If the key's own column were declared as that, SQLite would take it to be
   * unique and ignore DISTINCT, although a row comes once for each pattern in an IN list. */
  bool needs_key = !index->table_problem && !kmp_shows_rowids(index);
  if (needs_key)
    sqlite3_str_appendall(sql, " PRIMARY KEY");
  if (index->declares_score)
    sqlite3_str_appendall(sql, ", kmp_score REAL HIDDEN");
  if (is_free_name(index, "kmp_terms"))
    sqlite3_str_appendall(sql, ", kmp_terms HIDDEN");
  sqlite3_str_appendall(sql, needs_key ? ") WITHOUT ROWID" : ")");
  char *text = sqlite3_str_finish(sql);
  int code = text && declarations ? sqlite3_declare_vtab(index->db, text) : SQLITE_NOMEM;
  sqlite3_free(text);
  return code;
}

/* An index that has lost its table still has its columns, so that it can be dropped, and so that a
 * search gets as far as the error that names the cure. */
static int declare_names_only(const kmp_index *index) {
  sqlite3_str *names = sqlite3_str_new(NULL);
  sqlite3_str_appendf(names, "\"%w\", ", index->declared_key);
  for (size_t i = 0; i < index->column_count; i++) {
    if (i != index->key_column)
      sqlite3_str_appendf(names, "\"%w\", ", index->columns[i]);
  }
  char *declarations = sqlite3_str_finish(names);
  int code = declare_with(index, declarations);
  sqlite3_free(declarations);
  return code;
}

static bool declare_as_table(kmp_job *job, kmp_index *index) {
  const kmp_table *table = &index->table;
  index->declared_collation = kmp_copy_text(job, table->collation);
  index->declared_layout = kmp_copy_text(job, table->layout);
  int code = declare_with(index, table->declarations);
  index->declares_order = code == SQLITE_OK && table->sorts_as_declared;
  /* A column may have a collation that this connection lacks, and that no search needs. */
  if (code == SQLITE_ERROR)
    code = declare_with(index, table->plain_declarations);
  return kmp_succeeds(job, index->db, code);
}

/* The key keeps the name that it had when the index was built. If the table's key has been renamed,
 * a query that names the old one then gets an error, and not some other table's column. */
static bool name_key_and_describe_table(kmp_job *job, kmp_index *index, bool is_new) {
  char *stored = !is_new && kmp_has_config_table(job, index) ? kmp_stored_key(job, index) : NULL;
  if (stored && !kmp_is_hidden_name(stored, index->name))
    index->declared_key = stored;
  else
    sqlite3_free(stored);
  if (kmp_describe_table(job, index) && !index->declared_key)
    index->declared_key = kmp_copy_text(job, index->table_problem ? "kmp_key" : index->table.key);
  return job->status == KMP_OK;
}

bool kmp_declare_index(kmp_job *job, kmp_index *index, bool is_new) {
  if (!name_key_and_describe_table(job, index, is_new))
    return false;
  index->declares_score = is_free_name(index, "kmp_score");
  if (is_new && index->table_problem)
    return kmp_refuse(job, "%s", index->table_problem);
  index->key_column = kmp_place_of_column(index, index->declared_key);
  if (index->table_problem || sqlite3_stricmp(index->declared_key, index->table.key) != 0)
    return kmp_succeeds(job, index->db, declare_names_only(index));
  return declare_as_table(job, index);
}

bool kmp_require_declared_layout(kmp_job *job, const kmp_index *index) {
  KMP_ASSERT(!index->table_problem);
  return sqlite3_stricmp(index->declared_layout, index->table.layout) == 0 ||
         kmp_refuse(job,
                    "%s: its table has been made again since this connection first read its types "
                    "and collations: open the connection again",
                    index->name);
}
