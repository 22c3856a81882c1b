/* What a search asks of a row: its pattern and options. This is the index's only use of the
 * matcher, so a row is judged exactly as kmp_contains would judge its columns. */
#ifndef KMP_INDEX_CONDITION_H
#define KMP_INDEX_CONDITION_H

#include "cache/loan.h"
#include "index/index.h"
#include "query/score.h"

/* It points into itself, so it cannot be copied. */
typedef struct {
  const kmp_index *index;
  kmp_function function; /* the module's, but it takes a list if the options say so */
  kmp_binding binding;
  kmp_loan loan;
  kmp_search search; /* without a pattern, every row matches */
  kmp_weights weights;
  kmp_buffer column_weights; /* it holds those of `weights` */
  kmp_buffer texts;          /* room for a kmp_text for each indexed column */
} kmp_condition;

/* Starts `job` too, which then serves all the searches of one cursor. */
KMP_PRIVATE void kmp_open_condition(kmp_condition *condition, kmp_job *job, const kmp_index *index);
KMP_PRIVATE void kmp_close_condition(kmp_condition *condition);

/* Takes a search's arguments, each of which is NULL if it was left out. It is false if no row can
 * match, because one of them is SQL's NULL, or if the job has failed. Under `smart` and `question`
 * it leaves the pattern to kmp_resolve_terms. */
KMP_PRIVATE bool kmp_set_condition(kmp_condition *condition, sqlite3_value *pattern,
                                   sqlite3_value *options);

/* Makes a pattern the condition's own, and takes over the reference to it. It may be NULL. */
KMP_PRIVATE void kmp_replace_pattern(kmp_condition *condition, kmp_pattern *pattern);

/* Gives the condition the weights of the columns, from the text of its options. */
KMP_PRIVATE bool kmp_read_column_weights(kmp_condition *condition, kmp_bytes options);

KMP_INLINE kmp_column_names kmp_columns_of(const kmp_index *index) {
  return (kmp_column_names){index->columns, index->column_count};
}

/* For these three, `row` has the key and then the indexed columns. The first reads those columns
 * into `texts`, with NULL as empty, and is false if all are NULL. Only a query gives a score.
 * Unless `is_match` is NULL, it is told whether the row matches. */
KMP_PRIVATE bool kmp_read_row_texts(kmp_condition *condition, sqlite3_stmt *row);
KMP_PRIVATE bool kmp_row_matches(kmp_condition *condition, sqlite3_stmt *row);
KMP_PRIVATE double kmp_score_row(kmp_condition *condition, sqlite3_stmt *row, bool *is_match);

#endif
