/* The vector operations for WebAssembly with -msimd128. loops/operations.h explains each. */
#include "simd/scalar.h"

#ifdef __wasm_simd128__
#include <wasm_simd128.h>

#define LAYER(name) kmp_simd128_##name
#define LAYER_NAME "simd128"
#define TARGET
#define WIDTH 16
#define HAS_LOOKUP 1

typedef v128_t LAYER(vector);

#include "simd/loops/operators.h"

KMP_INLINE uint64_t LAYER(bits)(v128_t flags) {
  return (uint32_t)wasm_i8x16_bitmask(flags);
}

KMP_INLINE v128_t LAYER(buckets)(v128_t bytes, v128_t low, v128_t high) {
  return wasm_v128_and(wasm_i8x16_swizzle(low, wasm_v128_and(bytes, LAYER(splat)(15))),
                       wasm_i8x16_swizzle(high, wasm_u8x16_shr(bytes, 4)));
}

#include "simd/loops/all.h"
#endif
