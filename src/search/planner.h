/* Compiles strings and lists, and chooses their plans. This is the only place where a plan is
 * chosen. */
#ifndef KMP_SEARCH_PLANNER_H
#define KMP_SEARCH_PLANNER_H

#include "search/plain.h"

/* These two return a pattern with one reference, or NULL on failure. */
KMP_PRIVATE kmp_pattern *kmp_compile_string(kmp_job *job, kmp_bytes source, unsigned variant);
/* `source` is the JSON that the list was read from, or empty. */
KMP_PRIVATE kmp_pattern *kmp_compile_list(kmp_job *job, kmp_bytes source, kmp_list *list,
                                          unsigned variant);

KMP_INLINE const kmp_plan *kmp_plain_plan_for(size_t size) {
  return size <= KMP_HEAD ? &kmp_short_plain_plan : &kmp_long_plain_plan;
}

/* Makes a quick pattern in `room`: a plain string, not empty, that is used for one call and is not
 * compiled. See kmp_set_quick_plain_pattern for what the caller must do afterwards. */
KMP_INLINE kmp_pattern *kmp_quick_pattern(kmp_plain_pattern *room, kmp_bytes source) {
  kmp_pattern *pattern = kmp_set_quick_plain_pattern(room, source);
  pattern->plan = kmp_plain_plan_for(source.size);
  return pattern;
}

/* Counts a text that the pattern is about to search, and gives it a quicker plan once that
 * is due. */
KMP_PRIVATE void kmp_replan(kmp_pattern *pattern, size_t text_size);

/* The two parts of kmp_first_candidate: for a pattern that has a plan, and for any other. */
KMP_INLINE kmp_candidate kmp_first_planned_candidate(const kmp_search *search,
                                                     kmp_pattern *pattern) {
  if (KMP_UNLIKELY(pattern->bytes_to_replan > 0))
    kmp_replan(pattern, search->text.data.size);
  /* A longer text goes straight to a stream, because only that can be interrupted. */
  if (KMP_UNLIKELY(search->text.data.size > KMP_SLICE))
    return pattern->longest > 0 ? KMP_ANY_CANDIDATE : KMP_NO_CANDIDATE;
  return pattern->plan->first_candidate(search, pattern);
}

KMP_PRIVATE kmp_candidate kmp_first_staged_candidate(const kmp_search *search,
                                                     kmp_pattern *pattern);

/* Answers "may this text match?", more quickly than a stream could. Most rows of a table have no
 * match, so every consumer asks this first, and opens a stream only from the candidate on. */
KMP_INLINE kmp_candidate kmp_first_candidate(const kmp_search *search) {
  if (KMP_UNLIKELY(search->pattern->inner))
    return kmp_first_staged_candidate(search, search->pattern);
  kmp_candidate first = kmp_first_planned_candidate(search, search->pattern);
  first.is_match = first.is_match && !kmp_tests_edges(search);
  return first;
}

#endif
