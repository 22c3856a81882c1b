/* The consumers of the match stream that answer with a number.
 *
 * Each begins by asking for the first candidate. That part is inline, since it settles
 * most rows. */
#ifndef KMP_RESULTS_FIND_H
#define KMP_RESULTS_FIND_H

#include "search/planner.h"

/* Counts up to `most` matches of a stream that is opened at `from`. */
KMP_PRIVATE uint64_t kmp_count_from(const kmp_search *search, kmp_sweep sweep, size_t from,
                                    uint64_t most);

/* The empty string is found at every position, although a stream yields no empty match. */
KMP_INLINE bool kmp_is_empty_string(const kmp_pattern *pattern) {
  return pattern->longest == 0 && kmp_is_string(pattern);
}

KMP_INLINE bool kmp_has_match(const kmp_search *search) {
  kmp_candidate first = kmp_first_candidate(search);
  if (first.start == KMP_NOWHERE)
    return kmp_is_empty_string(search->pattern);
  return first.is_match || kmp_count_from(search, KMP_EACH_START, first.start, 1) > 0;
}

KMP_INLINE uint64_t kmp_count_matches(const kmp_search *search) {
  kmp_sweep sweep = search->options & KMP_OVERLAP ? KMP_EVERY_MATCH : KMP_DISJOINT;
  const kmp_plan *plan = search->pattern->plan;
  uint64_t count = 0;
  if (!search->pattern->inner && plan->count && !kmp_tests_edges(search) &&
      plan->count(search, sweep, &count))
    return count;
  size_t from = kmp_first_candidate(search).start;
  return from == KMP_NOWHERE ? 0 : kmp_count_from(search, sweep, from, UINT64_MAX);
}

KMP_INLINE uint64_t kmp_position_at(const kmp_search *search, size_t offset) {
  return kmp_count_units(search->job->kernel, search->text, 0, offset) + UINT64_C(1);
}

/* The part of kmp_find_position that needs a stream. */
KMP_PRIVATE uint64_t kmp_find_nth(const kmp_search *search, size_t first_candidate, int64_t start,
                                  uint64_t nth);

/* The position of the nth start from position `start` on. If `start` is negative, it counts from
 * the end, and the search goes backward. Positions count units from 1, and 0 means that there is
 * none. */
KMP_INLINE uint64_t kmp_find_position(const kmp_search *search, int64_t start, uint64_t nth) {
  kmp_candidate first = kmp_first_candidate(search);
  if (start == 0 || (first.start == KMP_NOWHERE && !kmp_is_empty_string(search->pattern)))
    return 0;
  return first.is_match && start == 1 && nth == 1 ? kmp_position_at(search, first.start)
                                                  : kmp_find_nth(search, first.start, start, nth);
}

/* Whether each keyword of a list occurs in one of the texts, which replace the search's own. */
KMP_PRIVATE bool kmp_has_all(const kmp_search *search, const kmp_text *texts, size_t count);

#endif
