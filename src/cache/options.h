/* Keeps a scalar function's constant options as auxdata, so that they are not parsed on
 * every row. Auxdata is a pointer. To allocate nothing, that pointer is the options' bits plus 1.
 */
#ifndef KMP_CACHE_OPTIONS_H
#define KMP_CACHE_OPTIONS_H

#include "cache/cache.h"
#include "host/options.h"

/* It is false, and does nothing, unless argument `index` is known to be constant options. */
KMP_INLINE bool kmp_recall_options(sqlite3_context *context, int index, unsigned *options) {
  const void *known = sqlite3_get_auxdata(context, index);
  if (known)
    *options = (unsigned)((uintptr_t)known - 1);
  return known != NULL;
}

/* Parses argument `index`, and now and then tries to keep it. It is false for NULL. */
KMP_PRIVATE bool kmp_read_and_keep_options(kmp_job *job, sqlite3_context *context, int index,
                                           sqlite3_value **argv, unsigned *options);

#endif
