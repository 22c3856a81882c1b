/* The consumers of the match stream that answer with a new text. */
#ifndef KMP_RESULTS_REWRITE_H
#define KMP_RESULTS_REWRITE_H

#include "search/stream.h"

typedef enum { KMP_REPLACE, KMP_REPLACE_BY_MAP, KMP_MASK, KMP_HIGHLIGHT } kmp_edit_kind;

/* Byte offsets. No match starts before `first_match`. */
typedef struct {
  size_t start, end, first_match;
} kmp_stretch;

typedef struct {
  kmp_edit_kind kind;
  kmp_bytes first;    /* the replacement, the mask, or the opening mark */
  kmp_bytes second;   /* the closing mark */
  kmp_stretch shown;  /* all of the text, but for a snippet */
  kmp_bytes ellipsis; /* for each end where text is left out */
  size_t longest_result;
} kmp_edit;

KMP_INLINE kmp_sweep kmp_marking_sweep(const kmp_search *search) {
  return search->options & KMP_OVERLAP ? KMP_EACH_START : KMP_DISJOINT;
}

/* Writes the result, with room for one more byte, to an empty buffer and returns true. False if
 * the text is its own result, or if the job has failed. */
KMP_PRIVATE bool kmp_rewrite(const kmp_search *search, const kmp_edit *edit, kmp_buffer *result);

#endif
