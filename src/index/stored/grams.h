/* Signatures, and the grams that set their bits. They are part of the stored format.
 *
 * A gram is a short run of symbols (symbols.h). Its hash chooses one or more bits of the signature.
 * These are grams wherever they stand, so they serve `nopunct` too:
 *
 *   - three symbols that are not wide;
 *   - one wide symbol, or a pair that holds one.
 *
 * These are grams only if they have no break inside, which makes them far fewer:
 *
 *   - four symbols that are not wide;
 *   - the three and the pair from above once more, which then set more than one bit;
 *   - the first one to four symbols from the start of a word, hashed apart from the others.
 *
 * Wherever a pattern matches, the text has all of the pattern's grams. */
#ifndef KMP_INDEX_GRAMS_H
#define KMP_INDEX_GRAMS_H

#include "base/job.h"
#include "index/stored/bits.h"
#include "index/stored/symbols.h"

enum { KMP_SIGNATURE_BITS = 2048, KMP_SIGNATURE_WORDS = KMP_SIGNATURE_BITS / 64 };

/* The first bits of a signature are flags, which no gram sets. */
enum {
  KMP_CONTINUES,    /* the signature belongs to the same block as the one before it */
  KMP_HAS_REAL,     /* a value is a REAL, whose text differs from one SQLite to another */
  KMP_HAS_CURRENCY, /* the text has a currency sign that folds to letters */
  KMP_FIRST_GRAM_BIT
};

typedef struct {
  uint64_t words[KMP_SIGNATURE_WORDS];
} kmp_signature;

/* A long row would set nearly every bit of one signature, so it is cut into pieces that each have
 * their own. The pieces overlap, so that any run of this many symbols lies whole in one of them. */
enum { KMP_WHOLE_RUN = 12 };

/* Sets the bits of all grams that lie within these symbols. */
KMP_PRIVATE void kmp_add_grams(kmp_signature *signature, const kmp_symbol *symbols, size_t count);

/* The signatures of one row, whose texts are signed one after another. */
typedef struct {
  kmp_signature *signatures;
  size_t piece_size; /* how many of the row's bytes go to each signature */
  size_t size;       /* how many bytes have been signed so far */
} kmp_row_signatures;

KMP_PRIVATE bool kmp_sign_text(kmp_job *job, kmp_symbol_memo *memo, kmp_bytes text,
                               kmp_row_signatures *row);

#endif
