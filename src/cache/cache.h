/* The one door from an argument to its pattern. Nothing else knows when to compile or what to keep.
 *
 * A constant's pattern is auxdata. SQLite keeps that for nothing else, so joins, subqueries,
 * triggers and table functions find theirs among the connection's recent ones. A plain string that
 * is in neither is searched for as it is, until it has shown that it will come again. */
#ifndef KMP_CACHE_CACHE_H
#define KMP_CACHE_CACHE_H

#include "cache/set.h"

enum { KMP_TEXT_ARGUMENT, KMP_PATTERN_ARGUMENT };

enum {
  KMP_CACHE_BYTES = 8 << 20,
  /* A text this long repays compiling a pattern, even for one use. */
  KMP_LONG_TEXT = 1 << 14
};

/* One for each connection. All zero is empty. */
typedef struct kmp_cache {
  kmp_recent small;
  /* What `small` cannot hold, or would push one another out of it, while any statement that used
   * one of them is running. */
  kmp_recent large;
  size_t users_of_large;
  /* SQLite does not say whether an argument is constant. Storing auxdata is how to find out, and
   * it costs more than searching a short row. So a call that finds none stores it on its turn. */
  unsigned calls_to_turn;
  kmp_folder folder;
  struct kmp_set *sets; /* those that are alive */
} kmp_cache;

/* A pattern in use. It points into itself, so it cannot be copied. */
typedef struct {
  kmp_pattern *pattern;
  kmp_set *set; /* if the argument is one */
  bool is_reference, wants_auxdata;
  kmp_pattern quick; /* the pattern, if it was not worth compiling */
} kmp_loan;

/* Begins a loan, which must be ended whatever follows. `context` is NULL for a table function.
 * False if the argument is NULL, which fails the job if it should be a list. */
KMP_PRIVATE bool kmp_begin_loan(kmp_job *job, kmp_loan *loan, sqlite3_context *context,
                                sqlite3_value *value);
/* Gives the loan the argument's pattern for a search with these options in a text of this size. */
KMP_PRIVATE bool kmp_borrow_pattern(kmp_job *job, kmp_loan *loan, sqlite3_context *context,
                                    sqlite3_value *value, unsigned options, size_t text_size);
KMP_PRIVATE void kmp_end_loan(kmp_job *job, kmp_loan *loan, sqlite3_context *context);

/* A new reference to a set of the list in any form that an argument is, or NULL on failure. */
KMP_PRIVATE kmp_set *kmp_argument_as_set(kmp_job *job, sqlite3_context *context,
                                         sqlite3_value **argv, int index, const char *name);

/* A scalar function's options, if argument `index` is known to be constant ones. */
KMP_PRIVATE bool kmp_recall_options(sqlite3_context *context, int index, unsigned *options);
/* Reads them if they are not. False for NULL. */
KMP_PRIVATE bool kmp_read_call_options(kmp_job *job, sqlite3_context *context, int index,
                                       sqlite3_value **argv, unsigned *options);

/* A folder that is not focused, for use until the next is borrowed. */
KMP_PRIVATE kmp_folder *kmp_borrow_folder(kmp_job *job, unsigned fold);

/* A table function calls these for each cursor. A correlated subquery opens its next cursor before
 * it closes the last, so large patterns last to the end of the statement. */
KMP_PRIVATE void kmp_hold_cache(kmp_cache *cache);
KMP_PRIVATE void kmp_unhold_cache(void *cache);

KMP_PRIVATE void kmp_clear_cache(kmp_cache *cache);

/* A plain string that is not empty and needs no loan, with the size below which a text may be
 * searched for it in one go; or NULL, and nothing has happened. `room` may be used for it. */
KMP_INLINE const kmp_literal *kmp_peek_literal(sqlite3_context *context, sqlite3_value *value,
                                               kmp_literal *room, const kmp_kernel **kernel,
                                               size_t *longest_text) {
  const kmp_pattern *constant = sqlite3_get_auxdata(context, KMP_PATTERN_ARGUMENT);
  if (constant) {
    *kernel = constant->kernel;
    *longest_text = KMP_SLICE; /* a longer one may need interrupting */
    return constant->variant || constant->longest == 0 ? NULL : &constant->literal;
  }
  const kmp_binding *binding = sqlite3_user_data(context);
  kmp_cache *cache = binding->connection->cache;
  kmp_text string;
  if (binding->function->traits & KMP_TAKES_LIST || KMP_UNLIKELY(cache->calls_to_turn == 0) ||
      !kmp_peek_text(value, &string) || string.data.size == 0)
    return NULL;
  cache->calls_to_turn--;
  kmp_set_quick_literal(room, string.data);
  *kernel = binding->connection->kernel;
  *longest_text = KMP_LONG_TEXT;
  return room;
}

/* The string, if it and the options in argument `index` are constants that were seen before. */
KMP_INLINE const kmp_pattern *kmp_peek_constant(sqlite3_context *context, int index,
                                                unsigned *options) {
  const kmp_pattern *pattern = sqlite3_get_auxdata(context, KMP_PATTERN_ARGUMENT);
  return pattern && kmp_recall_options(context, index, options) &&
                 (pattern->variant & KMP_FOLDS) == (*options & KMP_FOLDS)
             ? pattern
             : NULL;
}

#endif
