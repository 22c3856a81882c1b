/* A vector filter over unfolded text for every spelling of a pattern under a letter fold. */
#ifndef KMP_STRING_SPELLINGS_H
#define KMP_STRING_SPELLINGS_H

#include "simd/kernel.h"

/* Returns how many bytes the sieve looks at, which no spelling is shorter than. */
KMP_PRIVATE size_t kmp_sieve_for_spellings(kmp_sieve *sieve, kmp_bytes folded, unsigned fold);

#endif
