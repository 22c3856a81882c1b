/* Makes a kernel of one instruction set's vector operations. The loops are written only once, in
 * this folder, and the file of each instruction set ends by including this one. */
#include "simd/loops/blocks.h"
#include "simd/loops/folding.h"
#include "simd/loops/keywords.h"
#include "simd/loops/literal.h"
#include "simd/loops/words.h"
/* This one uses words.h. */
#include "simd/loops/prose.h"

#if HAS_LOOKUP
TARGET static kmp_block LAYER(find_sieve)(const kmp_sieve *sieve, const uint8_t *text, size_t from,
                                          size_t limit) {
  LAYER(tester) tester;
  tester.sieve = sieve;
  tester.text = text;
#pragma GCC unroll 4
  for (size_t i = 0; i < KMP_SIEVE_PROBES; i++)
    tester.probed[i] = text + sieve->offsets[i];
  if (sieve->span && from + KMP_BLOCK <= limit) {
#pragma GCC unroll 4
    for (size_t i = 0; i < KMP_SIEVE_PROBES; i++) {
      tester.compared_bits[i] = LAYER(splat)((uint8_t)~sieve->loose_bits[i]);
      tester.wanted[i] = LAYER(splat)(sieve->usual[i]);
    }
    while (from + KMP_BLOCK <= limit && !LAYER(any_in_block)(&tester, KMP_TEST_BEFORE_SIEVE, from))
      from += KMP_BLOCK;
  }
#pragma GCC unroll 4
  for (size_t i = 0; i < KMP_SIEVE_PROBES; i++) {
    tester.low[i] = LAYER(load_table)(sieve->low[i]);
    tester.high[i] = LAYER(load_table)(sieve->high[i]);
  }
  return LAYER(next_block)(&tester, KMP_TEST_SIEVE, from, limit);
}
#endif

TARGET static size_t LAYER(count_continuations)(const uint8_t *text, size_t from, size_t limit) {
  LAYER(tester) tester;
  tester.text = text;
  return LAYER(count)(&tester, KMP_TEST_CONTINUATION, from, limit);
}

TARGET static void LAYER(mark_markup)(kmp_bytes text, uint64_t *marks) {
  LAYER(tester) tester;
  tester.text = text.bytes;
  size_t at = 0;
  for (; at + KMP_BLOCK <= text.size; at += KMP_BLOCK)
    *marks++ = LAYER(test_block)(&tester, KMP_TEST_MARKUP, at);
  if (at < text.size)
    *marks = LAYER(test_tail)(&tester, KMP_TEST_MARKUP, at, text.size);
}

const kmp_kernel *LAYER(kernel)(void) {
  static const kmp_kernel kernel = {
    .name = LAYER_NAME,
    .find_literal = LAYER(find_literal),
#if HAS_LOOKUP
    .find_sieve = LAYER(find_sieve),
#endif
    .count_literal = LAYER(count_literal),
    .count_continuations = LAYER(count_continuations),
    .mark_markup = LAYER(mark_markup),
    .mark_pairs = LAYER(mark_pairs),
    .flag_word_starts = LAYER(flag_word_starts),
    .classify_prose = LAYER(classify_prose),
    .fold_easy = LAYER(fold_easy)
  };
  return &kernel;
}

/* In the amalgamation, the next instruction set follows in the same file. */
#undef FLAGS
#undef HAS_LOOKUP
#undef HAS_MASKS
#undef HELPER
#undef LAYER
#undef LAYER_NAME
#undef TARGET
#undef VECTOR
#undef WIDTH
