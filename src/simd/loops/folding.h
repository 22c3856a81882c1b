/* Folds the easy characters of a text, and lists the hard ones for the caller to fold.
 *
 * The easy characters are ASCII, the Russian alphabet, and Han, which no fold changes. In those,
 * what a byte becomes depends only on itself and its two neighbours, so a vector may begin in the
 * middle of a character. */

/* Folds the Russian letters in `folded`, and returns a bit for each hard character beyond ASCII. */
HELPER uint64_t LAYER(fold_beyond_ascii)(kmp_fold fold, const uint8_t *bytes, VECTOR *folded) {
  VECTOR before = LAYER(load)(bytes - 1);
  VECTOR here = LAYER(load)(bytes);
  VECTOR after = LAYER(load)(bytes + 1);
  FLAGS is_d0 = LAYER(equal)(here, LAYER(splat)(0xD0));
  FLAGS follows_d0 = LAYER(equal)(before, LAYER(splat)(0xD0));
  if (fold.nocase) {
    /* А-П are D0 90-9F and а-п D0 B0-BF; Р-Я are D0 A0-AF and р-я D1 80-8F. */
    *folded =
        LAYER(add_where)(LAYER(both)(follows_d0, LAYER(within)(here, 0x90, 16)), *folded, 0x20);
    *folded =
        LAYER(add_where)(LAYER(both)(follows_d0, LAYER(within)(here, 0xA0, 16)), *folded, 0xE0);
    *folded = LAYER(add_where)(LAYER(both)(is_d0, LAYER(within)(after, 0xA0, 16)), *folded, 1);
  }
  FLAGS easy = LAYER(either)(
      LAYER(both)(is_d0, LAYER(within)(after, 0x90, 48)),
      LAYER(both)(LAYER(equal)(here, LAYER(splat)(0xD1)), LAYER(within)(after, 0x80, 16)));
  /* Han begins with E4 to E9. Kana and their punctuation begin with E3, and only normalize and
   * nopunct change those. */
  easy = LAYER(either)(easy, kmp_folds_beyond_letters(fold) ? LAYER(within)(here, 0xE4, 6)
                                                            : LAYER(within)(here, 0xE3, 7));
  /* A stray continuation byte makes the letter before it invalid. */
  FLAGS stray = LAYER(both)(LAYER(continuations)(here),
                            LAYER(either)(LAYER(within)(before, 0, 0x80),
                                          LAYER(both)(follows_d0, LAYER(continuations)(after))));
  if (fold.noaccent || fold.normalize) {
    /* Й and й are И and и with a breve. */
    FLAGS has_breve =
        LAYER(both)(follows_d0, LAYER(either)(LAYER(equal)(here, LAYER(splat)(0x99)),
                                              LAYER(equal)(here, LAYER(splat)(0xB9))));
    if (fold.noaccent)
      *folded = LAYER(add_where)(has_breve, *folded, 0xFF);
    else
      stray = LAYER(either)(stray, has_breve);
  }
  return (LAYER(bits)(LAYER(within)(here, 0xC0, 0x40)) & ~LAYER(bits)(easy)) | LAYER(bits)(stray);
}

HELPER bool LAYER(is_ascii_block)(const uint8_t *bytes) {
  FLAGS beyond = LAYER(within)(LAYER(load)(bytes), 0x80, 0x80);
#pragma GCC unroll 4
  for (size_t offset = WIDTH; offset < KMP_BLOCK; offset += WIDTH)
    beyond = LAYER(either)(beyond, LAYER(within)(LAYER(load)(bytes + offset), 0x80, 0x80));
  return !LAYER(bits)(beyond);
}

/* Folds one block into `out`, and returns a bit for each hard character. It also reads one byte
 * before the block and one after it. */
HELPER uint64_t LAYER(fold_block)(kmp_easy_fold easy, const uint8_t *bytes, uint8_t *out,
                                  bool is_ascii) {
  kmp_fold fold = easy.fold;
  uint64_t hard = 0;
  uint64_t spaces = 0;
  for (size_t offset = 0; offset < KMP_BLOCK; offset += WIDTH) {
    VECTOR here = LAYER(load)(bytes + offset);
    VECTOR folded = here;
    FLAGS is_capital = LAYER(within)(here, 'A', 26);
    if (fold.nocase)
      folded = LAYER(add_where)(is_capital, folded, 0x20);
    if (fold.nopunct) {
      FLAGS counts = LAYER(either)(LAYER(either)(is_capital, LAYER(within)(here, 'a', 26)),
                                   LAYER(within)(here, '0', 10));
      hard |= (LAYER(bits)(LAYER(within)(here, 0, 0x80)) & ~LAYER(bits)(counts)) << offset;
    } else if (easy.folds_spaces) {
      folded = LAYER(put_where)(LAYER(within)(here, '\t', 5), folded, ' ');
      spaces |= LAYER(bits)(LAYER(equal)(folded, LAYER(splat)(' '))) << offset;
    }
    if (!is_ascii)
      hard |= LAYER(fold_beyond_ascii)(fold, bytes + offset, &folded) << offset;
    LAYER(store)(out + offset, folded);
  }
  /* Of each run of spaces, the second is hard. */
  uint64_t doubled = spaces & (spaces << 1 | kmp_is_ascii_space(bytes[-1]));
  return hard | (doubled & ~(doubled << 1));
}

/* Writes `base` + i for each bit i that is set, and returns how many there are. It writes four at a
 * time and so leaves rubbish after the last, because a branch for each would be mispredicted. */
HELPER size_t LAYER(list_bits)(uint64_t bits, size_t base, uint16_t *offsets) {
  enum { AT_ONCE = 4 };
  size_t count = kmp_count_bits(bits);
  do {
#pragma GCC unroll 4
    for (size_t i = 0; i < AT_ONCE; i++, bits &= bits - 1)
      *offsets++ = (uint16_t)(base + kmp_lowest_bit(bits | UINT64_C(1) << 63));
  } while (bits);
  return count;
}

/* Folds the first or the last block of a text. It is copied first, so that fold_block can read the
 * bytes around it. */
HELPER uint64_t LAYER(fold_edge)(kmp_easy_fold easy, kmp_bytes text, size_t at, uint8_t *out) {
  uint8_t padded[2 * KMP_BLOCK + 1];
  uint8_t *block = padded + KMP_BLOCK;
  size_t size = text.size - at;
  block[-1] = at > 0 ? text.bytes[at - 1] : 0;
  block[KMP_BLOCK] = size > KMP_BLOCK ? text.bytes[at + KMP_BLOCK] : 0;
  if (size >= KMP_BLOCK) {
    memcpy(block, text.bytes + at, KMP_BLOCK);
  } else if (HAS_MASKS) {
    LAYER(store)(block, LAYER(load_short)(text.bytes + at, size));
  } else {
    memset(block, 0, KMP_BLOCK);
    memcpy(block, text.bytes + at, size);
  }
  return LAYER(is_ascii_block)(block) ? LAYER(fold_block)(easy, block, out, true)
                                      : LAYER(fold_block)(easy, block, out, false);
}

TARGET static size_t LAYER(fold_easy)(kmp_easy_fold easy, kmp_bytes text, size_t from, size_t limit,
                                      uint8_t *out, uint16_t *hard) {
  KMP_ASSERT(from <= limit && limit <= text.size && limit - from <= KMP_FOLD_CHUNK);
  size_t count = 0;
  for (size_t done = 0; from + done < limit; done += KMP_BLOCK) {
    const uint8_t *bytes = text.bytes + from + done;
    uint64_t bits = 0;
    if (KMP_UNLIKELY(from + done == 0 || from + done + KMP_BLOCK >= text.size))
      bits = LAYER(fold_edge)(easy, text, from + done, out + done);
    /* A block of ASCII takes less work. In a text with many hard characters the test for one would
     * be mispredicted, so it is left out there. */
    else if (count <= done / (8 * KMP_BLOCK) && LAYER(is_ascii_block)(bytes))
      bits = LAYER(fold_block)(easy, bytes, out + done, true);
    else
      bits = LAYER(fold_block)(easy, bytes, out + done, false);
    if (limit - from - done < KMP_BLOCK)
      bits &= kmp_low_bits(limit - from - done);
    if (bits | count) /* After the first, always listing is quicker than a branch. */
      count += LAYER(list_bits)(bits, done, hard + count);
  }
  return count;
}
