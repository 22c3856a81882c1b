/* Counts the typos between a word and the text that has been read, a letter at a time.
 *
 * A typo is a wrong, missing or extra letter, or two neighbours that are swapped, and no letter is
 * changed twice. That is the optimal string alignment form of the Damerau-Levenshtein distance.
 *
 * The state is a set of the word's prefixes for each number of typos, as in Wu and Manber's agrep.
 * Bit i stands for the first i letters. For the word "tea", after reading "et":
 *
 *   within[0]  {}              no prefix is "et"
 *   within[1]  {"t", "te"}     "et" has an extra letter, or two that are swapped
 *   within[2]  all four                                                                         */
#ifndef KMP_STRING_TYPOS_H
#define KMP_STRING_TYPOS_H

#include "base/compiler.h"

enum { KMP_MOST_TYPOS = 2, KMP_LONGEST_WITH_TYPOS = 63 /* letters */ };

typedef struct {
  uint64_t within[KMP_MOST_TYPOS + 1];
  /* The prefixes that come within i + 1 typos if the next letter completes a swap. */
  uint64_t half_swapped[KMP_MOST_TYPOS];
} kmp_typo_state;

/* Before any text is read, each letter of a prefix is a missing one. */
#define KMP_TYPOS_AT_START ((kmp_typo_state){{1, 3, 7}, {0, 0}})

/* Reads one letter of the text. Bit i of `places` is set if letter i of the word, counted from 0,
 * is the same one. */
KMP_INLINE kmp_typo_state kmp_read_for_typos(kmp_typo_state old, uint64_t places) {
  kmp_typo_state next;
  next.within[0] = (old.within[0] & places) << 1;
  for (size_t typos = 1; typos <= KMP_MOST_TYPOS; typos++) {
    uint64_t fewer = old.within[typos - 1];
    uint64_t right = (old.within[typos] & places) << 1;
    uint64_t wrong_or_extra = fewer << 1 | fewer;
    uint64_t missing = next.within[typos - 1] << 1;
    uint64_t swapped = old.half_swapped[typos - 1] & places << 2;
    next.within[typos] = right | wrong_or_extra | missing | swapped;
    next.half_swapped[typos - 1] = (fewer << 1 & places) << 1;
  }
  return next;
}

/* The typos between the whole word, which has `length` letters, and the text so far. It is
 * KMP_MOST_TYPOS + 1 if there are more than can be counted. */
KMP_INLINE unsigned kmp_typos_so_far(kmp_typo_state state, size_t length) {
  KMP_ASSERT(length <= KMP_LONGEST_WITH_TYPOS);
  unsigned typos = 0;
  while (typos <= KMP_MOST_TYPOS && !(state.within[typos] >> length & 1))
    typos++;
  return typos;
}

/* Whether the text so far, or with more letters, can be within `most` typos of the word. */
KMP_INLINE bool kmp_may_stay_within(kmp_typo_state state, size_t length, unsigned most) {
  KMP_ASSERT(length <= KMP_LONGEST_WITH_TYPOS && most <= KMP_MOST_TYPOS);
  return state.within[most] << (63 - length) != 0;
}

#endif
