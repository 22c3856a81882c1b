/* The consumers of the match stream that answer with a new text. */
#ifndef KMP_RESULTS_REWRITE_H
#define KMP_RESULTS_REWRITE_H

#include "search/stream.h"

typedef enum { KMP_REPLACE, KMP_REPLACE_BY_MAP, KMP_MASK, KMP_HIGHLIGHT } kmp_edit_kind;

typedef struct {
  kmp_edit_kind kind;
  kmp_bytes first;  /* the replacement, the mask, or the opening mark */
  kmp_bytes second; /* the closing mark */
  size_t longest_result;
} kmp_edit;

/* Writes the result, with room for one more byte, to an empty buffer and returns true. False if
 * nothing matches, so that the text is its own result, or if the job has failed. */
KMP_PRIVATE bool kmp_rewrite(const kmp_search *search, const kmp_edit *edit, kmp_buffer *result);

#endif
