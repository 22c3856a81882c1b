/* Signatures: a bit for each short run of characters in some text. They are part of the format.
 *
 * Whatever matches under any options has only grams that the text has. For that, characters are
 * read as `loose nopunct` reads them, and then marks with a combining class and the letter iota are
 * left out too, since options disagree about those. Bytes that begin no character are passed over.
 * A gram is three or four letters of an alphabet, one Han character or symbol, or a pair that
 * holds one of those. */
#ifndef KMP_INDEX_GRAMS_H
#define KMP_INDEX_GRAMS_H

#include "search/list.h"

enum { KMP_SIGNATURE_BITS = 8192, KMP_SIGNATURE_WORDS = KMP_SIGNATURE_BITS / 64 };

/* The bits that no gram has. */
enum {
  KMP_HAS_REAL,    /* hosts spell a REAL in different ways */
  KMP_HAS_CURRENCY /* a sign like U+20A8, which nopunct skips unless normalize has made it "Rs" */
};

typedef struct {
  uint64_t words[KMP_SIGNATURE_WORDS];
} kmp_signature;

KMP_INLINE void kmp_set_bit(uint64_t *words, size_t bit) {
  words[bit / 64] |= UINT64_C(1) << bit % 64;
}

KMP_INLINE bool kmp_has_bit(const uint64_t *words, size_t bit) {
  return words[bit / 64] >> bit % 64 & 1;
}

/* Remembers how characters are read. All zero is a new one. */
typedef struct {
  struct {
    uint32_t code;
    uint16_t symbol;
  } memo[512];
} kmp_signer;

/* Adds the text's grams to the signature. */
KMP_PRIVATE bool kmp_sign_text(kmp_job *job, kmp_signer *signer, kmp_bytes text,
                               kmp_signature *signature);

enum { KMP_MOST_GRAMS = 28 };

/* What a signature must have if its text holds one string: all the grams, or else one of the
 * `excuses`, which is a set of the bits that no gram has. */
typedef struct {
  uint16_t count, excuses;
  uint16_t grams[KMP_MOST_GRAMS];
} kmp_term;

/* Appends a term for the string, or for each keyword. If any one will do, a term without grams
 * stands for those that are too many to be worth it. */
KMP_PRIVATE bool kmp_make_terms(kmp_job *job, const kmp_pattern *pattern, kmp_buffer *terms);

#endif
