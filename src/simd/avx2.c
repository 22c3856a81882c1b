/* The vector operations in AVX2, for most x86 CPUs. loops/operations.h explains each. */
#include "simd/scalar.h"

#ifdef KMP_X86
#include <immintrin.h>

#define LAYER(name) kmp_avx2_##name
#define LAYER_NAME "avx2"
#define TARGET __attribute__((target("avx2,bmi,bmi2,popcnt")))
#define WIDTH 32
#define HAS_LOOKUP 1

typedef __m256i LAYER(vector);

#include "simd/loops/operators.h"

TARGET KMP_INLINE __m256i LAYER(load_short)(const uint8_t *bytes, size_t size) {
  if (size >= 16)
    return _mm256_loadu2_m128i((const void *)(bytes + size - 16), (const void *)bytes);
  kmp_halves halves = kmp_load_halves(bytes, size);
  return _mm256_set_epi64x(0, (long long)halves.last, 0, (long long)halves.first);
}

TARGET KMP_INLINE uint64_t LAYER(bits)(__m256i flags) {
  return (uint32_t)_mm256_movemask_epi8(flags);
}

TARGET KMP_INLINE __m256i LAYER(load_table)(const uint8_t *table) {
  return _mm256_broadcastsi128_si256(_mm_loadu_si128((const void *)table));
}

TARGET KMP_INLINE __m256i LAYER(buckets)(__m256i bytes, __m256i low, __m256i high) {
  __m256i nibble = LAYER(splat)(15);
  __m256i by_low = _mm256_shuffle_epi8(low, bytes & nibble);
  __m256i by_high = _mm256_shuffle_epi8(high, _mm256_srli_epi16(bytes, 4) & nibble);
  return by_low & by_high;
}

#include "simd/loops/all.h"
#endif
