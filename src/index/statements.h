/* The statements that an index runs often. They stay prepared between uses.
 *
 * A caller takes a statement and later gives it back. Two searches may be open at once, so a
 * statement that is already taken is prepared a second time. */
#ifndef KMP_INDEX_STATEMENTS_H
#define KMP_INDEX_STATEMENTS_H

#include "index/sql.h"

/* statements.c has the SQL of each. */
typedef enum {
  /* These take a range of keys. */
  KMP_SQL_ROWS,
  KMP_SQL_ROWS_DESCENDING,
  KMP_SQL_SNAPSHOT,
  KMP_SQL_SNAPSHOT_DESCENDING,
  KMP_SQL_TEXTS,
  KMP_SQL_PENDING_TEXTS,
  KMP_SQL_FIRST_PENDING_KEY,
  KMP_SQL_PENDING_WEIGHT,
  KMP_SQL_CLEAR_PENDING,
  /* These do not. */
  KMP_SQL_ROWS_BY_ROWID,
  KMP_SQL_NULL_KEY_ROWS,
  KMP_SQL_ROW_AT_ROWID,
  KMP_SQL_HAS_TEXT_KEY,
  KMP_SQL_NOTED_SIZE,
  KMP_SQL_COMPARE_KEYS,
  KMP_SQL_STORED_SQL,
  KMP_SQL_ROOT_PAGE,
  KMP_SQL_SETTINGS,
  KMP_SQL_PUT_SETTING,
  KMP_SQL_SENTINEL,
  KMP_SQL_FIRST_SEGMENT,
  KMP_SQL_LAST_SEGMENT,
  KMP_SQL_SEGMENT_AT,
  KMP_SQL_SEGMENT_BELOW,
  KMP_SQL_LAST_SEGMENT_ID,
  KMP_SQL_PUT_SEGMENT,
  KMP_SQL_DELETE_SEGMENT,
  KMP_SQL_CHUNKS,
  KMP_SQL_NEW_CHUNK_ROWID,
  KMP_SQL_PUT_CHUNK,
  KMP_SQL_DELETE_CHUNKS,
  KMP_SQL_KINDS
} kmp_sql_kind;

/* Which bounds a range of keys has. The low one is the parameter ?1, and the high one is ?2. An
 * inclusive range has its high end, or if it has no bounds, the NULL keys. */
enum { KMP_LOW = 1, KMP_HIGH = 2, KMP_INCLUSIVE = 4, KMP_BOUNDS_COUNT = 8 };

/* A statement that has been taken. It is NULL if the job has failed, and once it is given back. */
typedef struct {
  sqlite3_stmt *statement;
  unsigned slot, generation;
} kmp_statement;

KMP_PRIVATE kmp_statement kmp_take_statement(kmp_job *job, kmp_index *index, kmp_sql_kind kind);
KMP_PRIVATE kmp_statement kmp_take_bounded(kmp_job *job, kmp_index *index, kmp_sql_kind kind,
                                           unsigned bounds);
/* It does nothing with a statement that is NULL. */
KMP_PRIVATE void kmp_give_back(kmp_index *index, kmp_statement *taken);

/* Steps a statement once and gives it back. Returns its first column, or 0 if it gave no row. */
KMP_PRIVATE int64_t kmp_step_once(kmp_job *job, kmp_index *index, kmp_statement taken);

/* Finalizes the statements, for the schema has changed. Those in use go when they come back. */
KMP_PRIVATE void kmp_forget_statements(kmp_index *index);

#endif
