/* A filter is a search's needs (results/needs.h) in the terms of a segment's words. It has three
 * levels:
 *
 *   - A block must pass every *set*.
 *   - It passes a set if it may meet any of the set's *needs*.
 *   - It may meet a need if it may hold each of the need's *pieces* (lookup.h).
 *
 * So the query `hot "green tea" OR coffee` has two sets, and the phrase has two pieces. Leaving a
 * set or a piece out only lets more blocks pass, so it is always safe. */
#ifndef KMP_INDEX_FILTER_H
#define KMP_INDEX_FILTER_H

#include "index/vtab/lookup.h"
#include "search/stream.h"

/* All zero is a filter that every block passes. */
typedef struct {
  kmp_buffer sets, needs, pieces; /* filter.c has the type of the first */
  kmp_buffer blocks, scratch;     /* for testing a segment */
  kmp_symbol_memo memo;
} kmp_filter;

/* Makes the filter pass at least the blocks that have a row which the search matches. */
KMP_PRIVATE bool kmp_fill_filter(kmp_filter *filter, const kmp_search *search);
KMP_PRIVATE void kmp_free_filter(kmp_filter *filter);

KMP_INLINE bool kmp_may_rule_out(const kmp_filter *filter) {
  return filter->sets.size > 0;
}

/* Clears the bits in `blocks` of those of the segment's blocks that fail the filter. */
KMP_PRIVATE bool kmp_apply_filter(kmp_job *job, kmp_index *index, kmp_segment *segment,
                                  kmp_filter *filter, uint64_t *blocks);

#endif
