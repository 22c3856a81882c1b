/* Finds the ranges of keys that a search must read in one segment. They are the blocks that pass
 * the filter, and those that hold a pending row that matches. */
#ifndef KMP_INDEX_CANDIDATES_H
#define KMP_INDEX_CANDIDATES_H

#include "base/buffer.h"
#include "index/vtab/condition.h"
#include "index/vtab/filter.h"

/* All zero, but for the first three members, is ready for use. */
typedef struct {
  kmp_job *job;
  kmp_index *index;
  kmp_condition *condition;
  kmp_filter filter;
  kmp_segment segment;
  kmp_buffer found; /* a bit for each of its blocks */
  kmp_buffer key;

  /* The result. It is complete, so writes to the index while it is being read hide no row. */
  kmp_strings ends;               /* the low and the high end of each range, in the order of keys */
  bool includes_last_high;        /* the last range includes its high end */
  bool reaches_low, reaches_high; /* no other segment has wanted keys on that side */
} kmp_candidates;

/* Reads the first segment that has keys in `wanted`, or the last if `is_descending`. */
KMP_PRIVATE bool kmp_find_candidates(kmp_candidates *candidates, kmp_range wanted,
                                     bool is_descending);

KMP_INLINE size_t kmp_count_candidate_ranges(const kmp_candidates *candidates) {
  return kmp_strings_count(&candidates->ends) / 2;
}

KMP_INLINE kmp_range kmp_candidate_range(const kmp_candidates *candidates, size_t number) {
  KMP_ASSERT(number < kmp_count_candidate_ranges(candidates));
  bool is_last = number + 1 == kmp_count_candidate_ranges(candidates);
  return (kmp_range){kmp_string_at(&candidates->ends, 2 * number),
                     kmp_string_at(&candidates->ends, 2 * number + 1),
                     .includes_high = is_last && candidates->includes_last_high};
}

KMP_PRIVATE void kmp_free_candidates(kmp_candidates *candidates);

#endif
