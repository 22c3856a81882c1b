/* Writes the SQL of the triggers that note each written row of the user's table as pending.
 *
 * A row is noted twice. The BEFORE trigger notes it ahead of the user's AFTER triggers, which may
 * search for it or end the statement. The AFTER trigger sees the values that were really written,
 * and then lets the index catch up. A deleted row needs no note: update.c says why.
 *
 * For USING kmp_index(notes, body), named i, one of them is:
 *
 *   CREATE TRIGGER i_kmp2_after_update AFTER UPDATE OF rowid, _rowid_, oid, id, body ON notes
 *   WHEN CASE WHEN new.id IS NULL THEN 0 WHEN <id has changed> THEN 1 WHEN <body has> THEN 1 END
 *   BEGIN
 *     INSERT INTO i_pending2(rowid, key, size) VALUES (<a new rowid>, new.id, <size of new.body>)
 *       ON CONFLICT DO NOTHING;
 *     SELECT kmp_index_written('i', new.id, <size of new.body>);
 *   END
 *
 * There are four, and each takes some of these steps in this order:
 *
 *                   calls kmp_index_written   notes the key         calls kmp_index_written
 *   BEFORE INSERT   yes                       a guess, if a rowid   no
 *   BEFORE UPDATE   no                        yes                   no
 *   AFTER either    no                        yes                   yes
 *
 * With refresh=manual the calls are left out. Whoever changes this must keep three things true:
 *
 *   - A row is noted before the user's AFTER triggers run, since they may search for it. SQLite may
 *     run them ahead of these, so only a BEFORE trigger can see to that.
 *   - No call comes between a row's last note and its being written. Catching up would read the
 *     old row and clear the note.
 *   - The text is part of the format. An index trusts its triggers only if they are word for word
 *     what this file writes (objects.c). After any change, stored indexes scan until a refresh.
 *
 * Every program that opens the database parses this, under its own limits. So no expression is more
 * than 10 deep, and no function has more than 8 arguments, as SQLite's page on security advises. */
#include "index/upkeep/objects.h"

/* The size only decides when to catch up, so it may leave out the columns after these. */
enum { MOST_SIZED_COLUMNS = 16 };

/* The sum is bracketed in halves, which keeps it shallow. */
/* NOLINTNEXTLINE(misc-no-recursion): it goes 4 deep */
static void append_size(sqlite3_str *sql, char *const *columns, size_t count) {
  if (count == 1) {
    sqlite3_str_appendf(sql, "ifnull(length(CAST(new.\"%w\" AS BLOB)), 0)", *columns);
    return;
  }
  sqlite3_str_appendall(sql, "(");
  append_size(sql, columns, count / 2);
  sqlite3_str_appendall(sql, " + ");
  append_size(sql, columns + count / 2, count - count / 2);
  sqlite3_str_appendall(sql, ")");
}

static void append_row_size(sqlite3_str *sql, const kmp_index *index) {
  append_size(sql, index->columns, kmp_min(index->column_count, MOST_SIZED_COLUMNS));
}

/* Before an insert, a rowid that SQLite is yet to choose reads as -1. It will be one more than the
 * largest. Under AUTOINCREMENT it may be larger still, but then the row falls in the last block,
 * which every search reads. */
static void append_new_key(sqlite3_str *sql, const kmp_index *index, bool is_before_insert) {
  const char *key = index->table.key;
  if (is_before_insert && index->table.is_key_rowid)
    sqlite3_str_appendf(
        sql,
        "CASE new.\"%w\" WHEN -1 THEN ifnull((SELECT max(\"%w\") FROM \"%w\"), 0) + 1"
        " ELSE new.\"%w\" END",
        key, key, index->table_name, key);
  else
    sqlite3_str_appendf(sql, "new.\"%w\"", key);
}

/* The test ignores the column's collation, and tells 1 from 1.0. NULL counts as changed, because
 * that is how a column reads when an authorizer hides it. */
static void append_change_test(sqlite3_str *sql, const char *column) {
  sqlite3_str_appendf(sql,
                      " WHEN (old.\"%w\" = new.\"%w\" COLLATE BINARY) IS NOT 1"
                      " OR typeof(old.\"%w\") <> typeof(new.\"%w\") THEN 1",
                      column, column, column, column);
}

/* An update counts if it changes the key or an indexed column. A row whose key is NULL is never
 * noted, since every search reads those. */
static void append_event(sqlite3_str *sql, const kmp_index *index, bool is_update) {
  const char *key = index->table.key;
  /* UPDATE OF never sees a generated column, and a BEFORE trigger may see a wrong value of one. */
  if (!is_update || index->table.has_generated_column) {
    sqlite3_str_appendf(sql, "%s ON \"%w\" WHEN new.\"%w\" IS NOT NULL",
                        is_update ? "UPDATE" : "INSERT", index->table_name, key);
    return;
  }
  sqlite3_str_appendf(sql, "UPDATE OF rowid, _rowid_, oid, \"%w\"", key);
  for (size_t i = 0; i < index->column_count; i++)
    sqlite3_str_appendf(sql, ", \"%w\"", index->columns[i]);
  sqlite3_str_appendf(sql, " ON \"%w\" WHEN CASE WHEN new.\"%w\" IS NULL THEN 0", index->table_name,
                      key);
  append_change_test(sql, key);
  for (size_t i = 0; i < index->column_count; i++)
    append_change_test(sql, index->columns[i]);
  sqlite3_str_appendall(sql, " END");
}

/* The conflict clause of the user's statement would override OR IGNORE, but not ON CONFLICT. */
static void append_note(sqlite3_str *sql, const kmp_index *index, bool is_before_insert) {
  kmp_append_sql(sql, index,
                 " INSERT INTO \"{name}_pending2\"(rowid, key, size)"
                 " VALUES (" KMP_NEW_ROWID("\"{name}_pending2\"") ", ");
  append_new_key(sql, index, is_before_insert);
  sqlite3_str_appendall(sql, ", ");
  append_row_size(sql, index);
  sqlite3_str_appendall(sql, ") ON CONFLICT DO NOTHING;");
}

/* This calls a function, because a trigger that named the virtual table would keep programs without
 * kmp from altering any table. */
static void append_call(sqlite3_str *sql, const kmp_index *index, bool is_before_insert) {
  sqlite3_str_appendf(sql, " SELECT kmp_index_written(%Q, ", index->name);
  append_new_key(sql, index, is_before_insert);
  sqlite3_str_appendall(sql, ", ");
  if (is_before_insert)
    sqlite3_str_appendall(sql, "0");
  else
    append_row_size(sql, index);
  sqlite3_str_appendall(sql, ");");
}

void kmp_append_trigger(sqlite3_str *sql, const kmp_index *index, bool is_before, bool is_update) {
  KMP_ASSERT(index->table.key && index->column_count > 0);
  bool is_before_insert = is_before && !is_update;
  sqlite3_str_appendall(sql, is_before ? " BEFORE " : " AFTER ");
  append_event(sql, index, is_update);
  sqlite3_str_appendall(sql, " BEGIN");
  /* An insert that is ignored reaches no AFTER trigger, so without this call its notes would pile
   * up. The call comes first, or it could clear the note of a row that is not yet written. */
  if (is_before_insert && !index->is_manual)
    append_call(sql, index, true);
  append_note(sql, index, is_before_insert);
  if (!is_before && !index->is_manual)
    append_call(sql, index, false);
  sqlite3_str_appendall(sql, " END");
}
