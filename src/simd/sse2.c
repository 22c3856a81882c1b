/* The vector operations in SSE2, for older x86 CPUs. loops/operations.h explains each. */
#include "simd/scalar.h"

#ifdef KMP_X86
#include <emmintrin.h>

#define LAYER(name) kmp_sse2_##name
#define LAYER_NAME "sse2"
#define TARGET __attribute__((target("sse2")))
#define WIDTH 16
#define HAS_LOOKUP 0

typedef __m128i LAYER(vector);

#include "simd/loops/operators.h"

TARGET KMP_INLINE uint64_t LAYER(bits)(__m128i flags) {
  return (uint32_t)_mm_movemask_epi8(flags);
}

#include "simd/loops/all.h"
#endif
