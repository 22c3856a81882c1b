/* The vector operations for any CPU. loops/operations.h explains each.
 *
 * A 64-bit word serves as the vector. The flag of a byte is its top bit, and its other bits may
 * hold anything. */
#include "simd/scalar.h"

#define LAYER(name) kmp_portable_##name
#define LAYER_NAME "portable"
#define TARGET
#define WIDTH 8
#define HAS_LOOKUP 0
#define HAS_MASKS 0

typedef uint64_t LAYER(vector);
typedef uint64_t LAYER(flags);

#include "simd/loops/operations.h"

KMP_INLINE uint64_t LAYER(load)(const uint8_t *bytes) {
  return kmp_load(bytes, WIDTH);
}

KMP_INLINE uint64_t LAYER(load_short)(const uint8_t *bytes, size_t size) {
  kmp_halves halves = kmp_load_halves(bytes, size);
  return halves.first | halves.last << 32;
}

KMP_INLINE uint64_t LAYER(splat)(uint8_t byte) {
  return KMP_EVERY_BYTE(byte);
}

KMP_INLINE uint64_t LAYER(equal)(uint64_t a, uint64_t b) {
  return ~kmp_flag_nonzero_bytes(a ^ b);
}

KMP_INLINE uint64_t LAYER(continuations)(uint64_t bytes) {
  return bytes & ~(bytes << 1);
}

KMP_INLINE uint64_t LAYER(bits)(uint64_t flags) {
  return kmp_gather_flags(flags);
}

KMP_INLINE uint64_t LAYER(short_bits)(uint64_t flags, size_t size) {
  return kmp_join_halves(LAYER(bits)(flags), size, WIDTH);
}

KMP_INLINE void LAYER(store)(uint8_t *out, uint64_t bytes) {
  kmp_store(out, bytes);
}

KMP_INLINE uint64_t LAYER(within)(uint64_t bytes, uint8_t first, uint8_t count) {
  /* Adding to the low seven bits sets the top bit where they have reached a bound. */
  uint64_t low = bytes & KMP_EVERY_BYTE(0x7F);
  return (first & 0x80 ? bytes : ~bytes) & (low + KMP_EVERY_BYTE(0x80 - (first & 0x7F))) &
         ~(low + KMP_EVERY_BYTE(0x80 - (first & 0x7F) - count));
}

KMP_INLINE uint64_t LAYER(add_where)(uint64_t flags, uint64_t bytes, uint8_t step) {
  uint64_t ones = flags >> 7 & KMP_EVERY_BYTE(1);
  return step < 0x80 ? bytes + ones * step : bytes - ones * (0x100U - step);
}

KMP_INLINE uint64_t LAYER(put_where)(uint64_t flags, uint64_t bytes, uint8_t byte) {
  uint64_t ones = flags >> 7 & KMP_EVERY_BYTE(1);
  return (bytes & ~(ones * 0xFF)) | ones * byte;
}

#include "simd/loops/all.h"
