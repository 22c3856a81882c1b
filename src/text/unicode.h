/* Properties of code points, from the generated tables. */
#ifndef KMP_TEXT_UNICODE_H
#define KMP_TEXT_UNICODE_H

#include "base/compiler.h"
#include "base/options.h"

/* The marks that noaccent skips. */
enum { KMP_FIRST_MARK = 0x300, KMP_LAST_MARK = 0x36F };

enum { KMP_MAX_FOLDED_CODES = 3 };

KMP_PRIVATE const char *kmp_unicode_version(void);

/* Writes the code points that `code` folds to and returns how many: none for a skipped mark. */
KMP_PRIVATE size_t kmp_fold_code(uint32_t code, unsigned fold, uint32_t *folded);

/* Visits `code` and the other code points whose folding may begin with it. */
KMP_PRIVATE void kmp_visit_spellings(uint32_t code, unsigned fold,
                                     void (*visit)(void *context, uint32_t spelling),
                                     void *context);

KMP_PRIVATE bool kmp_is_word_code(uint32_t code);

#endif
