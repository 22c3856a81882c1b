/* Helpers for the SQL that an index runs.
 *
 * That SQL is written as templates. The user's names reach it only through these placeholders,
 * which quote them. For USING kmp_index(notes, title, body), named i, they stand for:
 *
 *   {schema}      "main"                  {table}       "main"."notes" AS t
 *   {name}        i, for use in quotes    {key}         t."id"
 *   {table_name}  "notes"                 {sorted_key}  t."id", with COLLATE where that is needed
 *   {collation}   "BINARY"                {columns}     t."title", t."body"
 *   {rowid}       t.rowid, or NULL if the table has none or it is the key
 *   {by_key}      INDEXED BY the index of the key, if that is apart from the table
 *   {copies}      in UTF-16, a comma and {columns} again; otherwise nothing
 *   {config}, {segments}, {chunks}, {pending}, {rowids}   the index's tables, with their schema
 *
 * Once the job has failed, the functions here run nothing more. So a caller may make several calls
 * and test the job only after the last. */
#ifndef KMP_INDEX_SQL_H
#define KMP_INDEX_SQL_H

#include "index/index.h"

/* The rowid for a new row of one of the index's tables. sqldiff identifies their rows by rowid. The
 * random gap keeps the rows in a patch from colliding with those that the triggers add while the
 * patch is applied, and the rows are still appended in order. */
#define KMP_NEW_ROWID(table)                                                                       \
  "ifnull((SELECT max(rowid) FROM " table "), 0) + 1 + (random() & 1048575)"

/* Appends a template with its placeholders filled in. */
KMP_PRIVATE void kmp_append_sql(sqlite3_str *sql, const kmp_index *index, const char *template);

/* These two return a statement for sqlite3_finalize, or NULL. The second frees `sql`, which is from
 * sqlite3_mprintf and may be NULL. */
KMP_PRIVATE sqlite3_stmt *kmp_prepare(kmp_job *job, const kmp_index *index, const char *template);
KMP_PRIVATE sqlite3_stmt *kmp_prepare_text(kmp_job *job, sqlite3 *db, char *sql);

/* The text must last until the statement has run. */
KMP_PRIVATE bool kmp_bind_text(kmp_job *job, sqlite3_stmt *statement, int parameter,
                               const char *text);

/* Steps a statement, and is true if that gives a row. */
KMP_PRIVATE bool kmp_step(kmp_job *job, sqlite3_stmt *statement);
/* Steps a statement to its end, and finalizes it. */
KMP_PRIVATE bool kmp_run(kmp_job *job, sqlite3_stmt *statement);
/* Takes the code that a function of SQLite has returned, and fails the job unless it is OK. */
KMP_PRIVATE bool kmp_succeeds(kmp_job *job, sqlite3 *db, int code);

/* These two read a column of the current row. NULL is read as empty. */
KMP_PRIVATE const char *kmp_column_text(kmp_job *job, sqlite3_stmt *statement, int column);
KMP_PRIVATE kmp_bytes kmp_column_bytes(kmp_job *job, sqlite3_stmt *statement, int column);

/* For a row that has the key and then the indexed columns: their bytes, and a few for the row. */
KMP_PRIVATE size_t kmp_size_of_row(const kmp_index *index, sqlite3_stmt *row);

/* These three return a text for sqlite3_free. Without memory they fail the job and return NULL. */
KMP_PRIVATE char *kmp_format(kmp_job *job, const char *format, ...);
KMP_PRIVATE char *kmp_copy_text(kmp_job *job, const char *text);
KMP_PRIVATE char *kmp_finish_text(kmp_job *job, sqlite3_str *text);

/* The next statement that writes and is running, or NULL. With NULL for `after`, it is the first.
 */
KMP_PRIVATE sqlite3_stmt *kmp_next_writer(sqlite3 *db, sqlite3_stmt *after);

/* Fails the job with SQLITE_CORRUPT_VTAB, and a message that names the cure. */
KMP_PRIVATE bool kmp_refuse_damage(kmp_job *job, const kmp_index *index, const char *what);
/* If the job has failed with this code of SQLite's, this forgets the failure and is true. */
KMP_PRIVATE bool kmp_recover_from(kmp_job *job, int code);

#endif
