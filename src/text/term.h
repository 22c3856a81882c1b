/* Where the match of a query's term ends.
 *
 * A row must not drop out of the results while a word is being typed. So a term, unlike any other
 * pattern, may end inside a syllable or inside the folding of one character, and its match then
 * takes the rest of that syllable: "stras" finds the first five letters of "Straße". A term never
 * ends inside an emoji sequence.
 *
 * To end inside a cluster, and to take the rest of a syllable, at most KMP_LONGEST_SYLLABLE bytes
 * are read. So each hit takes constant time. */
#ifndef KMP_TEXT_TERM_H
#define KMP_TEXT_TERM_H

#include "text/syllable.h"
#include "text/window.h"

typedef struct {
  size_t offset;  /* in the original text, or KMP_NOWHERE if no term can end there */
  bool is_inside; /* the term stopped short of the syllable's end, as only an open term may */
} kmp_term_end;

/* The end of a term whose last cluster ends at `offset`. `is_in_cluster` says that the term took
 * only part of that cluster. If the rest of the syllable is too long, the match goes without it. */
KMP_PRIVATE kmp_term_end kmp_end_term_at(kmp_job *job, kmp_folder *folder, kmp_bytes text,
                                         size_t offset, bool is_in_cluster);

/* The part of kmp_find_term_end for an offset that kmp_origin cannot map. */
KMP_PRIVATE kmp_term_end kmp_end_term_in_cluster(kmp_job *job, kmp_folder *folder,
                                                 const kmp_window *window, kmp_bytes text,
                                                 size_t offset);

/* The end of a term that ends at `offset` in the window's folded bytes. */
KMP_INLINE kmp_term_end kmp_find_term_end(kmp_job *job, kmp_folder *folder,
                                          const kmp_window *window, kmp_bytes text, size_t offset) {
  size_t end = kmp_origin(window, offset, true);
  if (end == KMP_NOWHERE)
    return kmp_end_term_in_cluster(job, folder, window, text, offset);
  if (!kmp_is_inside_syllable(text, end))
    return (kmp_term_end){end, false};
  return kmp_end_term_at(job, folder, text, end, false);
}

#endif
