/* The pre-test rules out most words at a glance, for all targets at once. It looks at a word's
 * first few code points, and passes a target in two cases:
 *
 *   - The first is the target's first, and the second is its second or a sign. Every rule but that
 *     of typos needs this.
 *   - No more of them are strange than the target may have typos. A code point is strange unless
 *     the target has it near the same place. For "calendar", of `colander` only the o is strange.
 *
 * Each table maps a code point's low bits to a set of targets, in which target i is bit i. */
#ifndef KMP_FUZZY_PRETEST_H
#define KMP_FUZZY_PRETEST_H

#include "fuzzy/targets.h"

enum { KMP_PRETEST_PLACES = 6, KMP_PRETEST_CODES = 128 };

typedef struct {
  uint64_t strange[KMP_PRETEST_PLACES][KMP_PRETEST_CODES];
  uint64_t first[KMP_PRETEST_CODES], second[KMP_PRETEST_CODES];
  uint64_t with_one_typo, with_two_typos;
} kmp_pretest;

/* The pre-test must be all zero. */
KMP_PRIVATE void kmp_build_pretest(kmp_pretest *pretest, const kmp_target *targets, size_t count);

/* The part of kmp_pretest_word for a word that is not ASCII. It packs the first code points as
 * ASCII's would be: their low bits in a byte each, the first lowest. */
KMP_PRIVATE uint64_t kmp_pack_first_codes(kmp_job *job, kmp_folder *folder, kmp_bytes text,
                                          size_t start);

/* The targets that may match a word which starts at `start`. */
KMP_INLINE uint64_t kmp_pretest_word(kmp_job *job, const kmp_pretest *pretest, kmp_folder *folder,
                                     kmp_bytes text, size_t start) {
  uint64_t codes = KMP_LIKELY(start + 8 <= text.size) ? kmp_load(text.bytes + start, 8)
                   : text.size >= 8
                       ? kmp_load(text.bytes + text.size - 8, 8) >> 8 * (start + 8 - text.size)
                       : kmp_load(text.bytes + start, text.size - start);
  if (codes & KMP_EVERY_BYTE(0x80) & kmp_low_bits(8 * KMP_PRETEST_PLACES))
    codes = kmp_pack_first_codes(job, folder, text, start);
  uint64_t passed = pretest->first[codes & 0x7F] & pretest->second[codes >> 8 & 0x7F];
  /* The targets for which at least one, two and three code points are strange. */
  uint64_t one = 0;
  uint64_t two = 0;
  uint64_t three = 0;
#pragma GCC unroll 6
  for (size_t place = 0; place < KMP_PRETEST_PLACES; place++) {
    uint64_t strange = pretest->strange[place][codes >> 8 * place & 0x7F];
    three |= two & strange;
    two |= one & strange;
    one |= strange;
  }
  return passed | (pretest->with_one_typo & ~two) | (pretest->with_two_typos & ~three);
}

#endif
