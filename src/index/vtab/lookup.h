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
#include "results/needs.h"

enum { KMP_LONGEST_PIECE = 32 };

typedef struct {
  uint8_t bytes[KMP_LONGEST_PIECE]; /* in the form of a word */
  const kmp_target *forms_of;       /* as in kmp_need */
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

/* A need, cut into pieces. A block may meet it only if it may hold each of them. */
typedef struct {
  size_t first_piece, end_piece;
  /* A block with one of these reserved words may meet the need whatever its other words are. */
  bool may_be_in_real, may_span_currency;
  bool begins_with_piece; /* its first piece has its first symbols */
  bool is_one_piece;      /* and all the others */
  bool has_dropped;       /* it has more than its symbols show */
} kmp_cut_need;

/* Appends a need's pieces to `pieces`. It has none if it rules nothing out. */
KMP_PRIVATE kmp_cut_need kmp_cut(kmp_job *job, kmp_symbol_memo *memo, const kmp_need *need,
                                 kmp_buffer *pieces);

/* Is told of the cursor's word, in which the piece may end in the blocks `from`. Earlier words hold
 * the first `offset` bytes of the piece. */
typedef void kmp_word_visitor(void *context, const kmp_word_cursor *cursor, const uint64_t *from,
                              size_t offset);

/* Visits the words in which the piece may end in one of the blocks `among`, which has a bit for
 * each block. `scratch` is for the look-up's own use. Returns the size of the lists that it met. */
KMP_PRIVATE size_t kmp_visit_words(kmp_word_cursor *cursor, const kmp_piece *piece,
                                   const uint64_t *among, kmp_buffer *scratch,
                                   kmp_word_visitor *visit, void *context);

/* The same, but it sets in `found` the blocks that may hold the piece. */
KMP_PRIVATE size_t kmp_look_up(kmp_word_cursor *cursor, const kmp_piece *piece,
                               const uint64_t *among, uint64_t *found, kmp_buffer *scratch);

/* Reads the letters of a stored word, of which there are at most KMP_LONGEST_FORM. */
KMP_PRIVATE size_t kmp_decode_word(kmp_bytes word, uint32_t *codes);

#endif
