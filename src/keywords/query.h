/* A query: what a person has typed into a search box, read as terms. Nothing is a syntax error.
 *
 * Terms are gathered in groups, and a text satisfies the query if it has a term of each group and
 * no excluded term. For example, `hot tea OR "iced coffee" -milk` has these terms:
 *
 *   hot          group 0
 *   tea          group 1
 *   iced coffee  group 1, closed
 *   milk         excluded
 */
#ifndef KMP_KEYWORDS_QUERY_H
#define KMP_KEYWORDS_QUERY_H

#include "base/fold.h"
#include "keywords/list.h"

#define KMP_EXCLUDED UINT32_MAX

typedef struct {
  uint32_t group; /* counted from 0 in the order typed, or KMP_EXCLUDED */
  bool is_closed; /* it is a phrase with a closing quote, so nobody is still typing it */
} kmp_query_term;

/* All zero has not been read. */
typedef struct {
  kmp_list *list;     /* keyword i is term i as it was typed, without its quotes or punctuation */
  kmp_strings folded; /* string i is term i folded, which is never empty */
  kmp_query_term *terms;
  size_t term_count, group_count;
  bool has_exclusions;
  kmp_buffer term_buffer; /* holds `terms` */
} kmp_query;

/* Reads a query for this fold. It must be freed even if this fails. */
KMP_PRIVATE bool kmp_read_query(kmp_job *job, kmp_query *query, kmp_bytes typed, kmp_fold fold);
KMP_PRIVATE size_t kmp_query_memory(const kmp_query *query);
KMP_PRIVATE void kmp_free_query(kmp_query *query);

#endif
