#include "cache/cache.h"

#include "host/options.h"
#include "keywords/json.h"

enum {
  /* Prime, so that every call in a statement gets a turn. */
  TURN_PERIOD = 251,
  /* A source this long costs more to compare than auxdata does to store. */
  LONG_SOURCE = 256,
  LARGE_BYTES = 64 << 20,
  SPARED_LARGE = 2,
  /* Under a negative number SQLite keeps auxdata for the whole statement, as its JSON functions
   * rely on. The manual reserves that, but nothing it documents tells a scalar function that its
   * statement has ended. Were it dropped sooner, large patterns would only be compiled again. */
  STATEMENT_SLOT = -0x6B6D70
};

static bool take_turn(kmp_cache *cache) {
  bool is_turn = cache->calls_to_turn == 0;
  cache->calls_to_turn = (is_turn ? TURN_PERIOD : cache->calls_to_turn) - 1;
  return is_turn;
}

void kmp_hold_cache(kmp_cache *cache) {
  cache->users_of_large++;
}

void kmp_unhold_cache(void *cache) {
  kmp_cache *self = cache;
  if (--self->users_of_large == 0)
    kmp_recent_clear(&self->large);
}

void kmp_clear_cache(kmp_cache *cache) {
  kmp_recent_clear(&cache->small);
  kmp_free_folder(&cache->folder);
}

static void keep_pattern(kmp_cache *cache, sqlite3_context *context, kmp_pattern *pattern) {
  uint64_t memory = kmp_pattern_memory(pattern);
  if (memory <= KMP_CACHE_BYTES)
    kmp_recent_add(&cache->small, pattern, KMP_CACHE_BYTES, 0);
  if (memory <= KMP_CACHE_BYTES / KMP_CACHE_ENTRIES)
    return;
  kmp_recent_add(&cache->large, pattern, LARGE_BYTES, SPARED_LARGE);
  if (context && !sqlite3_get_auxdata(context, STATEMENT_SLOT)) {
    kmp_hold_cache(cache);
    sqlite3_set_auxdata(context, STATEMENT_SLOT, cache, kmp_unhold_cache);
  }
}

static kmp_pattern *recall_pattern(kmp_cache *cache, kmp_bytes source, unsigned variant,
                                   unsigned ignored) {
  kmp_pattern *pattern = kmp_recent_find(&cache->small, source, variant, ignored);
  return pattern ? pattern : kmp_recent_find(&cache->large, source, variant, ignored);
}

/* NULL on failure. */
static kmp_list *read_list(kmp_job *job, kmp_text json) {
  kmp_list *list = kmp_new_list(job);
  if (list && kmp_read_json_list(job, json, list))
    return list;
  kmp_release_list(list);
  return NULL;
}

static kmp_pattern *compile_and_keep(kmp_job *job, sqlite3_context *context, kmp_text source,
                                     unsigned variant) {
  kmp_list *list = variant & KMP_AS_LIST ? read_list(job, source) : NULL;
  kmp_pattern *pattern =
      job->status == KMP_OK ? kmp_compile(job, source.data, variant, list) : NULL;
  kmp_release_list(list);
  if (pattern)
    keep_pattern(kmp_connection_of(job)->cache, context, pattern);
  return pattern;
}

static bool compile_for(kmp_job *job, kmp_loan *loan, sqlite3_context *context, kmp_text source,
                        unsigned variant) {
  loan->pattern = compile_and_keep(job, context, source, variant);
  return loan->is_reference = loan->wants_auxdata = loan->pattern != NULL;
}

static bool is_variant(const kmp_pattern *pattern, unsigned variant) {
  return (pattern->variant & ~(unsigned)KMP_FROM_BLOB) == variant;
}

static unsigned variant_for(kmp_text source, unsigned variant) {
  return variant & KMP_AS_LIST && source.is_blob ? variant | KMP_FROM_BLOB : variant;
}

/* NOLINTBEGIN(misc-no-recursion): at most KMP_MAX_LISTS deep */
static kmp_pattern *pattern_of_set(kmp_job *job, sqlite3_context *context, kmp_set *set,
                                   unsigned variant);

static kmp_pattern *compile_set(kmp_job *job, sqlite3_context *context, kmp_set *set,
                                unsigned variant) {
  if (set->list)
    return kmp_compile(job, KMP_NO_BYTES, variant, set->list);
  if (!set->base) {
    variant = variant_for(set->json, variant);
    kmp_pattern *known = recall_pattern(set->owner, set->json.data, variant, 0);
    return known ? known : compile_and_keep(job, context, set->json, variant);
  }
  if (variant & KMP_FOR_CENSOR) {
    kmp_refuse(job, "does not take a list from kmp_except, since deleting changes what a match "
                    "lies in: use kmp_replace_any");
    return NULL;
  }
  kmp_pattern *base = pattern_of_set(job, context, set->base, variant);
  kmp_pattern *allowed = base ? pattern_of_set(job, context, set->allowed, variant) : NULL;
  kmp_pattern *pattern = allowed ? kmp_add_exceptions(job, base, allowed) : NULL;
  kmp_release_pattern(base);
  kmp_release_pattern(allowed);
  return pattern;
}

static kmp_pattern *pattern_of_set(kmp_job *job, sqlite3_context *context, kmp_set *set,
                                   unsigned variant) {
  for (size_t i = 0; i < set->variants.count; i++) {
    if (is_variant(set->variants.entries[i].pattern, variant))
      return kmp_share(set->variants.entries[i].pattern);
  }
  kmp_pattern *pattern = compile_set(job, context, set, variant);
  if (pattern)
    kmp_recent_add(&set->variants, pattern, UINT64_MAX, 0);
  return pattern;
}
/* NOLINTEND(misc-no-recursion) */

static bool takes_list(const kmp_job *job) {
  return kmp_function_of(job)->traits & KMP_TAKES_LIST;
}

static bool refuse_null_list(kmp_job *job, const char *name) {
  return kmp_refuse(job,
                    "%s is NULL. readfile() gives that for a missing file, and kmp_set becomes it "
                    "in a view, a CTE, a sorter or a table. In the call itself, " KMP_LIST_FORMS,
                    name);
}

/* JSON is compiled when the options are known, but bad JSON is refused at once. */
static bool is_good_json(kmp_job *job, kmp_text json) {
  kmp_pattern *known = recall_pattern(kmp_connection_of(job)->cache, json.data,
                                      variant_for(json, KMP_AS_LIST), KMP_FOLDS | KMP_FOR_CENSOR);
  kmp_release_list(known ? NULL : read_list(job, json));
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
    refuse_null_list(job, name);
    return NULL;
  }
  set = kmp_set_of_json(job, json);
  if (set && set->references == 1 && !is_good_json(job, json)) {
    kmp_release_set(set);
    return NULL;
  }
  if (set)
    sqlite3_set_auxdata(context, index, kmp_share_set(set), kmp_release_set);
  return set;
}

bool kmp_begin_loan(kmp_job *job, kmp_loan *loan, sqlite3_context *context, sqlite3_value *value) {
  loan->pattern = context ? sqlite3_get_auxdata(context, KMP_PATTERN_ARGUMENT) : NULL;
  loan->set = NULL;
  loan->is_reference = loan->wants_auxdata = false;
  if (loan->pattern || sqlite3_value_type(value) != SQLITE_NULL)
    return true;
  if (!takes_list(job))
    return false;
  const kmp_set *set = loan->set = kmp_set_in(job, value);
  /* A set outlasts a scalar call, so its latest pattern is lent as auxdata is. */
  if (set && context && set->variants.count > 0)
    loan->pattern = set->variants.entries[0].pattern;
  /* A NULL list may be a pointer that got lost on the way. */
  return set || refuse_null_list(job, "the keyword list");
}

static KMP_NOINLINE bool look_up(kmp_job *job, kmp_loan *loan, sqlite3_context *context,
                                 sqlite3_value *value, unsigned variant, size_t text_size) {
  if (loan->set) {
    loan->pattern = pattern_of_set(job, context, loan->set, variant);
    return loan->is_reference = loan->pattern != NULL;
  }
  kmp_text source;
  if (!kmp_read_text(job, value, &source))
    return false;
  variant = variant_for(source, variant);
  kmp_cache *cache = kmp_connection_of(job)->cache;
  bool is_turn = context && take_turn(cache);
  loan->pattern = recall_pattern(cache, source.data, variant, 0);
  if (loan->pattern) {
    loan->wants_auxdata = is_turn || source.data.size > LONG_SOURCE;
    return loan->is_reference = true;
  }
  /* A table function's arguments do not last as long as its search. */
  if (!context || variant || is_turn || source.data.size == 0 || text_size >= KMP_LONG_TEXT)
    return compile_for(job, loan, context, source, variant);
  kmp_set_quick_pattern(&loan->quick, source.data);
  loan->pattern = &loan->quick;
  return true;
}

bool kmp_borrow_pattern(kmp_job *job, kmp_loan *loan, sqlite3_context *context,
                        sqlite3_value *value, unsigned options, size_t text_size) {
  unsigned variant = options & KMP_FOLDS;
  if (takes_list(job))
    variant |= KMP_AS_LIST;
  if (variant && kmp_function_of(job)->traits & KMP_CENSORS)
    variant |= KMP_FOR_CENSOR;
  return (loan->pattern && is_variant(loan->pattern, variant)) ||
         look_up(job, loan, context, value, variant, text_size);
}

/* A quick pattern that turned out to need its next array is kept with it after all. */
static KMP_NOINLINE void keep_quick_pattern(kmp_job *job, kmp_loan *loan,
                                            sqlite3_context *context) {
  kmp_text source = {{loan->quick.literal.bytes, loan->quick.literal.size}, false};
  if (job->status == KMP_OK && compile_for(job, loan, context, source, 0))
    loan->pattern->borders = loan->quick.borders;
  else
    kmp_array_free(&loan->quick.borders);
}

void kmp_end_loan(kmp_job *job, kmp_loan *loan, sqlite3_context *context) {
  if (loan->pattern == &loan->quick && loan->quick.borders.first)
    keep_quick_pattern(job, loan, context);
  /* SQLite may release the reference before it returns, which is why this waits until now. */
  if (loan->wants_auxdata && context)
    sqlite3_set_auxdata(context, KMP_PATTERN_ARGUMENT, loan->pattern, kmp_release_pattern);
  else if (loan->is_reference)
    kmp_release_pattern(loan->pattern);
  loan->pattern = NULL;
  loan->is_reference = loan->wants_auxdata = false;
}

/* Options are kept as auxdata that points to their number here. */
static char option_sets[1 << KMP_OPTION_COUNT];

bool kmp_recall_options(sqlite3_context *context, int index, unsigned *options) {
  const char *known = sqlite3_get_auxdata(context, index);
  if (known)
    *options = (unsigned)(known - option_sets);
  return known != NULL;
}

bool kmp_read_call_options(kmp_job *job, sqlite3_context *context, int index, sqlite3_value **argv,
                           unsigned *options) {
  if (kmp_recall_options(context, index, options))
    return true;
  if (!kmp_read_options(job, argv[index], options))
    return false;
  if (take_turn(kmp_connection_of(job)->cache))
    sqlite3_set_auxdata(context, index, &option_sets[*options], NULL);
  return true;
}

kmp_folder *kmp_borrow_folder(kmp_job *job, unsigned fold) {
  kmp_folder *folder = &kmp_connection_of(job)->cache->folder;
  if (!folder->memo || folder->fold != fold) {
    kmp_free_folder(folder);
    kmp_start_folder(folder, fold);
  }
  return folder;
}
