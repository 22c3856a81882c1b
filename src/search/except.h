/* A list with exceptions: the value of kmp_except as a pattern. */
#ifndef KMP_SEARCH_EXCEPT_H
#define KMP_SEARCH_EXCEPT_H

#include "search/stream.h"

/* Returns a new pattern, or NULL on failure. It has the matches of `base` that do not
 * lie inside a match of `allowed`. Both are lists, and either may have exceptions itself. */
KMP_PRIVATE kmp_pattern *kmp_new_except_pattern(kmp_job *job, kmp_pattern *base,
                                                kmp_pattern *allowed);

#endif
