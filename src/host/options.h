/* The options argument: words in any order and letter case, between spaces or commas. */
#ifndef KMP_HOST_OPTIONS_H
#define KMP_HOST_OPTIONS_H

#include "base/options.h"
#include "host/errors.h"

/* It is false for NULL. A word that the call's function does not take is an error. */
KMP_PRIVATE bool kmp_read_options(kmp_job *job, sqlite3_value *value, unsigned *options);

/* Takes the next word off the text of some options, and is false if there is none. Between double
 * quotes, a word may hold spaces and commas. */
KMP_PRIVATE bool kmp_next_option(kmp_bytes *rest, kmp_bytes *word);

/* A word such as title=5 is the weight of a column. kmp_read_options leaves those to the index. */
KMP_INLINE bool kmp_is_weight(kmp_bytes word) {
  return memchr(word.bytes, '=', word.size) != NULL;
}

/* Adds KMP_OVERLAP where that is the function's default. */
KMP_INLINE unsigned kmp_with_defaults(const kmp_function *function, unsigned options) {
  bool overlaps = function->traits & KMP_OVERLAPS && !(options & KMP_NOOVERLAP);
  return overlaps ? options | KMP_OVERLAP : options;
}

#endif
