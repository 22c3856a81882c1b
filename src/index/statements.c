/* The SQL of the statements that stay prepared, and their pool. sql.h explains the placeholders. */
#include "index/statements.h"

_Static_assert(KMP_STATEMENT_SLOTS >= (int)KMP_SQL_KINDS * (int)KMP_BOUNDS_COUNT,
               "each form has a slot");

/* What a search reads of a row. The matcher turns UTF-16 into UTF-8 in place, which may change an
 * invalid text, so the values that are returned to the user are copies. */
#define FOUND_ROWS "SELECT {key}, {columns}{copies}, {rowid}"

#define SEGMENT_ROWS "SELECT id, size, seal FROM {segments}"

/* What ANALYZE found may be long out of date, and SQLite scans a table that it believes to have a
 * few rows. So the statements name their indexes. Only a statement that asks one table for one
 * value of a unique column need not, since SQLite then seeks whatever the figures say. */
#define BY_INDEX(suffix) " INDEXED BY \"sqlite_autoindex_{name}_" suffix "\""
#define BY_PENDING_KEY BY_INDEX("pending2_1")
#define CHUNK_RANGE " FROM {chunks}" BY_INDEX("chunks2_1") " WHERE id BETWEEN ?1 AND ?2"

static const char *const plain_statements[KMP_SQL_KINDS] = {
    [KMP_SQL_ROWS_BY_ROWID] = FOUND_ROWS " FROM {table} NOT INDEXED",
    /* The ORDER BY makes the index of use to those old versions even if the key is NOT NULL. */
    [KMP_SQL_NULL_KEY_ROWS] =
        FOUND_ROWS " FROM {table}{by_key} WHERE {sorted_key} IS NULL ORDER BY {sorted_key}",
    [KMP_SQL_ROW_AT_ROWID] = FOUND_ROWS " FROM {table} WHERE {rowid} = ?1",
    [KMP_SQL_HAS_TEXT_KEY] = "SELECT typeof({key}) = 'text' FROM {table}{by_key}"
                             " WHERE {sorted_key} < x'' ORDER BY {sorted_key} DESC",
    [KMP_SQL_COMPARE_KEYS] = "SELECT (?1 > ?2 COLLATE {collation}) - (?1 < ?2 COLLATE {collation})",
    [KMP_SQL_NOTED_SIZE] = "SELECT ifnull((SELECT size FROM {pending} WHERE key = ?1), -1)",

    [KMP_SQL_STORED_SQL] = "SELECT sql, rowid FROM {schema}.sqlite_master"
                           " WHERE type = ?1 AND name = (?2 || '_' || ?3) COLLATE NOCASE",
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

/* A rowid has no index to name, so a table that is keyed by it and `looks_tiny` needs another cure.
 * SQLite expects a scan of it to cost a little less than a seek, and two hints overturn that:
 *
 * 1. The table is the inner loop of a join, and the outer loop has a condition that is said to be
 *    SELDOM true, though it always is. The inner loop then adds nothing to the cost, either way.
 * 2. Of two plans that cost the same, SQLite takes the one that gives fewer rows. The bounds are
 *    said to be ALWAYS true. So they take no rows off a scan, while each takes a few off a seek.
 *
 * Neither hint can change a result. tests/index/effort.test shows whether a SQLite follows them. */
#define SELDOM(column) "likelihood(+" column " IS NOT NULL, 0.00000001)"
#define ALWAYS(condition) "likelihood(" condition ", 1.0)"

/* Appends the condition that `key` lies in the range. */
static void append_range(sqlite3_str *sql, const char *key, unsigned bounds, bool has_hints) {
  const char *bound = has_hints ? ALWAYS("%s %s") : "%s %s";
  if (bounds & KMP_LOW)
    sqlite3_str_appendf(sql, bound, key, ">= ?1");
  if (bounds & KMP_LOW && bounds & KMP_HIGH)
    sqlite3_str_appendall(sql, " AND ");
  if (bounds & KMP_HIGH)
    sqlite3_str_appendf(sql, bound, key, bounds & KMP_INCLUSIVE ? "<= ?2" : "< ?2");
  if (!(bounds & (KMP_LOW | KMP_HIGH)))
    sqlite3_str_appendf(sql, bounds & KMP_INCLUSIVE ? "1" : "%s IS NOT NULL", key);
}

/* What the SQL for a range depends on. */
typedef struct {
  unsigned bounds;
  bool names_index, looks_tiny;
} range_form;

/* Each of these three appends FROM and WHERE. This one is for the table's rows. For the hints, the
 * outer loop is one row that is sure to exist: the last of the schema. */
static void from_rows(sqlite3_str *sql, range_form form) {
  if (form.looks_tiny)
    sqlite3_str_appendall(sql, " FROM {schema}.sqlite_master AS m CROSS JOIN {table}"
                               " WHERE m.rowid = (SELECT max(rowid) FROM {schema}.sqlite_master)"
                               " AND " SELDOM("m.type") " AND ");
  else
    sqlite3_str_appendf(sql, " FROM {table}%s WHERE ", form.names_index ? "{by_key}" : "");
  append_range(sql, "{sorted_key}", form.bounds, form.looks_tiny);
}

static void from_pending_keys(sqlite3_str *sql, range_form form) {
  sqlite3_str_appendf(sql, " FROM {pending}%s WHERE ", form.names_index ? BY_PENDING_KEY : "");
  append_range(sql, "key", form.bounds, false);
}

/* For the hints, the equality is written as two bounds. An equality would seem to give one row,
 * which is no fewer than a scan of a table that seems to have one. */
static void from_pending_rows(sqlite3_str *sql, range_form form) {
  sqlite3_str_appendf(sql, " FROM {pending} AS p%s CROSS JOIN {table}{by_key} WHERE ",
                      form.names_index ? BY_PENDING_KEY : "");
  append_range(sql, "p.key", form.bounds, false);
  if (form.looks_tiny) {
    sqlite3_str_appendall(sql, " AND " SELDOM("p.key"));
    sqlite3_str_appendall(sql, " AND " ALWAYS("{key} >= +p.key") " AND " ALWAYS("{key} <= +p.key"));
  } else {
    sqlite3_str_appendall(sql, " AND {sorted_key} = +p.key");
  }
}

static const struct {
  const char *start;
  void (*append_from)(sqlite3_str *sql, range_form form);
  const char *end;
  bool follows_key; /* its order is that of the key's index */
} range_statements[] = {
    [KMP_SQL_ROWS] = {FOUND_ROWS, from_rows, " ORDER BY {sorted_key}", true},
    [KMP_SQL_ROWS_DESCENDING] = {FOUND_ROWS, from_rows, " ORDER BY {sorted_key} DESC", true},
    /* The + makes SQLite sort, so it reads all rows before it returns the first. */
    [KMP_SQL_SNAPSHOT] = {FOUND_ROWS, from_rows, " ORDER BY +{sorted_key}", false},
    [KMP_SQL_SNAPSHOT_DESCENDING] = {FOUND_ROWS, from_rows, " ORDER BY +{sorted_key} DESC", false},
    [KMP_SQL_TEXTS] = {"SELECT {key}, {columns}", from_rows, " ORDER BY {sorted_key}", true},
    [KMP_SQL_PENDING_TEXTS] = {"SELECT {key}, {columns}", from_pending_rows, "", false},
    [KMP_SQL_FIRST_PENDING_KEY] = {"SELECT key", from_pending_keys, " ORDER BY key LIMIT 1", true},
    [KMP_SQL_PENDING_WEIGHT] = {"SELECT count(*), total(size)", from_pending_keys, "", false},
    [KMP_SQL_CLEAR_PENDING] = {"DELETE", from_pending_keys, "", false}};

static sqlite3_stmt *prepare_kind(kmp_job *job, const kmp_index *index, kmp_sql_kind kind,
                                  unsigned bounds) {
  KMP_ASSERT(plain_statements[kind] ? bounds == 0 : kind < KMP_COUNT_OF(range_statements));
  if (plain_statements[kind])
    return kmp_prepare(job, index, plain_statements[kind]);
  /* Old versions of SQLite refuse an INDEXED BY that serves neither a bound nor the order. It
   * serves none if an authorizer hides the key. */
  bool names_index = !index->has_hidden_column &&
                     (bounds & (KMP_LOW | KMP_HIGH) || range_statements[kind].follows_key);
  sqlite3_str *sql = sqlite3_str_new(NULL);
  sqlite3_str_appendall(sql, range_statements[kind].start);
  range_statements[kind].append_from(sql,
                                     (range_form){bounds, names_index, index->table.looks_tiny});
  sqlite3_str_appendall(sql, range_statements[kind].end);
  char *template = kmp_finish_text(job, sql);
  sqlite3_stmt *statement = template ? kmp_prepare(job, index, template) : NULL;
  sqlite3_free(template);
  return statement;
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
