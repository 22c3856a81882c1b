/* A keyword list as the user gave it, before any option is applied. */
#ifndef KMP_KEYWORDS_LIST_H
#define KMP_KEYWORDS_LIST_H

#include "base/buffer.h"

/* The automaton has up to a state a byte, and its states must fit one allocation. */
enum { KMP_MAX_KEYWORDS = 10000000, KMP_MAX_KEYWORD_BYTES = 100000000 };

#define KMP_NO_KEYWORD UINT32_MAX

enum { KMP_KEYWORD_IS_BLOB = 1, KMP_KEYWORD_HAS_REPLACEMENT = 2 };

typedef struct {
  size_t references;
  kmp_strings keywords, replacements;
  kmp_buffer traits; /* a byte of the flags above for each keyword */
} kmp_list;

/* Returns an empty list with one reference, or NULL on failure. */
KMP_PRIVATE kmp_list *kmp_new_list(kmp_job *job);
/* Ignores an empty keyword. After a failure the list is good only for freeing. */
KMP_PRIVATE bool kmp_list_add(kmp_job *job, kmp_list *list, kmp_bytes keyword,
                              kmp_bytes replacement, uint8_t traits);
KMP_PRIVATE size_t kmp_list_memory(const kmp_list *list);
KMP_PRIVATE void kmp_release_list(kmp_list *list);

KMP_INLINE bool kmp_keyword_has(const kmp_list *list, size_t index, uint8_t trait) {
  return ((const uint8_t *)list->traits.data)[index] & trait;
}

#endif
