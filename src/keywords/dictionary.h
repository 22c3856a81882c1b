/* A dictionary is a keyword list compiled for one fold: its automaton and the filter in front of
 * it. */
#ifndef KMP_KEYWORDS_DICTIONARY_H
#define KMP_KEYWORDS_DICTIONARY_H

#include "keywords/endfilter.h"
#include "text/window.h"

typedef struct {
  kmp_list *list; /* a reference */
  /* After reading a text from right to left, this knows the longest keyword that begins there. */
  kmp_automaton backward;
  kmp_automaton forward; /* built only for a censor */
  kmp_end_filter filter;
  /* Keywords that fold to nothing, or to the same as an earlier one, do not count for these
   * three. */
  size_t longest;    /* the folded size of the longest keyword, or 0 */
  size_t count;      /* the number of keywords */
  uint32_t unmapped; /* the first keyword without a replacement, or KMP_NO_KEYWORD */
  uint32_t *tallies; /* see kmp_zeroed_tallies */
} kmp_dictionary;

/* Returns NULL on failure. `folder` is NULL if there is no fold, and is otherwise left focused on
 * the keywords. */
KMP_PRIVATE kmp_dictionary *kmp_new_dictionary(kmp_job *job, kmp_list *list, kmp_folder *folder,
                                               bool for_censor);
/* Returns scratch space with a zero for each keyword, or NULL on failure. The caller must set the
 * entries that it has used back to zero. So a row takes no longer for a long list. */
KMP_PRIVATE uint32_t *kmp_zeroed_tallies(kmp_job *job, kmp_dictionary *dictionary);
KMP_PRIVATE size_t kmp_dictionary_memory(const kmp_dictionary *dictionary);
KMP_PRIVATE void kmp_free_dictionary(kmp_dictionary *dictionary);

/* Of the keywords that fold alike, a match names the first. This is false for the others, and for
 * one that folds to nothing. */
KMP_INLINE bool kmp_is_first_alike(const kmp_dictionary *dictionary, uint32_t keyword) {
  KMP_ASSERT(keyword < kmp_strings_count(&dictionary->list->keywords));
  return dictionary->backward.endings[keyword].size > 0;
}

/* The next keyword in the list that folds as this one does, or KMP_NO_KEYWORD. */
KMP_INLINE uint32_t kmp_next_alike(const kmp_dictionary *dictionary, uint32_t keyword) {
  KMP_ASSERT(keyword < kmp_strings_count(&dictionary->list->keywords));
  return dictionary->backward.endings[keyword].alike;
}

#endif
