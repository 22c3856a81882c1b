/* From a pattern argument to its compiled form, by way of the caches. */
#ifndef KMP_CACHE_CACHE_H
#define KMP_CACHE_CACHE_H

#include "cache/set.h"
#include "text/units.h"

/* What the call's function compiles its pattern as under these options. */
KMP_INLINE unsigned kmp_variant_for(const kmp_call *call, unsigned options) {
  unsigned traits = call->function->traits;
  if (!(traits & KMP_TAKES_LIST))
    return options & KMP_FOLDS;
  return (options & KMP_FOLDS) | KMP_AS_LIST | (traits & KMP_CENSORS ? KMP_FOR_CENSOR : 0);
}

/* Whether the pattern is there. A NULL string only makes the result NULL; a NULL list fails the
 * call, because it may be a pointer that got lost on the way. `*set` gets a kmp_set, or NULL. */
KMP_PRIVATE bool kmp_has_pattern(kmp_call *call, sqlite3_value *value, kmp_set **set);

/* These return a new reference, or NULL. `large` is the cache for large patterns. */
KMP_PRIVATE kmp_compiled *kmp_find_compiled(kmp_call *call, kmp_cache *large, kmp_bytes source,
                                            unsigned variant);
/* Compiles a string or a JSON list, and offers it to the connection's cache. */
KMP_PRIVATE kmp_compiled *kmp_compile_source(kmp_call *call, kmp_text source, unsigned variant);

#endif
