/* The loop that folds, for each instruction set. loops.h includes it.
 *
 * Easy are ASCII, the Russian alphabet, and Han, which no fold changes. A byte's folding follows
 * from itself and its neighbours, so vectors may begin anywhere. */

/* Folds Russian letters in `folded`, and returns where the bytes beyond ASCII are not easy. */
HELPER uint64_t LAYER(fold_beyond_ascii)(unsigned fold, const uint8_t *bytes, VECTOR *folded) {
  VECTOR before = LAYER(load)(bytes - 1);
  VECTOR here = LAYER(load)(bytes);
  VECTOR after = LAYER(load)(bytes + 1);
  LAYER(flags) is_d0 = LAYER(equal)(here, LAYER(splat)(0xD0));
  LAYER(flags) follows_d0 = LAYER(equal)(before, LAYER(splat)(0xD0));
  if (fold & KMP_NOCASE) {
    /* А-П are D0 90-9F and а-п D0 B0-BF; Р-Я are D0 A0-AF and р-я D1 80-8F. */
    *folded =
        LAYER(add_where)(LAYER(both)(follows_d0, LAYER(within)(here, 0x90, 16)), *folded, 0x20);
    *folded =
        LAYER(add_where)(LAYER(both)(follows_d0, LAYER(within)(here, 0xA0, 16)), *folded, 0xE0);
    *folded = LAYER(add_where)(LAYER(both)(is_d0, LAYER(within)(after, 0xA0, 16)), *folded, 1);
  }
  LAYER(flags)
  easy = LAYER(either)(
      LAYER(both)(is_d0, LAYER(within)(after, 0x90, 48)),
      LAYER(both)(LAYER(equal)(here, LAYER(splat)(0xD1)), LAYER(within)(after, 0x80, 16)));
  /* Kana and their punctuation come just before Han. */
  easy = LAYER(either)(easy, fold & (KMP_NORMALIZE | KMP_NOPUNCT) ? LAYER(within)(here, 0xE4, 6)
                                                                  : LAYER(within)(here, 0xE3, 7));
  /* A stray continuation byte makes the letter before it invalid. */
  LAYER(flags)
  stray = LAYER(both)(LAYER(continuations)(here),
                      LAYER(either)(LAYER(within)(before, 0, 0x80),
                                    LAYER(both)(follows_d0, LAYER(continuations)(after))));
  if (fold & (KMP_NOACCENT | KMP_NORMALIZE)) {
    /* Й and й are И and и with a breve. */
    LAYER(flags)
    has_breve = LAYER(both)(follows_d0, LAYER(either)(LAYER(equal)(here, LAYER(splat)(0x99)),
                                                      LAYER(equal)(here, LAYER(splat)(0xB9))));
    if (fold & KMP_NOACCENT)
      *folded = LAYER(add_where)(has_breve, *folded, 0xFF);
    else
      stray = LAYER(either)(stray, has_breve);
  }
  return (LAYER(bits)(LAYER(within)(here, 0xC0, 0x40)) & ~LAYER(bits)(easy)) | LAYER(bits)(stray);
}

HELPER bool LAYER(is_ascii_block)(const uint8_t *bytes) {
  LAYER(flags) beyond = LAYER(within)(LAYER(load)(bytes), 0x80, 0x80);
#pragma GCC unroll 8
  for (size_t lane = WIDTH; lane < KMP_BLOCK; lane += WIDTH)
    beyond = LAYER(either)(beyond, LAYER(within)(LAYER(load)(bytes + lane), 0x80, 0x80));
  return !LAYER(bits)(beyond);
}

/* It reads a byte on either side of the block. */
HELPER uint64_t LAYER(fold_block)(unsigned fold, const uint8_t *bytes, uint8_t *out,
                                  bool is_ascii) {
  uint64_t hard = 0;
  uint64_t spaces = 0;
  for (size_t lane = 0; lane < KMP_BLOCK; lane += WIDTH) {
    VECTOR here = LAYER(load)(bytes + lane);
    VECTOR folded = here;
    LAYER(flags) is_capital = LAYER(within)(here, 'A', 26);
    if (fold & KMP_NOCASE)
      folded = LAYER(add_where)(is_capital, folded, 0x20);
    if (fold & KMP_NOPUNCT) {
      LAYER(flags)
      counts = LAYER(either)(LAYER(either)(is_capital, LAYER(within)(here, 'a', 26)),
                             LAYER(within)(here, '0', 10));
      hard |= (LAYER(bits)(LAYER(within)(here, 0, 0x80)) & ~LAYER(bits)(counts)) << lane;
    } else if ((fold & (KMP_NORMALIZE | KMP_LEAVES_SPACES)) == KMP_NORMALIZE) {
      folded = LAYER(put_where)(LAYER(within)(here, '\t', 5), folded, ' ');
      spaces |= LAYER(bits)(LAYER(equal)(folded, LAYER(splat)(' '))) << lane;
    }
    if (!is_ascii)
      hard |= LAYER(fold_beyond_ascii)(fold, bytes + lane, &folded) << lane;
    LAYER(store)(out + lane, folded);
  }
  return hard | (spaces & (spaces << 1 | (bytes[-1] <= ' ')));
}

TARGET static kmp_block LAYER(fold_easy)(unsigned fold, kmp_bytes text, size_t from, size_t limit,
                                         uint8_t *out) {
  for (;; from += KMP_BLOCK, out += KMP_BLOCK) {
    const uint8_t *bytes = text.bytes + from;
    uint8_t padded[2 * KMP_BLOCK + 1];
    if (KMP_UNLIKELY(from == 0 || from + KMP_BLOCK >= text.size)) {
      memset(padded, '0', sizeof padded);
      memcpy(padded + KMP_BLOCK - (from > 0), bytes - (from > 0),
             kmp_min(text.size - from, KMP_BLOCK + 1) + (from > 0));
      bytes = padded + KMP_BLOCK;
    }
    uint64_t hard = LAYER(is_ascii_block)(bytes) ? LAYER(fold_block)(fold, bytes, out, true)
                                                 : LAYER(fold_block)(fold, bytes, out, false);
    if (limit - from <= KMP_BLOCK)
      return (kmp_block){hard & UINT64_MAX >> (KMP_BLOCK - (limit - from)), from};
    if (hard)
      return (kmp_block){hard, from};
  }
}
