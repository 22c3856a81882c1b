/* An anchor rules out whole texts for a folded string, without folding them. It serves the folds,
 * such as loose, under which a string has too many spellings for a sieve.
 *
 * The anchor is the longest word of the folded string, such as "cafe". A text that has the string
 * has one of two things. Either it has a usual spelling of that word, in which each character has
 * the size that it has in the word: "Cafe", "CAFE". Or it has an odd character, which is one that
 * vanishes, like a soft hyphen, or that folds to part of the word from another size, like "é". Most
 * texts have neither. */
#ifndef KMP_STRING_ANCHOR_H
#define KMP_STRING_ANCHOR_H

#include "simd/kernel.h"

typedef struct {
  kmp_sieve usual; /* passes the usual spellings */
  kmp_sieve odd;   /* passes the odd characters */
} kmp_anchor;

/* It is false if the string has no word that can serve. It takes about a millisecond. */
KMP_PRIVATE bool kmp_make_anchor(kmp_anchor *anchor, kmp_bytes folded, kmp_fold fold);

/* Whether the text certainly does not have the string. */
KMP_INLINE bool kmp_lacks_anchor(const kmp_kernel *kernel, const kmp_anchor *anchor,
                                 kmp_bytes text) {
  if (text.size >= anchor->usual.span &&
      kernel->find_sieve(&anchor->usual, text.bytes, 0, text.size - anchor->usual.span + 1).bits)
    return false;
  if (text.size < 2)
    return true;
  /* The sieve for odd characters reads three bytes, so a last character of two is tested here. */
  const uint8_t *last = text.bytes + text.size - 2;
  return !(kmp_sieve_buckets(&anchor->odd, 0, last[0]) &
           kmp_sieve_buckets(&anchor->odd, 1, last[1])) &&
         !kernel->find_sieve(&anchor->odd, text.bytes, 0, text.size - 2).bits;
}

#endif
