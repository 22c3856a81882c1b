/* The operations that the compiler's own vector operators express. They serve each instruction set
 * whose flags are a vector, with a byte of all ones for true. */
#define HAS_MASKS 0
typedef LAYER(vector) LAYER(flags);

#include "simd/loops/operations.h"

/* A vector as bytes, for arithmetic. */
typedef uint8_t LAYER(u8) __attribute__((vector_size(WIDTH)));
typedef int8_t LAYER(i8) __attribute__((vector_size(WIDTH)));

/* It may lie anywhere in memory. Arithmetic on this type crashes MinGW's GCC 12 at -O0. */
typedef uint8_t LAYER(unaligned) __attribute__((vector_size(WIDTH), aligned(1), may_alias));

HELPER VECTOR LAYER(load)(const uint8_t *bytes) {
  return (VECTOR)(*(const LAYER(unaligned) *)bytes);
}

HELPER void LAYER(store)(uint8_t *out, VECTOR bytes) {
  *(LAYER(unaligned) *)out = (LAYER(u8))bytes;
}

HELPER VECTOR LAYER(splat)(uint8_t byte) {
  return (VECTOR)((LAYER(u8)){0} + byte);
}

HELPER FLAGS LAYER(equal)(VECTOR a, VECTOR b) {
  return (FLAGS)((LAYER(i8))a == (LAYER(i8))b);
}

HELPER FLAGS LAYER(within)(VECTOR bytes, uint8_t first, uint8_t count) {
#ifdef KMP_X86
  /* There is only a signed comparison, so the range is moved to begin at -128. */
  LAYER(u8) from_lowest = (LAYER(u8))bytes + (uint8_t)(0x80 - first);
  return (FLAGS)((LAYER(i8))from_lowest < (int8_t)(0x80 + count));
#else
  return (FLAGS)((LAYER(u8))bytes - first < count);
#endif
}

HELPER FLAGS LAYER(continuations)(VECTOR bytes) {
  return (FLAGS)((LAYER(i8))bytes < (int8_t)0xC0);
}

HELPER uint64_t LAYER(short_bits)(FLAGS flags, size_t size) {
  return kmp_join_halves(LAYER(bits)(flags), size, WIDTH);
}

HELPER VECTOR LAYER(add_where)(FLAGS flags, VECTOR bytes, uint8_t step) {
  return (VECTOR)((LAYER(u8))bytes + ((LAYER(u8))flags & step));
}

HELPER VECTOR LAYER(put_where)(FLAGS flags, VECTOR bytes, uint8_t byte) {
  return (~flags & bytes) | (flags & LAYER(splat)(byte));
}

#if WIDTH == 16
HELPER VECTOR LAYER(load_short)(const uint8_t *bytes, size_t size) {
  typedef uint64_t two_words __attribute__((vector_size(WIDTH)));
  kmp_halves halves = kmp_load_halves(bytes, size);
  return (VECTOR)(two_words){halves.first, halves.last};
}
#endif

#if HAS_LOOKUP && WIDTH == 16
HELPER VECTOR LAYER(load_table)(const uint8_t *table) {
  return LAYER(load)(table);
}
#endif

#if HAS_LOOKUP
HELPER FLAGS LAYER(nonzero)(VECTOR bytes) {
  return (FLAGS)((LAYER(i8))bytes != 0);
}
#endif
