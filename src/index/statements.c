/* The SQL of the statements that stay prepared, and their pool. sql.h explains the placeholders. */
#include "index/statements.h"

_Static_assert(KMP_STATEMENT_SLOTS >= (int)KMP_SQL_KINDS * (int)KMP_BOUNDS_COUNT,
               "each form has a slot");

/* What a search reads of a row. The matcher turns UTF-16 into UTF-8 in place, which may change an
 * invalid text, so the values that are returned to the user are copies. */
#define FOUND_ROWS "SELECT {key}, {columns}{copies}, {rowid} FROM {table}"

#define SEGMENT_ROWS "SELECT id, size, seal FROM {segments}"

/* In these, [x] stands for the condition that x lies in the range of keys. */
static const char *const statement_templates[KMP_SQL_KINDS] = {
    [KMP_SQL_ROWS] = FOUND_ROWS " WHERE [{sorted_key}] ORDER BY {sorted_key}",
    [KMP_SQL_ROWS_DESCENDING] = FOUND_ROWS " WHERE [{sorted_key}] ORDER BY {sorted_key} DESC",
    /* The + makes SQLite sort, so it reads all rows before it returns the first. */
    [KMP_SQL_SNAPSHOT] = FOUND_ROWS " WHERE [{sorted_key}] ORDER BY +{sorted_key}",
    [KMP_SQL_SNAPSHOT_DESCENDING] = FOUND_ROWS " WHERE [{sorted_key}] ORDER BY +{sorted_key} DESC",
    [KMP_SQL_ROWS_BY_ROWID] = FOUND_ROWS " NOT INDEXED",
    [KMP_SQL_NULL_KEY_ROWS] = FOUND_ROWS " WHERE {key} IS NULL",
    [KMP_SQL_HAS_TEXT_KEY] = "SELECT typeof({key}) = 'text' FROM {table}"
                             " WHERE {sorted_key} < x'' ORDER BY {sorted_key} DESC",
    [KMP_SQL_TEXTS] =
        "SELECT {key}, {columns} FROM {table} WHERE [{sorted_key}] ORDER BY {sorted_key}",
    [KMP_SQL_COMPARE_KEYS] = "SELECT (?1 > ?2 COLLATE {collation}) - (?1 < ?2 COLLATE {collation})",

    [KMP_SQL_PENDING_TEXTS] = "SELECT {key}, {columns} FROM {pending} AS p"
                              " CROSS JOIN {table} ON {sorted_key} = +p.key WHERE [p.key]",
    [KMP_SQL_FIRST_PENDING_KEY] = "SELECT key FROM {pending} WHERE [key] ORDER BY key LIMIT 1",
    [KMP_SQL_PENDING_WEIGHT] = "SELECT count(*), total(size) FROM {pending} WHERE [key]",
    [KMP_SQL_CLEAR_PENDING] = "DELETE FROM {pending} WHERE [key]",
    [KMP_SQL_NOTED_SIZE] = "SELECT size FROM {pending} WHERE key = ?1",

    [KMP_SQL_STORED_SQL] = "SELECT sql, rowid FROM {schema}.sqlite_master"
                           " WHERE type = ?1 AND name = ?2 COLLATE NOCASE",
    [KMP_SQL_ROOT_PAGE] = "SELECT rootpage FROM {schema}.sqlite_master"
                          " WHERE type = 'table' AND name = ?1 COLLATE NOCASE",
    [KMP_SQL_SETTINGS] = "SELECT name, value FROM {config}",
    [KMP_SQL_PUT_SETTING] = "REPLACE INTO {config} VALUES (?1, ?2)",
    [KMP_SQL_SENTINEL] = "SELECT 1 WHERE (SELECT min(rowid = first_rowid) FROM {rowids})",

    [KMP_SQL_FIRST_SEGMENT] = SEGMENT_ROWS " WHERE start IS NULL",
    [KMP_SQL_LAST_SEGMENT] = SEGMENT_ROWS " ORDER BY start DESC",
    [KMP_SQL_SEGMENT_AT] = SEGMENT_ROWS " WHERE start <= ?1 ORDER BY start DESC",
    [KMP_SQL_SEGMENT_BELOW] = SEGMENT_ROWS " WHERE start < ?1 ORDER BY start DESC",
    [KMP_SQL_LAST_SEGMENT_ID] = "SELECT id FROM {segments} ORDER BY id DESC",
    [KMP_SQL_DELETE_SEGMENT] = "DELETE FROM {segments} WHERE id = ?1",
    [KMP_SQL_CHUNKS] = "SELECT bytes FROM {chunks} WHERE id BETWEEN ?1 AND ?2 ORDER BY id",
    [KMP_SQL_NEW_CHUNK_ROWID] = "SELECT " KMP_NEW_ROWID("{chunks}"),
    [KMP_SQL_DELETE_CHUNKS] = "DELETE FROM {chunks} WHERE id BETWEEN ?1 AND ?2",
    /* These two have SELECT for VALUES, so that SQLite gives them a statement journal. Without one,
     * a full disk would make it roll back the user's whole transaction. */
    [KMP_SQL_PUT_SEGMENT] = "REPLACE INTO {segments}(rowid, id, start, size, seal)"
                            " SELECT " KMP_NEW_ROWID("{segments}") ", ?1, ?2, ?3, ?4",
    [KMP_SQL_PUT_CHUNK] = "INSERT INTO {chunks}(rowid, id, bytes) SELECT ?1, ?2, ?3 WHERE 1"
                          " ON CONFLICT (id) DO UPDATE SET bytes = ?3"};

/* Each %s is the x of [x]. */
static const char *const range_conditions[KMP_BOUNDS_COUNT] = {
    [KMP_UNBOUNDED] = "%s IS NOT NULL",
    [KMP_UNBOUNDED_WITH_NULL] = "1",
    [KMP_FROM_LOW] = "%s >= ?1",
    [KMP_BELOW_HIGH] = "%s < ?2",
    [KMP_THROUGH_HIGH] = "%s <= ?2",
    [KMP_FROM_LOW_BELOW_HIGH] = "%s >= ?1 AND %s < ?2",
    [KMP_FROM_LOW_THROUGH_HIGH] = "%s >= ?1 AND %s <= ?2"};

static sqlite3_stmt *prepare_kind(kmp_job *job, const kmp_index *index, kmp_sql_kind kind,
                                  kmp_bounds bounds) {
  const char *template = statement_templates[kind];
  const char *open = strchr(template, '[');
  KMP_ASSERT(open || bounds == KMP_UNBOUNDED);
  if (!open)
    return kmp_prepare(job, index, template);
  const char *close = strchr(open, ']');
  char key[16];
  char condition[64];
  char whole[256];
  sqlite3_snprintf(sizeof key, key, "%.*s", (int)(close - open - 1), open + 1);
  sqlite3_snprintf(sizeof condition, condition, range_conditions[bounds], key, key);
  sqlite3_snprintf(sizeof whole, whole, "%.*s%s%s", (int)(open - template), template, condition,
                   close + 1);
  KMP_ASSERT(strlen(whole) + 1 < sizeof whole);
  return kmp_prepare(job, index, whole);
}

kmp_statement kmp_take_bounded(kmp_job *job, kmp_index *index, kmp_sql_kind kind,
                               kmp_bounds bounds) {
  kmp_statement taken = {NULL, (unsigned)kind * KMP_BOUNDS_COUNT + bounds, index->generation};
  if (job->status != KMP_OK)
    return taken;
  taken.statement = index->idle[taken.slot];
  index->idle[taken.slot] = NULL;
  if (!taken.statement)
    taken.statement = prepare_kind(job, index, kind, bounds);
  return taken;
}

kmp_statement kmp_take_statement(kmp_job *job, kmp_index *index, kmp_sql_kind kind) {
  return kmp_take_bounded(job, index, kind, KMP_UNBOUNDED);
}

void kmp_give_back(kmp_index *index, kmp_statement *taken) {
  if (taken->statement && !index->idle[taken->slot] && taken->generation == index->generation) {
    sqlite3_reset(taken->statement);
    sqlite3_clear_bindings(taken->statement);
    index->idle[taken->slot] = taken->statement;
  } else {
    sqlite3_finalize(taken->statement);
  }
  taken->statement = NULL;
}

void kmp_forget_statements(kmp_index *index) {
  for (size_t slot = 0; slot < KMP_STATEMENT_SLOTS; slot++) {
    sqlite3_finalize(index->idle[slot]);
    index->idle[slot] = NULL;
  }
  index->generation++;
}
