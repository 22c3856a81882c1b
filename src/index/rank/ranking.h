/* The best rows first, and the searches that know their table.
 *
 * A *ranking* gives a search's rows in the order of their scores, without reading most of them. The
 * lists give an upper bound for each block, and the matcher gives the score of each row that is
 * read. Blocks are read in the order of their bounds, and a row is given once no unread block can
 * come before it. So the order is exactly that of sorting all hits.
 *
 * It works in *rounds*. Each begins afresh, with a shortlist of the best blocks (shortlist.h), and
 * ends where that list no longer settles the order. The next round then has a longer list, or also
 * looks for worse flaws, which take much longer to look up. Most searches need one round. One
 * that has read much of the table ends with a round that reads all hits. */
#ifndef KMP_INDEX_RANKING_H
#define KMP_INDEX_RANKING_H

#include "index/vtab/search.h"

typedef struct kmp_ranking kmp_ranking;

/* Starts to rank a search that is set up as for kmp_start_index_search. `ranking` is allocated if
 * it is NULL, and can serve that search again. */
KMP_PRIVATE bool kmp_start_ranking(kmp_ranking **ranking, kmp_index_search *search);

/* Moves the search's `rows` to the next row. It is false at the end, or if the job has failed. */
KMP_PRIVATE bool kmp_next_ranked_row(kmp_ranking *ranking);
KMP_PRIVATE double kmp_ranked_score(const kmp_ranking *ranking);

/* It does nothing with NULL. */
KMP_PRIVATE void kmp_free_ranking(kmp_ranking *ranking);

/* Is told of a row, which has the key and then the indexed columns. */
typedef void kmp_row_visitor(void *context, sqlite3_stmt *row);

/* Visits the rows that the segments may not describe: those that are pending or have a NULL key. */
KMP_PRIVATE bool kmp_visit_unindexed_rows(kmp_job *job, kmp_index *index, kmp_row_visitor *visit,
                                          void *context);

/* A census counts the rows of the whole table that have each group of a query. It counts a block as
 * one row, may count deleted ones, and estimates large counts. */
typedef struct {
  uint64_t rows, sum_of_lengths;
  kmp_buffer counts; /* for each group, KMP_FITS of uint64_t: the rows that have each fit */
} kmp_census;

/* Takes a census for the pattern of the search's condition, without matches that have a worse flaw.
 */
KMP_PRIVATE bool kmp_take_census(kmp_census *census, kmp_index_search *search, kmp_flaw worst_flaw);

KMP_INLINE uint64_t *kmp_rows_with(const kmp_census *census, size_t group) {
  return (uint64_t *)census->counts.data + group * KMP_FITS;
}

/* What the table's statistics have made of what was typed under `smart` or `question`. A cursor
 * keeps it, since a join or a correlated subquery may start the same search for each of its rows.
 * All zero is none. */
typedef struct {
  kmp_buffer typed;
  kmp_pattern *pattern; /* its source is the value of kmp_terms */
  kmp_buffer group_weights;
  double total, mean_length; /* as in kmp_weights */
  bool may_forgive_more;     /* it is not yet known whether the table has a row with these terms */
  int changes;               /* sqlite3_total_changes when it was made */
} kmp_resolution;

enum { KMP_KEPT_RESOLUTIONS = 4 };

/* Gives the search's condition its pattern and the weights of its groups. `resolution` is an array
 * of KMP_KEPT_RESOLUTIONS, whose first then has them. They are worked out unless one already has.
 * It is false for NULL, or if the job has failed. */
KMP_PRIVATE bool kmp_resolve_terms(kmp_resolution *resolution, kmp_index_search *search,
                                   sqlite3_value *typed);

/* This is for a search that has found no row. Under `smart`, if no row of the whole table has the
 * terms, it forgives them all typos and is true, and the search must start again. It changes the
 * search's keys and order. `was_whole` says that no keys were left out. */
KMP_PRIVATE bool kmp_forgive_more(kmp_resolution *resolution, kmp_index_search *search,
                                  bool was_whole);

KMP_PRIVATE void kmp_free_resolution(kmp_resolution *resolution);

#endif
