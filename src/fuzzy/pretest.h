/* The pre-test rules out most words at a glance, for all targets at once. It looks at a word's
 * first few code points, and passes a target in two cases:
 *
 *   - The word begins with the target's first letters, but signs may stand between them. Three
 *     places are looked at. Every rule but that of typos needs this.
 *   - The word is long enough, and no more of them are strange than the target may have typos. A
 *     code point is strange unless the target has it near the same place. For "calendar", only the
 *     o of "colander" is strange.
 *
 * The code points are *packed* into a byte each, the first lowest. ASCII stands for itself, and any
 * other has its low seven bits and the top bit. Each table maps such a byte to a set of targets, in
 * which target i is bit i. */
#ifndef KMP_FUZZY_PRETEST_H
#define KMP_FUZZY_PRETEST_H

#include "fuzzy/targets.h"

enum { KMP_PRETEST_PLACES = 6, KMP_EXACT_PLACES = 3 };

typedef struct {
  uint64_t fitting[KMP_EXACT_PLACES][256];
  uint64_t strange[KMP_PRETEST_PLACES][256];
  /* Of the targets that may have one typo, and two, those for which a word of each length is long
   * enough. */
  uint64_t with_typos[KMP_MOST_TYPOS][KMP_PRETEST_PLACES + 1];
} kmp_pretest;

/* Builds it for the chosen set of targets. The pre-test must be all zero. */
KMP_PRIVATE void kmp_build_pretest(kmp_pretest *pretest, const kmp_target *targets,
                                   uint64_t chosen);

/* Folds and packs the first code points of the word at `start`. */
KMP_PRIVATE uint64_t kmp_pack_first_codes(kmp_job *job, kmp_folder *folder, kmp_bytes text,
                                          size_t start);

/* The eight bytes from `at` on, with zeros beyond the text. */
KMP_INLINE uint64_t kmp_load_padded(kmp_bytes text, size_t at) {
  if (KMP_LIKELY(at + 8 <= text.size))
    return kmp_load(text.bytes + at, 8);
  if (at >= text.size)
    return 0;
  return text.size >= 8 ? kmp_load(text.bytes + text.size - 8, 8) >> 8 * (at + 8 - text.size)
                        : kmp_load(text.bytes + at, text.size - at);
}

#define KMP_EVERY_PAIR(pair) (UINT64_C(0x0001000100010001) * (pair))

/* Packs four characters of two bytes each. */
KMP_INLINE uint64_t kmp_pack_pairs(uint64_t pairs) {
  uint64_t codes = (pairs & KMP_EVERY_PAIR(1)) << 6 | (pairs >> 8 & KMP_EVERY_PAIR(0x3F));
  codes = (codes | codes >> 8) & UINT64_C(0x0000FFFF0000FFFF);
  return ((codes | codes >> 16) | KMP_EVERY_BYTE(0x80)) & UINT32_MAX;
}

/* The same as kmp_pack_first_codes, but quickly and without folding, for a word that has only
 * letters from U+0400 to U+047F until an ASCII sign ends it. Spaces stand for all that follows. For
 * any other word it is false. */
KMP_INLINE bool kmp_pack_cyrillic(kmp_bytes text, size_t start, uint64_t *codes) {
  uint64_t first = kmp_load_padded(text, start);
  uint64_t second = kmp_load_padded(text, start + 8);
  /* These flag the bytes that are not D0 or D1 and a continuation byte, in turn. */
  uint64_t odd_first =
      kmp_flag_nonzero_bytes((first & KMP_EVERY_PAIR(0xC0FE)) ^ KMP_EVERY_PAIR(0x80D0));
  uint64_t odd_second =
      kmp_flag_nonzero_bytes((second & KMP_EVERY_PAIR(0xC0FE)) ^ KMP_EVERY_PAIR(0x80D0));
  size_t count = kmp_lowest_bit(kmp_gather_flags(odd_first) | kmp_gather_flags(odd_second) << 8 |
                                UINT64_C(1) << 2 * KMP_PRETEST_PLACES) /
                 2;
  uint64_t next = (count < 4 ? first : second) >> 16 * (count % 4) & 0xFF;
  *codes = ((kmp_pack_pairs(first) | kmp_pack_pairs(second) << 32) & kmp_low_bits(8 * count)) |
           (KMP_EVERY_BYTE(' ') << 8 * count);
  return (count == KMP_PRETEST_PLACES) | ((count > 0) & (next < 'A') & (next - '0' >= 10));
}

/* The targets that may match a word which starts at `start`. */
KMP_INLINE uint64_t kmp_pretest_word(kmp_job *job, const kmp_pretest *pretest, kmp_folder *folder,
                                     kmp_bytes text, size_t start) {
  uint64_t codes = kmp_load_padded(text, start);
  if (codes & KMP_EVERY_BYTE(0x80) & kmp_low_bits(8 * KMP_PRETEST_PLACES) &&
      !kmp_pack_cyrillic(text, start, &codes))
    codes = kmp_pack_first_codes(job, folder, text, start);
  uint64_t passed = pretest->fitting[0][codes & 0xFF] & pretest->fitting[1][codes >> 8 & 0xFF] &
                    pretest->fitting[2][codes >> 16 & 0xFF];
  /* A byte below the digits ends the word. */
  uint64_t others = ((codes & KMP_EVERY_BYTE(0x7F)) + KMP_EVERY_BYTE(0x80 - '0')) | codes;
  size_t length =
      kmp_lowest_bit((~others & KMP_EVERY_BYTE(0x80)) | UINT64_C(1) << 8 * KMP_PRETEST_PLACES) / 8;
  /* The targets for which at least one, two and three code points are strange. */
  uint64_t one = 0;
  uint64_t two = 0;
  uint64_t three = 0;
#pragma GCC unroll 6
  for (size_t place = 0; place < KMP_PRETEST_PLACES; place++) {
    uint64_t strange = pretest->strange[place][codes >> 8 * place & 0xFF];
    three |= two & strange;
    two |= one & strange;
    one |= strange;
  }
  return passed | (pretest->with_typos[0][length] & ~two) |
         (pretest->with_typos[1][length] & ~three);
}

#endif
