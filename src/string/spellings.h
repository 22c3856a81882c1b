/* A vector filter over unfolded text for every spelling of a pattern under a letter fold. */
#ifndef KMP_STRING_SPELLINGS_H
#define KMP_STRING_SPELLINGS_H

#include "simd/kernel.h"

/* No spelling is shorter than the span that this gives the sieve. */
KMP_PRIVATE void kmp_sieve_for_spellings(kmp_sieve *sieve, kmp_bytes folded, unsigned fold);

#endif
