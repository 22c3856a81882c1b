/* A filter says which bits a block must have if one of its rows is to match. It has three levels:
 *
 *   - The block must pass every *group*.
 *   - It passes a group if it may hold any of the group's *strings*.
 *   - It may hold a string if, for each *run* of the string, one signature has all the bits.
 *
 * So `hot tea OR coffee` has two groups. A run has at most KMP_WHOLE_RUN symbols, and most strings
 * are one run. Leaving a group or a run out only lets more blocks pass, so it is always safe. */
#ifndef KMP_INDEX_FILTER_H
#define KMP_INDEX_FILTER_H

#include "index/stored/segment.h"

/* All zero is a filter that every block passes. */
typedef struct {
  kmp_buffer strings, runs; /* filter.c has their types */
  bool is_full;             /* it takes no more strings */
  kmp_symbol_memo memo;
} kmp_filter;

KMP_PRIVATE void kmp_clear_filter(kmp_filter *filter);
KMP_PRIVATE void kmp_free_filter(kmp_filter *filter);

KMP_INLINE bool kmp_may_rule_out(const kmp_filter *filter) {
  return filter->runs.size > 0;
}

/* Adds a string that will be searched for with these options. It begins a new group, or if it
 * `is_alternative` joins the last one. */
KMP_PRIVATE bool kmp_add_to_filter(kmp_job *job, kmp_filter *filter, kmp_bytes string,
                                   unsigned options, bool is_alternative);

/* Takes those of the segment's blocks that fail the filter out of `blocks`. */
KMP_PRIVATE bool kmp_apply_filter(kmp_job *job, kmp_index *index, kmp_segment *segment,
                                  const kmp_filter *filter, kmp_slice_bits *blocks);

#endif
