/* Turns arguments into sets, and sets into patterns. */
#ifndef KMP_CACHE_SET_PATTERNS_H
#define KMP_CACHE_SET_PATTERNS_H

#include "cache/set.h"

/* Returns a new reference to a set of argument `index`, which is a list in any form, or NULL on
 * failure. An error calls the argument `name`. */
KMP_PRIVATE kmp_set *kmp_argument_as_set(kmp_job *job, sqlite3_context *context,
                                         sqlite3_value **argv, int index, const char *name);

/* Returns a new reference to the set's pattern of this variant, or NULL on failure. It is compiled
 * only once, and the set keeps it. `context` is NULL for a table function. */
KMP_PRIVATE kmp_pattern *kmp_pattern_of_set(kmp_job *job, sqlite3_context *context, kmp_set *set,
                                            unsigned variant);

/* Fails the job. A NULL list may be a pointer that was lost on its way, and a word filter must not
 * go on without its list. */
KMP_PRIVATE bool kmp_refuse_null_list(kmp_job *job, const char *name);

#endif
