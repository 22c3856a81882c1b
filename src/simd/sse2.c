/* The vector operations in SSE2, for older x86 CPUs. loops/operations.h explains each. */
#include "simd/scalar.h"

#ifdef KMP_X86
#include <emmintrin.h>

#define LAYER(name) kmp_sse2_##name
#define LAYER_NAME "sse2"
#define TARGET __attribute__((target("sse2")))
#define WIDTH 16
#define HAS_LOOKUP 0
#define HAS_MASKS 0

typedef __m128i LAYER(vector);
typedef __m128i LAYER(flags);

#include "simd/loops/operations.h"

TARGET KMP_INLINE __m128i LAYER(load)(const uint8_t *bytes) {
  return _mm_loadu_si128((const void *)bytes);
}

TARGET KMP_INLINE __m128i LAYER(load_short)(const uint8_t *bytes, size_t size) {
  kmp_halves halves = kmp_load_halves(bytes, size);
  return _mm_set_epi64x((long long)halves.last, (long long)halves.first);
}

TARGET KMP_INLINE __m128i LAYER(splat)(uint8_t byte) {
  return _mm_set1_epi8((char)byte);
}

TARGET KMP_INLINE __m128i LAYER(equal)(__m128i a, __m128i b) {
  return _mm_cmpeq_epi8(a, b);
}

TARGET KMP_INLINE __m128i LAYER(both)(__m128i a, __m128i b) {
  return _mm_and_si128(a, b);
}

TARGET KMP_INLINE __m128i LAYER(either)(__m128i a, __m128i b) {
  return _mm_or_si128(a, b);
}

TARGET KMP_INLINE __m128i LAYER(continuations)(__m128i bytes) {
  return _mm_cmplt_epi8(bytes, LAYER(splat)(0xC0));
}

TARGET KMP_INLINE uint64_t LAYER(bits)(__m128i flags) {
  return (uint32_t)_mm_movemask_epi8(flags);
}

TARGET KMP_INLINE uint64_t LAYER(short_bits)(__m128i flags, size_t size) {
  return kmp_join_halves(LAYER(bits)(flags), size, WIDTH);
}

TARGET KMP_INLINE void LAYER(store)(uint8_t *out, __m128i bytes) {
  _mm_storeu_si128((void *)out, bytes);
}

TARGET KMP_INLINE __m128i LAYER(within)(__m128i bytes, uint8_t first, uint8_t count) {
  /* There is only a signed comparison, so the range is moved to begin at -128. */
  __m128i from_lowest = _mm_add_epi8(bytes, LAYER(splat)((uint8_t)(0x80 - first)));
  return _mm_cmpgt_epi8(LAYER(splat)((uint8_t)(0x80 + count)), from_lowest);
}

TARGET KMP_INLINE __m128i LAYER(add_where)(__m128i flags, __m128i bytes, uint8_t step) {
  return _mm_add_epi8(bytes, LAYER(both)(flags, LAYER(splat)(step)));
}

TARGET KMP_INLINE __m128i LAYER(put_where)(__m128i flags, __m128i bytes, uint8_t byte) {
  return LAYER(either)(_mm_andnot_si128(flags, bytes), LAYER(both)(flags, LAYER(splat)(byte)));
}

#include "simd/loops/all.h"
#endif
