/* How symbols are cut into the words that a segment stores. It is part of the stored format.
 *
 * A word is a run of symbols in UTF-8. It ends at a break, at the start of another word, at a
 * single, or after KMP_LONGEST_WORD bytes. If it does not end at a break it is *joined* to what
 * follows, and gets a + in front. So the few words that a pattern can run through sort together.
 *
 * A single is a word by itself. It gets one of a few capital letters as a *tag*, which the next
 * symbol chooses. That rules out nearly as much as pairs would, with far fewer words.
 *
 *   text    getUserName, 你好
 *   words   +get  +user  name  你A  好
 *
 * No other word has a capital or an ASCII sign, and none has a byte below a space. */
#ifndef KMP_INDEX_WORDS_H
#define KMP_INDEX_WORDS_H

#include "index/stored/symbols.h"

enum { KMP_LONGEST_WORD = 64, KMP_JOINED = '+' };

/* Each of these is a word of one byte. Its list has the blocks whose other words do not tell all.
 */
enum {
  KMP_HAS_TOO_MANY_WORDS = '!', /* some were left out */
  KMP_HAS_REAL = '#',           /* a value is a REAL, whose text differs between SQLite versions */
  KMP_HAS_CURRENCY = '$',       /* the text has a currency sign that folds to letters */
  KMP_HAS_DROPPED = '%'         /* the text has marks or the like, which its words lack */
};

/* The *detail* of a word in a block says how often and where the word stands there. A score's bound
 * is made of details (rank/tally.h). In a block of several rows the count is the greatest of any
 * row's, and each flag is set if it holds for some row. */
enum {
  KMP_MORE_TIMES = 3, /* these two bits hold the count less 1, and 3 stands for any more too */
  KMP_BEGINS_FIRST = 1 << 2, /* it is the first word of the first column */
  KMP_BEGINS_COLUMN = 1 << 3,
  /* Bit i from here on is set if column i has the word. The last stands for all later ones too. */
  KMP_COLUMNS_SHIFT = 4,
  KMP_COLUMN_BITS = 8,
  KMP_FILLS_COLUMN = 1 << 12, /* it is the only word of a column */
  KMP_DETAIL_BITS = 13
};

KMP_INLINE unsigned kmp_detail_of_column(size_t column) {
  return 1U << (KMP_COLUMNS_SHIFT + kmp_min(column, KMP_COLUMN_BITS - 1));
}

/* Han and emoji say more by themselves than the letters of Thai or kana, so they have fewer tags.
 */
KMP_INLINE uint8_t kmp_tag_of(kmp_symbol single, kmp_symbol next) {
  enum { KANA_END = 0x3100 };
  return (uint8_t)('@' + kmp_code_of(next) % (kmp_code_of(single) < KANA_END ? 32 : 3));
}

/* Words are sorted by their bytes. The result is like that of memcmp. */
KMP_INLINE int kmp_compare_words(kmp_bytes a, kmp_bytes b) {
  for (size_t i = 0; i < a.size && i < b.size; i++) {
    if (a.bytes[i] != b.bytes[i])
      return a.bytes[i] - b.bytes[i];
  }
  return (a.size > b.size) - (a.size < b.size);
}

/* A word's first eight bytes, as a number that sorts as they do. */
KMP_INLINE uint64_t kmp_word_head(kmp_bytes word) {
  return __builtin_bswap64(kmp_load(word.bytes, kmp_min(word.size, 8)));
}

#endif
