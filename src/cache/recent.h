/* The most recently used patterns, found by their variant and all their bytes. */
#ifndef KMP_CACHE_RECENT_H
#define KMP_CACHE_RECENT_H

#include "search/pattern.h"

enum { KMP_CACHE_ENTRIES = 16 };

/* All zero is empty. */
typedef struct {
  size_t count;
  struct {
    uint64_t tag;
    kmp_pattern *pattern;
  } entries[KMP_CACHE_ENTRIES]; /* the latest first */
} kmp_recent;

/* Returns a new reference, or NULL if there is no such pattern. Variants are compared without their
 * `ignored` bits. */
KMP_PRIVATE kmp_pattern *kmp_recent_find(kmp_recent *recent, kmp_bytes source, unsigned variant,
                                         unsigned ignored);
/* Adds a reference to a pattern. It drops the oldest entries until all fit in `bytes`, but it keeps
 * at least `spared` of them. */
KMP_PRIVATE void kmp_recent_add(kmp_recent *recent, kmp_pattern *added, uint64_t bytes,
                                size_t spared);
KMP_PRIVATE void kmp_recent_clear(kmp_recent *recent);

#endif
