/* A pattern's *needs* say what a text must hold if it is to match. They let a caller rule texts out
 * without searching them, and without knowing what kind of pattern it has.
 *
 * Needs come in sets of alternatives. A text that matches meets at least one need of each set. For
 * the query `hot tea OR coffee -milk` the sets are {hot} and {tea, coffee}. Meeting them all proves
 * nothing, and a pattern without any needs may match any text. The columns of one row count as one
 * text here, but each need is met inside one column. */
#ifndef KMP_RESULTS_NEEDS_H
#define KMP_RESULTS_NEEDS_H

#include "search/pattern.h"

typedef struct {
  kmp_bytes string;   /* not folded; it may last only for the visit */
  size_t folded_size; /* under the pattern's fold */
  unsigned options;   /* the folds and word tests under which the string must occur */
  /* If this is not 0, the string need not occur. Instead a word must start with letters, without
   * anything between them that nopunct skips, that differ from it by at most so many typos once
   * both are folded (string/typos.h). */
  unsigned typos;
  bool is_alternative; /* it belongs to the same set as the need before it */
} kmp_need;

/* Returns false to stop the visits. The last set may then lack some of its needs. */
typedef bool kmp_need_visitor(void *context, const kmp_need *need);

/* Visits the needs of a search with these options. A list has one set, or with KMP_ALL a set for
 * each keyword. The caller learns of a failure from the job. */
KMP_PRIVATE void kmp_each_need(kmp_job *job, const kmp_pattern *pattern, unsigned options,
                               kmp_need_visitor *visit, void *context);

#endif
