/* Keeps a scalar function's constant options as auxdata, so that they are not parsed on
 * every row. */
#ifndef KMP_CACHE_OPTIONS_H
#define KMP_CACHE_OPTIONS_H

#include "cache/cache.h"
#include "host/options.h"

/* Auxdata is a pointer. To allocate nothing, the options n are stored as the address of entry n. */
KMP_EXTERN char kmp_option_addresses[1 << KMP_OPTION_COUNT];

/* It is false, and does nothing, unless argument `index` is known to be constant options. */
KMP_INLINE bool kmp_recall_options(sqlite3_context *context, int index, unsigned *options) {
  const char *known = sqlite3_get_auxdata(context, index);
  if (known)
    *options = (unsigned)(known - kmp_option_addresses);
  return known != NULL;
}

/* Parses argument `index`, and now and then tries to keep it. It is false for NULL. */
KMP_PRIVATE bool kmp_read_and_keep_options(kmp_job *job, sqlite3_context *context, int index,
                                           sqlite3_value **argv, unsigned *options);

#endif
