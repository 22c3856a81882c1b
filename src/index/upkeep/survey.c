/* Looks at the schema whenever it has changed, and at the index's settings each time. */
#include "index/upkeep/survey.h"

#include "index/upkeep/objects.h"

/* An authorizer that answers SQLITE_IGNORE makes NULL of a column, and an index made of that
 * would be wrong for everyone. SQLite then names the result t."body" instead of body. A pragma can
 * ask for such names everywhere, which the first column of the probe would show. */
static bool has_hidden_column(kmp_job *job, const kmp_index *index) {
  sqlite3_stmt *probe = kmp_prepare(job, index,
                                    "SELECT c.x, {key}, {columns}, p.\"key\""
                                    " FROM (SELECT 1 AS x) AS c, {table}, {pending} AS p");
  bool is_hidden = false;
  for (int i = 0; probe && i < sqlite3_column_count(probe); i++) {
    const char *name = sqlite3_column_name(probe, i);
    if (!name)
      kmp_fail(job, KMP_NO_MEMORY);
    if (!name || (i == 0 && strcmp(name, "x") != 0))
      break;
    is_hidden |= sqlite3_strglob("[tp].\"*\"", name) == 0;
  }
  sqlite3_finalize(probe);
  return is_hidden;
}

bool kmp_require_columns(kmp_job *job, const kmp_index *index) {
  if (has_hidden_column(job, index))
    kmp_fail_with(job, SQLITE_AUTH, "an authorizer hides a column that the index must read");
  return job->status == KMP_OK;
}

static bool looks_tiny(kmp_job *job, const kmp_index *index) {
  enum { DETAIL = 3 };
  sqlite3_stmt *plan = kmp_prepare(job, index,
                                   "EXPLAIN QUERY PLAN SELECT {columns} FROM {table}"
                                   " WHERE {key} >= ?1 AND {key} < ?2 ORDER BY {key}");
  bool seeks = kmp_step(job, plan) && strstr(kmp_column_text(job, plan, DETAIL), "rowid<?");
  sqlite3_finalize(plan);
  return !seeks;
}

/* It is false if what it has found may change while the schema stays the same. */
static bool survey_schema(kmp_job *job, kmp_index *index) {
  kmp_forget_statements(index);
  index->has_tables = index->has_hidden_column = index->has_read_checksums = false;
  index->schema_problem = NULL;
  if (!kmp_describe_table(job, index) || index->table_problem)
    return true;
  if (sqlite3_stricmp(index->table.key, index->declared_key) != 0)
    kmp_note_table_problem(job, index, "the table's key is no longer \"%w\"", index->declared_key);
  if (index->declared_collation &&
      sqlite3_stricmp(index->table.collation, index->declared_collation) != 0)
    kmp_note_table_problem(job, index, "the key's collation is no longer %s",
                           index->declared_collation);
  index->has_tables = kmp_has_tables(job, index);
  index->has_hidden_column = index->has_tables && has_hidden_column(job, index);
  index->table.looks_tiny =
      index->has_tables && index->table.is_key_rowid && looks_tiny(job, index);
  if (!index->has_tables)
    index->schema_problem = "its tables are gone or differ";
  else if (index->has_hidden_column)
    index->schema_problem = "an authorizer hides a column";
  else
    index->schema_problem = kmp_trigger_problem(job, index);
  bool is_too_long = kmp_recover_from(job, SQLITE_TOOBIG);
  if (is_too_long)
    index->schema_problem = "its triggers are longer than SQLITE_LIMIT_LENGTH";
  /* SQLite may not prepare statements again when an authorizer is taken away. */
  return !is_too_long && !index->has_hidden_column;
}

/* SQLite prepares a statement again if the schema or the authorizer has changed since it ran. */
static bool has_schema_changed(kmp_job *job, kmp_index *index) {
  if (!index->schema_probe)
    index->schema_probe = kmp_prepare(job, index, "SELECT 1 FROM {schema}.sqlite_master LIMIT 0");
  kmp_step(job, index->schema_probe);
  sqlite3_reset(index->schema_probe);
  return job->status == KMP_OK &&
         sqlite3_stmt_status(index->schema_probe, SQLITE_STMTSTATUS_REPREPARE, true) > 0;
}

static const char *find_scan_reason(kmp_job *job, kmp_index *index) {
  index->format = 0;
  bool has_config = index->has_tables || kmp_has_config_table(job, index);
  const char *settings_problem = has_config ? kmp_read_settings(job, index) : NULL;
  /* Another format may have other tables, so that is the reason to give. */
  if (index->format > 0 && index->format != KMP_INDEX_FORMAT)
    return settings_problem;
  if (index->table_problem)
    return "its table cannot be searched";
  if (index->schema_problem || settings_problem)
    return index->schema_problem ? index->schema_problem : settings_problem;
  bool was_renumbered =
      index->table.is_key_bare_rowid &&
      !kmp_step_once(job, index, kmp_take_statement(job, index, KMP_SQL_SENTINEL));
  return was_renumbered ? "its table's rowids may have changed" : NULL;
}

bool kmp_survey(kmp_job *job, kmp_index *index) {
  if (has_schema_changed(job, index) || !index->is_surveyed)
    index->is_surveyed = survey_schema(job, index);
  index->is_surveyed &= job->status == KMP_OK;
  index->scan_reason = find_scan_reason(job, index);
  return job->status == KMP_OK;
}

bool kmp_require_table(kmp_job *job, kmp_index *index) {
  if (kmp_survey(job, index) && index->table_problem)
    kmp_refuse(job, "%s: %s. Restore that, or drop the index and create it again", index->name,
               index->table_problem);
  return job->status == KMP_OK;
}

void kmp_log_scanning(kmp_index *index, const char *reason) {
  if (!index->has_logged)
    sqlite3_log(SQLITE_WARNING, "kmp_index: %s reads its whole table until it gets a 'refresh': %s",
                index->name, reason);
  index->has_logged = true;
}
