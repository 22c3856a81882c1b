/* The parts of a kernel that need no vectors, and so are the same for every instruction set. */
#ifndef KMP_SIMD_SCALAR_H
#define KMP_SIMD_SCALAR_H

#include "simd/kernel.h"

/* Which test a loop applies to each position. It is always a constant, so the compiler keeps only
 * that test in each copy of the loop. */
typedef enum {
  KMP_TEST_FEW_PROBES,
  KMP_TEST_ALL_PROBES,
  KMP_TEST_SIEVE,
  KMP_TEST_BEFORE_SIEVE, /* the sieve's pre-test */
  KMP_TEST_CONTINUATION,
  KMP_TEST_MARKUP
} kmp_test;

KMP_INLINE size_t kmp_probes_of(kmp_test test) {
  return test == KMP_TEST_ALL_PROBES ? KMP_ALL_PROBES : KMP_FEW_PROBES;
}

/* Compares `size` bytes as their first and their last `word` bytes, which may overlap. */
KMP_INLINE bool kmp_ends_equal(const uint8_t *a, const uint8_t *b, size_t size, size_t word) {
  return ((kmp_load(a, word) ^ kmp_load(b, word)) |
          (kmp_load(a + size - word, word) ^ kmp_load(b + size - word, word))) == 0;
}

/* Tells whether the text begins with the literal's head. */
KMP_INLINE bool kmp_has_head(const kmp_literal *literal, const uint8_t *text) {
  KMP_ASSERT(literal->size >= 4);
  size_t head = kmp_min(literal->size, KMP_HEAD);
  return head < 8 ? kmp_ends_equal(text, literal->bytes, head, 4)
                  : kmp_ends_equal(text, literal->bytes, head, 8);
}

/* Clears the bits of the positions in a block at which the literal's head does not stand. */
KMP_INLINE uint64_t kmp_keep_heads(const kmp_literal *literal, const uint8_t *block,
                                   uint64_t bits) {
  for (uint64_t rest = bits; rest; rest &= rest - 1) {
    size_t bit = kmp_lowest_bit(rest);
    bits ^= (uint64_t)!kmp_has_head(literal, block + bit) << bit;
  }
  return bits;
}

/* A text that is shorter than a vector cannot be loaded whole without reading past its end. So its
 * first bytes go into the lower half of the vector, and as many of its last bytes into the upper
 * half. That number is the largest power of two that fits: "abcdef" becomes "abcd" and "cdef". */
typedef struct {
  uint64_t first, last;
} kmp_halves;

KMP_INLINE kmp_halves kmp_halves_of(const uint8_t *bytes, size_t size, size_t half) {
  return (kmp_halves){kmp_load(bytes, half), kmp_load(bytes + size - half, half)};
}

/* Each half holds at most 8 bytes, so the middle of a text of over 16 is left out. */
KMP_INLINE kmp_halves kmp_load_halves(const uint8_t *bytes, size_t size) {
  KMP_ASSERT(size > 0);
  if (size >= 8)
    return kmp_halves_of(bytes, size, 8);
  if (size >= 4)
    return kmp_halves_of(bytes, size, 4);
  return size >= 2 ? kmp_halves_of(bytes, size, 2) : kmp_halves_of(bytes, size, 1);
}

/* Takes a bit for each byte of such a vector, and returns a bit for each byte of the text. */
KMP_INLINE uint64_t kmp_join_halves(uint64_t bits, size_t size, size_t width) {
  size_t half = (size_t)1 << kmp_highest_bit(size);
  return (bits & kmp_low_bits(half)) | (bits >> width / 2 & kmp_low_bits(half)) << (size - half);
}

#endif
