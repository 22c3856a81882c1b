/* Tests a text against a pattern of LIKE. */
#ifndef KMP_RESULTS_LIKE_H
#define KMP_RESULTS_LIKE_H

#include "results/like_pattern.h"

/* As for SQLite's own LIKE, the text ends at its first NUL, if it has one. */
KMP_PRIVATE bool kmp_is_like(kmp_job *job, const kmp_like_pattern *like, kmp_bytes text);

#endif
