/* The small things that all files use: compiler attributes, assertions, operations on 64-bit words,
 * and kmp_bytes. */
#ifndef KMP_BASE_COMPILER_H
#define KMP_BASE_COMPILER_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <string.h>

/* KMP_PRIVATE marks what is shared between files, and KMP_EXTERN the declaration of such a variable
 * in a header. The amalgamation makes both static. */
#ifdef KMP_PRIVATE
#define KMP_EXTERN KMP_PRIVATE
#else
#define KMP_PRIVATE
#define KMP_EXTERN extern
#endif

/* States a precondition or an invariant. Test builds define KMP_ASSERTIONS and stop if it is false.
 * In a user's build the condition is compiled but never evaluated. */
#ifdef KMP_ASSERTIONS
#include <assert.h>
#define KMP_ASSERT(condition) assert(condition)
#else
#define KMP_ASSERT(condition) ((void)(0 && (condition)))
#endif

#ifdef KMP_NO_FORCED_INLINE
#define KMP_INLINE static inline
#else
#define KMP_INLINE static inline __attribute__((always_inline))
#endif
/* Keeps a rare path, and its stack frame, out of a function that runs on every row. */
#define KMP_NOINLINE __attribute__((noinline))
#define KMP_LIKELY(condition) __builtin_expect(!!(condition), 1)
#define KMP_UNLIKELY(condition) __builtin_expect(!!(condition), 0)
#define KMP_COUNT_OF(array) (sizeof(array) / sizeof((array)[0]))

KMP_INLINE size_t kmp_min(size_t a, size_t b) {
  return a < b ? a : b;
}

KMP_INLINE size_t kmp_max(size_t a, size_t b) {
  return a > b ? a : b;
}

KMP_INLINE size_t kmp_lowest_bit(uint64_t bits) {
  KMP_ASSERT(bits != 0);
  return (size_t)__builtin_ctzll(bits);
}

KMP_INLINE size_t kmp_highest_bit(uint64_t bits) {
  KMP_ASSERT(bits != 0);
  return 63 - (size_t)__builtin_clzll(bits);
}

KMP_INLINE size_t kmp_count_bits(uint64_t bits) {
  return (size_t)__builtin_popcountll(bits);
}

/* A word with the lowest `count` bits set. */
KMP_INLINE uint64_t kmp_low_bits(size_t count) {
  KMP_ASSERT(count < 64);
  return (UINT64_C(1) << count) - 1;
}

/* Reads up to eight bytes as a word in which the first byte is the lowest, on any CPU. */
KMP_INLINE uint64_t kmp_load(const uint8_t *bytes, size_t size) {
  uint64_t word = 0;
  memcpy(&word, bytes, size);
#if __BYTE_ORDER__ == __ORDER_BIG_ENDIAN__
  word = __builtin_bswap64(word);
#endif
  return word;
}

/* Writes a word as eight bytes, the lowest first. */
KMP_INLINE void kmp_store(uint8_t *bytes, uint64_t word) {
  word = kmp_load((const uint8_t *)&word, sizeof word);
  memcpy(bytes, &word, sizeof word);
}

#define KMP_EVERY_BYTE(byte) (UINT64_C(0x0101010101010101) * (uint8_t)(byte))

/* Sets the top bit of each byte that is not zero. The other bits mean nothing. */
KMP_INLINE uint64_t kmp_flag_nonzero_bytes(uint64_t word) {
  return ((word & KMP_EVERY_BYTE(0x7F)) + KMP_EVERY_BYTE(0x7F)) | word;
}

/* Returns eight bits, of which bit i is the top bit of byte i. */
KMP_INLINE uint64_t kmp_gather_flags(uint64_t word) {
  return ((word & KMP_EVERY_BYTE(0x80)) * UINT64_C(0x0002040810204081)) >> 56;
}

KMP_INLINE bool kmp_is_ascii_space(uint8_t byte) {
  return (byte == ' ') | (byte - (unsigned)'\t' < 5);
}

/* Some bytes that belong to someone else. */
typedef struct {
  const uint8_t *bytes; /* never NULL, even when empty */
  size_t size;
} kmp_bytes;

#define KMP_NO_BYTES ((kmp_bytes){(const uint8_t *)"", 0})

KMP_INLINE kmp_bytes kmp_slice(kmp_bytes bytes, size_t from, size_t to) {
  KMP_ASSERT(from <= to && to <= bytes.size);
  return (kmp_bytes){bytes.bytes + from, to - from};
}

KMP_INLINE bool kmp_are_equal(kmp_bytes a, kmp_bytes b) {
  return a.size == b.size && memcmp(a.bytes, b.bytes, a.size) == 0;
}

KMP_INLINE bool kmp_begins_with(kmp_bytes bytes, kmp_bytes start) {
  return start.size <= bytes.size && memcmp(bytes.bytes, start.bytes, start.size) == 0;
}

KMP_INLINE bool kmp_has_prefix(kmp_bytes bytes, const char *prefix) {
  return kmp_begins_with(bytes, (kmp_bytes){(const uint8_t *)prefix, strlen(prefix)});
}

#endif
