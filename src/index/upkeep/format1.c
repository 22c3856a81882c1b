/* Finds the tables of format 1, and empties, drops or renames them. */
#include "index/upkeep/format1.h"

/* A table is known by its name and by the end of its definition, since a newer index does not keep
 * the application from using these names. */
static const struct {
  const char *suffix, *definition_glob;
} format1_tables[] = {{"segments", "*(id INTEGER PRIMARY KEY, start BLOB * UNIQUE, header BLOB)"},
                      {"slices", "*(id INTEGER PRIMARY KEY, bits BLOB)"},
                      {"pending", "*(key BLOB * PRIMARY KEY, weight INTEGER) WITHOUT ROWID"}};

static bool has_format1_table(kmp_job *job, kmp_index *index, size_t table) {
  char *name = kmp_format(job, "%s_%s", index->name, format1_tables[table].suffix);
  char *stored = kmp_stored_sql(job, index, "table", name, NULL);
  bool is_there = stored && sqlite3_strglob(format1_tables[table].definition_glob, stored) == 0;
  sqlite3_free(name);
  sqlite3_free(stored);
  return is_there;
}

/* `format` takes the schema, the index's name and the suffix, and may take `new_name` and the
 * suffix after those. */
static bool change_format1(kmp_job *job, kmp_index *index, const char *format,
                           const char *new_name) {
  kmp_run(job, kmp_prepare(job, index, "DROP TRIGGER IF EXISTS {schema}.\"{name}_kmp_insert\""));
  kmp_run(job, kmp_prepare(job, index, "DROP TRIGGER IF EXISTS {schema}.\"{name}_kmp_update\""));
  for (size_t table = 0; table < KMP_COUNT_OF(format1_tables); table++) {
    const char *suffix = format1_tables[table].suffix;
    if (has_format1_table(job, index, table))
      kmp_run(job, kmp_prepare_text(job, index->db,
                                    sqlite3_mprintf(format, index->schema, index->name, suffix,
                                                    new_name, suffix)));
  }
  return job->status == KMP_OK;
}

bool kmp_empty_format1(kmp_job *job, kmp_index *index) {
  return change_format1(job, index, "DELETE FROM \"%w\".\"%w_%s\"", NULL);
}

bool kmp_drop_format1(kmp_job *job, kmp_index *index) {
  return change_format1(job, index, "DROP TABLE \"%w\".\"%w_%s\"", NULL);
}

bool kmp_rename_format1(kmp_job *job, kmp_index *index, const char *name) {
  return change_format1(job, index, "ALTER TABLE \"%w\".\"%w_%s\" RENAME TO \"%w_%s\"", name);
}

sqlite3_stmt *kmp_measure_format1(kmp_job *job, kmp_index *index) {
  for (size_t table = 0; table < KMP_COUNT_OF(format1_tables); table++) {
    if (!has_format1_table(job, index, table))
      return NULL;
  }
  return kmp_prepare(job, index,
                     "SELECT count(*), total(length(CAST(key AS BLOB)))"
                     " + (SELECT total(length(bits)) FROM {schema}.\"{name}_slices\")"
                     " + (SELECT total(length(header)) FROM {schema}.\"{name}_segments\")"
                     " FROM {schema}.\"{name}_pending\"");
}
