/* A sieve that passes every spelling of a string under nocase or noaccent, in text that is not
 * folded. */
#ifndef KMP_STRING_SPELLINGS_H
#define KMP_STRING_SPELLINGS_H

#include "simd/kernel.h"

/* Fills a sieve that is all zero. Its span becomes at least 1, and no spelling is shorter than
 * that. */
KMP_PRIVATE void kmp_sieve_for_spellings(kmp_sieve *sieve, kmp_bytes folded, kmp_fold fold);

#endif
