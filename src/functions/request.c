#include "functions/request.h"

#include "cache/cache.h"
#include "host/options.h"
#include "host/values.h"

/* Under a negative number SQLite keeps auxdata for the whole statement. Its JSON functions cache
 * that way; were it dropped sooner, large patterns would only be compiled more often. */
enum { LARGE_CACHE_SLOT = -0x6B6D70 };

/* Options are kept as auxdata that points to their number here. */
static const char option_sets[KMP_OPTION_SETS];

static void free_large_cache(void *cache) {
  kmp_clear_cache(cache);
  kmp_free(cache);
}

static void keep_large(kmp_request *self, kmp_cache *large) {
  if (large) {
    kmp_cache_for_statement(large, self->compiled);
    return;
  }
  large = kmp_allocate(&self->call.job, 1, sizeof *large);
  if (!large)
    return;
  large->count = 0;
  kmp_cache_for_statement(large, self->compiled);
  sqlite3_set_auxdata(self->context, LARGE_CACHE_SLOT, large, free_large_cache);
}

static bool compile_request(kmp_request *self, kmp_text source, unsigned variant) {
  self->compiled = kmp_compile_source(&self->call, source, variant);
  if (self->compiled && kmp_is_large(self->compiled))
    keep_large(self, sqlite3_get_auxdata(self->context, LARGE_CACHE_SLOT));
  self->wants_auxdata = true;
  return self->call.job.status == KMP_OK;
}

/* For a pattern that auxdata does not hold. Leaves `compiled` NULL if `quick` will do. */
static void look_up_pattern(kmp_request *self, sqlite3_value *value, unsigned variant) {
  enum { LONG_SOURCE = 256 }; /* costs more to compare than auxdata does to store */
  kmp_text source;
  if (!kmp_read_text(&self->call, value, &source))
    return;
  bool is_turn = kmp_take_turn(self->call.connection);
  kmp_cache *large =
      source.data.size > LONG_SOURCE ? sqlite3_get_auxdata(self->context, LARGE_CACHE_SLOT) : NULL;
  self->compiled = kmp_find_compiled(&self->call, large, source.data, variant);
  if (self->compiled) {
    self->wants_auxdata = is_turn || source.data.size > LONG_SOURCE;
  } else if (variant || is_turn || source.data.size == 0 ||
             self->search.text.data.size >= KMP_LONG_TEXT) {
    compile_request(self, source, variant);
  } else {
    kmp_set_quick_pattern(&self->quick, source.data);
    self->search.pattern = &self->quick;
  }
}

/* Options are the last argument, if there are that many. Before them kmp_find may have numbers.
 * False too if any argument after the pattern is NULL. */
static bool read_request_options(kmp_request *self, int argc, sqlite3_value **argv) {
  const kmp_function *function = self->call.function;
  int last = argc - 1;
  const char *known = argc > function->fewest ? sqlite3_get_auxdata(self->context, last) : NULL;
  if (kmp_any_null(argc - 2 - (known != NULL), argv + 2))
    return false;
  if (known) {
    self->options = (unsigned)(known - option_sets);
  } else if (argc == function->fewest ||
             (argc < function->most && !kmp_is_words(&self->call, argv[last]))) {
    return self->call.job.status == KMP_OK;
  } else if (!kmp_read_options(&self->call, argv[last], &self->options)) {
    return false;
  } else if (kmp_take_turn(self->call.connection)) {
    sqlite3_set_auxdata(self->context, last, (void *)&option_sets[self->options], NULL);
  }
  self->operands = last;
  return true;
}

bool kmp_open_request(kmp_request *self, sqlite3_context *context, int argc, sqlite3_value **argv) {
  kmp_start_call(&self->call, sqlite3_user_data(context));
  self->context = context;
  self->search.job = &self->call.job;
  self->search.pattern = NULL;
  self->options = 0;
  self->operands = argc;
  self->compiled = NULL;
  self->wants_auxdata = false;

  kmp_compiled *constant = sqlite3_get_auxdata(context, KMP_PATTERN_ARGUMENT);
  kmp_set *set = NULL;
  if ((!constant && !kmp_has_pattern(&self->call, argv[KMP_PATTERN_ARGUMENT], &set)) ||
      !kmp_read_text(&self->call, argv[KMP_TEXT_ARGUMENT], &self->search.text) ||
      !read_request_options(self, argc, argv))
    return false;
  self->search.whole_words = self->options & KMP_WORD;

  unsigned variant = kmp_variant_for(&self->call, self->options);
  if (constant && constant->variant == variant) {
    self->search.pattern = &constant->pattern;
    return true;
  }
  if (set)
    self->compiled = kmp_compile_set(&self->call.job, set, variant);
  else
    look_up_pattern(self, argv[KMP_PATTERN_ARGUMENT], variant);
  if (self->compiled)
    self->search.pattern = &self->compiled->pattern;
  return self->call.job.status == KMP_OK;
}

/* A quick pattern that turned out to need its next array is cached with it after all. */
static void keep_quick_pattern(kmp_request *self) {
  kmp_text source = {{self->quick.needle.bytes, self->quick.needle.size}, false};
  if (self->call.job.status == KMP_OK && compile_request(self, source, 0))
    self->compiled->pattern.borders = self->quick.borders;
  else
    kmp_free_pattern(&self->quick);
}

void kmp_close_request(kmp_request *self) {
  if (self->search.pattern == &self->quick && self->quick.borders.first)
    keep_quick_pattern(self);
  /* SQLite may release the reference before it returns, so this comes last. */
  if (self->compiled && self->wants_auxdata)
    sqlite3_set_auxdata(self->context, KMP_PATTERN_ARGUMENT, self->compiled, kmp_release_compiled);
  else if (self->compiled)
    kmp_release_compiled(self->compiled);
  kmp_end_call(self->context, &self->call);
}
