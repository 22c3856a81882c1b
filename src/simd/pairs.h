/* A filter for many keywords, over pairs of neighbouring bytes.
 *
 * Keywords are shared out among eight buckets. A pair's entry holds, in byte j, the buckets in
 * which no keyword has that pair j bytes before its end. The entries along a text are shifted and
 * or-ed together, and a keyword may end wherever some bucket is left unrefused. */
#ifndef KMP_SIMD_PAIRS_H
#define KMP_SIMD_PAIRS_H

#include "base/compiler.h"

enum { KMP_PAIR_DEPTH = 8, KMP_PAIR_COUNT = 1 << 13, KMP_PAIR_BEFORE_VALUES = 32 };

typedef struct {
  uint64_t too_early; /* as an entry: the buckets that cannot end so soon after the text begins */
  /* Bits of the byte before the pair that choose among several tables. Common pairs occur in every
   * bucket of a long list, and this tells them apart again. */
  uint8_t context;
  /* Zeros lie between the entries, so that a load from before one shifts it for nothing. */
  _Alignas(uint64_t) uint8_t entries[][KMP_PAIR_DEPTH];
} kmp_pairs;

KMP_INLINE size_t kmp_pair_entries(uint8_t context) {
  return 2 * (context + (size_t)1) * KMP_PAIR_COUNT + 1;
}

/* Where a pair's entry is. Those of one alphabet fall together, to stay in the first cache. */
KMP_INLINE uint16_t kmp_pair_index(uint8_t table, uint8_t before, uint8_t byte) {
  return (uint16_t)(table << 14 | byte << 6 | (uint8_t)(before % KMP_PAIR_BEFORE_VALUES * 2 + 1));
}

KMP_INLINE uint16_t kmp_pair_index_at(uint8_t context, const uint8_t *byte) {
  return kmp_pair_index(byte[-2] & context, byte[-1], byte[0]);
}

typedef uint64_t kmp_refusals __attribute__((vector_size(2 * KMP_PAIR_DEPTH)));

/* Writes the refusals for eight places, and returns what their pairs say of the next eight. */
KMP_INLINE kmp_refusals kmp_refuse_eight(const kmp_pairs *pairs, const uint16_t *indexes,
                                         kmp_refusals carried, uint8_t *refusals) {
  const uint8_t *entries = (const uint8_t *)pairs->entries;
  kmp_refusals sum = {0, 0};
#pragma GCC unroll 8
  for (size_t i = 0; i < KMP_PAIR_DEPTH; i++) {
    kmp_refusals shifted;
    memcpy(&shifted, entries + (size_t)indexes[i] * KMP_PAIR_DEPTH - i, sizeof shifted);
    sum |= shifted;
  }
  carried |= sum;
  memcpy(refusals, &carried, KMP_PAIR_DEPTH);
  return (kmp_refusals){sum[1], sum[1]};
}

#endif
