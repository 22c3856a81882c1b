/* How well a row answers a query. */
#ifndef KMP_QUERY_SCORE_H
#define KMP_QUERY_SCORE_H

#include "search/stream.h"

/* The value of kmp_score, from 0 to 1. The texts take the place of the search's own, and an earlier
 * one weighs more than a later one. */
KMP_PRIVATE double kmp_score_texts(const kmp_search *search, const kmp_text *texts, size_t count);

#endif
