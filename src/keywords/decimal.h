/* Numbers written in decimal. */
#ifndef KMP_KEYWORDS_DECIMAL_H
#define KMP_KEYWORDS_DECIMAL_H

#include "base/compiler.h"

/* Whether these digits, with their sign, are a signed 64-bit integer. */
KMP_PRIVATE bool kmp_fits_64_bits(kmp_bytes digits, bool is_negative);

enum { KMP_DECIMAL_SIZE = 32 };

/* Writes the text that SQLite 3.40.1 on x86-64 gives a JSON number with a fraction or an exponent,
 * and returns its size: "1.50" becomes "1.5", and "1e20" "1.0e+20". */
KMP_PRIVATE size_t kmp_spell_decimal(kmp_bytes number, char *text);

#endif
