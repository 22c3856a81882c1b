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

KMP_INLINE size_t kmp_count_set_bits(const uint64_t *words, size_t word_count) {
  size_t count = 0;
  for (size_t word = 0; word < word_count; word++)
    count += words[word] ? kmp_count_bits(words[word]) : 0;
  return count;
}

#endif
