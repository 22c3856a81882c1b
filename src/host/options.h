/* The options argument: words in any order and letter case, between spaces or commas. */
#ifndef KMP_HOST_OPTIONS_H
#define KMP_HOST_OPTIONS_H

#include "host/errors.h"

/* A bit for each word, after KMP_NOCASE and KMP_NOACCENT. */
enum { KMP_WORD = 4, KMP_OVERLAP = 8, KMP_NOOVERLAP = 16, KMP_EXACT = 32, KMP_OPTION_SETS = 64 };

/* False for NULL. Refuses words that the call's function does not take. */
KMP_PRIVATE bool kmp_read_options(kmp_call *call, sqlite3_value *value, unsigned *options);

KMP_INLINE bool kmp_overlaps(const kmp_function *function, unsigned options) {
  return options & KMP_OVERLAP || (function->traits & KMP_OVERLAPS && !(options & KMP_NOOVERLAP));
}

#endif
