/* A keyword list as a pattern. */
#ifndef KMP_SEARCH_LIST_H
#define KMP_SEARCH_LIST_H

#include "search/stream.h"

KMP_EXTERN const kmp_plan kmp_plain_list_plan, kmp_folded_list_plan;

/* Returns a pattern without a plan, or NULL on failure. `source` is the JSON that the list was read
 * from, or empty. */
KMP_PRIVATE kmp_pattern *kmp_new_list_pattern(kmp_job *job, kmp_bytes source, kmp_list *list,
                                              kmp_fold fold, bool for_censor);

/* The compiled keywords of a list, or of the list inside the pattern. It is NULL if there
 * is none. */
KMP_INLINE kmp_dictionary *kmp_dictionary_of(const kmp_pattern *pattern) {
  return pattern->dictionary;
}

#endif
