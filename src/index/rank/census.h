/* Counts the rows that have each group of a query, for the searches that know their table. */
#ifndef KMP_INDEX_CENSUS_H
#define KMP_INDEX_CENSUS_H

#include "index/vtab/search.h"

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

#endif
