#include "cache/cache.h"

#include "cache/set.h"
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

static bool compile_for(kmp_job *job, kmp_loan *loan, sqlite3_context *context, kmp_text source,
                        unsigned variant) {
  kmp_list *list = variant & KMP_AS_LIST ? kmp_new_list(job) : NULL;
  bool is_read = !(variant & KMP_AS_LIST) || (list && kmp_read_json_list(job, source, list));
  loan->pattern = is_read ? kmp_compile(job, source.data, variant, list) : NULL;
  kmp_release_list(list);
  loan->is_reference = loan->wants_auxdata = loan->pattern != NULL;
  if (loan->pattern)
    keep_pattern(kmp_connection_of(job)->cache, context, loan->pattern);
  return loan->pattern != NULL;
}

static bool takes_list(const kmp_job *job) {
  return kmp_function_of(job)->traits & KMP_TAKES_LIST;
}

static bool refuse_null_list(kmp_job *job, const char *name) {
  return kmp_refuse(job,
                    "%s is NULL. readfile() gives that for a missing file, and kmp_set becomes it "
                    "in a view, a CTE, a sorter or a table. In the call itself, " KMP_LIST_FORMS,
                    name);
}

bool kmp_begin_loan(kmp_job *job, kmp_loan *loan, sqlite3_context *context, sqlite3_value *value) {
  loan->pattern = context ? sqlite3_get_auxdata(context, KMP_PATTERN_ARGUMENT) : NULL;
  loan->is_reference = loan->wants_auxdata = false;
  if (loan->pattern || sqlite3_value_type(value) != SQLITE_NULL)
    return true;
  /* A NULL list may be a pointer that got lost on the way. */
  return takes_list(job) && (kmp_set_in(job, value) || refuse_null_list(job, "the keyword list"));
}

static KMP_NOINLINE bool look_up(kmp_job *job, kmp_loan *loan, sqlite3_context *context,
                                 sqlite3_value *value, unsigned variant, size_t text_size) {
  kmp_set *set = variant & KMP_AS_LIST ? kmp_set_in(job, value) : NULL;
  if (set) {
    loan->pattern = kmp_compile_set(job, set, variant);
    return loan->is_reference = loan->pattern != NULL;
  }
  kmp_text source;
  if (!kmp_read_text(job, value, &source))
    return false;
  if (variant & KMP_AS_LIST && source.is_blob)
    variant |= KMP_FROM_BLOB;
  kmp_cache *cache = kmp_connection_of(job)->cache;
  bool is_turn = context && take_turn(cache);
  loan->pattern = kmp_recent_find(&cache->small, source.data, variant);
  if (!loan->pattern)
    loan->pattern = kmp_recent_find(&cache->large, source.data, variant);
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
    variant |= KMP_AS_LIST | (kmp_function_of(job)->traits & KMP_CENSORS ? KMP_FOR_CENSOR : 0);
  return (loan->pattern && (loan->pattern->variant & ~(unsigned)KMP_FROM_BLOB) == variant) ||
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
