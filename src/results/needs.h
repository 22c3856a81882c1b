/* A pattern's *needs* say what a text must hold if it is to match. They let a caller rule texts out
 * without searching them, and without knowing what kind of pattern it has.
 *
 * Needs come in sets of alternatives. A text that matches meets at least one need of each set. For
 * the query `hot tea OR coffee -milk` the sets are {hot} and {tea, coffee}. Meeting them all proves
 * nothing, and a pattern without any needs may match any text. The columns of one row count as one
 * text here, but each need is met inside one column. */
#ifndef KMP_RESULTS_NEEDS_H
#define KMP_RESULTS_NEEDS_H

#include "query/terms.h"
#include "search/pattern.h"

typedef struct {
  kmp_bytes string; /* not folded; it may last only for the visit */
  uint32_t set;     /* its number; the needs of one set come together */
  unsigned options; /* the folds and word tests under which the string must occur */

  /* The rest is for queries. There each match of a term meets a need that describes it, so that a
   * bound of the score can be made of the needs. */
  const kmp_query_term *term;
  /* It has the flags of those matches. If it has `typos`, the string need not occur. Instead a word
   * must start with letters, without anything between them that nopunct skips, that differ from it
   * by at most so many typos once both are folded (string/typos.h). */
  kmp_match like;
  const kmp_target *forms_of; /* unless it is NULL, the string must begin one of this one's forms */
  bool is_only_for_score;     /* whether a text can match is settled without it */
} kmp_need;

/* Returns false to stop the visits. The last set may then lack some of its needs. */
typedef bool kmp_need_visitor(void *context, const kmp_need *need);

/* Visits the needs of a search with these options. A list has one set, or with KMP_ALL a set for
 * each keyword. The caller learns of a failure from the job. */
KMP_PRIVATE void kmp_each_need(kmp_job *job, const kmp_pattern *pattern, unsigned options,
                               kmp_need_visitor *visit, void *context);

#endif
