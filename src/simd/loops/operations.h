/* The vector operations that the loops are written in. The file of each instruction set defines
 * them, or takes most from operators.h, after these macros and two types:
 *
 *   LAYER(name)    puts the instruction set's prefix before a name, as in kmp_avx2_load
 *   LAYER_NAME     the kernel's name in kmp_info()
 *   TARGET         the attribute that lets a function use these instructions
 *   WIDTH          the number of bytes in a vector
 *   HAS_LOOKUP     1 if it defines the last three operations, which a sieve needs
 *   HAS_MASKS      1 if load_short is as quick as load
 *   LAYER(vector)  WIDTH bytes
 *   LAYER(flags)   true or false for each of WIDTH bytes
 *
 * Like the other files in this folder, this one is included once for each instruction set. */

#define VECTOR LAYER(vector)
#define FLAGS LAYER(flags)
#define HELPER TARGET KMP_INLINE

/* Reads WIDTH bytes, which need not be aligned. */
HELPER VECTOR LAYER(load)(const uint8_t *bytes);
/* Reads 1 to WIDTH - 1 bytes and nothing beyond them. They may land anywhere in the vector, so
 * flags that come of it must be read with short_bits. With HAS_MASKS they stay in order, and zeros
 * follow them. */
HELPER VECTOR LAYER(load_short)(const uint8_t *bytes, size_t size);
/* Writes WIDTH bytes, which need not be aligned. */
HELPER void LAYER(store)(uint8_t *out, VECTOR bytes);
/* Makes a vector in which every byte is this one. */
HELPER VECTOR LAYER(splat)(uint8_t byte);

/* Flags the bytes that are equal in the two vectors. */
HELPER FLAGS LAYER(equal)(VECTOR a, VECTOR b);
/* Flags the bytes that are one of the `count` values from `first` on. The range lies wholly below
 * 0x80, or wholly from there on. */
HELPER FLAGS LAYER(within)(VECTOR bytes, uint8_t first, uint8_t count);
/* Flags the continuation bytes of UTF-8, 0x80 to 0xBF. */
HELPER FLAGS LAYER(continuations)(VECTOR bytes);
/* The logical and, and the logical or, of two sets of flags. */
HELPER FLAGS LAYER(both)(FLAGS a, FLAGS b) {
  return a & b;
}

HELPER FLAGS LAYER(either)(FLAGS a, FLAGS b) {
  return a | b;
}

/* Returns a word in which bit i is the flag of byte i. */
HELPER uint64_t LAYER(bits)(FLAGS flags);
/* The same for the `size` bytes that load_short has read, in their order in the text. */
HELPER uint64_t LAYER(short_bits)(FLAGS flags, size_t size);

/* Adds `step` to the flagged bytes. A step from 0x80 on is negative, and no sum may overflow. */
HELPER VECTOR LAYER(add_where)(FLAGS flags, VECTOR bytes, uint8_t step);
/* Replaces the flagged bytes by `byte`. */
HELPER VECTOR LAYER(put_where)(FLAGS flags, VECTOR bytes, uint8_t byte);

#if HAS_LOOKUP
/* Reads a table of 16 bytes for `buckets`. */
HELPER VECTOR LAYER(load_table)(const uint8_t *table);
/* Replaces each byte b by low[b % 16] & high[b / 16]: the buckets of a sieve that accept it. */
HELPER VECTOR LAYER(buckets)(VECTOR bytes, VECTOR low, VECTOR high);
/* Flags the bytes that are not zero. */
HELPER FLAGS LAYER(nonzero)(VECTOR bytes);
#endif
