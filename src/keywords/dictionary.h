/* A dictionary is a keyword list compiled for one fold: its automaton and the filter in front of
 * it. */
#ifndef KMP_KEYWORDS_DICTIONARY_H
#define KMP_KEYWORDS_DICTIONARY_H

#include "keywords/automaton.h"
#include "simd/kernel.h"
#include "text/window.h"

/* The filter marks the places where a keyword may end, so that the automaton can skip the rest of
 * the text (endfilter.c). */
typedef struct {
  kmp_pairs *pairs; /* the filter for many keywords, or NULL if the sieve is used */
  kmp_sieve sieve;  /* the filter for a few keywords */
  size_t lead;      /* how far the sieve looks before a keyword's last byte */
  size_t shortest;  /* the size of the shortest keyword */
  size_t memory;
} kmp_end_filter;

/* `automaton` is the backward one of `keywords`. The filter must be freed even if this fails. */
KMP_PRIVATE bool kmp_build_end_filter(kmp_job *job, kmp_end_filter *filter,
                                      const kmp_automaton *automaton, const kmp_strings *keywords);
KMP_PRIVATE void kmp_free_end_filter(kmp_end_filter *filter);

/* How many words the marks of a text of this size need. */
KMP_INLINE size_t kmp_mark_words(size_t size) {
  return size / KMP_BLOCK + 2;
}

/* Sets bit i of `marks` if byte i may be the last of a keyword, and clears it otherwise. */
KMP_PRIVATE void kmp_mark_ends(const kmp_kernel *kernel, const kmp_end_filter *filter,
                               kmp_bytes text, uint64_t *marks);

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

/* A hit is an offset in a window of text, with the longest keyword that begins there. */
typedef struct {
  uint32_t offset, keyword;
} kmp_hit;

/* It points into itself, so it cannot be copied. */
typedef struct {
  kmp_buffer found; /* the hits from right to left, so that they can be taken off its end */
  kmp_buffer marks;
  /* Room for ordinary rows, so that they allocate nothing. */
  kmp_hit hit_room[128];
  uint64_t mark_room[72];
} kmp_hits;

KMP_INLINE void kmp_start_hits(kmp_hits *hits) {
  kmp_buffer_start(&hits->found, hits->hit_room, sizeof hits->hit_room);
  kmp_buffer_start(&hits->marks, hits->mark_room, sizeof hits->mark_room);
}

KMP_INLINE void kmp_free_hits(kmp_hits *hits) {
  kmp_buffer_free(&hits->found);
  kmp_buffer_free(&hits->marks);
}

/* Finds the hits that begin in the first `starts` bytes of `text`. `found` must be empty. */
KMP_PRIVATE bool kmp_find_hits(kmp_job *job, const kmp_dictionary *dictionary, kmp_hits *hits,
                               kmp_bytes text, size_t starts);

/* Whether a text that is shorter than a block has any hit. */
KMP_PRIVATE bool kmp_has_hit(const kmp_kernel *kernel, const kmp_dictionary *dictionary,
                             kmp_bytes text);

#endif
