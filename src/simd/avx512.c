/* The vector operations in AVX-512BW. loops/operations.h explains each. */
#include "simd/scalar.h"

#ifdef KMP_X86
#include <immintrin.h>

#define LAYER(name) kmp_avx512_##name
#define LAYER_NAME "avx512bw"
/* In Clang 18 to 20, 512-bit vectors are a separate feature, which -march can turn off. */
#if defined(__clang__) && __clang_major__ >= 18 && __clang_major__ <= 20
#define TARGET __attribute__((target("avx512bw,evex512,bmi,bmi2,popcnt")))
#else
#define TARGET __attribute__((target("avx512bw,bmi,bmi2,popcnt")))
#endif
#define WIDTH 64
#define HAS_LOOKUP 1
#define HAS_MASKS 1

typedef __m512i LAYER(vector);
typedef __mmask64 LAYER(flags);

#include "simd/loops/operations.h"

TARGET KMP_INLINE __m512i LAYER(load)(const uint8_t *bytes) {
  return _mm512_loadu_si512(bytes);
}

TARGET KMP_INLINE __m512i LAYER(load_short)(const uint8_t *bytes, size_t size) {
  return _mm512_maskz_loadu_epi8(kmp_low_bits(size), bytes);
}

TARGET KMP_INLINE __m512i LAYER(splat)(uint8_t byte) {
  return _mm512_set1_epi8((char)byte);
}

TARGET KMP_INLINE __mmask64 LAYER(equal)(__m512i a, __m512i b) {
  return _mm512_cmpeq_epi8_mask(a, b);
}

TARGET KMP_INLINE __mmask64 LAYER(continuations)(__m512i bytes) {
  return _mm512_cmplt_epi8_mask(bytes, LAYER(splat)(0xC0));
}

TARGET KMP_INLINE uint64_t LAYER(bits)(__mmask64 flags) {
  return flags;
}

TARGET KMP_INLINE uint64_t LAYER(short_bits)(__mmask64 flags, size_t size) {
  return flags & kmp_low_bits(size);
}

TARGET KMP_INLINE void LAYER(store)(uint8_t *out, __m512i bytes) {
  _mm512_storeu_si512(out, bytes);
}

TARGET KMP_INLINE __mmask64 LAYER(within)(__m512i bytes, uint8_t first, uint8_t count) {
  return _mm512_cmplt_epu8_mask(_mm512_sub_epi8(bytes, LAYER(splat)(first)), LAYER(splat)(count));
}

TARGET KMP_INLINE __m512i LAYER(add_where)(__mmask64 flags, __m512i bytes, uint8_t step) {
  return _mm512_mask_add_epi8(bytes, flags, bytes, LAYER(splat)(step));
}

TARGET KMP_INLINE __m512i LAYER(put_where)(__mmask64 flags, __m512i bytes, uint8_t byte) {
  return _mm512_mask_mov_epi8(bytes, flags, LAYER(splat)(byte));
}

TARGET KMP_INLINE __m512i LAYER(load_table)(const uint8_t *table) {
  return _mm512_broadcast_i32x4(_mm_loadu_si128((const void *)table));
}

TARGET KMP_INLINE __m512i LAYER(buckets)(__m512i bytes, __m512i low, __m512i high) {
  __m512i nibble = LAYER(splat)(15);
  __m512i by_low = _mm512_shuffle_epi8(low, bytes & nibble);
  __m512i by_high = _mm512_shuffle_epi8(high, _mm512_srli_epi16(bytes, 4) & nibble);
  return by_low & by_high;
}

TARGET KMP_INLINE __mmask64 LAYER(nonzero)(__m512i bytes) {
  return _mm512_test_epi8_mask(bytes, bytes);
}

#include "simd/loops/all.h"
#endif
