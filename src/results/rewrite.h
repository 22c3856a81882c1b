/* Makes a new text from the matches in one: replacing, masking, highlighting, censoring and
 * snippets. */
#ifndef KMP_RESULTS_REWRITE_H
#define KMP_RESULTS_REWRITE_H

#include "search/stream.h"

typedef enum { KMP_REPLACE, KMP_REPLACE_BY_MAP, KMP_MASK, KMP_HIGHLIGHT } kmp_edit_kind;

/* A stretch of a text, in byte offsets. No match in the text starts before `first_match`. */
typedef struct {
  size_t start, end, first_match;
} kmp_stretch;

/* What is to be done with a text. */
typedef struct {
  kmp_edit_kind kind;
  kmp_bytes first;       /* the replacement, the mask, or the opening mark */
  kmp_bytes second;      /* the closing mark */
  kmp_stretch shown;     /* all of the text, unless this is a snippet */
  kmp_bytes ellipsis;    /* written at each end where text is left out */
  size_t longest_result; /* SQLite's limit, in bytes */
} kmp_edit;

/* The sweep for rewriting. Of the matches at one start, the longest covers all the others. */
KMP_INLINE kmp_sweep kmp_marking_sweep(const kmp_search *search) {
  return search->options & KMP_OVERLAP ? KMP_EACH_START : KMP_DISJOINT;
}

/* Writes the result, with room for one more byte, to an empty buffer and returns true. False if
 * the text is its own result, or if the job has failed. */
KMP_PRIVATE bool kmp_rewrite(const kmp_search *search, const kmp_edit *edit, kmp_buffer *result);

/* Deletes matches until none is left, also those that deleting creates. It answers as kmp_rewrite
 * does. A list must have been compiled for a censor. */
KMP_PRIVATE bool kmp_censor_text(const kmp_search *search, kmp_buffer *result);

/* Chooses the stretch that a snippet shows. It has at most `size` units, unless one match needs
 * more. `folder` is one for normalize, whatever the search's fold, and serves to find the places
 * between glyphs. */
KMP_PRIVATE kmp_stretch kmp_choose_snippet(const kmp_search *search, kmp_folder *folder,
                                           uint64_t size);

/* The core of a snippet is the matches that it must show. It is the first stretch of at most `size`
 * units that has the most distinct keywords, or groups of a query. If none has two, it is the first
 * match. Without a match it is empty. */
KMP_PRIVATE kmp_stretch kmp_find_snippet_core(const kmp_search *search, kmp_folder *folder,
                                              uint32_t size);

#endif
