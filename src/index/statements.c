/* The SQL of the statements that stay prepared, and their pool. sql.h explains the placeholders. */
#include "index/statements.h"

_Static_assert(KMP_STATEMENT_SLOTS >= (int)KMP_SQL_KINDS * (int)KMP_BOUNDS_COUNT,
               "each form has a slot");

/* What a search reads of a row. The matcher turns UTF-16 into UTF-8 in place, which may change an
 * invalid text, so the values that are returned to the user are copies. */
#define FOUND_ROWS "SELECT {key}, {columns}{copies}, {rowid}"

#define SEGMENT_ROWS "SELECT id, size, seal FROM {segments}"

/* What ANALYZE found may be long out of date, and SQLite scans a table that it believes to have a
 * few rows. So the statements name their indexes. A rowid has no index to name. If such a table
 * looks tiny, it is joined to an outer row that SQLite is told will hardly ever pass. Seeking and
 * scanning then seem to cost the same, and the tie goes to seeking, which seems to give fewer rows.
 */
#define BY_INDEX(suffix) " INDEXED BY \"sqlite_autoindex_{name}_" suffix "\""
#define SELDOM(column) "likelihood(+" column " IS NOT NULL, 0.00000001) AND "
#define BOUND(condition) "`likelihood`(" condition "`, 1.0`)"
#define FROM_RANGE                                                                                 \
  " FROM `{schema}.sqlite_master AS m CROSS JOIN `{table}~{by_key}~ WHERE `m.rowid = (SELECT"      \
  " max(rowid) FROM {schema}.sqlite_master) AND " SELDOM("m.type") "`[{sorted_key}]"
#define PENDING_RANGE " FROM {pending}~" BY_INDEX("pending2_1") "~ WHERE [key]"
#define CHUNK_RANGE " FROM {chunks}" BY_INDEX("chunks2_1") " WHERE id BETWEEN ?1 AND ?2"

/* In these, [x] stands for the condition that x lies in the range of keys. A part in `backquotes`
 * is kept only if the table looks tiny. One in ~tildes~ is kept only if the range has a bound,
 * since old versions of SQLite refuse an INDEXED BY that is of no use. */
static const char *const statement_templates[KMP_SQL_KINDS] = {
    [KMP_SQL_ROWS] = FOUND_ROWS FROM_RANGE " ORDER BY {sorted_key}",
    [KMP_SQL_ROWS_DESCENDING] = FOUND_ROWS FROM_RANGE " ORDER BY {sorted_key} DESC",
    /* The + makes SQLite sort, so it reads all rows before it returns the first. */
    [KMP_SQL_SNAPSHOT] = FOUND_ROWS FROM_RANGE " ORDER BY +{sorted_key}",
    [KMP_SQL_SNAPSHOT_DESCENDING] = FOUND_ROWS FROM_RANGE " ORDER BY +{sorted_key} DESC",
    [KMP_SQL_ROWS_BY_ROWID] = FOUND_ROWS " FROM {table} NOT INDEXED",
    /* The ORDER BY makes the index of use to those old versions even if the key is NOT NULL. */
    [KMP_SQL_NULL_KEY_ROWS] =
        FOUND_ROWS " FROM {table}{by_key} WHERE {sorted_key} IS NULL ORDER BY {sorted_key}",
    [KMP_SQL_ROW_AT_ROWID] = FOUND_ROWS " FROM {table} WHERE {rowid} = ?1",
    [KMP_SQL_HAS_TEXT_KEY] = "SELECT typeof({key}) = 'text' FROM {table}{by_key}"
                             " WHERE {sorted_key} < x'' ORDER BY {sorted_key} DESC",
    [KMP_SQL_TEXTS] = "SELECT {key}, {columns}" FROM_RANGE " ORDER BY {sorted_key}",
    [KMP_SQL_COMPARE_KEYS] = "SELECT (?1 > ?2 COLLATE {collation}) - (?1 < ?2 COLLATE {collation})",

    [KMP_SQL_PENDING_TEXTS] = "SELECT {key}, {columns} FROM {pending} AS p~" BY_INDEX(
        "pending2_1") "~"
                      " CROSS JOIN {table}{by_key} WHERE [p.key] AND `" SELDOM(
                          "p.key") "likelihood({key} >= +p.key, 1.0) AND likelihood({key} <= "
                                   "+p.key, 1.0) AND"
                                   " +`{sorted_key} = +p.key",
    [KMP_SQL_FIRST_PENDING_KEY] = "SELECT key" PENDING_RANGE " ORDER BY key LIMIT 1",
    [KMP_SQL_PENDING_WEIGHT] = "SELECT count(*), total(size)" PENDING_RANGE,
    [KMP_SQL_CLEAR_PENDING] = "DELETE" PENDING_RANGE,
    [KMP_SQL_NOTED_SIZE] = "SELECT ifnull((SELECT size FROM {pending} WHERE key = ?1), -1)",

    [KMP_SQL_STORED_SQL] = "SELECT sql, rowid FROM {schema}.sqlite_master"
                           " WHERE type = ?1 AND name = ?2 COLLATE NOCASE",
    [KMP_SQL_ROOT_PAGE] = "SELECT rootpage FROM {schema}.sqlite_master"
                          " WHERE type = 'table' AND name = ?1 COLLATE NOCASE",
    [KMP_SQL_SETTINGS] = "SELECT name, value FROM {config}",
    [KMP_SQL_PUT_SETTING] = "REPLACE INTO {config} VALUES (?1, ?2)",
    [KMP_SQL_SENTINEL] = "SELECT 1 WHERE (SELECT min(rowid = first_rowid) FROM {rowids})",

    [KMP_SQL_FIRST_SEGMENT] = SEGMENT_ROWS " WHERE start IS NULL",
    [KMP_SQL_LAST_SEGMENT] = SEGMENT_ROWS " ORDER BY start DESC",
    [KMP_SQL_SEGMENT_AT] =
        SEGMENT_ROWS BY_INDEX("segments2_2") " WHERE start <= ?1 ORDER BY start DESC",
    [KMP_SQL_SEGMENT_BELOW] =
        SEGMENT_ROWS BY_INDEX("segments2_2") " WHERE start < ?1 ORDER BY start DESC",
    [KMP_SQL_LAST_SEGMENT_ID] = "SELECT id FROM {segments} ORDER BY id DESC",
    [KMP_SQL_DELETE_SEGMENT] = "DELETE FROM {segments} WHERE id = ?1",
    [KMP_SQL_CHUNKS] = "SELECT bytes" CHUNK_RANGE " ORDER BY id",
    [KMP_SQL_NEW_CHUNK_ROWID] = "SELECT " KMP_NEW_ROWID("{chunks}"),
    [KMP_SQL_DELETE_CHUNKS] = "DELETE" CHUNK_RANGE,
    /* These two have SELECT for VALUES, so that SQLite gives them a statement journal. Without one,
     * a full disk would make it roll back the user's whole transaction. */
    [KMP_SQL_PUT_SEGMENT] = "REPLACE INTO {segments}(rowid, id, start, size, seal)"
                            " SELECT " KMP_NEW_ROWID("{segments}") ", ?1, ?2, ?3, ?4",
    [KMP_SQL_PUT_CHUNK] = "INSERT INTO {chunks}(rowid, id, bytes) SELECT ?1, ?2, ?3 WHERE 1"
                          " ON CONFLICT (id) DO UPDATE SET bytes = ?3"};

/* Each %s is the x of [x]. */
static const char *const range_conditions[KMP_BOUNDS_COUNT] = {
    [0] = "%s IS NOT NULL",
    [KMP_INCLUSIVE] = "1",
    [KMP_LOW] = BOUND("%s >= ?1"),
    [KMP_HIGH] = BOUND("%s < ?2"),
    [KMP_HIGH | KMP_INCLUSIVE] = BOUND("%s <= ?2"),
    [KMP_LOW | KMP_HIGH] = BOUND("%s >= ?1") " AND " BOUND("%s < ?2"),
    [KMP_LOW | KMP_HIGH | KMP_INCLUSIVE] = BOUND("%s >= ?1") " AND " BOUND("%s <= ?2")};

/* Removes the marks from a template, and what is between two of them unless that `is_kept`. */
static void settle_parts(char *template, char mark, bool is_kept) {
  bool is_inside = false;
  for (const char *from = template; *from; from++) {
    is_inside ^= *from == mark;
    if (*from != mark && (is_kept || !is_inside))
      *template ++ = *from;
  }
  *template = '\0';
}

static sqlite3_stmt *prepare_kind(kmp_job *job, const kmp_index *index, kmp_sql_kind kind,
                                  unsigned bounds) {
  const char *template = statement_templates[kind];
  const char *open = strchr(template, '[');
  KMP_ASSERT(range_conditions[bounds] && (open || bounds == 0));
  if (!open)
    return kmp_prepare(job, index, template);
  const char *close = strchr(open, ']');
  char key[16];
  char condition[128];
  char whole[512];
  sqlite3_snprintf(sizeof key, key, "%.*s", (int)(close - open - 1), open + 1);
  sqlite3_snprintf(sizeof condition, condition, range_conditions[bounds], key, key);
  sqlite3_snprintf(sizeof whole, whole, "%.*s%s%s", (int)(open - template), template, condition,
                   close + 1);
  KMP_ASSERT(strlen(whole) + 1 < sizeof whole);
  settle_parts(whole, '`', index->table.looks_tiny);
  settle_parts(whole, '~', bounds & (KMP_LOW | KMP_HIGH));
  return kmp_prepare(job, index, whole);
}

kmp_statement kmp_take_bounded(kmp_job *job, kmp_index *index, kmp_sql_kind kind, unsigned bounds) {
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
  return kmp_take_bounded(job, index, kind, 0);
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

int64_t kmp_step_once(kmp_job *job, kmp_index *index, kmp_statement taken) {
  int64_t answer = kmp_step(job, taken.statement) ? sqlite3_column_int64(taken.statement, 0) : 0;
  kmp_give_back(index, &taken);
  return answer;
}

void kmp_forget_statements(kmp_index *index) {
  for (size_t slot = 0; slot < KMP_STATEMENT_SLOTS; slot++) {
    sqlite3_finalize(index->idle[slot]);
    index->idle[slot] = NULL;
  }
  index->generation++;
}
