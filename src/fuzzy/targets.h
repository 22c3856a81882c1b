/* A target is what `fuzzy` looks for at the start of each word: a term that may be forgiven, or two
 * neighbouring terms joined. The query `note book "pen" c++` has three: note, book and notebook. */
#ifndef KMP_FUZZY_TARGETS_H
#define KMP_FUZZY_TARGETS_H

#include "fuzzy/letters.h"
#include "keywords/query.h"

enum { KMP_MOST_FORGIVEN_TERMS = 32, KMP_MOST_TARGETS = 2 * KMP_MOST_FORGIVEN_TERMS - 1 };

typedef struct {
  uint32_t term;  /* its index in the query; of two that are joined, the second's */
  bool is_joined; /* it is that term after the one before it */

  /* The rest of the rules apply only to a single term. */
  uint8_t typos;         /* how many are forgiven */
  bool needs_whole_word; /* for its typos, or if it is joined, for any match */
  bool has_weak_vowels;  /* two wrong vowels of Russian are forgiven, although `typos` is 1 */
  /* If it has only the letters a to z, this many of them begin each of its forms. Otherwise 0. */
  uint8_t stem;

  /* Its folded code points, without the signs between them, unless those are between digits. */
  uint8_t length;
  uint32_t codes[KMP_LONGEST_WITH_TYPOS];
  /* Bit i of each stands for the place before code point i. */
  uint64_t typed_gaps;   /* signs were left out there */
  uint64_t allowed_gaps; /* the text may have signs there */
} kmp_target;

/* Appends a query's targets to an empty buffer, in the order of their terms. */
KMP_PRIVATE bool kmp_list_targets(kmp_job *job, const kmp_query *query, kmp_buffer *targets);

/* Whether Russian has two different letters that sound alike without stress. */
KMP_INLINE bool kmp_are_weak_vowels(uint32_t a, uint32_t b) {
  bool are_back = (a == U'а' || a == U'о') && (b == U'а' || b == U'о');
  bool are_front = (a == U'е' || a == U'и' || a == U'я') && (b == U'е' || b == U'и' || b == U'я');
  return a != b && (are_back || are_front);
}

#endif
