/* The test behind the options `word` and `wordstart`. */
#ifndef KMP_TEXT_WORD_H
#define KMP_TEXT_WORD_H

#include "base/job.h"
#include "text/utf8.h"

/* What has been learned of the long runs of marks and format characters in one text, so that each
 * is crossed once however many matches lie in it. All zero knows nothing. */
typedef struct {
  uint8_t *blocks;
  size_t crossed; /* bytes */
} kmp_word_memo;

KMP_PRIVATE bool kmp_is_word_edge_slowly(kmp_job *job, kmp_word_memo *memo, kmp_bytes text,
                                         size_t offset);

/* Whether `offset` lies between characters, and not between two word characters. */
KMP_INLINE bool kmp_is_word_edge(kmp_job *job, kmp_word_memo *memo, kmp_bytes text, size_t offset) {
  if (offset == 0 || offset == text.size)
    return true;
  /* A space is none even with stray bytes after it. */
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
