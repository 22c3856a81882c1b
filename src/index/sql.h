/* The SQL that an index runs. Names reach it only through templates, which quote them:
 *
 *   $S  the schema           $T  the table, as t      $K  t's key       $O  the same, as it sorts
 *   $C  t's indexed columns  $L  the key's collation  $R  t's rowid
 *   $D  in UTF-16, the columns again, as copies that matching does not convert
 *   $N  the table's name
 *   @word  the index's own table of that suffix     #word  the same, without the schema
 */
#ifndef KMP_INDEX_SQL_H
#define KMP_INDEX_SQL_H

#include "index/index.h"

typedef enum {
  /* Rows of the table in a range of keys. Add to this any of the KMP_ROWS_ flags. */
  KMP_SQL_ROWS,
  KMP_SQL_NULL_ROWS = 32,
  KMP_SQL_KEYED_ROWS, /* add FROM and BELOW */
  KMP_SQL_PENDING_ROWS = KMP_SQL_KEYED_ROWS + 4,
  KMP_SQL_PENDING_KEYS = KMP_SQL_PENDING_ROWS + 4,
  KMP_SQL_PENDING_WEIGHT = KMP_SQL_PENDING_KEYS + 4,
  KMP_SQL_CLEAR_PENDING = KMP_SQL_PENDING_WEIGHT + 4,
  KMP_SQL_COMPARE = KMP_SQL_CLEAR_PENDING + 4,
  KMP_SQL_CONFIG,
  KMP_SQL_SET_CONFIG,
  KMP_SQL_FIRST_SEGMENT,
  KMP_SQL_LAST_SEGMENT,
  KMP_SQL_SEGMENT_AT,
  KMP_SQL_SEGMENT_BELOW,
  KMP_SQL_SLICES
} kmp_sql_kind;

enum {
  KMP_ROWS_FROM = 1,    /* ?1 on */
  KMP_ROWS_BELOW = 2,   /* ?2 */
  KMP_ROWS_THROUGH = 4, /* with BELOW: ?2 itself too */
  KMP_ROWS_DESCENDING = 8,
  KMP_ROWS_SNAPSHOT = 16 /* all read before the first is given */
};

/* A statement in use. All zero is none, and every function here does nothing once the job has
 * failed. */
typedef struct {
  sqlite3_stmt *statement;
  unsigned kind, generation;
} kmp_statement;

KMP_PRIVATE kmp_statement kmp_take_query(kmp_job *job, kmp_index *index, unsigned kind);
KMP_PRIVATE void kmp_give_back(kmp_index *index, kmp_statement *query);
KMP_PRIVATE void kmp_forget_queries(kmp_index *index);

/* For sqlite3_free, or NULL on failure. */
KMP_PRIVATE char *kmp_expand(kmp_job *job, const kmp_index *index, const char *template);
/* For sqlite3_finalize. */
KMP_PRIVATE sqlite3_stmt *kmp_prepare(kmp_job *job, const kmp_index *index, const char *template);
/* Takes over `sql`, from sqlite3_mprintf. */
KMP_PRIVATE sqlite3_stmt *kmp_prepare_text(kmp_job *job, sqlite3 *db, char *sql);
/* True if there is a row. */
KMP_PRIVATE bool kmp_step(kmp_job *job, sqlite3_stmt *statement);
/* Steps a statement to its end, and finalizes it. */
KMP_PRIVATE bool kmp_run(kmp_job *job, sqlite3_stmt *statement);
/* Takes what one of SQLite's functions has returned. */
KMP_PRIVATE bool kmp_succeeds(kmp_job *job, sqlite3 *db, int code);

/* A column of the current row. NULL is empty. */
KMP_PRIVATE const char *kmp_column_text(kmp_job *job, sqlite3_stmt *statement, int column);
KMP_PRIVATE kmp_bytes kmp_column_bytes(kmp_job *job, sqlite3_stmt *statement, int column);

/* Returns `text`, which is from sqlite3_mprintf, and fails the job if that is NULL. */
KMP_PRIVATE char *kmp_made(kmp_job *job, char *text);
KMP_PRIVATE char *kmp_finish_text(kmp_job *job, sqlite3_str *text);

/* Whether a statement that writes is running on the connection. */
KMP_PRIVATE bool kmp_is_writing(sqlite3 *db);

#endif
