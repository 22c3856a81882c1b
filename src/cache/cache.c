/* Decides which patterns a connection keeps, and for how long. */
#include "cache/cache.h"

#include "keywords/json.h"
#include "query/pattern.h"
#include "query/synonyms.h"
#include "search/planner.h"
#include "stages/stages.h"

enum {
  LARGE_BYTES = 64 << 20,
  /* Beside a new large pattern, this many earlier ones stay whatever their size. */
  SPARED_LARGE = 2,
  /* Under a negative number SQLite keeps auxdata for the whole statement, which its JSON functions
   * rely on. The manual reserves negative numbers, but offers no other way to learn that a
   * statement has ended. If SQLite dropped it sooner, large patterns would only be compiled
   * again. */
  STATEMENT_SLOT = -0x6B6D70
};

void kmp_hold_cache(kmp_cache *cache) {
  cache->holders++;
}

void kmp_unhold_cache(void *cache) {
  kmp_cache *self = cache;
  KMP_ASSERT(self->holders > 0);
  if (--self->holders == 0)
    kmp_recent_clear(&self->large);
}

void kmp_clear_cache(kmp_cache *cache) {
  KMP_ASSERT(cache->holders == 0 && !cache->sets);
  kmp_recent_clear(&cache->small);
  kmp_recent_clear(&cache->synonyms);
  kmp_free_folder(&cache->folder);
}

void kmp_add_to_cache(kmp_cache *cache, sqlite3_context *context, kmp_pattern *pattern) {
  if (pattern->variant & KMP_AS_SYNONYMS) {
    kmp_recent_add(&cache->synonyms, pattern, LARGE_BYTES, 1);
    return;
  }
  if (pattern->memory <= KMP_CACHE_BYTES)
    kmp_recent_add(&cache->small, pattern, KMP_CACHE_BYTES, 0);
  if (pattern->memory <= KMP_CACHE_BYTES / KMP_CACHE_ENTRIES)
    return;
  kmp_recent_add(&cache->large, pattern, LARGE_BYTES, SPARED_LARGE);
  if (context && !sqlite3_get_auxdata(context, STATEMENT_SLOT)) {
    kmp_hold_cache(cache);
    sqlite3_set_auxdata(context, STATEMENT_SLOT, cache, kmp_unhold_cache);
  }
}

static unsigned variant_of_source(kmp_text source, unsigned variant) {
  return variant & KMP_AS_LIST && source.is_blob ? variant | KMP_FROM_BLOB : variant;
}

kmp_pattern *kmp_recall_pattern(kmp_cache *cache, kmp_text source, unsigned variant,
                                unsigned ignored) {
  variant = variant_of_source(source, variant);
  if (variant & KMP_AS_SYNONYMS)
    return kmp_recent_find(&cache->synonyms, source.data, variant, ignored);
  kmp_pattern *pattern = kmp_recent_find(&cache->small, source.data, variant, ignored);
  return pattern ? pattern : kmp_recent_find(&cache->large, source.data, variant, ignored);
}

static kmp_pattern *compile_json(kmp_job *job, kmp_text json, unsigned variant) {
  kmp_list *list = kmp_read_json_list(job, json);
  kmp_pattern *pattern = list ? kmp_compile_list(job, json.data, list, variant) : NULL;
  kmp_release_list(list);
  return pattern;
}

static kmp_pattern *compile_synonym_source(kmp_job *job, kmp_text source, unsigned variant) {
  if (variant & KMP_FROM_LINES)
    return kmp_compile_synonyms(job, source.data, source.data, variant);
  kmp_list *list = kmp_read_json_list(job, source);
  kmp_buffer lines = {0};
  kmp_pattern *pattern =
      list && kmp_join_synonym_lines(job, list, &lines)
          ? kmp_compile_synonyms(job, source.data, kmp_buffer_bytes(&lines), variant)
          : NULL;
  kmp_buffer_free(&lines);
  kmp_release_list(list);
  return pattern;
}

kmp_pattern *kmp_finish_compiling(kmp_job *job, kmp_pattern *pattern) {
  bool has_wildcards = pattern && pattern->variant & KMP_WILDCARDS;
  const kmp_list *list = has_wildcards && pattern->dictionary ? pattern->dictionary->list : NULL;
  for (size_t i = 0; i < (list ? kmp_strings_count(&list->keywords) : has_wildcards); i++) {
    kmp_bytes keyword = list ? kmp_string_at(&list->keywords, i) : pattern->source;
    size_t stars = 0;
    while (stars < keyword.size && keyword.bytes[stars] == '*')
      stars++;
    if (stars > 0 && stars == keyword.size) {
      kmp_refuse(job, "the keyword '%.*s' is only stars, which are wildcards here: remove it",
                 kmp_quoted_size(keyword), keyword.bytes);
      kmp_release_pattern(pattern);
      return NULL;
    }
  }
  return kmp_with_disguises(job, pattern);
}

kmp_pattern *kmp_compile_and_cache(kmp_job *job, sqlite3_context *context, kmp_text source,
                                   unsigned variant) {
  variant = variant_of_source(source, variant);
  kmp_pattern *pattern = variant & KMP_AS_SYNONYMS ? compile_synonym_source(job, source, variant)
                         : variant & KMP_AS_LIST   ? compile_json(job, source, variant)
                         : variant & KMP_QUERY     ? kmp_compile_query(job, source.data, variant)
                                                   : kmp_compile_string(job, source.data, variant);
  pattern = kmp_finish_compiling(job, pattern);
  if (pattern)
    kmp_add_to_cache(kmp_cache_of(job), context, pattern);
  return pattern;
}

kmp_folder *kmp_borrow_folder(kmp_job *job, kmp_fold fold) {
  kmp_folder *folder = &kmp_cache_of(job)->folder;
  if (!folder->memo || !kmp_is_same_fold(folder->fold, fold)) {
    kmp_free_folder(folder);
    kmp_start_folder(folder, fold);
  }
  return folder;
}
