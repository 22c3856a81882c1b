/* The filter of a keyword list. It marks the places where a keyword may end, so that the automaton
 * can skip the rest of the text. */
#ifndef KMP_KEYWORDS_ENDFILTER_H
#define KMP_KEYWORDS_ENDFILTER_H

#include "keywords/automaton.h"
#include "simd/kernel.h"

typedef struct {
  kmp_pairs *pairs; /* the filter for many keywords, or NULL if the sieve is used */
  kmp_sieve sieve;  /* the filter for a few keywords */
  size_t lead;      /* how far the sieve looks before a keyword's last byte */
  size_t shortest;  /* the size of the shortest keyword */
  size_t memory;
} kmp_end_filter;

/* `automaton` is the backward one of `keywords`. The filter must be freed even if this fails. */
KMP_PRIVATE bool kmp_build_end_filter(kmp_job *job, kmp_end_filter *filter,
                                      const kmp_automaton *automaton, const kmp_strings *keywords);
KMP_PRIVATE void kmp_free_end_filter(kmp_end_filter *filter);

/* How many words the marks of a text of this size need. */
KMP_INLINE size_t kmp_mark_words(size_t size) {
  return size / KMP_BLOCK + 2;
}

/* Sets bit i of `marks` if byte i may be the last of a keyword, and clears it otherwise. */
KMP_PRIVATE void kmp_mark_ends(const kmp_kernel *kernel, const kmp_end_filter *filter,
                               kmp_bytes text, uint64_t *marks);

#endif
