/* Keyword lists in JSON: a flat array of keywords, or an object of keywords and replacements. A
 * keyword may be written as a number. */
#ifndef KMP_KEYWORDS_JSON_H
#define KMP_KEYWORDS_JSON_H

#include "keywords/list.h"
#include "text/units.h"

#define KMP_LIST_FORMS                                                                             \
  "give a JSON array such as '[\"cat\",\"dog\"]', a JSON object such as '{\"cat\":\"pet\"}', or "  \
  "(SELECT kmp_set(word) FROM words)"

/* Returns a list with one reference, or NULL on failure. A BLOB is read as a file, and must be well
 * encoded. TEXT is taken as the bytes that it is. */
KMP_PRIVATE kmp_list *kmp_read_json_list(kmp_job *job, kmp_text json);

/* Whether these digits, with their sign, are a signed 64-bit integer. */
KMP_PRIVATE bool kmp_fits_64_bits(kmp_bytes digits, bool is_negative);

enum { KMP_DECIMAL_SIZE = 32 };

/* Writes the text that SQLite 3.40.1 on x86-64 gives a JSON number with a fraction or an exponent,
 * and returns its size: "1.50" becomes "1.5", and "1e20" "1.0e+20". */
KMP_PRIVATE size_t kmp_spell_decimal(kmp_bytes number, char *text);

#endif
