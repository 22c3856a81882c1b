/* Finds or compiles the pattern of an argument that has no auxdata. */
#include "cache/loan.h"

#include "cache/set_patterns.h"

/* Comparing a longer source with the cache's copy costs more than trying to store auxdata. */
enum { LONG_SOURCE = 256 };

bool kmp_find_set_argument(kmp_job *job, kmp_loan *loan, sqlite3_value *value) {
  if (!(kmp_function_of(job)->traits & KMP_TAKES_LIST))
    return false;
  loan->set = kmp_set_in(job, value);
  return loan->set || kmp_refuse_null_list(job, "the keyword list");
}

/* Makes the loan the holder of a new reference, which is NULL after a failure. */
static bool lend(kmp_loan *loan, kmp_pattern *pattern, kmp_debt debt) {
  loan->pattern = pattern;
  loan->debt = pattern ? debt : KMP_OWES_NOTHING;
  return pattern != NULL;
}

bool kmp_look_up_pattern(kmp_job *job, kmp_loan *loan, sqlite3_context *context,
                         sqlite3_value *value, unsigned variant, size_t text_size) {
  KMP_ASSERT(loan->debt == KMP_OWES_NOTHING);
  if (loan->set)
    return lend(loan, kmp_pattern_of_set(job, context, loan->set, variant), KMP_OWES_RELEASE);
  kmp_text source;
  if (!kmp_read_text(job, value, &source))
    return false;
  size_t size = source.data.size;
  bool should_try = context && kmp_count_auxdata_miss(kmp_cache_of(job));
  kmp_pattern *cached = kmp_recall_pattern(kmp_cache_of(job), source, variant, 0);
  if (cached)
    return lend(loan, cached,
                should_try || size > LONG_SOURCE ? KMP_OWES_AUXDATA : KMP_OWES_RELEASE);
  /* A quick pattern borrows the argument, which in a table function does not outlast the search. */
  if (context && !variant && size > 0 && text_size < KMP_LONG_TEXT && !should_try)
    return lend(loan, kmp_quick_pattern(&loan->quick, source.data), KMP_OWES_BORDERS);
  return lend(loan, kmp_compile_and_cache(job, context, source, variant), KMP_OWES_AUXDATA);
}

/* A quick pattern that has built its next array is compiled after all, and keeps the array. */
static KMP_NOINLINE void keep_borders(kmp_job *job, kmp_loan *loan, sqlite3_context *context) {
  kmp_matcher *quick = kmp_matcher_of(loan->pattern);
  kmp_text source = {quick->string, false};
  if (job->status == KMP_OK &&
      lend(loan, kmp_compile_and_cache(job, context, source, 0), KMP_OWES_AUXDATA))
    kmp_matcher_of(loan->pattern)->borders = quick->borders;
  else
    kmp_array_free(&quick->borders);
}

void kmp_settle_loan(kmp_job *job, kmp_loan *loan, sqlite3_context *context) {
  if (loan->debt == KMP_OWES_BORDERS && kmp_has_borders(kmp_matcher_of(loan->pattern)))
    keep_borders(job, loan, context);
  /* SQLite may release auxdata as soon as it is stored, which is why this waits until now. */
  if (loan->debt == KMP_OWES_AUXDATA && context)
    sqlite3_set_auxdata(context, KMP_PATTERN_ARGUMENT, loan->pattern, kmp_release_pattern);
  else if (loan->debt != KMP_OWES_BORDERS)
    kmp_release_pattern(loan->pattern);
  loan->debt = KMP_OWES_NOTHING;
}
