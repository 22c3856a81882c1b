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
 *
 * A question has only wanted terms, and a text needs just one of its groups.
 */
#ifndef KMP_QUERY_TERMS_H
#define KMP_QUERY_TERMS_H

#include "fuzzy/targets.h"
#include "keywords/list.h"
#include "query/tokens.h"

typedef enum { KMP_WANTED, KMP_EXCLUDED, KMP_SIGNED } kmp_term_kind;

typedef struct {
  uint32_t group;  /* counted from 0 in the order typed, but the exclusions come after all others */
  uint16_t column; /* the one in which it counts, from 1; or 0 for any */
  uint8_t kind;    /* a kmp_term_kind */
  uint8_t forgives; /* see fuzzy/targets.h */
  bool is_phrase;
  bool is_closed;  /* it must end where a word does, as a phrase with a closing quote must */
  bool is_added;   /* it was not typed, but is a synonym or a variant of the term that was */
  bool is_variant; /* it is that term's stem, or has another article, so it counts for less */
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

/* Reads what was typed, or a marked text (marked.h), into `query`, which must be all zero. The
 * caller frees the query, even if this fails. `columns` is NULL outside an index. */
KMP_PRIVATE bool kmp_read_query(kmp_job *job, kmp_query *query, kmp_bytes source, unsigned options,
                                const kmp_column_names *columns);
KMP_PRIVATE size_t kmp_query_memory(const kmp_query *query);
KMP_PRIVATE void kmp_free_query(kmp_query *query);

KMP_INLINE kmp_bytes kmp_term_as_typed(const kmp_query *query, size_t term) {
  return kmp_string_at(&query->list->keywords, term);
}

/* ---- For the readers of a search box, of a question and of a marked text ---- */

typedef struct {
  kmp_job *job;
  kmp_query *query;
  unsigned options;
  const kmp_column_names *columns;
  kmp_folder folder;
  kmp_bytes typed;
  kmp_buffer synonyms; /* each a kmp_record of marked.h */
} kmp_query_builder;

/* Adds a term to a new group, or if it `joins_group` to that of the last term, where the two can
 * share one. It is false if the term folds to nothing, or if the job has failed. */
KMP_PRIVATE bool kmp_add_term(kmp_query_builder *builder, kmp_bytes text, kmp_query_term term,
                              bool joins_group);

/* The same for a wanted word, which is a part of `typed`. Its synonyms and variants join it. */
KMP_PRIVATE bool kmp_add_word(kmp_query_builder *builder, kmp_bytes word, kmp_query_term term,
                              bool joins_group);

/* Adds the synonyms of such a word, without the word. It is false if there are none. */
KMP_PRIVATE bool kmp_add_synonyms_of(kmp_query_builder *builder, kmp_bytes word, uint16_t column,
                                     bool joins_group);

/* Adds the variants of the last term, which was typed. */
KMP_PRIVATE void kmp_add_variants(kmp_query_builder *builder);

/* Adds the words of `typed` as a question. */
KMP_PRIVATE void kmp_add_question(kmp_query_builder *builder);

#endif
