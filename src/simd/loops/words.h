/* Finds the places at which a word may start, for a stage that looks at each word. */

/* Returns a bit for each byte of a block that is one of the `count` values from `first` on. */
HELPER uint64_t LAYER(bytes_within)(const uint8_t *block, uint8_t first, uint8_t count) {
  uint64_t bits = 0;
#pragma GCC unroll 4
  for (size_t offset = 0; offset < KMP_BLOCK; offset += WIDTH)
    bits |= LAYER(bits)(LAYER(within)(LAYER(load)(block + offset), first, count)) << offset;
  return bits;
}

/* It does not see the bytes before the block, so a letter at the start of the block always passes.
 */
HELPER uint64_t LAYER(word_starts_in_block)(const uint8_t *block) {
  uint64_t capitals = LAYER(bytes_within)(block, 'A', 26);
  uint64_t others = LAYER(bytes_within)(block, 'a', 26) | LAYER(bytes_within)(block, '0', 10);
  uint64_t starts = capitals | (others & ~((capitals | others) << 1));
  uint64_t leads = LAYER(bytes_within)(block, 0xC0, 0x40);
  if (!leads)
    return starts;
  /* All from D0 80 to D1 BF are Cyrillic letters, and those from D0 B0 to D1 9F are small ones. */
  uint64_t d0 = LAYER(bytes_within)(block, 0xD0, 1);
  uint64_t d1 = LAYER(bytes_within)(block, 0xD1, 1);
  uint64_t cyrillic = (d0 | d1) & LAYER(bytes_within)(block, 0x80, 0x40) >> 1;
  uint64_t small = (d0 & LAYER(bytes_within)(block, 0xB0, 0x10) >> 1) |
                   (d1 & LAYER(bytes_within)(block, 0x80, 0x20) >> 1);
  uint64_t han = LAYER(bytes_within)(block, 0xE4, 6);
  return starts | (leads & ~han & ~(small & cyrillic << 2));
}

TARGET static uint64_t LAYER(flag_word_starts)(kmp_bytes text, size_t from) {
  KMP_ASSERT(from < text.size);
  uint8_t padded[KMP_BLOCK];
  const uint8_t *block = padded;
  size_t base = 0;
  if (text.size < KMP_BLOCK) {
    memset(padded, 0, sizeof padded);
    memcpy(padded, text.bytes, text.size);
  } else {
    base = kmp_min(from, text.size - KMP_BLOCK); /* The last block is moved back into the text. */
    block = text.bytes + base;
  }
  return LAYER(word_starts_in_block)(block) >> (from - base);
}
