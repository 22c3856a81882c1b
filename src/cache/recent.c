#include "cache/recent.h"

#include "simd/scalar.h"

/* Tells most patterns apart without reading them whole. */
static uint64_t tag_of(kmp_bytes source) {
  kmp_halves ends = source.size > 0 ? kmp_load_halves(source.bytes, source.size) : (kmp_halves){0};
  return ends.first * 31 + ends.last + source.size;
}

static void put_first(kmp_cache *cache, size_t from, uint64_t tag, kmp_compiled *compiled) {
  if (from > 0)
    memmove(cache->entries + 1, cache->entries, from * sizeof cache->entries[0]);
  cache->entries[0].tag = tag;
  cache->entries[0].compiled = compiled;
}

kmp_compiled *kmp_cache_find(kmp_cache *cache, kmp_bytes source, unsigned variant) {
  uint64_t tag = tag_of(source);
  for (size_t i = 0; i < cache->count; i++) {
    kmp_compiled *compiled = cache->entries[i].compiled;
    if (cache->entries[i].tag == tag && compiled->variant == variant &&
        compiled->source_size == source.size &&
        memcmp(compiled->source, source.bytes, source.size) == 0) {
      put_first(cache, i, tag, compiled);
      return kmp_share(compiled);
    }
  }
  return NULL;
}

static void keep_latest(kmp_cache *cache, size_t count) {
  while (cache->count > count)
    kmp_release_compiled(cache->entries[--cache->count].compiled);
}

/* Keeps the latest entries that fit in `bytes` with the new one, and `spared` of them regardless.
 */
static void add_within(kmp_cache *cache, kmp_compiled *added, uint64_t bytes, size_t spared) {
  uint64_t memory = kmp_compiled_memory(added);
  size_t count = 0;
  for (; count < kmp_min(cache->count, KMP_CACHE_ENTRIES - 1); count++) {
    memory += kmp_compiled_memory(cache->entries[count].compiled);
    if (memory > bytes && count >= spared)
      break;
  }
  keep_latest(cache, count);
  uint64_t tag = tag_of((kmp_bytes){added->source, added->source_size});
  put_first(cache, cache->count++, tag, kmp_share(added));
}

void kmp_cache_for_connection(kmp_cache *cache, kmp_compiled *compiled) {
  if (kmp_compiled_memory(compiled) <= KMP_CACHE_BYTES)
    add_within(cache, compiled, KMP_CACHE_BYTES, 0);
}

void kmp_cache_for_statement(kmp_cache *cache, kmp_compiled *compiled) {
  enum { STATEMENT_BYTES = 64 << 20, SPARED = 2 };
  add_within(cache, compiled, STATEMENT_BYTES, SPARED);
}

void kmp_clear_cache(kmp_cache *cache) {
  keep_latest(cache, 0);
}
