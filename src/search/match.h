/* A match is what a stream yields. */
#ifndef KMP_SEARCH_MATCH_H
#define KMP_SEARCH_MATCH_H

#include "base/compiler.h"

typedef struct {
  size_t start, end; /* byte offsets in the original text */
  uint32_t keyword;  /* its index, if the pattern is a list; see query/pattern.h for a query */

  /* The rest is for queries. A term is partial if it has stopped inside a syllable, and `end` is
   * then that syllable's. Under `wordstart`, it also is if it has stopped inside a word. */
  bool is_partial;
  bool is_forgiven;     /* under `fuzzy`, the text does not spell the term as it was typed */
  uint8_t typos, doubt; /* under `fuzzy`; see fuzzy/doubt.h */
} kmp_match;

#endif
