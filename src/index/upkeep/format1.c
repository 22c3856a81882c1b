/* What is left of format 1, which kmp 0.1.0 wrote.
 *
 * Such an index has the tables NAME_config, NAME_segments, NAME_slices and NAME_pending, and the
 * triggers NAME_kmp_insert and NAME_kmp_update. Its signatures are never read: its searches scan
 * until it is rebuilt. No other name than NAME_config is used again in later formats, so an older
 * release that meets a newer index cannot drop a table that the newer triggers write. */
#include "index/upkeep/objects.h"

/* A table is known by its name and by the end of its definition, since a newer index does not keep
 * the application from using these names. */
static const struct {
  const char *suffix, *definition_glob;
} format1_tables[] = {{"segments", "*(id INTEGER PRIMARY KEY, start BLOB * UNIQUE, header BLOB)"},
                      {"slices", "*(id INTEGER PRIMARY KEY, bits BLOB)"},
                      {"pending", "*(key BLOB * PRIMARY KEY, weight INTEGER) WITHOUT ROWID"}};

static bool has_format1_table(kmp_job *job, kmp_index *index, size_t table) {
  char *stored = kmp_stored_sql(job, index, true, format1_tables[table].suffix, NULL);
  bool is_there = stored && sqlite3_strglob(format1_tables[table].definition_glob, stored) == 0;
  sqlite3_free(stored);
  return is_there;
}

bool kmp_change_format1(kmp_job *job, kmp_index *index, const char *format, const char *new_name) {
  kmp_run(job, kmp_prepare(job, index, "DROP TRIGGER IF EXISTS {schema}.\"{name}_kmp_insert\""));
  kmp_run(job, kmp_prepare(job, index, "DROP TRIGGER IF EXISTS {schema}.\"{name}_kmp_update\""));
  for (size_t table = 0; table < KMP_COUNT_OF(format1_tables); table++) {
    if (has_format1_table(job, index, table))
      kmp_change_object(job, index, format, format1_tables[table].suffix, new_name);
  }
  return job->status == KMP_OK;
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
