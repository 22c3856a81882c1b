/* The stage of `fuzzy`. It stands between the pattern that finds a query's terms and the query:
 *
 *   string or list -> edges -> fuzzy -> query
 *
 * It lengthens each match that reaches it to the end of its word. It also looks at each word of the
 * text, and adds the matches that the rules in fuzzy/ forgive. Such a match names its very term,
 * not the first of those that fold alike. */
#ifndef KMP_SEARCH_FUZZY_H
#define KMP_SEARCH_FUZZY_H

#include "search/query.h"

#define KMP_EVERY_TERM UINT32_MAX

/* Returns a pattern without a plan, or NULL on failure. It forgives one term of the query, or with
 * KMP_EVERY_TERM all. It takes a reference to `terms`, which finds the same ones as they were
 * typed. The query must outlast it. */
KMP_PRIVATE kmp_pattern *kmp_new_fuzzy_pattern(kmp_job *job, const kmp_query_pattern *query,
                                               uint32_t term, kmp_pattern *terms);

#endif
