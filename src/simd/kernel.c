/* Finds out which kernels this CPU can run. */
#include "simd/kernel.h"

#ifdef KMP_X86
#include <cpuid.h>
#include <stdatomic.h>

enum { IS_ASKED = 1, RUNS_SSE2 = 2, RUNS_AVX2 = 4, RUNS_AVX512 = 8 };

static bool has_all(unsigned bits, unsigned wanted) {
  return (bits & wanted) == wanted;
}

/* Asks the CPU directly, because __builtin_cpu_supports needs a library that macOS lacks. */
static unsigned ask_cpu(void) {
  /* The operating system must also save these registers when it switches tasks. */
  enum { SAVES_YMM = 0x06, SAVES_ZMM = 0xE6 };
  unsigned a = 0;
  unsigned b = 0;
  unsigned c = 0;
  unsigned d = 0;
  unsigned runs = IS_ASKED | (__get_cpuid(1, &a, &b, &c, &d) && d & bit_SSE2 ? RUNS_SSE2 : 0);
  if (!has_all(c, bit_OSXSAVE | bit_AVX | bit_POPCNT) || !__get_cpuid_count(7, 0, &a, &b, &c, &d) ||
      !has_all(b, bit_AVX2 | bit_BMI | bit_BMI2))
    return runs;
  __asm__("xgetbv" : "=a"(a), "=d"(d) : "c"(0));
  return runs | (has_all(a, SAVES_YMM) ? RUNS_AVX2 : 0) |
         (has_all(a, SAVES_ZMM) && has_all(b, bit_AVX512F | bit_AVX512BW) ? RUNS_AVX512 : 0);
}
#endif

const kmp_kernel *kmp_kernel_at(size_t index) {
#ifdef KMP_X86
  /* The answer is kept, for in a virtual machine asking takes longer than opening a connection. */
  static atomic_uint known;
  if (!atomic_load(&known))
    atomic_store(&known, ask_cpu());
  unsigned runs = atomic_load(&known);
#endif
  const struct {
    const kmp_kernel *kernel;
    bool runs;
  } choices[] = {
#ifdef KMP_X86
      {kmp_avx512_kernel(), runs & RUNS_AVX512},
      {kmp_avx2_kernel(), runs & RUNS_AVX2},
      {kmp_sse2_kernel(), runs & RUNS_SSE2},
#endif
#ifdef KMP_NEON
      {kmp_neon_kernel(), true},
#endif
#ifdef __wasm_simd128__
      {kmp_simd128_kernel(), true},
#endif
      {kmp_portable_kernel(), true},
  };
  for (size_t i = 0; i < KMP_COUNT_OF(choices); i++) {
    if (choices[i].runs && index-- == 0)
      return choices[i].kernel;
  }
  return NULL;
}
