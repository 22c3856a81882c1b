/* A search yields the rows of the table that match, in the order of its key if that is asked for.
 * It works lazily, one segment at a time, so the first rows come without the rest being read. */
#ifndef KMP_INDEX_SEARCH_H
#define KMP_INDEX_SEARCH_H

#include "index/vtab/candidates.h"

/* It points into itself, so it cannot be copied. */
typedef struct {
  kmp_job job;
  kmp_index *index;
  kmp_condition condition;
  bool is_ordered, is_descending;
  /* The keys that are left to search. An end that is empty is open. */
  kmp_buffer low, high;
  bool includes_high;

  bool has_segments_left;
  bool has_null_keys_left; /* no segment covers those, and they sort first */
  bool takes_snapshot;
  bool may_scan_by_rowid; /* that is quicker than by key, and nothing has ruled it out yet */
  bool has_paused; /* it has given a row since the last survey, so other statements may have run */
  kmp_candidates candidates;
  bool has_segment;   /* the candidates are those of the current segment */
  size_t ranges_left; /* among the candidates */

  kmp_statement rows; /* at the current row, with the columns of FOUND_ROWS in statements.c */
} kmp_index_search;

KMP_PRIVATE void kmp_open_index_search(kmp_index_search *search, kmp_index *index);
KMP_PRIVATE void kmp_close_index_search(kmp_index_search *search);

/* Whether a search can rely on the segments. The index must have been surveyed. */
KMP_PRIVATE bool kmp_may_use_segments(const kmp_index *index);

/* Starts a search. The index must have been surveyed, and the condition, the order, `low` and
 * `high` must have been set. Both ends are included. */
KMP_PRIVATE bool kmp_start_index_search(kmp_index_search *search);

/* Moves to the next row that matches. It is false at the end, or if the job has failed. */
KMP_PRIVATE bool kmp_next_index_row(kmp_index_search *search);

#endif
