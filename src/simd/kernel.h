/* The vector loops, one set for each instruction set, chosen at run time.
 *
 * Each tests the start positions from `from` up to `limit`. The caller sees to it that every byte
 * a position's test needs lies in the text; a kernel reads nothing outside it. */
#ifndef KMP_SIMD_KERNEL_H
#define KMP_SIMD_KERNEL_H

#include "base/options.h"
#include "simd/pairs.h"

enum {
  KMP_BLOCK = 64,
  /* A kernel compares this much of a literal itself: two words, so constant time a position. */
  KMP_HEAD = 16,
  KMP_FEW_PROBES = 3,
  /* With four letters, six probes pass one position in 4,096. */
  KMP_ALL_PROBES = 6,
  KMP_SIEVE_PROBES = 4,
  KMP_BUCKETS = 8,
  KMP_FOLD_CHUNK = 4096
};

/* Passes where the bytes at the probes, and the first KMP_HEAD bytes, are the pattern's. */
typedef struct {
  const uint8_t *bytes;
  size_t size;
  /* Offsets, best first. The first few, or all, cover every byte of a literal that short. */
  uint32_t probes[KMP_ALL_PROBES];
  bool wants_all_probes;
  bool may_overlap; /* false only if it is no longer than the head and has no border */
} kmp_literal;

/* Passes where one bucket accepts the bytes at all the offsets. Each entry is a set of buckets,
 * and a bucket accepts a byte if it is in the entries for both of the byte's halves. */
typedef struct {
  uint8_t low[KMP_SIEVE_PROBES][16];
  uint8_t high[KMP_SIEVE_PROBES][16];
  uint32_t offsets[KMP_SIEVE_PROBES];
  /* A quicker test that passes no less, for as long as it passes nothing: the probed bytes are
   * `usual` but for their `loose_bits`, or one of the first `span` bytes is in the odd range. */
  uint8_t usual[KMP_SIEVE_PROBES], loose_bits[KMP_SIEVE_PROBES];
  uint8_t first_odd, odd_count;
  uint32_t span; /* 0 without that test */
} kmp_sieve;

KMP_INLINE void kmp_sieve_accept(kmp_sieve *sieve, size_t probe, uint8_t byte, uint8_t buckets) {
  sieve->low[probe][byte & 15] |= buckets;
  sieve->high[probe][byte >> 4] |= buckets;
}

KMP_INLINE void kmp_sieve_accept_any(kmp_sieve *sieve, size_t probe, uint8_t buckets) {
  for (uint8_t half = 0; half < 16; half++)
    kmp_sieve_accept(sieve, probe, (uint8_t)(half * 0x11), buckets);
}

KMP_INLINE unsigned kmp_sieve_buckets(const kmp_sieve *sieve, size_t probe, uint8_t byte) {
  return sieve->low[probe][byte & 15] & sieve->high[probe][byte >> 4];
}

/* Bit i says that position base + i passed. None before base did; no bits, none at all. */
typedef struct {
  uint64_t bits;
  size_t base;
} kmp_block;

#define KMP_NOWHERE SIZE_MAX

/* Beside a fold, for fold_easy: white space is to stay as it is. */
enum { KMP_LEAVES_SPACES = 1 << KMP_OPTION_COUNT };

typedef struct kmp_kernel {
  const char *name;
  bool sifts_with_vectors;
  /* From 0, and the limit is not 0. Returns a position or KMP_NOWHERE. */
  size_t (*first_literal)(const kmp_literal *, const uint8_t *text, size_t limit);
  kmp_block (*find_literal)(const kmp_literal *, const uint8_t *text, size_t from, size_t limit);
  size_t (*count_literal)(const kmp_literal *, const uint8_t *text, size_t from, size_t limit);
  kmp_block (*find_sieve)(const kmp_sieve *, const uint8_t *text, size_t from, size_t limit);
  size_t (*count_continuations)(const uint8_t *text, size_t from, size_t limit);
  /* Sets bit i of `marks` if byte i is one of & < > " ', and clears it otherwise. */
  void (*mark_markup)(kmp_bytes text, uint64_t *marks);
  /* Sets bit i of `marks` if a keyword may end with byte i, and clears it otherwise. */
  void (*mark_pairs)(const kmp_pairs *, kmp_bytes text, uint64_t *marks);
  /* Copies up to KMP_FOLD_CHUNK bytes to `out`, folding the easy characters on the way. Returns how
   * many others there are, with their offsets from `from` in `hard`: of the first byte, of any byte
   * of an invalid one, and of the second in a run of spaces. Both have room for a block more. */
  size_t (*fold_easy)(unsigned fold, kmp_bytes text, size_t from, size_t limit, uint8_t *out,
                      uint16_t *hard);
} kmp_kernel;

/* The kernels that this CPU can run, fastest first, and NULL after the last. */
KMP_PRIVATE const kmp_kernel *kmp_kernel_at(size_t index);

/* For kmp_kernel_at alone. */
#if defined(__x86_64__) || defined(__i386__)
#define KMP_X86
KMP_PRIVATE const kmp_kernel *kmp_avx512_kernel(void);
KMP_PRIVATE const kmp_kernel *kmp_avx2_kernel(void);
KMP_PRIVATE const kmp_kernel *kmp_sse2_kernel(void);
#elif defined(__aarch64__) && __BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__
#define KMP_NEON
KMP_PRIVATE const kmp_kernel *kmp_neon_kernel(void);
#elif defined(__wasm_simd128__)
KMP_PRIVATE const kmp_kernel *kmp_simd128_kernel(void);
#endif
KMP_PRIVATE const kmp_kernel *kmp_portable_kernel(void);

#endif
