/* What a search asks of a row: its pattern and options. This is the index's only use of the
 * matcher, so a row is judged exactly as kmp_contains would judge its columns. */
#ifndef KMP_INDEX_CONDITION_H
#define KMP_INDEX_CONDITION_H

#include "cache/loan.h"
#include "index/index.h"

/* It points into itself, so it cannot be copied. */
typedef struct {
  const kmp_index *index;
  kmp_function function; /* the module's, but it takes a list if the options say so */
  kmp_binding binding;
  kmp_loan loan;
  kmp_search search; /* without a pattern, every row matches */
  kmp_buffer texts;  /* room for a kmp_text for each indexed column */
} kmp_condition;

/* Starts `job` too, which then serves all the searches of one cursor. */
KMP_PRIVATE void kmp_open_condition(kmp_condition *condition, kmp_job *job, const kmp_index *index);
KMP_PRIVATE void kmp_close_condition(kmp_condition *condition);

/* Takes a search's arguments, each of which is NULL if it was left out. It is false if no row can
 * match, because one of them is SQL's NULL, or if the job has failed. */
KMP_PRIVATE bool kmp_set_condition(kmp_condition *condition, sqlite3_value *pattern,
                                   sqlite3_value *options);

/* For these two, `row` has the key and then the indexed columns. Only a query gives a score. */
KMP_PRIVATE bool kmp_row_matches(kmp_condition *condition, sqlite3_stmt *row);
KMP_PRIVATE double kmp_score_row(kmp_condition *condition, sqlite3_stmt *row);

#endif
