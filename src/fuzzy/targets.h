/* A target is what `fuzzy` looks for at the start of each word: a term that may be forgiven, or two
 * neighbouring terms joined. The query `note book "pen" c++` has three: note, book and notebook. */
#ifndef KMP_FUZZY_TARGETS_H
#define KMP_FUZZY_TARGETS_H

#include "fuzzy/letters.h"

enum { KMP_MOST_FORGIVEN_TERMS = 32, KMP_MOST_TARGETS = 2 * KMP_MOST_FORGIVEN_TERMS - 1 };

typedef struct {
  uint32_t term;  /* its index in the query; of two that are joined, the second's */
  bool is_joined; /* it is that term after the one before it */

  /* These three are all zero if it is joined. */
  uint8_t letters;      /* as typed, up to KMP_FOR_TWO_TYPOS; 0 if a digit or Hangul bars typos */
  bool has_weak_vowels; /* two wrong vowels of Russian are forgiven, although only one typo is */
  /* If it has only the letters a to z, this many of them begin each of its forms. Otherwise 0. */
  uint8_t stem;

  /* Its folded code points, without the signs between them, unless those are between digits. */
  uint8_t length;
  uint8_t end_signs; /* how many signs follow those in `codes`; the text must have the same ones */
  uint32_t codes[KMP_LONGEST_WITH_TYPOS];
  /* Bit i of each stands for the place before code point i. */
  uint64_t typed_gaps;   /* signs were left out there */
  uint64_t allowed_gaps; /* the text may have signs there */
} kmp_target;

/* A word needs this many letters for one typo, for being forgiven much while it is not finished,
 * and for two typos. */
enum { KMP_FOR_A_TYPO = 4, KMP_FOR_A_START = 5, KMP_FOR_TWO_TYPOS = 7 };

/* The letters between two typed gaps of a target, which are all of them if it has no gaps. */
typedef struct {
  const uint32_t *codes;
  size_t length;
  unsigned typos;        /* how many are forgiven */
  bool needs_whole_word; /* for a typo */
} kmp_part;

/* The part that begins with code point `from`. */
KMP_INLINE kmp_part kmp_part_at(const kmp_target *target, size_t from) {
  KMP_ASSERT(from < target->length);
  size_t length =
      1 + kmp_lowest_bit((target->typed_gaps | UINT64_C(1) << target->length) >> (from + 1));
  size_t letters = kmp_min(length, target->letters);
  return (kmp_part){target->codes + from, length,
                    (unsigned)(letters >= KMP_FOR_A_TYPO) + (letters >= KMP_FOR_TWO_TYPOS),
                    letters < KMP_FOR_A_START};
}

/* Fills a target that is all zero but for its `term`. It is false if that term is not forgiven. */
KMP_PRIVATE bool kmp_fill_target(kmp_target *target, kmp_bytes typed, kmp_bytes folded);
/* It is false if the two cannot be written as one word. */
KMP_PRIVATE bool kmp_join_targets(kmp_target *joined, const kmp_target *first,
                                  const kmp_target *second);

/* Without stress, some vowels of Russian sound alike. These are the ones that sound like `code`,
 * itself included, and ended by 0. There are none if it is not such a vowel. */
KMP_PRIVATE const uint32_t *kmp_weak_vowels_like(uint32_t code);

#endif
