/* The most recently used compiled patterns, found by their variant and all their bytes.
 *
 * SQLite keeps auxdata only for constants, so joins, subqueries, triggers and table functions rely
 * on the connection's cache. Large patterns, which it cannot hold or which would push one another
 * out of it, also go in a roomier one that ends with the statement. */
#ifndef KMP_CACHE_RECENT_H
#define KMP_CACHE_RECENT_H

#include "cache/compiled.h"

enum { KMP_CACHE_ENTRIES = 16, KMP_CACHE_BYTES = 8 << 20 };

/* All zero is empty. */
typedef struct {
  size_t count;
  struct {
    uint64_t tag;
    kmp_compiled *compiled;
  } entries[KMP_CACHE_ENTRIES]; /* the latest first */
} kmp_cache;

KMP_INLINE bool kmp_is_large(const kmp_compiled *compiled) {
  return kmp_compiled_memory(compiled) > KMP_CACHE_BYTES / KMP_CACHE_ENTRIES;
}

/* A new reference, or NULL. */
KMP_PRIVATE kmp_compiled *kmp_cache_find(kmp_cache *cache, kmp_bytes source, unsigned variant);
/* Passes over a pattern that does not fit. */
KMP_PRIVATE void kmp_cache_for_connection(kmp_cache *cache, kmp_compiled *compiled);
KMP_PRIVATE void kmp_cache_for_statement(kmp_cache *cache, kmp_compiled *compiled);
KMP_PRIVATE void kmp_clear_cache(kmp_cache *cache);

#endif
