/* The loops of a kernel, written once. Each instruction set includes this after defining
 *
 *   LAYER(name)   its prefix before a name       LAYER_NAME   the name that users see
 *   TARGET        its function attribute         WIDTH        bytes in a vector
 *   HAS_LOOKUP    whether it has the second row of functions
 *   HAS_MASKS     whether load_short is as quick as load
 *
 * and, under that prefix, the types `vector` and `flags` (one truth a byte) and the functions
 *
 *   load, load_short, splat, equal, both, continuations, bits, short_bits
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

HELPER void LAYER(aim)(LAYER(tester) * tester, const kmp_needle *needle, const uint8_t *text,
                       size_t probes) {
#pragma GCC unroll 6
  for (size_t i = 0; i < probes; i++) {
    tester->wanted[i] = LAYER(splat)(needle->bytes[needle->probes[i]]);
    tester->probed[i] = text + needle->probes[i];
  }
}

HELPER VECTOR LAYER(fetch)(const uint8_t *bytes, size_t count, bool is_short) {
  return is_short ? LAYER(load_short)(bytes, count) : LAYER(load)(bytes);
}

/* Tests WIDTH positions, or `count` of them if is_short. */
HELPER uint64_t LAYER(test_vector)(const LAYER(tester) * tester, kmp_test test, size_t at,
                                   size_t count, bool is_short) {
  LAYER(flags) passed;
  if (test == KMP_TEST_CONTINUATION) {
    passed = LAYER(continuations)(LAYER(fetch)(tester->text + at, count, is_short));
  } else if (test == KMP_TEST_SIEVE) {
#if HAS_LOOKUP
    VECTOR buckets = LAYER(splat)(0xFF);
#pragma GCC unroll 4
    for (size_t i = 0; i < KMP_SIEVE_PROBES; i++) {
      VECTOR bytes = LAYER(fetch)(tester->probed[i] + at, count, is_short);
      buckets = LAYER(common)(buckets, LAYER(buckets)(bytes, tester->low[i], tester->high[i]));
    }
    passed = LAYER(nonzero)(buckets);
#else
    return kmp_sift_bytewise(tester->sieve, tester->text + at, count);
#endif
  } else {
    size_t probes = test == KMP_TEST_ALL ? KMP_ALL_PROBES : KMP_FEW_PROBES;
    passed = LAYER(equal)(LAYER(fetch)(tester->probed[0] + at, count, is_short), tester->wanted[0]);
#pragma GCC unroll 6
    for (size_t i = 1; i < probes; i++) {
      VECTOR bytes = LAYER(fetch)(tester->probed[i] + at, count, is_short);
      passed = LAYER(both)(passed, LAYER(equal)(bytes, tester->wanted[i]));
    }
  }
  return is_short ? LAYER(short_bits)(passed, count) : LAYER(bits)(passed);
}

HELPER uint64_t LAYER(test_block)(const LAYER(tester) * tester, kmp_test test, size_t at) {
  uint64_t bits = 0;
#pragma GCC unroll 8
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

/* The first block in which something passes. */
HELPER kmp_block LAYER(next_block)(const LAYER(tester) * tester, kmp_test test, size_t at,
                                   size_t limit) {
  for (; at + KMP_BLOCK <= limit; at += KMP_BLOCK) {
    uint64_t bits = LAYER(test_block)(tester, test, at);
    if (bits)
      return (kmp_block){bits, at};
  }
  return (kmp_block){at < limit ? LAYER(test_tail)(tester, test, at, limit) : 0, at};
}

TARGET static kmp_block LAYER(find_with_all)(const kmp_needle *needle, const uint8_t *text,
                                             size_t from, size_t limit) {
  LAYER(tester) tester;
  LAYER(aim)(&tester, needle, text, KMP_ALL_PROBES);
  for (;;) {
    kmp_block block = LAYER(next_block)(&tester, KMP_TEST_ALL, from, limit);
    if (!block.bits)
      return block;
    block.bits = kmp_confirm_heads(needle, text + block.base, block.bits);
    if (block.bits)
      return block;
    from = block.base + KMP_BLOCK;
  }
}

TARGET static kmp_block LAYER(find_needle)(const kmp_needle *needle, const uint8_t *text,
                                           size_t from, size_t limit) {
  if (needle->wants_all_probes)
    return LAYER(find_with_all)(needle, text, from, limit);
  LAYER(tester) tester;
  LAYER(aim)(&tester, needle, text, KMP_FEW_PROBES);
  /* A false alarm costs a mispredicted branch: about what more probes cost over this distance. */
  enum { ALARM_COST = 1024, FREE_ALARMS = 3 };
  for (size_t at = from, alarms = 0;;) {
    kmp_block block = LAYER(next_block)(&tester, KMP_TEST_FEW, at, limit);
    if (!block.bits)
      return block;
    block.bits = kmp_confirm_heads(needle, text + block.base, block.bits);
    if (block.bits)
      return block;
    at = block.base + KMP_BLOCK;
    if (++alarms >= (at - from) / ALARM_COST + FREE_ALARMS)
      return LAYER(find_with_all)(needle, text, at, limit);
  }
}

HELPER size_t LAYER(count)(const LAYER(tester) * tester, kmp_test test, size_t at, size_t limit) {
  size_t count = 0;
  for (; at + KMP_BLOCK <= limit; at += KMP_BLOCK)
    count += kmp_count_bits(LAYER(test_block)(tester, test, at));
  return at < limit ? count + kmp_count_bits(LAYER(test_tail)(tester, test, at, limit)) : count;
}

TARGET static size_t LAYER(count_needle)(const kmp_needle *needle, const uint8_t *text, size_t from,
                                         size_t limit) {
  if (needle->size <= KMP_FEW_PROBES) {
    LAYER(tester) tester;
    LAYER(aim)(&tester, needle, text, KMP_FEW_PROBES);
    return LAYER(count)(&tester, KMP_TEST_FEW, from, limit);
  }
  size_t count = 0;
  while (from < limit) {
    kmp_block block = LAYER(find_needle)(needle, text, from, limit);
    count += kmp_count_bits(block.bits);
    from = block.base + KMP_BLOCK;
  }
  return count;
}

TARGET static kmp_block LAYER(find_sieve)(const kmp_sieve *sieve, const uint8_t *text, size_t from,
                                          size_t limit) {
  LAYER(tester) tester;
  tester.sieve = sieve;
  tester.text = text;
#if HAS_LOOKUP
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

const kmp_kernel *LAYER(kernel)(void) {
  static const kmp_kernel kernel = {LAYER_NAME,         HAS_LOOKUP,
                                    LAYER(find_needle), LAYER(count_needle),
                                    LAYER(find_sieve),  LAYER(count_continuations)};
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
