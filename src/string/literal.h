/* Chooses the bytes of a pattern that the vector filter tests. */
#ifndef KMP_STRING_LITERAL_H
#define KMP_STRING_LITERAL_H

#include "simd/kernel.h"
#include "text/utf8.h"

/* With no more distinct bytes than this, no byte is likely to be rare. */
enum { KMP_DNA_LETTERS = 4 };

/* How common a byte is in the kind of data whose patterns hold it, on a roughly logarithmic scale
 * up to 100. It affects only speed. */
KMP_PRIVATE unsigned kmp_commonness(uint8_t byte);

/* Probes the bytes least likely to occur in a text. The pattern is not empty. */
KMP_PRIVATE kmp_literal kmp_rare_literal(kmp_bytes pattern);

/* Probes by place alone, for a pattern used too briefly to repay the ranking. It fills the literal
 * in place: copying one just written stalls the CPU for as long as a short search takes. */
KMP_INLINE void kmp_set_quick_literal(kmp_literal *literal, kmp_bytes pattern) {
  uint32_t size = (uint32_t)pattern.size;
  /* A lead byte says little: it is the same for a whole alphabet. */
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

#endif
