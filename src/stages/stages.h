/* The stages of a word filter. Each wraps a string or a list in a pattern of another kind. A
 * pattern that is returned has one reference, and is NULL on failure. */
#ifndef KMP_STAGES_STAGES_H
#define KMP_STAGES_STAGES_H

#include "search/stream.h"

/* Takes over the reference to a new string or list, which may be NULL after a failure. If it was
 * compiled for `disguised`, the result also has its matches in disguise. Otherwise it is the same
 * pattern. */
KMP_PRIVATE kmp_pattern *kmp_with_disguises(kmp_job *job, kmp_pattern *written);

/* Finds the forms of a string's or a list's keywords, as they are written. */
KMP_PRIVATE kmp_pattern *kmp_with_keyword_forms(kmp_job *job, kmp_pattern *listed);
/* The forms of such a pattern. It is NULL for any other. */
KMP_PRIVATE const kmp_keyword_forms *kmp_keyword_forms_of(const kmp_pattern *pattern);

/* The matches of `base` that do not lie inside a match of `allowed`. Both are lists, and either may
 * have exceptions itself. */
KMP_PRIVATE kmp_pattern *kmp_add_exceptions(kmp_job *job, kmp_pattern *base, kmp_pattern *allowed);

#endif
