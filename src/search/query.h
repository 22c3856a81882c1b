/* A query as a pattern. Its inner pattern finds all the terms, and it adds the rules for where a
 * term may start and end. Its stream yields the terms that are not excluded.
 *
 * Terms that fold alike are one keyword of the inner pattern, which has the number of the first of
 * them. So `cat "cat" -CAT` is three terms, and all of them are keyword 0. */
#ifndef KMP_SEARCH_QUERY_H
#define KMP_SEARCH_QUERY_H

#include "keywords/query.h"
#include "search/stream.h"

/* The two forms of a term, as bits. An occurrence of a keyword satisfies the open form, or both:
 * under `wordstart`, "catalogue" has the open term cat, but not the closed phrase "cat". */
enum { KMP_OPEN_FORM = 1, KMP_CLOSED_FORM = 2 };

/* There is one of these for each term. A term that repeats an earlier one uses only
 * `next_alike`. */
typedef struct {
  uint32_t next_alike; /* another term of the same keyword, or KMP_NO_KEYWORD after the last */
  uint32_t group;      /* of the first of its terms that is not excluded, or KMP_EXCLUDED */
  uint8_t shown_forms; /* the forms of those of its terms that are not excluded */

  /* The rest is scratch space for results/query.c and results/score.c. It is valid only while
   * `visit` equals the pattern's `visit`. */
  uint8_t found_forms;
  uint32_t next_found;
  double best_fit, total_fit, closeness;
  uint64_t visit;
} kmp_query_keyword;

typedef struct {
  uint32_t keyword; /* of the group's first term */
  uint64_t visit;   /* the last in which the group was found */
} kmp_query_group;

typedef struct {
  kmp_pattern pattern;
  kmp_query query;
  /* One term that every satisfying text has, as a string pattern, or NULL. A string can rule a text
   * out more quickly than a list. If the query has no other term, this is the inner pattern too. */
  kmp_pattern *required;
  kmp_query_keyword *keywords;
  kmp_query_group *groups;
  /* Each pass over a row has a new number, so that no scratch space needs clearing between rows. */
  uint64_t visit;
} kmp_query_pattern;

KMP_INLINE kmp_query_pattern *kmp_as_query(kmp_pattern *pattern) {
  KMP_ASSERT(pattern->kind == KMP_TYPED_QUERY);
  return (kmp_query_pattern *)pattern;
}

KMP_INLINE const kmp_query *kmp_query_of(const kmp_pattern *pattern) {
  KMP_ASSERT(pattern->kind == KMP_TYPED_QUERY);
  return &((const kmp_query_pattern *)pattern)->query;
}

/* Reads a query. Returns a pattern that has neither a plan nor an inner pattern, or NULL on
 * failure. */
KMP_PRIVATE kmp_pattern *kmp_new_query_pattern(kmp_job *job, kmp_bytes typed, kmp_fold fold);

/* Gives a new query pattern its inner pattern and its required term, and takes references
 * to them. */
KMP_PRIVATE bool kmp_finish_query_pattern(kmp_job *job, kmp_pattern *pattern, kmp_pattern *inner,
                                          kmp_pattern *required);

/* Takes the next occurrence of any term, excluded or not, from a query's stream that was opened for
 * KMP_EVERY_MATCH. Returns the forms that it satisfies, or 0 at the end. */
KMP_PRIVATE unsigned kmp_next_term(kmp_stream *stream, kmp_match *match);

#endif
