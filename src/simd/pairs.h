/* The filter for many keywords, in the manner of Hyperscan's FDR: shift-or over pairs of bytes.
 *
 * The keywords are shared out among eight buckets. Each pair of neighbouring bytes has an entry of
 * eight bytes in a table. Byte j of the entry is the set of buckets that the pair refuses for the
 * position j bytes further on: no keyword of those buckets has this pair j bytes before its end.
 * The entries along a text are shifted into place and or-ed together. A keyword may end wherever
 * some bucket is left that no pair has refused. */
#ifndef KMP_SIMD_PAIRS_H
#define KMP_SIMD_PAIRS_H

#include "base/compiler.h"

enum {
  KMP_PAIR_DEPTH = 8,          /* how many of a keyword's last bytes are tested */
  KMP_PAIR_BEFORE_VALUES = 32, /* only the low five bits of a pair's first byte count */
  KMP_PAIR_COUNT = 256 * KMP_PAIR_BEFORE_VALUES
};

typedef struct {
  /* A mask, 0 or 3, for the byte before the pair, which then chooses one of four tables. In a long
   * list every bucket has the common pairs, and this third byte tells them apart again. */
  uint8_t context;
  /* Only the odd entries are used, and the even ones are zero. So a load of 16 bytes that starts i
   * bytes before an entry gives that entry already shifted by i bytes. */
  _Alignas(uint64_t) uint8_t entries[][KMP_PAIR_DEPTH];
} kmp_pairs;

KMP_INLINE size_t kmp_pair_entries(uint8_t context) {
  return 2 * (context + (size_t)1) * KMP_PAIR_COUNT + 1;
}

/* Returns the index of a pair's entry. The pairs of one alphabet lie close together, so that they
 * stay in the CPU's first cache. */
KMP_INLINE uint16_t kmp_pair_index(uint8_t table, uint8_t before, uint8_t byte) {
  return (uint16_t)(table << 14 | byte << 6 | (uint8_t)(before % KMP_PAIR_BEFORE_VALUES * 2 + 1));
}

/* The same for the pair that ends at `byte`, which has two bytes before it. */
KMP_INLINE uint16_t kmp_pair_index_at(uint8_t context, const uint8_t *byte) {
  return kmp_pair_index(byte[-2] & context, byte[-1], byte[0]);
}

/* The refused buckets of 16 positions, a byte for each. */
typedef uint64_t kmp_refusals __attribute__((vector_size(2 * KMP_PAIR_DEPTH)));

/* Writes the refused buckets of eight positions, given the indexes of their pairs and what earlier
 * pairs have `carried` over. Returns what these pairs carry over to the next eight positions. */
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
