/* A query as a pattern. Its inner pattern finds all the terms, and it adds the rules for what each
 * kind of term asks of a match. Its stream yields the matches that are shown to the user, and gives
 * each the number of its term's group as its keyword.
 *
 * Terms that fold alike are one keyword of the inner pattern, which has the number of the first of
 * them. They may still ask different things of a match. So each keyword has a chain of *distinct*
 * terms, each of which asks something new, and each of those has a chain of its repeats. In
 * `cat "cat" CAT`, all three terms are keyword 0. Terms 0 and 1 are distinct, and term 2 repeats
 * term 0. A keyword has only a few distinct terms, however often it is typed. */
#ifndef KMP_QUERY_PATTERN_H
#define KMP_QUERY_PATTERN_H

#include "query/terms.h"
#include "search/stream.h"

/* There is one of these for each term. Both chains end with KMP_NO_KEYWORD. */
typedef struct {
  uint32_t next_distinct, next_repeat;
  uint32_t last_repeat; /* of a distinct term, or that term itself; KMP_NO_KEYWORD in a repeat */
} kmp_term_links;

typedef struct {
  kmp_pattern pattern;
  kmp_query query;
  /* One term that every satisfying text has, as a pattern, or NULL. One term can rule a text
   * out more quickly than a list. If the query has no other term, this is the inner pattern too. */
  kmp_pattern *required;
  kmp_term_links *links;
  kmp_buffer targets; /* of `fuzzy`, each a kmp_target */
} kmp_query_pattern;

KMP_INLINE kmp_query_pattern *kmp_as_query(kmp_pattern *pattern) {
  KMP_ASSERT(pattern->kind == KMP_TYPED_QUERY);
  return (kmp_query_pattern *)pattern;
}

KMP_INLINE const kmp_query *kmp_query_of(const kmp_pattern *pattern) {
  KMP_ASSERT(pattern->kind == KMP_TYPED_QUERY);
  return &((const kmp_query_pattern *)pattern)->query;
}

/* Returns a pattern with one reference, or NULL on failure. */
KMP_PRIVATE kmp_pattern *kmp_compile_query(kmp_job *job, kmp_bytes typed, unsigned variant);

/* Takes the next match of any keyword, shown or not, from a query's stream. */
KMP_INLINE bool kmp_next_query_keyword(kmp_stream *stream, kmp_match *match) {
  *match = (kmp_match){0}; /* A string sets no keyword. */
  return kmp_take_match(stream, stream->stage_count - 1, match) && kmp_tick(stream->search->job, 1);
}

/* These go through the terms that a match may stand for, from its keyword on. A forgiven match
 * stands for one term alone. */
KMP_INLINE uint32_t kmp_next_distinct(const kmp_query_pattern *pattern, const kmp_match *match,
                                      uint32_t term) {
  return match->is_forgiven ? KMP_NO_KEYWORD : pattern->links[term].next_distinct;
}

KMP_INLINE uint32_t kmp_next_repeat(const kmp_query_pattern *pattern, const kmp_match *match,
                                    uint32_t term) {
  return match->is_forgiven ? KMP_NO_KEYWORD : pattern->links[term].next_repeat;
}

/* Whether a match of a signed term's keyword has the term's minus and quotes, with no letter or
 * digit before them. */
KMP_PRIVATE bool kmp_has_free_minus(const kmp_search *search, kmp_query_term term,
                                    const kmp_match *match);

/* Whether a match of the term's keyword is an occurrence of the term. Under `wordstart`, for
 * example, "catalogue" has the open term cat, but not the closed phrase "cat". */
KMP_INLINE bool kmp_is_occurrence(const kmp_search *search, kmp_query_term term,
                                  const kmp_match *match) {
  return !(term.is_closed && match->is_partial) &&
         (term.kind != KMP_SIGNED || kmp_has_free_minus(search, term, match));
}

/* Whether a digit stands at `offset`, after something else. In a name, that ends a word. */
KMP_INLINE bool kmp_is_before_number(kmp_bytes text, size_t offset) {
  KMP_ASSERT(offset > 0);
  return offset < text.size && text.bytes[offset] - (unsigned)'0' < 10 &&
         text.bytes[offset - 1] - (unsigned)'0' >= 10;
}

/* Whether an occurrence of a term is shown. Under `fuzzy`, the "a" of `read a file` would otherwise
 * mark every word that starts with that letter. */
KMP_INLINE bool kmp_is_shown(const kmp_search *search, kmp_query_term term,
                             const kmp_match *match) {
  return term.kind != KMP_EXCLUDED &&
         !(search->options & KMP_FUZZY && term.is_small_word && match->is_partial);
}

#define KMP_EVERY_TERM UINT32_MAX

/* Puts the stage of `fuzzy` over `terms`, and gives up the reference to that. The result, like
 * `terms`, is NULL after a failure. It forgives one term of the query, or with KMP_EVERY_TERM all,
 * and `terms` finds the same ones as they were typed. The query must outlast it. */
KMP_PRIVATE kmp_pattern *kmp_with_fuzzy(kmp_job *job, const kmp_query_pattern *query, uint32_t term,
                                        kmp_pattern *terms);

#endif
