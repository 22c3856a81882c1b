/* Reads and writes NAME_config. */
#include "index/upkeep/survey.h"

#include "text/unicode.h"

typedef enum {
  FORMAT_SETTING,
  UNICODE_SETTING,
  ENCODING_SETTING,
  UNFINISHED_SETTING,
  DEFAULTS_SETTING,
  KEY_SETTING,
  SETTING_COUNT
} index_setting;

/* `problem` is the reason to scan if the stored value is not the right one. */
static const struct {
  const char *name, *problem;
} index_settings[SETTING_COUNT] = {
    [FORMAT_SETTING] = {"format", "its settings are damaged"},
    [UNICODE_SETTING] = {"unicode", "it was made with other Unicode tables"},
    /* Keys sort by their bytes, so a dump that is restored in another encoding has
     * another order. */
    [ENCODING_SETTING] = {"encoding", "it was made in another text encoding"},
    [UNFINISHED_SETTING] = {"unfinished", "a write to it was cut short"},
    /* Under PRAGMA legacy_alter_table, a column can be dropped and added again while the triggers
     * stay. Every row then holds the new column's default. */
    [DEFAULTS_SETTING] = {"defaults", "a column was added again with another default"},
    /* The key is compared when the index is opened, because it is also the name of a column. */
    [KEY_SETTING] = {"key", NULL}};

static const char *right_value(const kmp_index *index, size_t setting) {
  _Static_assert(KMP_INDEX_FORMAT == 4, "it is spelled out below");
  switch (setting) {
  case FORMAT_SETTING:
    return "4";
  case UNICODE_SETTING:
    return kmp_unicode_version();
  case ENCODING_SETTING:
    return !index->bom[0] ? "UTF-8" : index->bom[0] == 0xFF ? "UTF-16le" : "UTF-16be";
  case UNFINISHED_SETTING:
    return "0";
  case DEFAULTS_SETTING:
    return index->table.defaults ? index->table.defaults : "";
  default:
    return index->table.key ? index->table.key : "";
  }
}

const char *kmp_read_settings(kmp_job *job, kmp_index *index) {
  bool is_right[SETTING_COUNT] = {false};
  kmp_statement rows = kmp_take_statement(job, index, KMP_SQL_SETTINGS);
  while (kmp_step(job, rows.statement)) {
    const char *name = kmp_column_text(job, rows.statement, 0);
    const char *value = kmp_column_text(job, rows.statement, 1);
    for (size_t setting = 0; setting < SETTING_COUNT; setting++) {
      if (strcmp(name, index_settings[setting].name) == 0)
        is_right[setting] = strcmp(value, right_value(index, setting)) == 0;
    }
    if (strcmp(name, index_settings[FORMAT_SETTING].name) == 0)
      index->format = sqlite3_column_int64(rows.statement, 1);
  }
  kmp_give_back(index, &rows);
  if (index->format > 0 && index->format != KMP_INDEX_FORMAT)
    return index->format < KMP_INDEX_FORMAT ? "it has an older format" : "it has a later format";
  for (size_t setting = 0; setting < SETTING_COUNT; setting++) {
    if (!is_right[setting] && index_settings[setting].problem)
      return index_settings[setting].problem;
  }
  return NULL;
}

char *kmp_stored_key(kmp_job *job, const kmp_index *index) {
  sqlite3_stmt *query = kmp_prepare(job, index, "SELECT value FROM {config} WHERE name = 'key'");
  char *key = kmp_step(job, query) ? kmp_copy_text(job, kmp_column_text(job, query, 0)) : NULL;
  sqlite3_finalize(query);
  return key;
}

static bool put_setting(kmp_job *job, kmp_index *index, size_t setting, const char *value) {
  const char *name = index_settings[setting].name;
  kmp_statement put = kmp_take_statement(job, index, KMP_SQL_PUT_SETTING);
  kmp_bind_text(job, put.statement, 1, name);
  kmp_bind_text(job, put.statement, 2, value);
  kmp_step_once(job, index, put);
  return job->status == KMP_OK;
}

bool kmp_write_settings(kmp_job *job, kmp_index *index) {
  for (size_t setting = 0; setting < SETTING_COUNT; setting++) {
    if (setting != UNFINISHED_SETTING)
      put_setting(job, index, setting, right_value(index, setting));
  }
  return job->status == KMP_OK;
}

bool kmp_mark_unfinished(kmp_job *job, kmp_index *index, bool is_unfinished) {
  return put_setting(job, index, UNFINISHED_SETTING, is_unfinished ? "1" : "0");
}
