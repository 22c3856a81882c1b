/* Finds and counts one exact string: the probes pick candidates, and the head confirms them. */

HELPER void LAYER(set_probes)(LAYER(tester) * tester, kmp_test test, const kmp_literal *literal,
                              const uint8_t *text) {
  size_t probes = kmp_probes_of(test);
#pragma GCC unroll 6
  for (size_t i = 0; i < probes; i++) {
    KMP_ASSERT(literal->probes[i] < literal->size);
    tester->wanted[i] = LAYER(splat)(literal->bytes[literal->probes[i]]);
    tester->probed[i] = text + literal->probes[i];
  }
}

/* Compares the whole head at every position of a block. */
TARGET KMP_NOINLINE static uint64_t LAYER(heads_in_block)(const kmp_literal *literal,
                                                          const uint8_t *block) {
  uint64_t bits = 0;
  for (size_t offset = 0; offset < KMP_BLOCK; offset += WIDTH) {
    FLAGS passed = LAYER(equal)(LAYER(load)(block + offset), LAYER(splat)(literal->bytes[0]));
    for (size_t i = 1; i < kmp_min(literal->size, KMP_HEAD); i++) {
      VECTOR bytes = LAYER(load)(block + offset + i);
      passed = LAYER(both)(passed, LAYER(equal)(bytes, LAYER(splat)(literal->bytes[i])));
    }
    bits |= LAYER(bits)(passed) << offset;
  }
  return bits;
}

/* Returns the bits of those candidates at which the head stands. A block with many candidates is
 * compared as a whole, which bounds the cost of a text such as "aaaa…". */
HELPER uint64_t LAYER(confirm)(const kmp_literal *literal, kmp_test test, const uint8_t *text,
                               kmp_block block, size_t limit) {
  enum { MANY = 4 * KMP_BLOCK / WIDTH };
  if (literal->size <= kmp_probes_of(test))
    return block.bits;
  if (block.base + KMP_BLOCK <= limit && KMP_UNLIKELY(kmp_count_bits(block.bits) > MANY))
    return block.bits & LAYER(heads_in_block)(literal, text + block.base);
  return kmp_keep_heads(literal, text + block.base, block.bits);
}

TARGET KMP_NOINLINE static kmp_block LAYER(find_with_all_probes)(const kmp_literal *literal,
                                                                 const uint8_t *text, size_t from,
                                                                 size_t limit) {
  LAYER(tester) tester;
  LAYER(set_probes)(&tester, KMP_TEST_ALL_PROBES, literal, text);
  for (;;) {
    kmp_block block = LAYER(next_block)(&tester, KMP_TEST_ALL_PROBES, from, limit);
    if (!block.bits)
      return block;
    block.bits = LAYER(confirm)(literal, KMP_TEST_ALL_PROBES, text, block, limit);
    if (block.bits)
      return block;
    from = block.base + KMP_BLOCK;
  }
}

/* Starts with few probes, and changes to all of them when too many blocks are false alarms: blocks
 * with candidates but no head. One alarm costs about what more probes cost over
 * ALARM_COST bytes. */
TARGET KMP_NOINLINE static kmp_block
LAYER(find_in_blocks)(const kmp_literal *literal, const uint8_t *text, size_t from, size_t limit) {
  enum { ALARM_COST = 512, FREE_ALARMS = 2 };
  LAYER(tester) tester;
  LAYER(set_probes)(&tester, KMP_TEST_FEW_PROBES, literal, text);
  for (size_t at = from, alarms = 0;;) {
    kmp_block block = LAYER(next_block)(&tester, KMP_TEST_FEW_PROBES, at, limit);
    if (!block.bits)
      return block;
    block.bits = LAYER(confirm)(literal, KMP_TEST_FEW_PROBES, text, block, limit);
    if (block.bits)
      return block;
    at = block.base + KMP_BLOCK;
    if (++alarms >= (at - from) / ALARM_COST + FREE_ALARMS)
      return LAYER(find_with_all_probes)(literal, text, at, limit);
  }
}

TARGET KMP_NOINLINE static kmp_block
LAYER(find_in_tail)(const kmp_literal *literal, const uint8_t *text, size_t from, size_t limit) {
  LAYER(tester) tester;
  LAYER(set_probes)(&tester, KMP_TEST_FEW_PROBES, literal, text);
  kmp_block block = {LAYER(test_tail)(&tester, KMP_TEST_FEW_PROBES, from, limit), from};
  if (block.bits && literal->size > KMP_FEW_PROBES)
    block.bits = kmp_keep_heads(literal, text + from, block.bits);
  return block;
}

TARGET static kmp_block LAYER(find_literal)(const kmp_literal *literal, const uint8_t *text,
                                            size_t from, size_t limit) {
  KMP_ASSERT(from < limit);
  return limit - from >= KMP_BLOCK ? LAYER(find_in_blocks)(literal, text, from, limit)
                                   : LAYER(find_in_tail)(literal, text, from, limit);
}

/* Counts where matches are frequent. The probes cover all of a literal of up to six bytes, so then
 * nothing needs confirming. */
HELPER size_t LAYER(count_with_all_probes)(const kmp_literal *literal, const uint8_t *text,
                                           size_t from, size_t limit) {
  LAYER(tester) tester;
  LAYER(set_probes)(&tester, KMP_TEST_ALL_PROBES, literal, text);
  if (literal->size <= KMP_ALL_PROBES)
    return LAYER(count)(&tester, KMP_TEST_ALL_PROBES, from, limit);
  size_t count = 0;
  while (from < limit) {
    kmp_block block = LAYER(next_block)(&tester, KMP_TEST_ALL_PROBES, from, limit);
    count += kmp_count_bits(LAYER(confirm)(literal, KMP_TEST_ALL_PROBES, text, block, limit));
    from = block.base + KMP_BLOCK;
  }
  return count;
}

/* Skips to the next match with few probes, and counts the stretch after it with all of them. While
 * such stretches hold several matches, it goes on counting without a skip. */
TARGET KMP_NOINLINE static size_t
LAYER(count_in_blocks)(const kmp_literal *literal, const uint8_t *text, size_t from, size_t limit) {
  enum { STRETCH = 2048 };
  size_t count = 0;
  for (size_t in_stretch = 0; from < limit; count += in_stretch) {
    if (in_stretch < 2) {
      kmp_block block = LAYER(find_in_blocks)(literal, text, from, limit);
      count += kmp_count_bits(block.bits);
      from = block.base + KMP_BLOCK;
    }
    size_t end = kmp_min(limit, from + STRETCH);
    in_stretch = from < limit ? LAYER(count_with_all_probes)(literal, text, from, end) : 0;
    from = end;
  }
  return count;
}

TARGET static size_t LAYER(count_literal)(const kmp_literal *literal, const uint8_t *text,
                                          size_t from, size_t limit) {
  KMP_ASSERT(from < limit && literal->size <= KMP_HEAD);
  if (literal->size > KMP_FEW_PROBES)
    return limit - from >= KMP_BLOCK
               ? LAYER(count_in_blocks)(literal, text, from, limit)
               : kmp_count_bits(LAYER(find_literal)(literal, text, from, limit).bits);
  LAYER(tester) tester;
  LAYER(set_probes)(&tester, KMP_TEST_FEW_PROBES, literal, text);
  return LAYER(count)(&tester, KMP_TEST_FEW_PROBES, from, limit);
}
