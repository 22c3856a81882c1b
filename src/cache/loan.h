/* A loan is the use of an argument's pattern for one call, or for one search of a table function.
 * Only the loan knows where the pattern came from, and what must be done with it afterwards.
 *
 * The pattern of a constant argument is its auxdata, and that of a kmp_set is kept by the set. Any
 * other is looked up in the connection's cache, or compiled. But a plain string may change on every
 * row, so it is mostly used as a quick pattern, without compiling. One call in some hundreds
 * compiles it, to learn whether it is constant.
 *
 *   if (kmp_begin_loan(...) && ...read the options... && kmp_borrow_pattern(...))
 *     ...search for loan.pattern...
 *   kmp_end_loan(...);
 *
 * In all three calls, `context` is NULL for a table function. */
#ifndef KMP_CACHE_LOAN_H
#define KMP_CACHE_LOAN_H

#include "cache/set.h"
#include "search/planner.h"

enum { KMP_TEXT_ARGUMENT, KMP_PATTERN_ARGUMENT };

/* In a text of this size, compiling a pattern is worth its time even for one use. */
enum { KMP_LONG_TEXT = 1 << 14 };

/* What the end of a loan must do with its pattern. */
typedef enum {
  /* Nothing. SQLite holds it as auxdata, or it is a quick pattern too short to allocate. */
  KMP_OWES_NOTHING,
  /* Give up the reference that the loan took from a set or from the cache. */
  KMP_OWES_RELEASE,
  /* Hand that reference to SQLite as auxdata, so that later rows find the pattern at once. */
  KMP_OWES_AUXDATA,
  /* Look whether the search has built the next array of `quick`, which lasts only for this call. If
   * so, the string is compiled after all and keeps the array, or each row would build it again. */
  KMP_OWES_BORDERS
} kmp_debt;

/* All zero has no pattern. It points into itself, so it cannot be copied. */
typedef struct {
  kmp_pattern *pattern;
  kmp_debt debt;
  int type;     /* the SQL type of the argument, if it has no auxdata */
  kmp_set *set; /* NULL unless the argument is a kmp_set or a kmp_except */
  kmp_plain_pattern quick;
} kmp_loan;

/* The parts of the three calls below that a constant argument does not reach. */
KMP_PRIVATE bool kmp_find_set_argument(kmp_job *job, kmp_loan *loan, sqlite3_value *value);
KMP_PRIVATE bool kmp_look_up_pattern(kmp_job *job, kmp_loan *loan, sqlite3_context *context,
                                     sqlite3_value *value, unsigned variant, size_t text_size);
KMP_PRIVATE void kmp_settle_loan(kmp_job *job, kmp_loan *loan, sqlite3_context *context);

/* Begins a loan, which must be ended whatever follows. It is false if the argument is NULL, and
 * that fails the job if the function takes a list. */
KMP_INLINE bool kmp_begin_loan(kmp_job *job, kmp_loan *loan, sqlite3_context *context,
                               sqlite3_value *value) {
  loan->pattern = context ? sqlite3_get_auxdata(context, KMP_PATTERN_ARGUMENT) : NULL;
  loan->debt = KMP_OWES_NOTHING;
  loan->set = NULL;
  if (KMP_LIKELY(loan->pattern))
    return true;
  loan->type = sqlite3_value_type(value);
  /* To SQL, a pointer looks like NULL. */
  return loan->type != SQLITE_NULL || kmp_find_set_argument(job, loan, value);
}

/* Lends a short plain string as a quick pattern, which takes less time than to look in the cache.
 * It is false, and does nothing, if the string is long or if it is time to try compiling it. */
KMP_INLINE bool kmp_lend_short_string(kmp_cache *cache, kmp_loan *loan, sqlite3_value *value) {
  kmp_text source;
  if (kmp_should_try_auxdata(cache) || !kmp_peek_as(value, loan->type, &source) ||
      source.data.size == 0 || source.data.size > KMP_HEAD)
    return false;
  kmp_count_auxdata_miss(cache);
  loan->pattern = kmp_quick_pattern(&loan->quick, source.data);
  return true;
}

/* Gives the loan the argument's pattern, for a search with these options in a text of this size. */
KMP_INLINE bool kmp_borrow_pattern(kmp_job *job, kmp_loan *loan, sqlite3_context *context,
                                   sqlite3_value *value, unsigned options, size_t text_size) {
  unsigned traits = kmp_function_of(job)->traits;
  unsigned variant = options & KMP_COMPILED_OPTIONS;
  if (traits & (KMP_TAKES_LIST | KMP_CENSORS)) {
    variant |= traits & KMP_TAKES_LIST ? KMP_AS_LIST : 0;
    variant |= traits & KMP_CENSORS && variant ? KMP_FOR_CENSOR : 0;
  } else if (!loan->pattern && !variant && context && text_size < KMP_LONG_TEXT &&
             kmp_lend_short_string(kmp_cache_of(job), loan, value)) {
    return true;
  }
  /* Auxdata may be of another variant, because the options can change from row to row. */
  return KMP_LIKELY(loan->pattern && kmp_is_variant(loan->pattern, variant)) ||
         kmp_look_up_pattern(job, loan, context, value, variant, text_size);
}

KMP_INLINE void kmp_end_loan(kmp_job *job, kmp_loan *loan, sqlite3_context *context) {
  if (KMP_UNLIKELY(loan->debt != KMP_OWES_NOTHING))
    kmp_settle_loan(job, loan, context);
  loan->pattern = NULL;
}

#endif
