/* Sorts the bytes of a block into the classes that plain prose is made of. */

/* Sets the classes of ASCII for the vector at `offset` in the block. */
HELPER void LAYER(classify_ascii)(const uint8_t *block, size_t offset, kmp_prose *prose) {
  VECTOR bytes = LAYER(load)(block + offset);
  VECTOR next = LAYER(load)(block + offset + 1);
  VECTOR small = LAYER(add_where)(LAYER(within)(bytes, 'A', 26), bytes, 'a' - 'A');
  next = LAYER(add_where)(LAYER(within)(next, 'A', 26), next, 'a' - 'A');
  FLAGS spaces = LAYER(either)(LAYER(within)(bytes, ' ', 1), LAYER(within)(bytes, '\t', 5));
  FLAGS pauses =
      LAYER(either)(LAYER(either)(LAYER(within)(bytes, ',', 1), LAYER(within)(bytes, '"', 1)),
                    LAYER(either)(LAYER(within)(bytes, '\'', 3), LAYER(within)(bytes, ':', 5)));
  FLAGS stops =
      LAYER(either)(LAYER(within)(bytes, '-', 2),
                    LAYER(either)(LAYER(within)(bytes, '!', 1), LAYER(within)(bytes, '?', 1)));
  prose->english |= LAYER(bits)(LAYER(within)(small, 'a', 26)) << offset;
  prose->doubled |= LAYER(bits)(LAYER(equal)(small, next)) << offset;
  prose->spaces |= LAYER(bits)(spaces) << offset;
  prose->pauses |= LAYER(bits)(pauses) << offset;
  prose->stops |= LAYER(bits)(stops) << offset;
}

HELPER void LAYER(classify_others)(const uint8_t *block, kmp_prose *prose) {
  uint64_t d0 = LAYER(bytes_within)(block, 0xD0, 1);
  uint64_t d1 = LAYER(bytes_within)(block, 0xD1, 1);
  uint64_t breves =
      LAYER(bytes_within)(block + 1, 0x99, 1) | LAYER(bytes_within)(block + 1, 0xB9, 1);
  prose->russian_capitals = d0 & LAYER(bytes_within)(block + 1, 0x90, 0x20) & ~breves;
  prose->russian = (d0 & LAYER(bytes_within)(block + 1, 0x90, 0x30) & ~breves) |
                   (d1 & LAYER(bytes_within)(block + 1, 0x80, 0x10));
  prose->han = LAYER(bytes_within)(block, 0xE5, 5) |
               (LAYER(bytes_within)(block, 0xE4, 1) & LAYER(bytes_within)(block + 1, 0xB8, 8));
#pragma GCC unroll 4
  for (size_t offset = 0; offset < KMP_BLOCK; offset += WIDTH) {
    FLAGS equal = LAYER(equal)(LAYER(load)(block + offset), LAYER(load)(block + offset + 2));
    prose->two_apart |= LAYER(bits)(equal) << offset;
  }
}

TARGET static void LAYER(classify_prose)(const uint8_t *block, kmp_prose *result) {
  kmp_prose prose = {.leads = LAYER(bytes_within)(block, 0xC0, 0x40),
                     .continuations = LAYER(bytes_within)(block, 0x80, 0x40)};
#pragma GCC unroll 4
  for (size_t offset = 0; offset < KMP_BLOCK; offset += WIDTH)
    LAYER(classify_ascii)(block, offset, &prose);
  if (prose.leads)
    LAYER(classify_others)(block, &prose);
  *result = prose;
}
