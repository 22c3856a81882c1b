/* What all kernels do without vectors. */
#ifndef KMP_SIMD_SCALAR_H
#define KMP_SIMD_SCALAR_H

#include "simd/kernel.h"

typedef enum {
  KMP_TEST_FEW,
  KMP_TEST_ALL,
  KMP_TEST_SIEVE,
  KMP_TEST_USUAL,
  KMP_TEST_CONTINUATION,
  KMP_TEST_MARKUP
} kmp_test;

KMP_INLINE bool kmp_ends_equal(const uint8_t *a, const uint8_t *b, size_t size, size_t word) {
  return ((kmp_load(a, word) ^ kmp_load(b, word)) |
          (kmp_load(a + size - word, word) ^ kmp_load(b + size - word, word))) == 0;
}

/* For a literal of four bytes or more. */
KMP_INLINE bool kmp_has_head(const kmp_literal *literal, const uint8_t *text) {
  size_t head = kmp_min(literal->size, KMP_HEAD);
  return head < 8 ? kmp_ends_equal(text, literal->bytes, head, 4)
                  : kmp_ends_equal(text, literal->bytes, head, 8);
}

KMP_INLINE uint64_t kmp_all_heads(const kmp_literal *literal, const uint8_t *block, uint64_t bits) {
  for (uint64_t rest = bits; rest; rest &= rest - 1) {
    size_t bit = kmp_lowest_bit(rest);
    bits ^= (uint64_t)!kmp_has_head(literal, block + bit) << bit;
  }
  return bits;
}

KMP_INLINE uint64_t kmp_from_first_head(const kmp_literal *literal, const uint8_t *block,
                                        uint64_t bits) {
  while (bits && !kmp_has_head(literal, block + kmp_lowest_bit(bits)))
    bits &= bits - 1;
  return bits;
}

KMP_INLINE size_t kmp_first_of(kmp_block block) {
  return block.bits ? block.base + kmp_lowest_bit(block.bits) : KMP_NOWHERE;
}

/* A value shorter than a vector is loaded as its first and its last `half` bytes, which overlap,
 * into the two halves of the vector. This gives `half`: the largest power of two that fits. */
KMP_INLINE size_t kmp_half_of(size_t size) {
  return (size_t)1 << kmp_highest_bit(size);
}

typedef struct {
  uint64_t first, last;
} kmp_halves;

KMP_INLINE kmp_halves kmp_halves_of(const uint8_t *bytes, size_t size, size_t half) {
  return (kmp_halves){kmp_load(bytes, half), kmp_load(bytes + size - half, half)};
}

/* For one byte or more. From 17 on, the middle is left out. */
KMP_INLINE kmp_halves kmp_load_halves(const uint8_t *bytes, size_t size) {
  if (size >= 8)
    return kmp_halves_of(bytes, size, 8);
  if (size >= 4)
    return kmp_halves_of(bytes, size, 4);
  return size >= 2 ? kmp_halves_of(bytes, size, 2) : kmp_halves_of(bytes, size, 1);
}

/* Turns a bit for each lane of such a vector into a bit for each byte of the value. */
KMP_INLINE uint64_t kmp_join_halves(uint64_t bits, size_t size, size_t width) {
  size_t half = kmp_half_of(size);
  return (bits & kmp_low_bits(half)) | (bits >> width / 2 & kmp_low_bits(half)) << (size - half);
}

/* The sieve for instruction sets that cannot look bytes up in a table. */
KMP_INLINE uint64_t kmp_sift_bytewise(const kmp_sieve *sieve, const uint8_t *text, size_t count) {
  uint64_t bits = 0;
  for (size_t i = 0; i < count; i++) {
    unsigned buckets = 0xFF;
    for (size_t probe = 0; probe < KMP_SIEVE_PROBES && buckets; probe++)
      buckets &= kmp_sieve_buckets(sieve, probe, text[i + sieve->offsets[probe]]);
    bits |= (uint64_t)(buckets != 0) << i;
  }
  return bits;
}

#endif
