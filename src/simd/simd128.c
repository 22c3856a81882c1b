/* The vector operations for WebAssembly with -msimd128. loops/operations.h explains each. */
#include "simd/scalar.h"

#ifdef __wasm_simd128__
#include <wasm_simd128.h>

#define LAYER(name) kmp_simd128_##name
#define LAYER_NAME "simd128"
#define TARGET
#define WIDTH 16
#define HAS_LOOKUP 1
#define HAS_MASKS 0

typedef v128_t LAYER(vector);
typedef v128_t LAYER(flags);

#include "simd/loops/operations.h"

KMP_INLINE v128_t LAYER(load)(const uint8_t *bytes) {
  return wasm_v128_load(bytes);
}

KMP_INLINE v128_t LAYER(load_short)(const uint8_t *bytes, size_t size) {
  kmp_halves halves = kmp_load_halves(bytes, size);
  return wasm_i64x2_make((int64_t)halves.first, (int64_t)halves.last);
}

KMP_INLINE v128_t LAYER(splat)(uint8_t byte) {
  return wasm_i8x16_splat((int8_t)byte);
}

KMP_INLINE v128_t LAYER(equal)(v128_t a, v128_t b) {
  return wasm_i8x16_eq(a, b);
}

KMP_INLINE v128_t LAYER(both)(v128_t a, v128_t b) {
  return wasm_v128_and(a, b);
}

KMP_INLINE v128_t LAYER(either)(v128_t a, v128_t b) {
  return wasm_v128_or(a, b);
}

KMP_INLINE v128_t LAYER(continuations)(v128_t bytes) {
  return wasm_i8x16_lt(bytes, LAYER(splat)(0xC0));
}

KMP_INLINE uint64_t LAYER(bits)(v128_t flags) {
  return (uint32_t)wasm_i8x16_bitmask(flags);
}

KMP_INLINE uint64_t LAYER(short_bits)(v128_t flags, size_t size) {
  return kmp_join_halves(LAYER(bits)(flags), size, WIDTH);
}

KMP_INLINE void LAYER(store)(uint8_t *out, v128_t bytes) {
  wasm_v128_store(out, bytes);
}

KMP_INLINE v128_t LAYER(within)(v128_t bytes, uint8_t first, uint8_t count) {
  return wasm_u8x16_lt(wasm_i8x16_sub(bytes, LAYER(splat)(first)), LAYER(splat)(count));
}

KMP_INLINE v128_t LAYER(add_where)(v128_t flags, v128_t bytes, uint8_t step) {
  return wasm_i8x16_add(bytes, wasm_v128_and(flags, LAYER(splat)(step)));
}

KMP_INLINE v128_t LAYER(put_where)(v128_t flags, v128_t bytes, uint8_t byte) {
  return wasm_v128_bitselect(LAYER(splat)(byte), bytes, flags);
}

KMP_INLINE v128_t LAYER(load_table)(const uint8_t *table) {
  return wasm_v128_load(table);
}

KMP_INLINE v128_t LAYER(common)(v128_t a, v128_t b) {
  return wasm_v128_and(a, b);
}

KMP_INLINE v128_t LAYER(buckets)(v128_t bytes, v128_t low, v128_t high) {
  return wasm_v128_and(wasm_i8x16_swizzle(low, wasm_v128_and(bytes, LAYER(splat)(15))),
                       wasm_i8x16_swizzle(high, wasm_u8x16_shr(bytes, 4)));
}

KMP_INLINE v128_t LAYER(nonzero)(v128_t bytes) {
  return wasm_i8x16_ne(bytes, LAYER(splat)(0));
}

#include "simd/loops/all.h"
#endif
