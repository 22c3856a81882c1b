/* The loops of a kernel, written once. Each instruction set includes this after defining
 *
 *   LAYER(name)   its prefix before a name       LAYER_NAME   the name that users see
 *   TARGET        its function attribute         WIDTH        bytes in a vector
 *   HAS_LOOKUP    whether it has the last row of functions
 *   HAS_MASKS     whether load_short is as quick as load
 *
 * and, under that prefix, the types `vector` and `flags` (one truth a byte) and the functions
 *
 *   load, load_short, splat, equal, both, either, continuations, bits, short_bits
 *   store, within, add_where, put_where
 *   load_table, buckets, common, nonzero
 */

#define VECTOR LAYER(vector)
#define HELPER TARGET KMP_INLINE

/* What a test keeps in registers. */
typedef struct {
  VECTOR wanted[KMP_ALL_PROBES];
  VECTOR low[KMP_SIEVE_PROBES], high[KMP_SIEVE_PROBES];
  const uint8_t *probed[KMP_ALL_PROBES]; /* the text, moved on by each probe's offset */
  const kmp_sieve *sieve;
  const uint8_t *text;
} LAYER(tester);

HELPER void LAYER(aim)(LAYER(tester) * tester, const kmp_literal *literal, const uint8_t *text,
                       size_t probes) {
#pragma GCC unroll 6
  for (size_t i = 0; i < probes; i++) {
    tester->wanted[i] = LAYER(splat)(literal->bytes[literal->probes[i]]);
    tester->probed[i] = text + literal->probes[i];
  }
}

HELPER VECTOR LAYER(fetch)(const uint8_t *bytes, size_t count, bool is_short) {
  return is_short ? LAYER(load_short)(bytes, count) : LAYER(load)(bytes);
}

/* Tests WIDTH positions, or `count` of them if is_short. */
HELPER LAYER(flags) LAYER(test_flags)(const LAYER(tester) * tester, kmp_test test, size_t at,
                                      size_t count, bool is_short) {
  if (test == KMP_TEST_CONTINUATION)
    return LAYER(continuations)(LAYER(fetch)(tester->text + at, count, is_short));
  if (test == KMP_TEST_MARKUP) {
    VECTOR bytes = LAYER(fetch)(tester->text + at, count, is_short);
    return LAYER(either)(
        LAYER(either)(LAYER(within)(bytes, '&', 2), LAYER(equal)(bytes, LAYER(splat)('"'))),
        LAYER(either)(LAYER(equal)(bytes, LAYER(splat)('<')),
                      LAYER(equal)(bytes, LAYER(splat)('>'))));
  }
#if HAS_LOOKUP
  if (test == KMP_TEST_USUAL) {
    const kmp_sieve *sieve = tester->sieve;
    LAYER(flags)
    odd = LAYER(either)(
        LAYER(within)(LAYER(load)(tester->text + at), sieve->first_odd, sieve->odd_count),
        LAYER(within)(LAYER(load)(tester->text + at + sieve->span - 1), sieve->first_odd,
                      sieve->odd_count));
    LAYER(flags)
    usual = LAYER(equal)(LAYER(common)(LAYER(load)(tester->probed[0] + at), tester->low[0]),
                         tester->wanted[0]);
#pragma GCC unroll 4
    for (size_t i = 1; i < KMP_SIEVE_PROBES; i++) {
      VECTOR bytes = LAYER(common)(LAYER(load)(tester->probed[i] + at), tester->low[i]);
      usual = LAYER(both)(usual, LAYER(equal)(bytes, tester->wanted[i]));
    }
    return LAYER(either)(odd, usual);
  }
  if (test == KMP_TEST_SIEVE) {
    VECTOR buckets = LAYER(splat)(0xFF);
#pragma GCC unroll 4
    for (size_t i = 0; i < KMP_SIEVE_PROBES; i++) {
      VECTOR bytes = LAYER(fetch)(tester->probed[i] + at, count, is_short);
      buckets = LAYER(common)(buckets, LAYER(buckets)(bytes, tester->low[i], tester->high[i]));
    }
    return LAYER(nonzero)(buckets);
  }
#endif
  size_t probes = test == KMP_TEST_ALL ? KMP_ALL_PROBES : KMP_FEW_PROBES;
  LAYER(flags)
  passed = LAYER(equal)(LAYER(fetch)(tester->probed[0] + at, count, is_short), tester->wanted[0]);
#pragma GCC unroll 6
  for (size_t i = 1; i < probes; i++) {
    VECTOR bytes = LAYER(fetch)(tester->probed[i] + at, count, is_short);
    passed = LAYER(both)(passed, LAYER(equal)(bytes, tester->wanted[i]));
  }
  return passed;
}

HELPER uint64_t LAYER(test_vector)(const LAYER(tester) * tester, kmp_test test, size_t at,
                                   size_t count, bool is_short) {
  if (!HAS_LOOKUP && test == KMP_TEST_SIEVE)
    return kmp_sift_bytewise(tester->sieve, tester->text + at, count);
  LAYER(flags) passed = LAYER(test_flags)(tester, test, at, count, is_short);
  return is_short ? LAYER(short_bits)(passed, count) : LAYER(bits)(passed);
}

HELPER uint64_t LAYER(test_block)(const LAYER(tester) * tester, kmp_test test, size_t at) {
  uint64_t bits = 0;
#pragma GCC unroll 4
  for (size_t lane = 0; lane < KMP_BLOCK; lane += WIDTH)
    bits |= LAYER(test_vector)(tester, test, at + lane, WIDTH, false) << lane;
  return bits;
}

/* Tests the 1 to 63 positions that are left. For short rows this is all there is. */
HELPER uint64_t LAYER(test_tail)(const LAYER(tester) * tester, kmp_test test, size_t at,
                                 size_t limit) {
  if (HAS_MASKS || limit < WIDTH)
    return LAYER(test_vector)(tester, test, at, limit - at, true);
  uint64_t bits = 0;
  for (size_t lane = at; lane < limit; lane += WIDTH) {
    size_t inside = kmp_min(lane, limit - WIDTH);
    bits |= LAYER(test_vector)(tester, test, inside, WIDTH, false) >> (lane - inside)
                                                                          << (lane - at);
  }
  return bits;
}

/* Whether anything in a block passes: quicker to learn than what. */
HELPER bool LAYER(any_in_block)(const LAYER(tester) * tester, kmp_test test, size_t at) {
  if (!HAS_LOOKUP && test == KMP_TEST_SIEVE)
    return LAYER(test_block)(tester, test, at);
  LAYER(flags) passed = LAYER(test_flags)(tester, test, at, WIDTH, false);
#pragma GCC unroll 4
  for (size_t lane = WIDTH; lane < KMP_BLOCK; lane += WIDTH)
    passed = LAYER(either)(passed, LAYER(test_flags)(tester, test, at + lane, WIDTH, false));
  return LAYER(bits)(passed);
}

/* The first block in which something passes. */
HELPER kmp_block LAYER(next_block)(const LAYER(tester) * tester, kmp_test test, size_t at,
                                   size_t limit) {
  for (; at + KMP_BLOCK <= limit; at += KMP_BLOCK) {
    if (KMP_UNLIKELY(LAYER(any_in_block)(tester, test, at)))
      return (kmp_block){LAYER(test_block)(tester, test, at), at};
  }
  return (kmp_block){at < limit ? LAYER(test_tail)(tester, test, at, limit) : 0, at};
}

/* Tests the whole head over a whole block. It bounds the cost of a text full of candidates. */
TARGET KMP_NOINLINE static uint64_t LAYER(heads_in_block)(const kmp_literal *literal,
                                                          const uint8_t *block) {
  uint64_t bits = 0;
  for (size_t lane = 0; lane < KMP_BLOCK; lane += WIDTH) {
    LAYER(flags) passed = LAYER(equal)(LAYER(load)(block + lane), LAYER(splat)(literal->bytes[0]));
    for (size_t i = 1; i < kmp_min(literal->size, KMP_HEAD); i++) {
      VECTOR bytes = LAYER(load)(block + lane + i);
      passed = LAYER(both)(passed, LAYER(equal)(bytes, LAYER(splat)(literal->bytes[i])));
    }
    bits |= LAYER(bits)(passed) << lane;
  }
  return bits;
}

/* Drops the candidates at which the head does not stand; with wants_one, only up to the first at
 * which it does. */
HELPER uint64_t LAYER(confirm)(const kmp_literal *literal, kmp_test test, const uint8_t *text,
                               kmp_block block, size_t limit, bool wants_one) {
  enum { MANY = 4 * KMP_BLOCK / WIDTH };
  if (literal->size <= (test == KMP_TEST_ALL ? KMP_ALL_PROBES : KMP_FEW_PROBES))
    return block.bits;
  text += block.base;
  if (block.base + KMP_BLOCK <= limit && KMP_UNLIKELY(kmp_count_bits(block.bits) > MANY))
    return block.bits & LAYER(heads_in_block)(literal, text);
  return wants_one ? kmp_from_first_head(literal, text, block.bits)
                   : kmp_all_heads(literal, text, block.bits);
}

TARGET static kmp_block LAYER(find_with_all)(const kmp_literal *literal, const uint8_t *text,
                                             size_t from, size_t limit) {
  LAYER(tester) tester;
  LAYER(aim)(&tester, literal, text, KMP_ALL_PROBES);
  for (;;) {
    kmp_block block = LAYER(next_block)(&tester, KMP_TEST_ALL, from, limit);
    if (!block.bits)
      return block;
    block.bits = LAYER(confirm)(literal, KMP_TEST_ALL, text, block, limit, false);
    if (block.bits)
      return block;
    from = block.base + KMP_BLOCK;
  }
}

HELPER kmp_block LAYER(find)(const kmp_literal *literal, const uint8_t *text, size_t from,
                             size_t limit, bool wants_one) {
  if (literal->wants_all_probes)
    return LAYER(find_with_all)(literal, text, from, limit);
  LAYER(tester) tester;
  LAYER(aim)(&tester, literal, text, KMP_FEW_PROBES);
  /* A false alarm costs a mispredicted branch: about what more probes cost over this distance. */
  enum { ALARM_COST = 512, FREE_ALARMS = 2 };
  for (size_t at = from, alarms = 0;;) {
    kmp_block block = LAYER(next_block)(&tester, KMP_TEST_FEW, at, limit);
    if (!block.bits)
      return block;
    block.bits = LAYER(confirm)(literal, KMP_TEST_FEW, text, block, limit, wants_one);
    if (block.bits)
      return block;
    at = block.base + KMP_BLOCK;
    if (++alarms >= (at - from) / ALARM_COST + FREE_ALARMS)
      return LAYER(find_with_all)(literal, text, at, limit);
  }
}

TARGET static kmp_block LAYER(find_literal)(const kmp_literal *literal, const uint8_t *text,
                                            size_t from, size_t limit) {
  return LAYER(find)(literal, text, from, limit, false);
}

TARGET KMP_NOINLINE static size_t LAYER(first_in_long)(const kmp_literal *literal,
                                                       const uint8_t *text, size_t limit) {
  return kmp_first_of(LAYER(find)(literal, text, 0, limit, true));
}

TARGET static size_t LAYER(first_literal)(const kmp_literal *literal, const uint8_t *text,
                                          size_t limit) {
  if (limit >= KMP_BLOCK)
    return LAYER(first_in_long)(literal, text, limit);
  LAYER(tester) tester;
  LAYER(aim)(&tester, literal, text, KMP_FEW_PROBES);
  uint64_t bits = LAYER(test_tail)(&tester, KMP_TEST_FEW, 0, limit);
  bits = LAYER(confirm)(literal, KMP_TEST_FEW, text, (kmp_block){bits, 0}, limit, true);
  return kmp_first_of((kmp_block){bits, 0});
}

HELPER size_t LAYER(count)(const LAYER(tester) * tester, kmp_test test, size_t at, size_t limit) {
  size_t count = 0;
  for (; at + KMP_BLOCK <= limit; at += KMP_BLOCK)
    count += kmp_count_bits(LAYER(test_block)(tester, test, at));
  return at < limit ? count + kmp_count_bits(LAYER(test_tail)(tester, test, at, limit)) : count;
}

/* For where matches are frequent: a test that needs no confirming has no branch to mispredict. */
HELPER size_t LAYER(count_with_all)(const kmp_literal *literal, const uint8_t *text, size_t from,
                                    size_t limit) {
  LAYER(tester) tester;
  LAYER(aim)(&tester, literal, text, KMP_ALL_PROBES);
  if (literal->size <= KMP_ALL_PROBES)
    return LAYER(count)(&tester, KMP_TEST_ALL, from, limit);
  size_t count = 0;
  while (from < limit) {
    kmp_block block = LAYER(next_block)(&tester, KMP_TEST_ALL, from, limit);
    count += kmp_count_bits(LAYER(confirm)(literal, KMP_TEST_ALL, text, block, limit, false));
    from = block.base + KMP_BLOCK;
  }
  return count;
}

TARGET KMP_NOINLINE static size_t
LAYER(count_in_long)(const kmp_literal *literal, const uint8_t *text, size_t from, size_t limit) {
  size_t count = 0;
  for (size_t nearby = 0; from < limit; count += nearby) {
    if (nearby < 2) {
      kmp_block block = LAYER(find_literal)(literal, text, from, limit);
      count += kmp_count_bits(block.bits);
      from = block.base + KMP_BLOCK;
    }
    enum { NEARBY = 2048 };
    size_t end = kmp_min(limit, from + NEARBY);
    nearby = from < limit ? LAYER(count_with_all)(literal, text, from, end) : 0;
    from = end;
  }
  return count;
}

TARGET static size_t LAYER(count_literal)(const kmp_literal *literal, const uint8_t *text,
                                          size_t from, size_t limit) {
  if (literal->size > KMP_FEW_PROBES && limit - from >= KMP_BLOCK)
    return LAYER(count_in_long)(literal, text, from, limit);
  LAYER(tester) tester;
  LAYER(aim)(&tester, literal, text, KMP_FEW_PROBES);
  if (literal->size <= KMP_FEW_PROBES)
    return LAYER(count)(&tester, KMP_TEST_FEW, from, limit);
  uint64_t bits = from < limit ? LAYER(test_tail)(&tester, KMP_TEST_FEW, from, limit) : 0;
  return kmp_count_bits(kmp_all_heads(literal, text + from, bits));
}

TARGET static kmp_block LAYER(find_sieve)(const kmp_sieve *sieve, const uint8_t *text, size_t from,
                                          size_t limit) {
  LAYER(tester) tester;
  tester.sieve = sieve;
  tester.text = text;
#if HAS_LOOKUP
  if (sieve->span && from + KMP_BLOCK <= limit) {
#pragma GCC unroll 4
    for (size_t i = 0; i < KMP_SIEVE_PROBES; i++) {
      tester.low[i] = LAYER(splat)((uint8_t)~sieve->loose_bits[i]);
      tester.wanted[i] = LAYER(splat)(sieve->usual[i]);
      tester.probed[i] = text + sieve->offsets[i];
    }
    while (from + KMP_BLOCK <= limit && !LAYER(any_in_block)(&tester, KMP_TEST_USUAL, from))
      from += KMP_BLOCK;
  }
#pragma GCC unroll 4
  for (size_t i = 0; i < KMP_SIEVE_PROBES; i++) {
    tester.low[i] = LAYER(load_table)(sieve->low[i]);
    tester.high[i] = LAYER(load_table)(sieve->high[i]);
    tester.probed[i] = text + sieve->offsets[i];
  }
#endif
  return LAYER(next_block)(&tester, KMP_TEST_SIEVE, from, limit);
}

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

/* Indexes `count` pairs from `at` on, in runs of a fixed size that compilers vectorise. */
HELPER void LAYER(index_pairs)(uint8_t context, const uint8_t *text, size_t at, size_t count,
                               uint16_t *restrict indexes) {
  enum { RUN = 16 };
  size_t done = 0;
  for (; at + done < 2 && done < count; done++)
    indexes[done] = kmp_pair_index(0, text[0], text[done]);
  text += at;
  for (; done + KMP_BLOCK <= count; done += KMP_BLOCK) {
    for (size_t i = 0; i < KMP_BLOCK; i++)
      indexes[done + i] = kmp_pair_index_at(context, text + done + i);
  }
  for (; done < count && count >= RUN + 2; done += RUN) {
    done = kmp_min(done, count - RUN);
    for (size_t i = 0; i < RUN; i++)
      indexes[done + i] = kmp_pair_index_at(context, text + done + i);
  }
  for (; done < count; done++)
    indexes[done] = kmp_pair_index_at(context, text + done);
  for (size_t i = 0; i < KMP_PAIR_DEPTH; i++)
    indexes[count + i] = kmp_pair_index(0, 0, 0);
}

TARGET static void LAYER(mark_pairs)(const kmp_pairs *pairs, kmp_bytes text, uint64_t *marks) {
  /* Each stage does a whole chunk, so that the next never waits for what was just stored. */
  enum { CHUNK = 8 * KMP_BLOCK };
  uint16_t indexes[CHUNK + KMP_PAIR_DEPTH];
  uint8_t refusals[CHUNK];
  kmp_refusals carried = {pairs->too_early, 0};
  for (size_t at = 0; at < text.size; at += CHUNK) {
    size_t count = kmp_min(text.size - at, CHUNK);
    LAYER(index_pairs)(pairs->context, text.bytes, at, count, indexes);
    memset(refusals + (count - 1) / KMP_BLOCK * KMP_BLOCK, 0xFF, KMP_BLOCK);
    for (size_t i = 0; i < count; i += KMP_PAIR_DEPTH)
      carried = kmp_refuse_eight(pairs, indexes + i, carried, refusals + i);
    for (size_t block = 0; block < count; block += KMP_BLOCK) {
      uint64_t refused = 0;
#pragma GCC unroll 4
      for (size_t lane = 0; lane < KMP_BLOCK; lane += WIDTH) {
        VECTOR buckets = LAYER(load)(refusals + block + lane);
        refused |= LAYER(bits)(LAYER(equal)(buckets, LAYER(splat)(0xFF))) << lane;
      }
      *marks++ = ~refused & UINT64_MAX >> (KMP_BLOCK - kmp_min(count - block, KMP_BLOCK));
    }
  }
}

#include "simd/folding.h"

const kmp_kernel *LAYER(kernel)(void) {
  static const kmp_kernel kernel = {
      LAYER_NAME,           HAS_LOOKUP,        LAYER(first_literal),       LAYER(find_literal),
      LAYER(count_literal), LAYER(find_sieve), LAYER(count_continuations), LAYER(mark_markup),
      LAYER(mark_pairs),    LAYER(fold_easy)};
  return &kernel;
}

#undef HAS_LOOKUP
#undef HAS_MASKS
#undef HELPER
#undef LAYER
#undef LAYER_NAME
#undef TARGET
#undef VECTOR
#undef WIDTH
