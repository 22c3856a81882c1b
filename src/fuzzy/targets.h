/* A target is what `fuzzy` looks for at the start of each word: a term that may be forgiven, or two
 * neighbouring terms joined. The query `note book "pen" c++` has three: note, book and notebook. */
#ifndef KMP_FUZZY_TARGETS_H
#define KMP_FUZZY_TARGETS_H

#include "fuzzy/letters.h"

enum { KMP_MOST_FORGIVEN_TERMS = 32, KMP_MOST_TARGETS = 2 * KMP_MOST_FORGIVEN_TERMS };

/* What a term may be forgiven. */
enum {
  KMP_FORGIVES_ENDINGS = 1, /* those of English */
  KMP_FORGIVES_FORMS = 2,   /* other last letters, in any alphabet */
  KMP_FORGIVES_SIGNS = 4,
  KMP_FORGIVES_JOINING = 8,
  KMP_FORGIVES_TYPO = 16,
  KMP_FORGIVES_SECOND_TYPO = 32,
  KMP_DOUBTS_FORMS =
      64, /* it is likely misspelt, so a word with other last letters is no nearer than a typo */
  KMP_FORGIVES_TYPOS = KMP_FORGIVES_TYPO | KMP_FORGIVES_SECOND_TYPO
};

typedef struct {
  /* Its index in the query. The two differ if it is those two terms joined. */
  uint32_t first_term, term;

  /* These four are all zero if it is joined. */
  uint8_t forgives;     /* what its term is forgiven, as far as that applies to such a word */
  uint8_t letters;      /* as typed, up to what its typos need; 0 if it has no typos */
  bool has_weak_vowels; /* two wrong vowels of Russian are forgiven, although only one typo is */
  uint8_t form_start;   /* this many of its code points begin each of its forms; 0 if it has none */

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

/* Bit i is set if the part's code point i is this one. */
KMP_INLINE uint64_t kmp_places_in_part(kmp_part part, uint32_t code) {
  uint64_t places = 0;
  for (size_t i = 0; i < part.length; i++)
    places |= (uint64_t)(part.codes[i] == code) << i;
  return places;
}

KMP_INLINE bool kmp_is_joined(const kmp_target *target) {
  return target->first_term != target->term;
}

/* Fills a target that is all zero but for its terms and `forgives`. It is false if the term is of a
 * kind that is never forgiven. */
KMP_PRIVATE bool kmp_fill_target(kmp_target *target, kmp_bytes typed, kmp_bytes folded);
/* It is false if the two cannot be written as one word. */
KMP_PRIVATE bool kmp_join_targets(kmp_target *joined, const kmp_target *first,
                                  const kmp_target *second);

/* A target's *forms* are defined by the next two functions alone. The rules, the pre-test and the
 * index all ask them, so they cannot disagree. */
enum { KMP_LONGEST_FORM = KMP_LONGEST_WITH_TYPOS + 4, KMP_LONGEST_TAIL = 3 /* see forms.c */ };

/* Whether a whole word, as folded code points, is a form of the target. */
KMP_PRIVATE bool kmp_is_form(const kmp_target *target, const uint32_t *word, size_t length);
/* The target's `form_start`. */
KMP_PRIVATE size_t kmp_start_of_forms(const kmp_target *target);

/* Without stress, some vowels of Russian sound alike. These are the ones that sound like `code`,
 * itself included, and ended by 0. There are none if it is not such a vowel. */
KMP_PRIVATE const uint32_t *kmp_weak_vowels_like(uint32_t code);

#endif
