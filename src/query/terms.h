/* A query: what a person has typed into a search box, read as terms. Nothing is a syntax error.
 *
 * Wanted terms are gathered in groups, and a text must have a term of each group. An exclusion is a
 * group of another kind, which has two terms: a text that has the excluded one must also have the
 * signed one. For example, `hot tea OR "iced coffee" -milk` has these terms:
 *
 *   hot          wanted    group 0
 *   tea          wanted    group 1
 *   iced coffee  wanted    group 1, closed
 *   milk         excluded  group 2
 *   -milk        signed    group 2
 */
#ifndef KMP_QUERY_TERMS_H
#define KMP_QUERY_TERMS_H

#include "base/fold.h"
#include "keywords/list.h"

typedef enum { KMP_WANTED, KMP_EXCLUDED, KMP_SIGNED } kmp_term_kind;

typedef struct {
  uint32_t group; /* counted from 0 in the order typed, but the exclusions come after all others */
  uint8_t kind;   /* a kmp_term_kind */
  bool is_phrase;
  bool is_closed; /* it is a phrase with a closing quote, so nobody is still typing it */
  /* It is a wanted word of one or two letters that is not the last term, such as "a" or "of". */
  bool is_small_word;
} kmp_query_term;

typedef struct {
  kmp_list *list;     /* keyword i is term i as it was typed, without the signs around it */
  kmp_strings folded; /* string i is term i folded, which is never empty */
  kmp_query_term *terms;
  size_t term_count;
  size_t group_count, wanted_groups; /* with and without the exclusions */
  kmp_buffer term_buffer;            /* holds `terms` */
} kmp_query;

/* Reads what was typed into `query`, which must be all zero. The caller frees the query, even if
 * this fails. */
KMP_PRIVATE bool kmp_read_query(kmp_job *job, kmp_query *query, kmp_bytes typed, kmp_fold fold);
KMP_PRIVATE size_t kmp_query_memory(const kmp_query *query);
KMP_PRIVATE void kmp_free_query(kmp_query *query);

KMP_INLINE kmp_bytes kmp_term_as_typed(const kmp_query *query, size_t term) {
  return kmp_string_at(&query->list->keywords, term);
}

#endif
