/* Deletes matches until none is left, also those that deleting creates. */
#ifndef KMP_RESULTS_CENSOR_H
#define KMP_RESULTS_CENSOR_H

#include "search/stream.h"

/* It answers as kmp_rewrite does. A list must have been compiled for a censor. */
KMP_PRIVATE bool kmp_censor_text(const kmp_search *search, kmp_buffer *result);

#endif
