/* Chooses the bytes of a pattern that the vector filter tests. */
#ifndef KMP_SEARCH_NEEDLE_H
#define KMP_SEARCH_NEEDLE_H

#include "simd/kernel.h"
#include "text/utf8.h"

/* Probes the bytes least likely to occur in a text. The pattern is not empty. */
KMP_PRIVATE kmp_needle kmp_rare_needle(kmp_bytes pattern);

/* Probes by place alone, for a pattern used too briefly to repay the ranking. */
KMP_INLINE kmp_needle kmp_quick_needle(kmp_bytes pattern) {
  uint32_t size = (uint32_t)pattern.size;
  /* A lead byte says little: it is the same for a whole alphabet. */
  uint32_t first = size > KMP_FEW_PROBES && pattern.bytes[0] >= 0xC0;
  return (kmp_needle){
      .bytes = pattern.bytes,
      .size = size,
      .probes = {size - 1, size / 2, first, size / 4, size - 1 - size / 4, size / 3},
  };
}

#endif
