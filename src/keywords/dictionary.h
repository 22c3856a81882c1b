/* A keyword list compiled for one way of folding. */
#ifndef KMP_KEYWORDS_DICTIONARY_H
#define KMP_KEYWORDS_DICTIONARY_H

#include "keywords/endfilter.h"
#include "text/window.h"

typedef struct {
  kmp_list *list; /* a reference */
  /* Read from right to left, it knows at each place the longest keyword that begins there. */
  kmp_automaton backward;
  kmp_automaton forward; /* only if it is for a censor */
  kmp_end_filter filter;
  size_t longest;    /* folded size; 0 if no keyword counts */
  size_t count;      /* of the keywords that count */
  uint32_t unmapped; /* the first keyword that counts and has no replacement */
  uint32_t *tallies;
} kmp_dictionary;

/* `folder` is NULL for no fold. Otherwise it is left focused on the keywords. */
KMP_PRIVATE kmp_dictionary *kmp_new_dictionary(kmp_job *job, kmp_list *list, kmp_folder *folder,
                                               bool for_censor);
/* The number of the first keyword that folds to these bytes. There must be one. */
KMP_PRIVATE uint32_t kmp_keyword_spelled(const kmp_dictionary *dictionary, kmp_bytes folded);
/* A zero for each keyword, or NULL on failure. Whoever counts in them makes them zero again, so
 * that a row costs no more for a long list. */
KMP_PRIVATE uint32_t *kmp_need_tallies(kmp_job *job, kmp_dictionary *dictionary);
KMP_PRIVATE size_t kmp_dictionary_memory(const kmp_dictionary *dictionary);
KMP_PRIVATE void kmp_free_dictionary(kmp_dictionary *dictionary);

#endif
