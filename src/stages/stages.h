/* The stages of a word filter. Each wraps a string or a list in a pattern of another kind. Both
 * functions return a pattern with one reference, or NULL on failure. */
#ifndef KMP_STAGES_STAGES_H
#define KMP_STAGES_STAGES_H

#include "search/stream.h"

/* Takes over the reference to a new string or list, which may be NULL after a failure. If it was
 * compiled for `disguised`, the result also has its matches in disguise. Otherwise it is the same
 * pattern. */
KMP_PRIVATE kmp_pattern *kmp_with_disguises(kmp_job *job, kmp_pattern *written);

/* The matches of `base` that do not lie inside a match of `allowed`. Both are lists, and either may
 * have exceptions itself. */
KMP_PRIVATE kmp_pattern *kmp_add_exceptions(kmp_job *job, kmp_pattern *base, kmp_pattern *allowed);

#endif
