/* An evaluation works out which of a query's terms and groups a row has. Whether the row satisfies
 * the query, its score and its snippet all rest on it. A row is one or more texts, such as the
 * columns of an index.
 *
 *   kmp_evaluation row;
 *   kmp_start_evaluation(&row, search);
 *   for (...each text...)
 *     kmp_evaluate(&row, search, kmp_first_candidate(search).start, visit, context);
 *   ...read row.missing_groups...
 *   kmp_end_evaluation(&row); */
#ifndef KMP_QUERY_EVALUATION_H
#define KMP_QUERY_EVALUATION_H

#include "query/pattern.h"
#include "search/planner.h"

/* How far a match is from what was typed. Each flaw is worse than the one before. */
typedef enum { KMP_FLAWLESS, KMP_OTHER_SIGNS, KMP_ONE_TYPO, KMP_TWO_TYPOS } kmp_flaw;

KMP_INLINE kmp_flaw kmp_flaw_of(const kmp_match *match) {
  return (kmp_flaw)(match->typos ? KMP_OTHER_SIGNS + match->typos : match->is_spread);
}

KMP_INLINE unsigned kmp_typos_of(kmp_flaw flaw) {
  return flaw > KMP_OTHER_SIGNS ? flaw - KMP_OTHER_SIGNS : 0;
}

/* It points into itself, so it cannot be copied. */
typedef struct {
  const kmp_query_pattern *pattern;
  bool counts_only_shown; /* it passes over the occurrences that the user is not shown */
  bool stops_when_sure;   /* it reads no further once the row is sure to satisfy the query */
  size_t column;          /* of the next text, from 1; or 0 if the columns of terms do not count */
  size_t missing_groups;  /* how many more wanted groups it needs to satisfy the query */
  size_t undecided_exclusions; /* the exclusions whose signed term has not been found */
  size_t applying_exclusions;  /* those of them whose excluded term has been found */
  /* A group has got a match with a lesser flaw than one that a visitor was told of. If the texts
   * are evaluated again, it will be told only of the best. */
  bool has_improved;

  kmp_buffer found; /* a byte for each group and then for each term; empty until the first match */
  uint8_t room[128];
} kmp_evaluation;

/* Is told of an occurrence of a wanted or a signed term, which stands for its repeats too. The
 * stream is the one that found it. An occurrence is left out if its group has already been found
 * with a lesser flaw. */
typedef void kmp_occurrence_visitor(void *context, kmp_stream *stream, const kmp_match *match,
                                    uint32_t term);

KMP_INLINE void kmp_start_evaluation(kmp_evaluation *row, const kmp_search *search) {
  row->pattern = kmp_as_query(search->pattern);
  const kmp_query *query = &row->pattern->query;
  row->missing_groups = search->options & KMP_QUESTION ? 1 : query->wanted_groups;
  row->undecided_exclusions = query->group_count - query->wanted_groups;
  row->applying_exclusions = row->column = 0;
  row->counts_only_shown = row->stops_when_sure = row->has_improved = false;
  kmp_buffer_start(&row->found, row->room, sizeof row->room);
}

/* Adds the search's text to the row. No match starts before `from`, which may be KMP_NOWHERE. The
 * visitor may be NULL. */
KMP_PRIVATE void kmp_evaluate(kmp_evaluation *row, const kmp_search *search, size_t from,
                              kmp_occurrence_visitor *visit, void *context);

KMP_PRIVATE bool kmp_has_group(const kmp_evaluation *row, size_t group);

/* The flaw and the doubt of a group's best match. Both are 0 if the group has not been found. */
KMP_PRIVATE kmp_flaw kmp_least_flaw(const kmp_evaluation *row, size_t group);
KMP_PRIVATE unsigned kmp_least_doubt(const kmp_evaluation *row, size_t group);

KMP_INLINE bool kmp_is_satisfied(const kmp_evaluation *row) {
  return row->missing_groups == 0 && row->applying_exclusions == 0;
}

KMP_INLINE void kmp_end_evaluation(kmp_evaluation *row) {
  kmp_buffer_free(&row->found);
}

/* The part of kmp_satisfies that looks for all the terms. */
KMP_PRIVATE bool kmp_has_query_terms(const kmp_search *search, const kmp_text *texts, size_t count);

/* Whether the texts, which take the place of the search's own, satisfy the query between them. */
KMP_INLINE bool kmp_satisfies(const kmp_search *search, const kmp_text *texts, size_t count) {
  kmp_search required = {search->job, kmp_as_query(search->pattern)->required, .options = 0};
  bool may_satisfy = !required.pattern;
  for (size_t i = 0; !may_satisfy && i < count; i++) {
    required.text = texts[i];
    may_satisfy = kmp_first_candidate(&required).start != KMP_NOWHERE;
  }
  return may_satisfy && kmp_has_query_terms(search, texts, count);
}

#endif
