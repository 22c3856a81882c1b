/* The stage of `fuzzy`. It stands between the pattern that finds a query's terms and the query:
 *
 *   string or list -> edges -> fuzzy -> query
 *
 * It lengthens each match that reaches it to the end of its word. It also looks at each word of the
 * text, and adds the matches that the rules in fuzzy/ forgive. Such a match names its very term,
 * not the first of those that fold alike. */
#ifndef KMP_SEARCH_FUZZY_H
#define KMP_SEARCH_FUZZY_H

#include "fuzzy/targets.h"
#include "search/stream.h"

/* Returns a pattern without a plan, or NULL on failure. It takes a reference to `terms`, which
 * finds the query's terms. The query and its targets must outlast it. */
KMP_PRIVATE kmp_pattern *kmp_new_fuzzy_pattern(kmp_job *job, const kmp_query *query,
                                               kmp_bytes targets, kmp_pattern *terms);

#endif
