/* Whether a row satisfies a query, and how well it answers one. A row is one or more texts, such as
 * the columns of an index, which take the place of the search's own text. */
#ifndef KMP_RESULTS_QUERY_H
#define KMP_RESULTS_QUERY_H

#include "search/planner.h"
#include "search/query.h"

/* The part of kmp_satisfies that looks for all the terms. */
KMP_PRIVATE bool kmp_has_query_terms(const kmp_search *search, const kmp_text *texts, size_t count);

/* Whether the texts have a term of each group between them, and none has an excluded term. */
KMP_INLINE bool kmp_satisfies(const kmp_search *search, const kmp_text *texts, size_t count) {
  kmp_search required = {search->job, kmp_as_query(search->pattern)->required, .options = 0};
  bool may_satisfy = !required.pattern;
  for (size_t i = 0; !may_satisfy && i < count; i++) {
    required.text = texts[i];
    may_satisfy = kmp_first_candidate(&required).start != KMP_NOWHERE;
  }
  return may_satisfy && kmp_has_query_terms(search, texts, count);
}

/* The value of kmp_score. An earlier text weighs more than a later one. */
KMP_PRIVATE double kmp_score_texts(const kmp_search *search, const kmp_text *texts, size_t count);

#endif
