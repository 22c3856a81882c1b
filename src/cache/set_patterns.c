/* A set is made before the options of the search are known, so it is compiled only when it
 * is used. */
#include "cache/set_patterns.h"

#include "keywords/json.h"
#include "query/synonyms.h"
#include "search/planner.h"
#include "stages/stages.h"

bool kmp_refuse_null_list(kmp_job *job, const char *name) {
  return kmp_refuse(
      job,
      "%s is NULL. readfile() gives NULL for a missing file, and kmp_set turns into NULL when it "
      "passes through a view, a CTE, a sorter or a table. In the call itself, " KMP_LIST_FORMS,
      name);
}

/* Refuses bad JSON at once. JSON that is in the cache as any kind of list is known to be good. */
static bool check_json(kmp_job *job, kmp_text json) {
  kmp_pattern *known =
      kmp_recall_pattern(kmp_cache_of(job), json, KMP_AS_LIST,
                         KMP_FOLDS | KMP_DISGUISES | KMP_FOR_CENSOR | KMP_AS_ALLOWED);
  kmp_release_list(known ? NULL : kmp_read_json_list(job, json));
  kmp_release_pattern(known);
  return job->status == KMP_OK;
}

kmp_set *kmp_argument_as_set(kmp_job *job, sqlite3_context *context, sqlite3_value **argv,
                             int index, const char *name) {
  kmp_set *set = kmp_set_in(job, argv[index]);
  set = set ? set : sqlite3_get_auxdata(context, index);
  if (set)
    return kmp_share_set(set);
  kmp_text json;
  if (!kmp_read_text(job, argv[index], &json)) {
    kmp_refuse_null_list(job, name);
    return NULL;
  }
  set = kmp_set_of_json(job, json);
  bool is_new = set && set->references == 1;
  if (is_new && !check_json(job, json)) {
    kmp_release_set(set);
    return NULL;
  }
  if (set)
    sqlite3_set_auxdata(context, index, kmp_share_set(set), kmp_release_set);
  return set;
}

static kmp_pattern *recall_or_compile(kmp_job *job, sqlite3_context *context, kmp_text source,
                                      unsigned variant) {
  kmp_pattern *known = kmp_recall_pattern(kmp_cache_of(job), source, variant, 0);
  return known ? known : kmp_compile_and_cache(job, context, source, variant);
}

/* A set ends with its statement, so the cache knows its synonyms by their lines. */
static kmp_pattern *synonyms_of_set(kmp_job *job, sqlite3_context *context, const kmp_set *set,
                                    unsigned variant) {
  kmp_buffer lines = {0};
  kmp_pattern *pattern = NULL;
  if (!set->list)
    kmp_refuse(job, "does not take a list from kmp_except");
  else if (kmp_join_synonym_lines(job, set->list, &lines))
    pattern = recall_or_compile(job, context, (kmp_text){kmp_buffer_bytes(&lines), false},
                                variant | KMP_FROM_LINES);
  kmp_buffer_free(&lines);
  return pattern;
}

/* NOLINTBEGIN(misc-no-recursion): sets nest at most KMP_MAX_LISTS deep */
static KMP_NOINLINE kmp_pattern *compile_set(kmp_job *job, sqlite3_context *context, kmp_set *set,
                                             unsigned variant) {
  if (variant & KMP_AS_SYNONYMS)
    return synonyms_of_set(job, context, set, variant);
  if (set->list)
    return kmp_finish_compiling(job, kmp_compile_list(job, KMP_NO_BYTES, set->list, variant));
  if (!set->base)
    return recall_or_compile(job, context, set->json, variant);
  if (variant & KMP_FOR_CENSOR) {
    kmp_refuse(job, "does not take a list from kmp_except, since deleting changes what a match "
                    "lies in: use kmp_replace_any");
    return NULL;
  }
  kmp_pattern *base = kmp_pattern_of_set(job, context, set->base, variant);
  unsigned as_allowed = variant & KMP_DISGUISED ? variant | KMP_AS_ALLOWED : variant;
  kmp_pattern *allowed = base ? kmp_pattern_of_set(job, context, set->allowed, as_allowed) : NULL;
  kmp_pattern *pattern = allowed ? kmp_add_exceptions(job, base, allowed) : NULL;
  kmp_release_pattern(base);
  kmp_release_pattern(allowed);
  return pattern;
}

kmp_pattern *kmp_pattern_of_set(kmp_job *job, sqlite3_context *context, kmp_set *set,
                                unsigned variant) {
  KMP_ASSERT(variant & KMP_AS_LIST);
  for (size_t i = 0; i < set->variants.count; i++) {
    if (kmp_is_variant(set->variants.entries[i].pattern, variant))
      return kmp_share(set->variants.entries[i].pattern);
  }
  kmp_pattern *pattern = compile_set(job, context, set, variant);
  if (pattern)
    kmp_recent_add(&set->variants, pattern, UINT64_MAX, 0);
  return pattern;
}
/* NOLINTEND(misc-no-recursion) */
