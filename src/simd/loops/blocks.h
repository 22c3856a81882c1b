/* Applies a test to the positions of a text: to a vector of them, to a block, and to all blocks. */

/* What a test needs, which the compiler keeps in registers. Each test sets only what it uses. */
typedef struct {
  const uint8_t *text;
  const uint8_t *probed[KMP_ALL_PROBES]; /* the text, moved on by each probe's offset */
  VECTOR wanted[KMP_ALL_PROBES];         /* the byte that each probe must find */
  const kmp_sieve *sieve;
  VECTOR low[KMP_SIEVE_PROBES], high[KMP_SIEVE_PROBES]; /* the sieve's tables */
  VECTOR compared_bits[KMP_SIEVE_PROBES];               /* for the sieve's pre-test */
} LAYER(tester);

HELPER VECTOR LAYER(fetch)(const uint8_t *bytes, size_t count, bool is_short) {
  return is_short ? LAYER(load_short)(bytes, count) : LAYER(load)(bytes);
}

HELPER FLAGS LAYER(flag_markup)(VECTOR bytes) {
  FLAGS quote_or_ampersand = /* & and ' are neighbours in ASCII. */
      LAYER(either)(LAYER(within)(bytes, '&', 2), LAYER(equal)(bytes, LAYER(splat)('"')));
  return LAYER(either)(quote_or_ampersand, LAYER(either)(LAYER(equal)(bytes, LAYER(splat)('<')),
                                                         LAYER(equal)(bytes, LAYER(splat)('>'))));
}

#if HAS_LOOKUP
/* The pre-test is only asked whether anything in a whole block passes. So it need not look for an
 * odd byte at every offset of the span: between them, the first and the last cover the block. */
HELPER FLAGS LAYER(flag_before_sieve)(const LAYER(tester) * tester, size_t at) {
  const kmp_sieve *sieve = tester->sieve;
  VECTOR first = LAYER(load)(tester->text + at);
  VECTOR last = LAYER(load)(tester->text + at + sieve->span - 1);
  FLAGS odd = LAYER(either)(LAYER(within)(first, sieve->first_odd, sieve->odd_count),
                            LAYER(within)(last, sieve->first_odd, sieve->odd_count));
  FLAGS usual = LAYER(equal)(first, first);
#pragma GCC unroll 4
  for (size_t i = 0; i < KMP_SIEVE_PROBES; i++) {
    VECTOR bytes = LAYER(load)(tester->probed[i] + at) & tester->compared_bits[i];
    usual = LAYER(both)(usual, LAYER(equal)(bytes, tester->wanted[i]));
  }
  return LAYER(either)(odd, usual);
}
#endif

/* Flags which of the WIDTH positions from `at` on pass, or with `is_short` which of `count`. */
HELPER FLAGS LAYER(test_flags)(const LAYER(tester) * tester, kmp_test test, size_t at, size_t count,
                               bool is_short) {
  if (test == KMP_TEST_CONTINUATION)
    return LAYER(continuations)(LAYER(fetch)(tester->text + at, count, is_short));
  if (test == KMP_TEST_MARKUP)
    return LAYER(flag_markup)(LAYER(fetch)(tester->text + at, count, is_short));
#if HAS_LOOKUP
  if (test == KMP_TEST_BEFORE_SIEVE)
    return LAYER(flag_before_sieve)(tester, at);
  if (test == KMP_TEST_SIEVE) {
    VECTOR buckets = LAYER(splat)(0xFF);
#pragma GCC unroll 4
    for (size_t i = 0; i < KMP_SIEVE_PROBES; i++) {
      VECTOR bytes = LAYER(fetch)(tester->probed[i] + at, count, is_short);
      buckets &= LAYER(buckets)(bytes, tester->low[i], tester->high[i]);
    }
    return LAYER(nonzero)(buckets);
  }
#endif
  FLAGS passed =
      LAYER(equal)(LAYER(fetch)(tester->probed[0] + at, count, is_short), tester->wanted[0]);
  size_t probes = kmp_probes_of(test);
#pragma GCC unroll 6
  for (size_t i = 1; i < probes; i++) {
    VECTOR bytes = LAYER(fetch)(tester->probed[i] + at, count, is_short);
    passed = LAYER(both)(passed, LAYER(equal)(bytes, tester->wanted[i]));
  }
  return passed;
}

/* Returns a bit for each of the WIDTH positions from `at` on. */
HELPER uint64_t LAYER(test_vector)(const LAYER(tester) * tester, kmp_test test, size_t at) {
  return LAYER(bits)(LAYER(test_flags)(tester, test, at, WIDTH, false));
}

/* Returns a bit for each position of the block that begins at `at`. */
HELPER uint64_t LAYER(test_block)(const LAYER(tester) * tester, kmp_test test, size_t at) {
  uint64_t bits = 0;
#pragma GCC unroll 4
  for (size_t offset = 0; offset < KMP_BLOCK; offset += WIDTH)
    bits |= LAYER(test_vector)(tester, test, at + offset) << offset;
  return bits;
}

/* The same for the positions after the last whole block. A short row has only these. */
HELPER uint64_t LAYER(test_tail)(const LAYER(tester) * tester, kmp_test test, size_t at,
                                 size_t limit) {
  KMP_ASSERT(at < limit && limit - at < KMP_BLOCK);
  if (HAS_MASKS || limit < WIDTH)
    return LAYER(short_bits)(LAYER(test_flags)(tester, test, at, limit - at, true), limit - at);
  uint64_t bits = 0;
  for (size_t start = at; start < limit; start += WIDTH) {
    /* The last vector is moved back to end at the limit, and the bits that it gains are dropped. */
    size_t moved = kmp_min(start, limit - WIDTH);
    bits |= LAYER(test_vector)(tester, test, moved) >> (start - moved) << (start - at);
  }
  return bits;
}

/* Tells whether any position of a block passes, which is quicker than finding out which. */
HELPER bool LAYER(any_in_block)(const LAYER(tester) * tester, kmp_test test, size_t at) {
  FLAGS passed = LAYER(test_flags)(tester, test, at, WIDTH, false);
#pragma GCC unroll 4
  for (size_t offset = WIDTH; offset < KMP_BLOCK; offset += WIDTH)
    passed = LAYER(either)(passed, LAYER(test_flags)(tester, test, at + offset, WIDTH, false));
  return LAYER(bits)(passed);
}

/* Returns the first block in which a position passes. */
HELPER kmp_block LAYER(next_block)(const LAYER(tester) * tester, kmp_test test, size_t at,
                                   size_t limit) {
  for (; at + KMP_BLOCK <= limit; at += KMP_BLOCK) {
    if (KMP_UNLIKELY(LAYER(any_in_block)(tester, test, at)))
      return (kmp_block){LAYER(test_block)(tester, test, at), at};
  }
  return (kmp_block){at < limit ? LAYER(test_tail)(tester, test, at, limit) : 0, at};
}

/* Counts the positions that pass. It has no branch that depends on the text. */
HELPER size_t LAYER(count)(const LAYER(tester) * tester, kmp_test test, size_t at, size_t limit) {
  size_t count = 0;
  for (; at + KMP_BLOCK <= limit; at += KMP_BLOCK)
    count += kmp_count_bits(LAYER(test_block)(tester, test, at));
  return at < limit ? count + kmp_count_bits(LAYER(test_tail)(tester, test, at, limit)) : count;
}
