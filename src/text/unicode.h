/* The properties and foldings of single code points, from the generated Unicode tables. */
#ifndef KMP_TEXT_UNICODE_H
#define KMP_TEXT_UNICODE_H

#include "base/fold.h"
#include "text/utf8.h"

/* The marks that noaccent skips. */
enum { KMP_FIRST_MARK = 0x300, KMP_LAST_MARK = 0x36F };

/* The Greek iota below is the one mark that nocase changes, into the letter iota. Under normalize
 * it must first be sorted among the other marks, so that change is left to cluster.c. */
enum { KMP_IOTA_BELOW = 0x345, KMP_IOTA = 0x3B9 };

/* The longest folding of one character, in code points and in bytes. It is that of U+FDFA. */
enum { KMP_MAX_FOLDED_CODES = 18, KMP_MAX_FOLDED_SIZE = 33 };

/* The flags in a code point's traits. */
enum {
  KMP_IS_WORD = 1 << 0,          /* a word character; a mark is one only if it sits on one */
  KMP_IS_MARK = 1 << 1,          /* category M */
  KMP_IS_FORMAT = 1 << 2,        /* a format character that the word test looks through */
  KMP_IS_SPACE = 1 << 3,         /* white space */
  KMP_IS_INVISIBLE = 1 << 4,     /* it vanishes under normalize */
  KMP_IS_SKIPPED = 1 << 5,       /* nopunct skips it */
  KMP_IS_SMALL = 1 << 6,         /* category Ll */
  KMP_IS_CAPITAL = 1 << 7,       /* category Lu or Lt */
  KMP_DECOMPOSES = 1 << 8,       /* it is in the map of normalize */
  KMP_LOOSENS = 1 << 9,          /* it is in the map of loose, which applies after that */
  KMP_QUERY_CHANGES = 1 << 10,   /* it is in the map of query, which applies last */
  KMP_IS_FIRST_HALF = 1 << 11,   /* it begins a pair that kmp_compose_halves knows */
  KMP_IS_SECOND_HALF = 1 << 12,  /* it ends such a pair */
  KMP_MAY_BE_IN_STACK = 1 << 13, /* it may stand between two stacked consonants */
  KMP_IS_LETTER = 1 << 14,       /* category L */
  KMP_IS_PUNCTUATION = 1 << 15,  /* category P */
  KMP_ENDS_CLAUSE = 1 << 16,     /* Terminal_Punctuation: a comma or a full stop of any script */
  KMP_HAS_LOOKALIKES = 1 << 17,  /* see kmp_lookalikes_of */
};

/* The roles: the part that a character plays in a syllable or an emoji sequence. */
enum {
  KMP_HANGUL_L = 1,  /* an initial consonant */
  KMP_HANGUL_V,      /* a vowel */
  KMP_HANGUL_T,      /* a final consonant */
  KMP_HANGUL_LV,     /* a composed syllable without a final consonant */
  KMP_HANGUL_LVT,    /* and one with it */
  KMP_PICTURE,       /* an emoji: Extended_Pictographic */
  KMP_TONE,          /* a skin tone, or one of the tags that spell a flag */
  KMP_JOINER,        /* U+200D, the zero-width joiner */
  KMP_FLAG_HALF,     /* a regional indicator, two of which make a flag */
  KMP_KEY,           /* a digit, # or an asterisk, which a keycap makes an emoji */
  KMP_KEYCAP,        /* U+20E3 */
  KMP_CONSONANT,     /* of a script that stacks consonants */
  KMP_VIRAMA,        /* the mark that stacks them */
  KMP_VOWEL_AM,      /* of Thai or Lao: a letter, though it begins with a mark */
  KMP_LEADING_VOWEL, /* of Thai or Lao: it is written before its consonant */
  KMP_ROLE_COUNT
};

typedef struct {
  uint32_t flags;
  uint8_t combining_class;
  uint8_t role; /* or 0 */
} kmp_traits;

KMP_PRIVATE const char *kmp_unicode_version(void);

/* For KMP_INVALID_CODE they are all zero. */
KMP_PRIVATE kmp_traits kmp_traits_of(uint32_t code);

/* The traits of the character that begins at `offset`. */
KMP_INLINE kmp_traits kmp_traits_at(kmp_bytes text, size_t offset) {
  KMP_ASSERT(offset < text.size);
  uint32_t code = 0;
  kmp_code_after(text, offset, &code);
  return kmp_traits_of(code);
}

/* The character whose canonical decomposition is these two, or 0. It knows the pairs whose second
 * half has no combining class, such as U+09C7 U+09BE, the Bengali vowel O. */
KMP_PRIVATE uint32_t kmp_compose_halves(uint32_t first, uint32_t second);

/* Writes the code points that `code` folds to, at most KMP_MAX_FOLDED_CODES, and returns how many.
 * The caller is left to apply nopunct, and the rules that depend on neighbours: runs of spaces, the
 * order of marks and KMP_IOTA_BELOW. */
KMP_PRIVATE size_t kmp_fold_code(uint32_t code, kmp_fold fold, uint32_t *folded);

typedef void kmp_code_visitor(void *context, uint32_t code);

/* Visits `code` and the other code points whose folding may begin with it. The fold is nocase,
 * noaccent or both. For "k" under nocase, they are "k", "K" and the Kelvin sign. */
KMP_PRIVATE void kmp_visit_spellings(uint32_t code, kmp_fold fold, kmp_code_visitor *visit,
                                     void *context);

/* Visits every code point that some fold changes, with three exceptions: white space, the Hangul
 * syllables, and what nopunct skips. It may visit others too, and some more than once. */
KMP_PRIVATE void kmp_visit_changed(kmp_code_visitor *visit, void *context);

enum { KMP_MOST_LOOKALIKES = 6 };

/* Writes the small English, Russian and Greek letters that a character without case and accents
 * looks like, and returns how many. If it is itself an English letter in another style, such as a
 * small capital, that letter comes first and is written as a capital. */
KMP_PRIVATE size_t kmp_lookalikes_of(uint32_t code, uint32_t *lookalikes);

KMP_INLINE bool kmp_is_styled_letter(uint32_t lookalike) {
  return lookalike - 'A' < 26;
}

KMP_INLINE uint32_t kmp_letter_of_lookalike(uint32_t lookalike) {
  return kmp_is_styled_letter(lookalike) ? lookalike + ('a' - 'A') : lookalike;
}

/* Whether nocase changes the code point, or the folding of another begins with it. */
KMP_PRIVATE bool kmp_has_case(uint32_t code);

#endif
