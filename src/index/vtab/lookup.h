/* Finds the blocks of a segment whose words may hold one *piece* of a pattern.
 *
 * A piece is a run of symbols, and it may be spread over several words. "username" is in the text
 * getUserName, whose words are +get, +user and name. So a look-up works from left to right. Let
 * reached[i] be the blocks in which a word can end after the first i bytes of the piece. The word
 * +user takes the blocks of its list from reached[0] to reached[4], and any word that begins with
 * "name" takes them from there to the end. The order of a block's words is not known, so this may
 * also find blocks that lack the piece. */
#ifndef KMP_INDEX_LOOKUP_H
#define KMP_INDEX_LOOKUP_H

#include "index/stored/vocabulary.h"

enum { KMP_LONGEST_PIECE = 32 };

typedef struct {
  uint8_t bytes[KMP_LONGEST_PIECE]; /* in the form of a word */
  uint8_t size;
  uint8_t typos;       /* as in kmp_need; if there may be any, the flags below do not count */
  bool starts_word;    /* otherwise it may begin anywhere in one */
  bool ends_word;      /* otherwise the word may go on */
  bool crosses_breaks; /* it may be spread over any words, and not just over joined ones */
  bool is_in_one_word; /* it is a single or a reserved word */
} kmp_piece;

/* Whether looking the piece up means reading all or most of a segment's words. */
KMP_INLINE bool kmp_is_costly(const kmp_piece *piece) {
  return piece->typos > 0 || !piece->starts_word;
}

/* Sets in `found` those of the blocks `among` that may hold the piece. Both have a bit for each
 * block. `scratch` is for the look-up's own use. Returns how many bytes of lists it has read. */
KMP_PRIVATE size_t kmp_look_up(kmp_word_cursor *cursor, const kmp_piece *piece,
                               const uint64_t *among, uint64_t *found, kmp_buffer *scratch);

#endif
