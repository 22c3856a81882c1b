#include "simd/kernel.h"

const kmp_kernel *kmp_kernel_at(size_t index) {
#ifdef KMP_X86
  __builtin_cpu_init();
  const bool has_bit_operations = (bool)__builtin_cpu_supports("popcnt") &
                                  (bool)__builtin_cpu_supports("bmi") &
                                  (bool)__builtin_cpu_supports("bmi2");
#endif
  const struct {
    const kmp_kernel *kernel;
    bool runs;
  } choices[] = {
#ifdef KMP_X86
      {kmp_avx512_kernel(), has_bit_operations & (bool)__builtin_cpu_supports("avx512bw")},
      {kmp_avx2_kernel(), has_bit_operations & (bool)__builtin_cpu_supports("avx2")},
      {kmp_sse2_kernel(), __builtin_cpu_supports("sse2")},
#endif
#ifdef KMP_NEON
      {kmp_neon_kernel(), true},
#endif
      {kmp_portable_kernel(), true},
  };
  for (size_t i = 0; i < KMP_COUNT_OF(choices); i++) {
    if (choices[i].runs && index-- == 0)
      return choices[i].kernel;
  }
  return NULL;
}
