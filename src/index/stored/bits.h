/* Arrays of bits. Bit i is bit i % 64 of word i / 64. */
#ifndef KMP_INDEX_BITS_H
#define KMP_INDEX_BITS_H

#include "base/compiler.h"

KMP_INLINE size_t kmp_words_for_bits(size_t count) {
  return (count + 63) / 64;
}

KMP_INLINE void kmp_set_bit(uint64_t *words, size_t bit) {
  words[bit / 64] |= UINT64_C(1) << bit % 64;
}

KMP_INLINE bool kmp_has_bit(const uint64_t *words, size_t bit) {
  return words[bit / 64] >> bit % 64 & 1;
}

/* Sets the bits from `first` up to `end`. */
KMP_INLINE void kmp_set_bits(uint64_t *words, size_t first, size_t end) {
  for (size_t bit = first; bit < end; bit = bit / 64 * 64 + 64) {
    size_t count = kmp_min(end - bit, 64 - bit % 64);
    words[bit / 64] |= UINT64_MAX >> (64 - count) << bit % 64;
  }
}

/* Returns the first bit from `first` up to `end` that has this value, or `end` if none does. */
KMP_INLINE size_t kmp_find_bit(const uint64_t *words, size_t first, size_t end, bool value) {
  for (size_t bit = first; bit < end; bit = bit / 64 * 64 + 64) {
    uint64_t rest = (value ? words[bit / 64] : ~words[bit / 64]) >> bit % 64;
    if (rest)
      return kmp_min(bit + kmp_lowest_bit(rest), end);
  }
  return end;
}

/* Returns the last clear bit at or before `last`. There must be one. */
KMP_INLINE size_t kmp_find_clear_bit_before(const uint64_t *words, size_t last) {
  size_t word = last / 64;
  uint64_t clear = ~words[word] & UINT64_MAX >> (63 - last % 64);
  while (!clear) {
    KMP_ASSERT(word > 0);
    clear = ~words[--word];
  }
  return 64 * word + kmp_highest_bit(clear);
}

#endif
