/* Transposes the matrix in squares of 64 by 64 bits: one word each of 64 signatures becomes one
 * word each of 64 slices. */
#include "index/stored/transpose.h"

/* Bit j of word i changes places with bit i of word j. The square's upper right and lower left
 * quarters are swapped, and then the same is done within all four quarters at once, and so on. */
static void transpose_square(uint64_t *square) {
  uint64_t mask = UINT32_MAX; /* the left half of each smaller square */
#pragma GCC unroll 6
  for (size_t half = 32; half > 0; half /= 2, mask ^= mask << half) {
    for (size_t base = 0; base < 64; base += 2 * half) {
      for (size_t i = base; i < base + half; i++) {
        uint64_t difference = (square[i] >> half ^ square[i + half]) & mask;
        square[i] ^= difference << half;
        square[i + half] ^= difference;
      }
    }
  }
}

/* These two copy a word of a slice. The last word may have fewer than 8 bytes. */
KMP_INLINE uint64_t load_slice_word(const uint8_t *bytes, size_t size) {
  return KMP_LIKELY(size == 8) ? kmp_load(bytes, 8) : kmp_load(bytes, size);
}

KMP_INLINE void store_slice_word(uint8_t *bytes, size_t size, uint64_t word) {
  uint8_t whole[8];
  kmp_store(KMP_LIKELY(size == 8) ? bytes : whole, word);
  if (size < 8)
    memcpy(bytes, whole, size);
}

void kmp_signatures_to_slices(const kmp_signature *signatures, size_t count, uint8_t *slices) {
  size_t slice_size = kmp_slice_size(count);
  for (size_t first = 0; first < count; first += 64) {
    size_t height = kmp_min(64, count - first);
    for (size_t word = 0; word < KMP_SIGNATURE_WORDS; word++) {
      uint64_t square[64];
      for (size_t i = 0; i < 64; i++)
        square[i] = i < height ? signatures[first + i].words[word] : 0;
      transpose_square(square);
      for (size_t i = 0; i < 64; i++)
        store_slice_word(slices + (64 * word + i) * slice_size + first / 8, kmp_slice_size(height),
                         square[i]);
    }
  }
}

void kmp_slices_to_signatures(const uint8_t *slices, size_t count, kmp_signature *signatures) {
  size_t slice_size = kmp_slice_size(count);
  for (size_t first = 0; first < count; first += 64) {
    size_t height = kmp_min(64, count - first);
    for (size_t word = 0; word < KMP_SIGNATURE_WORDS; word++) {
      uint64_t square[64];
      for (size_t i = 0; i < 64; i++)
        square[i] = load_slice_word(slices + (64 * word + i) * slice_size + first / 8,
                                    kmp_slice_size(height));
      transpose_square(square);
      for (size_t i = 0; i < height; i++)
        signatures[first + i].words[word] = square[i];
    }
  }
}
