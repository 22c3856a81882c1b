/* The definitions of an index's tables and triggers, and the statements that change them. */
#include "index/upkeep/objects.h"

typedef enum {
  CONFIG_TABLE,
  SEGMENTS_TABLE,
  CHUNKS_TABLE,
  PENDING_TABLE,
  ROWIDS_TABLE,
  BEFORE_INSERT,
  AFTER_INSERT,
  BEFORE_UPDATE,
  AFTER_UPDATE,
  LAST_TRIGGER,
  OBJECT_COUNT,
  FIRST_TRIGGER = BEFORE_INSERT
} index_object;

/* Each object is named NAME_suffix.
 *
 * NAME_config is the same in every format, so that each release can read which format it has met.
 * The other tables have no primary key, which keeps their rows out of the changesets of the session
 * extension. Their ON CONFLICT REPLACE lets a patch from sqldiff overwrite their rows. */
static const struct {
  const char *suffix, *definition;
} index_objects[OBJECT_COUNT] = {
    [CONFIG_TABLE] = {"config", "(name TEXT PRIMARY KEY, value) WITHOUT ROWID"},
    [SEGMENTS_TABLE] = {"segments2", "(id INTEGER UNIQUE ON CONFLICT REPLACE,"
                                     " start BLOB COLLATE {collation} UNIQUE ON CONFLICT REPLACE,"
                                     " size INTEGER, seal INTEGER)"},
    [CHUNKS_TABLE] = {"chunks2", "(id INTEGER UNIQUE ON CONFLICT REPLACE, bytes BLOB)"},
    [PENDING_TABLE] = {"pending2",
                       "(key BLOB COLLATE {collation} UNIQUE ON CONFLICT REPLACE, size INTEGER)"},
    /* Only an index on bare rowids has this sentinel. Its one row has a large rowid, and a copy of
     * that. Whatever renumbers the user's rows, such as VACUUM or .dump, renumbers this row too.
     * A dump of the data alone adds the row a second time, under another rowid. */
    [ROWIDS_TABLE] = {"rowids2", "(first_rowid INTEGER)"},
    /* triggers.c writes these four. */
    [BEFORE_INSERT] = {"kmp2_before_insert", NULL},
    [AFTER_INSERT] = {"kmp2_after_insert", NULL},
    [BEFORE_UPDATE] = {"kmp2_before_update", NULL},
    [AFTER_UPDATE] = {"kmp2_after_update", NULL},
    /* This one does nothing, but it is made last, and no migration of the user's table touches it.
     * So a trigger that comes after it in the schema has been dropped and made again. */
    [LAST_TRIGGER] = {"kmp2_last", " AFTER UPDATE ON \"{name}_pending2\" BEGIN SELECT 1; END"}};

/* Under SQLITE_DBCONFIG_DEFENSIVE a trigger may not write a shadow table, so the table of pending
 * keys must not be one. Nor are the tables of format 1, whose names the application may use. */
int kmp_is_shadow_name(const char *suffix) {
  for (size_t object = 0; object < FIRST_TRIGGER; object++) {
    if (object != PENDING_TABLE && sqlite3_stricmp(suffix, index_objects[object].suffix) == 0)
      return true;
  }
  return false;
}

static bool is_needed(const kmp_index *index, size_t object) {
  return object != ROWIDS_TABLE || index->table.is_key_bare_rowid;
}

/* Returns the CREATE statement, for sqlite3_free. SQLite stores it without the schema's name. */
static char *sql_of(kmp_job *job, const kmp_index *index, size_t object, bool has_schema) {
  sqlite3_str *sql = sqlite3_str_new(NULL);
  sqlite3_str_appendall(sql, object < FIRST_TRIGGER ? "CREATE TABLE " : "CREATE TRIGGER ");
  if (has_schema)
    kmp_append_sql(sql, index, "{schema}.");
  sqlite3_str_appendf(sql, "\"%w_%s\"", index->name, index_objects[object].suffix);
  if (index_objects[object].definition)
    kmp_append_sql(sql, index, index_objects[object].definition);
  else
    kmp_append_trigger(sql, index, object == BEFORE_INSERT || object == BEFORE_UPDATE,
                       object == BEFORE_UPDATE || object == AFTER_UPDATE);
  return kmp_finish_text(job, sql);
}

char *kmp_stored_sql(kmp_job *job, kmp_index *index, bool is_table, const char *suffix,
                     int64_t *position) {
  kmp_statement query = kmp_take_statement(job, index, KMP_SQL_STORED_SQL);
  kmp_bind_text(job, query.statement, 1, is_table ? "table" : "trigger");
  kmp_bind_text(job, query.statement, 2, index->name);
  kmp_bind_text(job, query.statement, 3, suffix);
  char *sql = kmp_step(job, query.statement)
                  ? kmp_copy_text(job, kmp_column_text(job, query.statement, 0))
                  : NULL;
  if (sql && position)
    *position = sqlite3_column_int64(query.statement, 1);
  kmp_give_back(index, &query);
  return sql;
}

typedef enum { IS_ABSENT, IS_DIFFERENT, IS_INTACT } object_state;

static object_state state_of(kmp_job *job, kmp_index *index, size_t object, int64_t *position) {
  char *stored =
      kmp_stored_sql(job, index, object < FIRST_TRIGGER, index_objects[object].suffix, position);
  char *right = stored ? sql_of(job, index, object, false) : NULL;
  /* The names of columns and collations mean the same in any letter case. */
  object_state state = !right                                ? IS_ABSENT
                       : sqlite3_stricmp(stored, right) == 0 ? IS_INTACT
                                                             : IS_DIFFERENT;
  sqlite3_free(stored);
  sqlite3_free(right);
  return state;
}

bool kmp_has_config_table(kmp_job *job, kmp_index *index) {
  return state_of(job, index, CONFIG_TABLE, NULL) == IS_INTACT;
}

bool kmp_has_tables(kmp_job *job, kmp_index *index) {
  for (size_t object = 0; object < FIRST_TRIGGER; object++) {
    if (is_needed(index, object) && state_of(job, index, object, NULL) != IS_INTACT)
      return false;
  }
  return true;
}

const char *kmp_trigger_problem(kmp_job *job, kmp_index *index) {
  int64_t position = 0;
  int64_t latest = 0;
  for (size_t object = FIRST_TRIGGER; object <= LAST_TRIGGER; object++) {
    if (state_of(job, index, object, &position) != IS_INTACT)
      return "its triggers are gone or differ";
    latest = position > latest ? position : latest;
  }
  return latest == position ? NULL : "its triggers were dropped and made again";
}

bool kmp_require_free_names(kmp_job *job, kmp_index *index, bool is_new) {
  const char *refusal =
      is_new ? "the name \"%w_%s\" is taken: give the index another"
             : "the table \"%w_%s\" does not fit the index: drop the index and create it again";
  for (size_t object = 0; object < (is_new ? OBJECT_COUNT : FIRST_TRIGGER); object++) {
    if (state_of(job, index, object, NULL) == IS_DIFFERENT)
      return kmp_refuse(job, refusal, index->name, index_objects[object].suffix);
  }
  return job->status == KMP_OK;
}

/* An object may be there already even for a new index, if the output of .schema is replayed. */
static bool make_if_absent(kmp_job *job, kmp_index *index, size_t object) {
  if (state_of(job, index, object, NULL) == IS_ABSENT)
    kmp_run(job, kmp_prepare_text(job, index->db, sql_of(job, index, object, true)));
  return job->status == KMP_OK;
}

bool kmp_make_config_table(kmp_job *job, kmp_index *index) {
  return make_if_absent(job, index, CONFIG_TABLE);
}

void kmp_change_object(kmp_job *job, const kmp_index *index, const char *format, const char *suffix,
                       const char *new_name) {
  char *sql = sqlite3_mprintf(format, index->schema, index->name, suffix, new_name, suffix);
  kmp_run(job, kmp_prepare_text(job, index->db, sql));
}

static void drop_triggers(kmp_job *job, const kmp_index *index) {
  for (size_t object = FIRST_TRIGGER; object <= LAST_TRIGGER; object++)
    kmp_change_object(job, index, "DROP TRIGGER IF EXISTS \"%w\".\"%w_%s\"",
                      index_objects[object].suffix, NULL);
}

static void make_triggers(kmp_job *job, kmp_index *index) {
  for (size_t object = FIRST_TRIGGER; object <= LAST_TRIGGER; object++)
    make_if_absent(job, index, object);
}

bool kmp_reset_objects(kmp_job *job, kmp_index *index) {
  static const char emptying[] = "DELETE FROM \"%w\".\"%w_%s\"";
  for (size_t object = SEGMENTS_TABLE; object < FIRST_TRIGGER; object++) {
    if (is_needed(index, object) && make_if_absent(job, index, object))
      kmp_change_object(job, index, emptying, index_objects[object].suffix, NULL);
  }
  if (is_needed(index, ROWIDS_TABLE))
    kmp_run(job, kmp_prepare(job, index,
                             "INSERT INTO {rowids}(rowid, first_rowid) VALUES (1 << 40, 1 << 40)"));
  if (kmp_trigger_problem(job, index)) {
    drop_triggers(job, index);
    make_triggers(job, index);
  }
  /* Those tables can only be emptied, for SQLite drops no table while a command is running. */
  return kmp_change_format1(job, index, emptying, NULL);
}

bool kmp_drop_objects(kmp_job *job, kmp_index *index) {
  static const char dropping[] = "DROP TABLE IF EXISTS \"%w\".\"%w_%s\"";
  drop_triggers(job, index);
  for (size_t object = 0; object < FIRST_TRIGGER; object++)
    kmp_change_object(job, index, dropping, index_objects[object].suffix, NULL);
  return kmp_change_format1(job, index, dropping, NULL);
}

bool kmp_rename_objects(kmp_job *job, kmp_index *index, const char *name) {
  static const char renaming[] = "ALTER TABLE \"%w\".\"%w_%s\" RENAME TO \"%w_%s\"";
  /* New triggers must not make the index vouch for writes that the old ones may have missed. */
  bool had_triggers = !index->table_problem && !kmp_trigger_problem(job, index);
  drop_triggers(job, index);
  for (size_t object = 0; object < FIRST_TRIGGER; object++) {
    char *stored = kmp_stored_sql(job, index, true, index_objects[object].suffix, NULL);
    if (stored)
      kmp_change_object(job, index, renaming, index_objects[object].suffix, name);
    sqlite3_free(stored);
  }
  kmp_change_format1(job, index, renaming, name);
  /* The new name is only borrowed. SQLite will open the index afresh under it if all goes well. */
  char *old_name = index->name;
  index->name = kmp_copy_text(job, name);
  if (index->name && had_triggers && kmp_require_free_names(job, index, true))
    make_triggers(job, index);
  sqlite3_free(index->name);
  index->name = old_name;
  return job->status == KMP_OK;
}
