/* A string or a list under the option `disguised`. */
#ifndef KMP_SEARCH_DISGUISED_H
#define KMP_SEARCH_DISGUISED_H

#include "search/stream.h"

/* Returns a new pattern, or NULL on failure. It has the matches of `written`, which is the string
 * or the list as it is written, and also those in disguise. */
KMP_PRIVATE kmp_pattern *kmp_new_disguised_pattern(kmp_job *job, kmp_pattern *written);

#endif
