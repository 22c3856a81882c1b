/* What a connection keeps between calls: its recently used patterns, and a folder.
 *
 * SQLite keeps auxdata only for constant arguments. Joins, subqueries, triggers and table functions
 * find their patterns here instead. */
#ifndef KMP_CACHE_CACHE_H
#define KMP_CACHE_CACHE_H

#include "cache/recent.h"
#include "host/values.h"

enum { KMP_CACHE_BYTES = 8 << 20 };

/* All zero is an empty cache. */
typedef struct kmp_cache {
  /* These last as long as the connection, within KMP_CACHE_BYTES. */
  kmp_recent small;
  /* A large pattern would not fit there, or would soon be pushed out, and compiling it again for
   * each row would be very slow. So it is also kept here, until no statement holds the cache. */
  kmp_recent large;
  /* Synonyms are given again at each keystroke, and are often too large for `small`. These last as
   * long as the connection too. */
  kmp_recent synonyms;
  size_t holders;
  unsigned misses_before_try; /* see kmp_should_try_auxdata */
  kmp_folder folder;
  struct kmp_set *sets; /* the values of kmp_set and kmp_except that are alive */
} kmp_cache;

KMP_INLINE kmp_cache *kmp_cache_of(const kmp_job *job) {
  return kmp_connection_of(job)->cache;
}

/* Whether a call that has found no auxdata should store some. SQLite does not say whether an
 * argument is constant. The only way to find out is to store auxdata and see if it is kept, which
 * costs more than searching a short row. So only one call in some hundreds tries. */
KMP_INLINE bool kmp_should_try_auxdata(const kmp_cache *cache) {
  return cache->misses_before_try == 0;
}

/* Counts a call that has found no auxdata, and returns whether that call should try. */
KMP_INLINE bool kmp_count_auxdata_miss(kmp_cache *cache) {
  enum { PERIOD = 251 }; /* It is prime, so that each of the calls in a statement gets to try. */
  bool should_try = kmp_should_try_auxdata(cache);
  cache->misses_before_try = (should_try ? PERIOD : cache->misses_before_try) - 1;
  return should_try;
}

/* Returns a new reference to the cached pattern of a source, or NULL if there is none. Variants are
 * compared without their `ignored` bits. */
KMP_PRIVATE kmp_pattern *kmp_recall_pattern(kmp_cache *cache, kmp_text source, unsigned variant,
                                            unsigned ignored);

/* Takes a reference to a new pattern, if there is room for it. `context` is NULL for a table
 * function. */
KMP_PRIVATE void kmp_add_to_cache(kmp_cache *cache, sqlite3_context *context, kmp_pattern *pattern);

/* As kmp_with_disguises, but it first refuses a keyword that is only wildcards. */
KMP_PRIVATE kmp_pattern *kmp_finish_compiling(kmp_job *job, kmp_pattern *pattern);

/* Compiles a string, a query, a list in JSON or synonyms, as the variant says, and adds it to the
 * cache. Returns a new reference, or NULL on failure. `context` is NULL for a table function. */
KMP_PRIVATE kmp_pattern *kmp_compile_and_cache(kmp_job *job, sqlite3_context *context,
                                               kmp_text source, unsigned variant);

/* Returns a folder that is not focused. It may be used until the next one is borrowed. */
KMP_PRIVATE kmp_folder *kmp_borrow_folder(kmp_job *job, kmp_fold fold);

/* Large patterns are kept between these two calls, which a table function makes for each cursor. A
 * correlated subquery opens its next cursor before it closes the last one, so the patterns last to
 * the end of the statement. */
KMP_PRIVATE void kmp_hold_cache(kmp_cache *cache);
KMP_PRIVATE void kmp_unhold_cache(void *cache);

KMP_PRIVATE void kmp_clear_cache(kmp_cache *cache);

#endif
