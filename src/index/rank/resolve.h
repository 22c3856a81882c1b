/* Turns what was typed under `smart` or `question` into kmp_terms, by the statistics of the table.
 */
#ifndef KMP_INDEX_RESOLVE_H
#define KMP_INDEX_RESOLVE_H

#include "index/vtab/search.h"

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
