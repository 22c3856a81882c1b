/* Word edges: the test behind the options `word` and `wordstart`.
 *
 * An offset is a word edge unless it has a word character on both sides. Format characters, such as
 * the soft hyphen, are looked through, and a mark is a word character only if it sits on one. */
#ifndef KMP_TEXT_WORD_H
#define KMP_TEXT_WORD_H

#include "base/job.h"
#include "text/utf8.h"

/* The state of the word tests on one text. It remembers what lies beyond long runs of marks and
 * format characters, so that each run is crossed once however many matches lie in it. Set
 * the two flags and leave the rest zero. */
typedef struct {
  uint8_t *blocks; /* a byte for every 64 of the text; NULL until a long run is met */
  size_t crossed;  /* how many bytes have been read in such runs */
  /* For a query, `_` is no word character, and a capital starts a word if it follows a small letter
   * (getUser), or if it follows a capital and two small letters follow it (HTTPServer). */
  bool is_for_query;
  bool parts_at_underscore; /* `_` is no word character, though this is not for a query */
} kmp_word_memo;

/* Moves `offset` past the nearest character, ahead or behind, that is neither a mark nor a format
 * character, and returns its flags. They are 0 at an end of the text. To take constant time, they
 * are also 0 beyond 30 such characters, which is more than stream-safe text has (UAX #15). */
KMP_PRIVATE unsigned kmp_flags_of_base(kmp_bytes text, size_t *offset, bool is_ahead);

/* The part of kmp_is_word_edge that looks characters up. */
KMP_PRIVATE bool kmp_is_word_edge_slowly(kmp_job *job, kmp_word_memo *memo, kmp_bytes text,
                                         size_t offset);

/* Whether `offset` is a word edge. An offset inside a character is not. */
KMP_INLINE bool kmp_is_word_edge(kmp_job *job, kmp_word_memo *memo, kmp_bytes text, size_t offset) {
  KMP_ASSERT(offset <= text.size);
  if (offset == 0 || offset == text.size)
    return true;
  /* Most edges are beside a space. If stray continuation bytes follow the space, they form one
   * invalid character with it, and the offset after the space lies inside that character. */
  uint8_t after = text.bytes[offset];
  if (after == ' ' || text.bytes[offset - 1] == ' ')
    return !kmp_is_continuation(after);
  return kmp_is_word_edge_slowly(job, memo, text, offset);
}

KMP_INLINE void kmp_free_word_memo(kmp_word_memo *memo) {
  if (memo->blocks)
    kmp_free(memo->blocks);
}

#endif
