/* The vector operations in AVX2, for most x86 CPUs. loops/operations.h explains each. */
#include "simd/scalar.h"

#ifdef KMP_X86
#include <immintrin.h>

#define LAYER(name) kmp_avx2_##name
#define LAYER_NAME "avx2"
#define TARGET __attribute__((target("avx2,bmi,bmi2,popcnt")))
#define WIDTH 32
#define HAS_LOOKUP 1
#define HAS_MASKS 0

typedef __m256i LAYER(vector);
typedef __m256i LAYER(flags);

#include "simd/loops/operations.h"

TARGET KMP_INLINE __m256i LAYER(load)(const uint8_t *bytes) {
  return _mm256_loadu_si256((const void *)bytes);
}

TARGET KMP_INLINE __m256i LAYER(load_short)(const uint8_t *bytes, size_t size) {
  if (size >= 16)
    return _mm256_loadu2_m128i((const void *)(bytes + size - 16), (const void *)bytes);
  kmp_halves halves = kmp_load_halves(bytes, size);
  return _mm256_set_epi64x(0, (long long)halves.last, 0, (long long)halves.first);
}

TARGET KMP_INLINE __m256i LAYER(splat)(uint8_t byte) {
  return _mm256_set1_epi8((char)byte);
}

TARGET KMP_INLINE __m256i LAYER(equal)(__m256i a, __m256i b) {
  return _mm256_cmpeq_epi8(a, b);
}

TARGET KMP_INLINE __m256i LAYER(both)(__m256i a, __m256i b) {
  return _mm256_and_si256(a, b);
}

TARGET KMP_INLINE __m256i LAYER(either)(__m256i a, __m256i b) {
  return _mm256_or_si256(a, b);
}

TARGET KMP_INLINE __m256i LAYER(continuations)(__m256i bytes) {
  return _mm256_cmpgt_epi8(LAYER(splat)(0xC0), bytes);
}

TARGET KMP_INLINE uint64_t LAYER(bits)(__m256i flags) {
  return (uint32_t)_mm256_movemask_epi8(flags);
}

TARGET KMP_INLINE uint64_t LAYER(short_bits)(__m256i flags, size_t size) {
  return kmp_join_halves(LAYER(bits)(flags), size, WIDTH);
}

TARGET KMP_INLINE void LAYER(store)(uint8_t *out, __m256i bytes) {
  _mm256_storeu_si256((void *)out, bytes);
}

TARGET KMP_INLINE __m256i LAYER(within)(__m256i bytes, uint8_t first, uint8_t count) {
  /* There is only a signed comparison, so the range is moved to begin at -128. */
  __m256i from_lowest = _mm256_add_epi8(bytes, LAYER(splat)((uint8_t)(0x80 - first)));
  return _mm256_cmpgt_epi8(LAYER(splat)((uint8_t)(0x80 + count)), from_lowest);
}

TARGET KMP_INLINE __m256i LAYER(add_where)(__m256i flags, __m256i bytes, uint8_t step) {
  return _mm256_add_epi8(bytes, LAYER(both)(flags, LAYER(splat)(step)));
}

TARGET KMP_INLINE __m256i LAYER(put_where)(__m256i flags, __m256i bytes, uint8_t byte) {
  return LAYER(either)(_mm256_andnot_si256(flags, bytes), LAYER(both)(flags, LAYER(splat)(byte)));
}

TARGET KMP_INLINE __m256i LAYER(load_table)(const uint8_t *table) {
  return _mm256_broadcastsi128_si256(_mm_loadu_si128((const void *)table));
}

TARGET KMP_INLINE __m256i LAYER(common)(__m256i a, __m256i b) {
  return _mm256_and_si256(a, b);
}

TARGET KMP_INLINE __m256i LAYER(buckets)(__m256i bytes, __m256i low, __m256i high) {
  __m256i nibble = LAYER(splat)(15);
  __m256i by_low = _mm256_shuffle_epi8(low, LAYER(common)(bytes, nibble));
  __m256i by_high = _mm256_shuffle_epi8(high, LAYER(common)(_mm256_srli_epi16(bytes, 4), nibble));
  return LAYER(common)(by_low, by_high);
}

TARGET KMP_INLINE __m256i LAYER(nonzero)(__m256i bytes) {
  __m256i zero = _mm256_setzero_si256();
  return LAYER(equal)(LAYER(equal)(bytes, zero), zero);
}

#include "simd/loops/all.h"
#endif
