/* Runs the filter for many keywords, which simd/pairs.h describes. */

/* Writes the table indexes of the `count` pairs that end from `at` on, and pads them with eight
 * more. The inner loops have a fixed length, so that compilers turn them into vector code. */
HELPER void LAYER(index_pairs)(uint8_t context, const uint8_t *text, size_t at, size_t count,
                               uint16_t *restrict indexes) {
  enum { RUN = 16 };
  size_t done = 0;
  /* The first two bytes of a text lack the bytes before them, and any will do in their place. */
  for (; at + done < 2 && done < count; done++)
    indexes[done] = kmp_pair_index(0, text[0], text[done]);
  text += at;
  for (; done + KMP_BLOCK <= count; done += KMP_BLOCK) {
    for (size_t i = 0; i < KMP_BLOCK; i++)
      indexes[done + i] = kmp_pair_index_at(context, text + done + i);
  }
  for (; done < count && count >= RUN + 2; done += RUN) {
    done = kmp_min(done, count - RUN); /* The last run overlaps the one before it. */
    for (size_t i = 0; i < RUN; i++)
      indexes[done + i] = kmp_pair_index_at(context, text + done + i);
  }
  for (; done < count; done++)
    indexes[done] = kmp_pair_index_at(context, text + done);
  for (size_t i = 0; i < KMP_PAIR_DEPTH; i++)
    indexes[count + i] = kmp_pair_index(0, 0, 0);
}

TARGET static void LAYER(mark_pairs)(const kmp_pairs *pairs, kmp_bytes text, uint64_t *marks) {
  /* There are three stages: indexes, refused buckets, marks. Each does a whole chunk before the
   * next begins, because the CPU stalls when it loads what it has only just stored in smaller
   * pieces. */
  enum { CHUNK = 8 * KMP_BLOCK };
  uint16_t indexes[CHUNK + KMP_PAIR_DEPTH];
  uint8_t refusals[CHUNK];
  kmp_refusals carried = {0, 0};
  for (size_t at = 0; at < text.size; at += CHUNK) {
    size_t count = kmp_min(text.size - at, CHUNK);
    LAYER(index_pairs)(pairs->context, text.bytes, at, count, indexes);
    /* What the last block holds beyond the text is masked out below, but must have a value. */
    memset(refusals + (count - 1) / KMP_BLOCK * KMP_BLOCK, 0xFF, KMP_BLOCK);
    for (size_t i = 0; i < count; i += KMP_PAIR_DEPTH)
      carried = kmp_refuse_eight(pairs, indexes + i, carried, refusals + i);
    for (size_t block = 0; block < count; block += KMP_BLOCK) {
      uint64_t refused = 0;
#pragma GCC unroll 4
      for (size_t offset = 0; offset < KMP_BLOCK; offset += WIDTH) {
        VECTOR buckets = LAYER(load)(refusals + block + offset);
        refused |= LAYER(bits)(LAYER(equal)(buckets, LAYER(splat)(0xFF))) << offset;
      }
      *marks++ = ~refused & UINT64_MAX >> (KMP_BLOCK - kmp_min(count - block, KMP_BLOCK));
    }
  }
}
