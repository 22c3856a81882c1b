/* The options argument: words in any order and letter case, between spaces or commas. */
#ifndef KMP_HOST_OPTIONS_H
#define KMP_HOST_OPTIONS_H

#include "base/options.h"
#include "host/errors.h"

/* It is false for NULL. A word that the call's function does not take is an error. */
KMP_PRIVATE bool kmp_read_options(kmp_job *job, sqlite3_value *value, unsigned *options);

/* Adds KMP_OVERLAP where that is the function's default. */
KMP_INLINE unsigned kmp_with_defaults(const kmp_function *function, unsigned options) {
  bool overlaps = function->traits & KMP_OVERLAPS && !(options & KMP_NOOVERLAP);
  return overlaps ? options | KMP_OVERLAP : options;
}

#endif
