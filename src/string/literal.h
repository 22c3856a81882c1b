/* Chooses what the vector filters compare for one string: the probes of a literal, or a sieve. */
#ifndef KMP_STRING_LITERAL_H
#define KMP_STRING_LITERAL_H

#include "simd/kernel.h"
#include "text/utf8.h"

/* A pattern with at most this many distinct bytes is probably DNA, in which no byte is rare. */
enum { KMP_DNA_LETTERS = 4 };

/* How common a byte is, on a roughly logarithmic scale up to 100. A Russian byte is rated for
 * Russian text, and so on, since that is where a pattern with it will be used. It affects only
 * speed. */
KMP_PRIVATE unsigned kmp_commonness(uint8_t byte);

/* Makes a literal whose probes are the bytes least likely to occur. The pattern is not empty. */
KMP_PRIVATE kmp_literal kmp_rare_literal(kmp_bytes pattern);

/* Makes a literal whose probes are spread evenly, which takes no time to choose. It is filled in
 * place, because copying a struct that has just been written stalls the CPU. */
KMP_INLINE void kmp_set_quick_literal(kmp_literal *literal, kmp_bytes pattern) {
  KMP_ASSERT(pattern.size > 0);
  uint32_t size = (uint32_t)pattern.size;
  /* The first byte of a UTF-8 character is a poor probe, as a whole alphabet shares it. */
  bool skips_lead = size > KMP_FEW_PROBES && pattern.bytes[0] >= 0xC0;
  literal->bytes = pattern.bytes;
  literal->size = size;
  literal->probes[0] = size - 1;
  literal->probes[1] = size / 2;
  literal->probes[2] = skips_lead;
  literal->probes[3] = size > 1 && !skips_lead;
  literal->probes[4] = size / 3;
  literal->probes[5] = size - 1 - size / 4;
}

/* Fills a sieve, which must be all zero, so that it passes every spelling of a string under nocase
 * or noaccent, in text that is not folded. Its span becomes at least 1, and no spelling is shorter
 * than that. */
KMP_PRIVATE void kmp_sieve_for_spellings(kmp_sieve *sieve, kmp_bytes folded, kmp_fold fold);

#endif
