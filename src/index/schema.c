#include "index/schema.h"

#include "text/unicode.h"

/* Each is named NAME_suffix. The pending keys are no shadow table, for triggers write them. */
enum { CONFIG, SEGMENTS, SLICES, PENDING, ON_INSERT, ON_UPDATE, OBJECT_COUNT };
static const char *const suffixes[] = {"config",  "segments",   "slices",
                                       "pending", "kmp_insert", "kmp_update"};
static const char *const definitions[] = {
    "#config(name TEXT PRIMARY KEY, value) WITHOUT ROWID",
    "#segments(id INTEGER PRIMARY KEY, start BLOB COLLATE $L UNIQUE, header BLOB)",
    "#slices(id INTEGER PRIMARY KEY, bits BLOB)",
    "#pending(key BLOB COLLATE $L PRIMARY KEY, weight INTEGER) WITHOUT ROWID",
    "#kmp_insert AFTER INSERT ON $N",
    "#kmp_update AFTER UPDATE ON $N"};

int kmp_is_shadow_name(const char *suffix) {
  size_t object = 0;
  while (object < PENDING && sqlite3_stricmp(suffix, suffixes[object]) != 0)
    object++;
  return object < PENDING;
}

static const char *type_of(size_t object) {
  return object < ON_INSERT ? "TABLE" : "TRIGGER";
}

static void write_weight(sqlite3_str *sql, const kmp_index *index) {
  sqlite3_str_appendf(sql, "%d", KMP_ROW_WEIGHT);
  for (size_t i = 0; i < index->column_count; i++)
    sqlite3_str_appendf(sql, " + ifnull(length(CAST(new.\"%w\" AS BLOB)), 0)", index->columns[i]);
}

/* UPDATE OF would miss generated columns and the rowid, and = would heed collations. An outer
 * conflict clause overrides OR IGNORE, but not ON CONFLICT. And a trigger that named the virtual
 * table would keep programs without kmp from altering any table, so it calls a function. */
static void write_trigger_body(sqlite3_str *sql, const kmp_index *index, bool is_update) {
  const char *key = index->table.key;
  sqlite3_str_appendf(sql, " WHEN new.\"%w\" IS NOT NULL", key);
  for (size_t i = 0; is_update && i <= index->column_count; i++) {
    const char *name = i > 0 ? index->columns[i - 1] : key;
    sqlite3_str_appendf(sql,
                        "%s CAST(old.\"%w\" AS BLOB) IS NOT CAST(new.\"%w\" AS BLOB) COLLATE BINARY"
                        " OR typeof(old.\"%w\") <> typeof(new.\"%w\")",
                        i > 0 ? " OR" : " AND (", name, name, name, name);
  }
  if (is_update)
    sqlite3_str_appendf(sql, " OR old.\"%w\" <> new.\"%w\")", key, key);
  sqlite3_str_appendf(sql, " BEGIN INSERT INTO \"%w_pending\" VALUES (new.\"%w\", ", index->name,
                      key);
  write_weight(sql, index);
  sqlite3_str_appendall(sql, ") ON CONFLICT DO NOTHING;");
  if (!index->is_manual) {
    sqlite3_str_appendf(sql, " SELECT kmp_index_written(%Q, new.\"%w\", ", index->name, key);
    write_weight(sql, index);
    sqlite3_str_appendall(sql, ");");
  }
  sqlite3_str_appendall(sql, " END");
}

/* The statement as the schema stores it, or with the schema's name, as it must be run. */
static char *sql_of(kmp_job *job, const kmp_index *index, size_t object, bool is_to_run) {
  sqlite3_str *sql = sqlite3_str_new(NULL);
  sqlite3_str_appendf(sql, is_to_run ? "CREATE %s \"%w\"." : "CREATE %s ", type_of(object),
                      index->schema);
  sqlite3_str_appendf(sql, "%z", kmp_expand(job, index, definitions[object]));
  if (object >= ON_INSERT)
    write_trigger_body(sql, index, object == ON_UPDATE);
  return kmp_finish_text(job, sql);
}

typedef enum { ABSENT, OTHER, INTACT } condition;

static condition condition_of(kmp_job *job, const kmp_index *index, size_t object) {
  char *name = kmp_made(job, sqlite3_mprintf("%s_%s", index->name, suffixes[object]));
  char *stored = kmp_stored_sql(job, index, object < ON_INSERT ? "table" : "trigger", name);
  char *right = stored ? sql_of(job, index, object, false) : NULL;
  condition found = !right ? ABSENT : strcmp(stored, right) == 0 ? INTACT : OTHER;
  sqlite3_free(name);
  sqlite3_free(stored);
  sqlite3_free(right);
  return found;
}

static bool are_intact(kmp_job *job, const kmp_index *index, size_t first, size_t end) {
  while (first < end && condition_of(job, index, first) == INTACT)
    first++;
  return first == end;
}

/* An authorizer's IGNORE makes NULL of a column, which is then named by its text. Signatures made
 * of that would be wrong for everyone. The first column shows whether a pragma has all named so. */
static bool has_hidden_column(kmp_job *job, const kmp_index *index) {
  sqlite3_stmt *probe = kmp_prepare(
      job, index, "SELECT c.x, $K, $C, p.\"key\" FROM (SELECT 1 AS x) AS c, $T, @pending AS p");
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

static void survey_schema(kmp_job *job, kmp_index *index) {
  kmp_forget_queries(index);
  index->has_tables = false;
  if (!kmp_describe_table(job, index) || index->lost)
    return;
  if (sqlite3_stricmp(index->table.key, index->declared_key) != 0)
    index->lost =
        kmp_made(job, sqlite3_mprintf("the table's key is no longer \"%w\"", index->declared_key));
  else if (index->declared_collation &&
           sqlite3_stricmp(index->table.collation, index->declared_collation) != 0)
    index->lost = kmp_made(
        job, sqlite3_mprintf("the key's collation is no longer %s", index->declared_collation));
  index->has_tables = are_intact(job, index, CONFIG, ON_INSERT);
  index->misshapen = !index->has_tables ? "its tables are gone or differ"
                     : !are_intact(job, index, ON_INSERT, OBJECT_COUNT)
                         ? "its triggers are gone or differ"
                     : has_hidden_column(job, index) ? "an authorizer hides a column"
                                                     : NULL;
}

enum { FORMAT, UNICODE_TABLES, ENCODING, UNFINISHED, KEY, SETTING_COUNT };
static const char *const setting_names[] = {"format", "unicode", "encoding", "unfinished", "key"};

/* Keys sort by their bytes, so a dump that is restored in another encoding has another order. */
static const char *right_setting(const kmp_index *index, size_t setting) {
  _Static_assert(KMP_INDEX_FORMAT == 1, "the text below");
  const char *encoding = !index->bom[0] ? "UTF-8" : index->bom[0] == 0xFF ? "UTF-16le" : "UTF-16be";
  return (const char *[]){"1", kmp_unicode_version(), encoding, "0", index->table.key}[setting];
}

static const char *survey_config(kmp_job *job, kmp_index *index) {
  static const char *const reasons[] = {
      "it has a later format", "it was made with other Unicode tables",
      "it was made in another text encoding", "a write to it was cut short"};
  bool is_right[KEY] = {false};
  kmp_statement query = kmp_take_query(job, index, KMP_SQL_CONFIG);
  while (kmp_step(job, query.statement)) {
    for (size_t i = 0; i < KEY; i++) {
      if (strcmp(kmp_column_text(job, query.statement, 0), setting_names[i]) != 0)
        continue;
      index->format = i == FORMAT ? sqlite3_column_int64(query.statement, 1) : index->format;
      is_right[i] = strcmp(kmp_column_text(job, query.statement, 1), right_setting(index, i)) == 0;
    }
  }
  kmp_give_back(index, &query);
  if (!is_right[FORMAT] && index->format <= KMP_INDEX_FORMAT)
    return "its settings are damaged";
  for (size_t i = 0; i < KEY; i++) {
    if (!is_right[i])
      return reasons[i];
  }
  return NULL;
}

bool kmp_survey(kmp_job *job, kmp_index *index) {
  /* SQLite prepares this again whenever the schema or the authorizer has changed. */
  if (!index->watchman)
    index->watchman = kmp_prepare(job, index, "SELECT 1 FROM $S.sqlite_master LIMIT 0");
  kmp_step(job, index->watchman);
  sqlite3_reset(index->watchman);
  if (job->status == KMP_OK &&
      (sqlite3_stmt_status(index->watchman, SQLITE_STMTSTATUS_REPREPARE, true) > 0 ||
       !index->is_surveyed))
    survey_schema(job, index);
  index->is_surveyed = job->status == KMP_OK;
  index->format = 0;
  bool has_config = index->has_tables || condition_of(job, index, CONFIG) == INTACT;
  const char *reason = has_config ? survey_config(job, index) : NULL;
  index->scans = index->misshapen && index->format <= KMP_INDEX_FORMAT ? index->misshapen : reason;
  return job->status == KMP_OK;
}

bool kmp_need_table(kmp_job *job, kmp_index *index) {
  return kmp_survey(job, index) &&
         (!index->lost ||
          kmp_refuse(job, "%s: %s. Restore that, or drop the index and create it again",
                     index->name, index->lost));
}

void kmp_log_scanning(kmp_index *index, const char *reason) {
  if (!index->has_logged)
    sqlite3_log(SQLITE_WARNING, "kmp_index: %s reads its whole table until it gets a 'rebuild': %s",
                index->name, reason);
  index->has_logged = true;
}

char *kmp_stored_key(kmp_job *job, kmp_index *index) {
  if (condition_of(job, index, CONFIG) != INTACT)
    return NULL;
  sqlite3_stmt *query = kmp_prepare(job, index, "SELECT value FROM @config WHERE name = 'key'");
  char *key = kmp_step(job, query)
                  ? kmp_made(job, sqlite3_mprintf("%s", kmp_column_text(job, query, 0)))
                  : NULL;
  sqlite3_finalize(query);
  return key;
}

static bool put_setting(kmp_job *job, kmp_index *index, size_t setting, const char *value) {
  kmp_statement query = kmp_take_query(job, index, KMP_SQL_SET_CONFIG);
  if (query.statement &&
      kmp_succeeds(
          job, index->db,
          sqlite3_bind_text(query.statement, 1, setting_names[setting], -1, SQLITE_STATIC)) &&
      kmp_succeeds(job, index->db, sqlite3_bind_text(query.statement, 2, value, -1, SQLITE_STATIC)))
    kmp_step(job, query.statement);
  kmp_give_back(index, &query);
  return job->status == KMP_OK;
}

bool kmp_mark_unfinished(kmp_job *job, kmp_index *index, bool is_unfinished) {
  return put_setting(job, index, UNFINISHED, is_unfinished ? "1" : "0");
}

static bool drop_object(kmp_job *job, const kmp_index *index, size_t object) {
  return kmp_run(
      job, kmp_prepare_text(job, index->db,
                            sqlite3_mprintf("DROP %s IF EXISTS \"%w\".\"%w_%s\"", type_of(object),
                                            index->schema, index->name, suffixes[object])));
}

/* What is there already just as it should be is kept: a replayed .schema has made it. */
static bool ensure_object(kmp_job *job, const kmp_index *index, size_t object, bool is_new) {
  condition found = condition_of(job, index, object);
  if (found == OTHER && (is_new || object < ON_INSERT))
    return kmp_refuse(
        job,
        is_new ? "the name \"%w_%s\" is taken: give the index another"
               : "the table \"%w_%s\" does not fit the index: drop the index and create it again",
        index->name, suffixes[object]);
  return found == INTACT ||
         ((found == ABSENT || drop_object(job, index, object)) &&
          kmp_run(job, kmp_prepare_text(job, index->db, sql_of(job, index, object, true))));
}

bool kmp_reset_objects(kmp_job *job, kmp_index *index, bool is_new) {
  for (size_t object = 0; object < OBJECT_COUNT; object++) {
    if (!ensure_object(job, index, object, is_new) ||
        (object == CONFIG && !kmp_mark_unfinished(job, index, true)))
      return false;
  }
  if (has_hidden_column(job, index))
    return kmp_fail_with(job, SQLITE_AUTH, "an authorizer hides a column that the index must read");
  for (size_t object = SEGMENTS; object < ON_INSERT; object++)
    kmp_run(job, kmp_prepare_text(job, index->db,
                                  sqlite3_mprintf("DELETE FROM \"%w\".\"%w_%s\"", index->schema,
                                                  index->name, suffixes[object])));
  for (size_t setting = 0; setting < SETTING_COUNT; setting++) {
    if (setting != UNFINISHED)
      put_setting(job, index, setting, right_setting(index, setting));
  }
  index->has_logged = false;
  return job->status == KMP_OK;
}

bool kmp_drop_objects(kmp_job *job, kmp_index *index) {
  kmp_forget_queries(index);
  for (size_t object = OBJECT_COUNT; object-- > 0;)
    drop_object(job, index, object);
  return job->status == KMP_OK;
}

bool kmp_rename_objects(kmp_job *job, kmp_index *index, const char *name) {
  if (!kmp_survey(job, index))
    return false;
  for (size_t i = 0; i <= index->column_count; i++) {
    if (sqlite3_stricmp(name, i > 0 ? index->columns[i - 1] : index->declared_key) == 0)
      return kmp_refuse(job, "an index cannot have the name of one of its columns");
  }
  /* New triggers must not vouch for what the old ones may have missed. */
  bool had_triggers = !index->lost && are_intact(job, index, ON_INSERT, OBJECT_COUNT);
  drop_object(job, index, ON_INSERT);
  drop_object(job, index, ON_UPDATE);
  for (size_t object = 0; object < ON_INSERT; object++)
    kmp_run(job,
            kmp_prepare_text(job, index->db,
                             sqlite3_mprintf("ALTER TABLE \"%w\".\"%w_%s\" RENAME TO \"%w_%s\"",
                                             index->schema, index->name, suffixes[object], name,
                                             suffixes[object])));
  /* SQLite connects afresh under the new name, so a copy serves. */
  kmp_index renamed = *index;
  renamed.name = kmp_made(job, sqlite3_mprintf("%s", name));
  for (size_t object = ON_INSERT; had_triggers && object < OBJECT_COUNT && job->status == KMP_OK;
       object++)
    ensure_object(job, &renamed, object, true);
  sqlite3_free(renamed.name);
  return job->status == KMP_OK;
}
