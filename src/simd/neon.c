/* The vector operations in NEON, for 64-bit ARM. loops/operations.h explains each. */
#include "simd/scalar.h"

#ifdef KMP_NEON
#include <arm_neon.h>

#define LAYER(name) kmp_neon_##name
#define LAYER_NAME "neon"
#define TARGET
#define WIDTH 16
#define HAS_LOOKUP 1

typedef uint8x16_t LAYER(vector);

#include "simd/loops/operators.h"

KMP_INLINE uint64_t LAYER(bits)(uint8x16_t flags) {
  /* NEON has no instruction for this, so each byte gets its bit and neighbours are added up. */
  uint8x16_t sums = vandq_u8(flags, vreinterpretq_u8_u64(vdupq_n_u64(0x8040201008040201)));
  sums = vpaddq_u8(sums, sums);
  sums = vpaddq_u8(sums, sums);
  return vgetq_lane_u16(vreinterpretq_u16_u8(vpaddq_u8(sums, sums)), 0);
}

KMP_INLINE uint8x16_t LAYER(buckets)(uint8x16_t bytes, uint8x16_t low, uint8x16_t high) {
  return vandq_u8(vqtbl1q_u8(low, vandq_u8(bytes, vdupq_n_u8(15))),
                  vqtbl1q_u8(high, vshrq_n_u8(bytes, 4)));
}

#include "simd/loops/all.h"
#endif
