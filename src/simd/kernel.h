/* A kernel is the set of vector loops for one instruction set. The best one that the CPU can run is
 * chosen when kmp is loaded, and all of them give the same results.
 *
 * The loops are filters: they test many start positions at once, and report those where a match is
 * possible. A loop that takes `from` and `limit` tests the positions from `from` up to, but not
 * including, `limit`. The caller makes sure that every byte which those tests need lies inside the
 * text, and a kernel reads nothing outside it. */
#ifndef KMP_SIMD_KERNEL_H
#define KMP_SIMD_KERNEL_H

#include "base/fold.h"
#include "simd/pairs.h"

enum {
  /* A block is this many neighbouring positions, with one bit for each in a 64-bit word. */
  KMP_BLOCK = 64,
  /* The head of a string is its first bytes, up to this many. A kernel compares the head itself, as
   * two words, and so takes constant time at each position. */
  KMP_HEAD = 16,
  /* A probe is one byte of the pattern, which is compared at every position of a block at once.
   * A search for a literal starts with three probes. It changes to six if too many positions pass,
   * as in DNA, where six probes pass one position in 4,096. */
  KMP_FEW_PROBES = 3,
  KMP_ALL_PROBES = 6,
  KMP_SIEVE_PROBES = 4,
  /* Filters for several strings share them out among this many buckets, one for each bit of
   * a byte. */
  KMP_BUCKETS = 8,
  /* The most bytes that one call of fold_easy takes. */
  KMP_FOLD_CHUNK = 4096
};

/* The filter for one exact string. A position passes if the bytes at the probes, and then the whole
 * head, are those of the string. */
typedef struct {
  const uint8_t *bytes;
  size_t size;
  /* Offsets in the string, the most telling first. If the string has at most three or six bytes,
   * the first three or six probes cover every one of them. */
  uint32_t probes[KMP_ALL_PROBES];
} kmp_literal;

/* A sieve is a filter for several strings at once, in the manner of Hyperscan's Teddy. A position
 * passes if one bucket accepts the bytes at all four offsets from it. */
typedef struct {
  /* For each probe, these map the low and the high four bits of a byte to a set of buckets. A
   * bucket accepts the byte if it is in both sets. */
  uint8_t low[KMP_SIEVE_PROBES][16];
  uint8_t high[KMP_SIEVE_PROBES][16];
  uint32_t offsets[KMP_SIEVE_PROBES];
  /* The rest describes the pre-test, a cheaper test that skips blocks until the first one in which
   * the sieve might pass something. It passes a position if each probed byte equals `usual` apart
   * from its `loose_bits`, such as the bit that makes a capital. It also passes if one of the
   * `span` bytes from there is odd: one of the `odd_count` values from `first_odd` on. */
  uint8_t usual[KMP_SIEVE_PROBES], loose_bits[KMP_SIEVE_PROBES];
  uint8_t first_odd, odd_count;
  uint32_t span; /* 0 if the sieve has no pre-test */
} kmp_sieve;

/* Makes the buckets accept this byte at one probe. */
KMP_INLINE void kmp_sieve_accept(kmp_sieve *sieve, size_t probe, uint8_t byte, uint8_t buckets) {
  sieve->low[probe][byte & 15] |= buckets;
  sieve->high[probe][byte >> 4] |= buckets;
}

/* Makes the buckets accept every byte at one probe. */
KMP_INLINE void kmp_sieve_accept_any(kmp_sieve *sieve, size_t probe, uint8_t buckets) {
  for (uint8_t half = 0; half < 16; half++)
    kmp_sieve_accept(sieve, probe, (uint8_t)(half * 0x11), buckets);
}

/* Returns the buckets that accept this byte at one probe. */
KMP_INLINE unsigned kmp_sieve_buckets(const kmp_sieve *sieve, size_t probe, uint8_t byte) {
  return sieve->low[probe][byte & 15] & sieve->high[probe][byte >> 4];
}

/* The first block in which a position passed a filter: bit i stands for position `base` + i. If no
 * position passed at all, no bit is set. */
typedef struct {
  uint64_t bits;
  size_t base;
} kmp_block;

/* Stands in for an offset where there is none. */
#define KMP_NOWHERE SIZE_MAX

/* What fold_easy is to do. */
typedef struct {
  kmp_fold fold;
  bool folds_spaces; /* the fold has normalize, and a match can hold white space */
} kmp_easy_fold;

/* The classes of the bytes of a block, each with a bit for each byte. */
typedef struct {
  uint64_t english;              /* A to Z and a to z */
  uint64_t doubled;              /* the next byte is the same, but for the case of ASCII */
  uint64_t spaces;               /* ASCII's white space */
  uint64_t pauses;               /* , : ; " ' ( ) < = > */
  uint64_t stops;                /* . ! ? - */
  uint64_t leads, continuations; /* the first and the further bytes of a character beyond ASCII */
  /* The rest is 0 if there is no lead. A character has its bit at its first byte. */
  uint64_t russian, russian_capitals; /* U+0410 to U+044F, but for the letter with a breve */
  uint64_t han;                       /* U+4E00 to U+9FFF */
  uint64_t two_apart;                 /* the byte after the next is the same */
} kmp_prose;

typedef struct kmp_kernel {
  const char *name;
  /* These find the first block in which a position passes. `find_sieve` is NULL for an instruction
   * set that cannot look bytes up in a table. */
  kmp_block (*find_literal)(const kmp_literal *, const uint8_t *text, size_t from, size_t limit);
  kmp_block (*find_sieve)(const kmp_sieve *, const uint8_t *text, size_t from, size_t limit);
  /* Counts the positions that pass, so matches that overlap all count. */
  size_t (*count_literal)(const kmp_literal *, const uint8_t *text, size_t from, size_t limit);
  /* Counts the continuation bytes of UTF-8. */
  size_t (*count_continuations)(const uint8_t *text, size_t from, size_t limit);
  /* Sets bit i of `marks` if byte i is one of & < > " ', and clears it otherwise. */
  void (*mark_markup)(kmp_bytes text, uint64_t *marks);
  /* Sets bit i of `marks` if a keyword may end with byte i, and clears it otherwise. */
  void (*mark_pairs)(const kmp_pairs *, kmp_bytes text, uint64_t *marks);
  /* Returns a bit for each of the KMP_BLOCK positions from `from` on at which a word may start. It
   * leaves out ASCII's signs, Han, and most of the digits and small letters that follow a letter
   * in ASCII or Cyrillic. */
  uint64_t (*flag_word_starts)(kmp_bytes text, size_t from);
  /* Classifies KMP_BLOCK bytes. It reads two more. */
  void (*classify_prose)(const uint8_t *block, kmp_prose *prose);
  /* Copies the text from `from` up to `limit` to `out`, and folds the easy characters on the way:
   * ASCII, the Russian alphabet and Han. The others are left for the caller. Their offsets from
   * `from` are written to `hard`, and their number is returned. An offset is that of a character's
   * first byte, of any byte of an invalid character, or of the second space in a run of spaces.
   * Both `out` and `hard` need room for KMP_BLOCK entries more than there are bytes. */
  size_t (*fold_easy)(kmp_easy_fold, kmp_bytes text, size_t from, size_t limit, uint8_t *out,
                      uint16_t *hard);
} kmp_kernel;

/* Returns the kernels that this CPU can run, the fastest at index 0, and NULL after the last. */
KMP_PRIVATE const kmp_kernel *kmp_kernel_at(size_t index);

/* Only kmp_kernel_at calls these, because it knows which of them the CPU can run. */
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
