/* A short list of patterns, from which the least recently used one is dropped first. */
#include "cache/recent.h"

#include "simd/scalar.h"

/* A hash of the size and the two ends of a source. It tells most patterns apart without comparing
 * them. */
static uint64_t tag_of(kmp_bytes source) {
  kmp_halves ends = source.size > 0 ? kmp_load_halves(source.bytes, source.size) : (kmp_halves){0};
  return ends.first * 31 + ends.last + source.size;
}

/* Moves the first `from` entries back by one, and puts the pattern before them. */
static void put_first(kmp_recent *recent, size_t from, uint64_t tag, kmp_pattern *pattern) {
  if (from > 0)
    memmove(recent->entries + 1, recent->entries, from * sizeof recent->entries[0]);
  recent->entries[0].tag = tag;
  recent->entries[0].pattern = pattern;
}

kmp_pattern *kmp_recent_find(kmp_recent *recent, kmp_bytes source, unsigned variant,
                             unsigned ignored) {
  uint64_t tag = tag_of(source);
  for (size_t i = 0; i < recent->count; i++) {
    kmp_pattern *pattern = recent->entries[i].pattern;
    if (recent->entries[i].tag == tag && (pattern->variant & ~ignored) == variant &&
        kmp_are_equal(pattern->source, source)) {
      put_first(recent, i, tag, pattern);
      return kmp_share(pattern);
    }
  }
  return NULL;
}

static void keep_latest(kmp_recent *recent, size_t count) {
  while (recent->count > count)
    kmp_release_pattern(recent->entries[--recent->count].pattern);
}

void kmp_recent_add(kmp_recent *recent, kmp_pattern *added, uint64_t bytes, size_t spared) {
  uint64_t memory = added->memory;
  size_t count = 0;
  for (; count < kmp_min(recent->count, KMP_CACHE_ENTRIES - 1); count++) {
    memory += recent->entries[count].pattern->memory;
    if (memory > bytes && count >= spared)
      break;
  }
  keep_latest(recent, count);
  uint64_t tag = tag_of(added->source);
  put_first(recent, recent->count++, tag, kmp_share(added));
}

void kmp_recent_clear(kmp_recent *recent) {
  keep_latest(recent, 0);
}
