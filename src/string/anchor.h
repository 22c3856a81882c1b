/* Rules out whole rows for a folded string that has no sieve of its spellings.
 *
 * The anchor is the string's longest word. A text that holds the string has the anchor in
 * characters of the same sizes, or else has an odd character: one that vanishes, or that folds to
 * some of the anchor from another size. Most text has neither, and need not be folded. */
#ifndef KMP_STRING_ANCHOR_H
#define KMP_STRING_ANCHOR_H

#include "simd/kernel.h"

typedef struct {
  kmp_sieve usual; /* there is no anchor while its span is 0 */
  kmp_sieve odd;
} kmp_anchor;

/* For a fold without nopunct. It takes about a millisecond. */
KMP_PRIVATE bool kmp_make_anchor(kmp_anchor *anchor, kmp_bytes folded, unsigned fold);

KMP_INLINE bool kmp_lacks_anchor(const kmp_kernel *kernel, const kmp_anchor *anchor,
                                 kmp_bytes text) {
  if (text.size >= anchor->usual.span &&
      kernel->find_sieve(&anchor->usual, text.bytes, 0, text.size - anchor->usual.span + 1).bits)
    return false;
  if (text.size < 2)
    return true;
  /* The sieve reads three bytes, so it cannot see a last character of two. */
  const uint8_t *last = text.bytes + text.size - 2;
  return !(kmp_sieve_buckets(&anchor->odd, 0, last[0]) &
           kmp_sieve_buckets(&anchor->odd, 1, last[1])) &&
         !kernel->find_sieve(&anchor->odd, text.bytes, 0, text.size - 2).bits;
}

#endif
