/* A request is one call of a scalar function that searches. It turns the call's text, pattern and
 * options into a search.
 *
 * This runs for every row, and on a short row it takes as long as the search. So what constant
 * arguments need is inline, and the rest is not. */
#ifndef KMP_FUNCTIONS_REQUEST_H
#define KMP_FUNCTIONS_REQUEST_H

#include "cache/loan.h"
#include "cache/options.h"

/* It points into itself, so it cannot be copied. */
typedef struct {
  kmp_job job;
  kmp_search search;
  sqlite3_context *context;
  int operands; /* how many arguments come before the options */
  kmp_loan loan;
} kmp_request;

/* Reads the last argument as options if it is such, and then does not count it as an operand. */
KMP_PRIVATE bool kmp_read_new_options(kmp_request *self, sqlite3_value **argv);

/* Reads what follows the pattern. It is false if any of that is NULL. */
KMP_INLINE bool kmp_read_further_arguments(kmp_request *self, int argc, sqlite3_value **argv) {
  const kmp_function *function = kmp_function_of(&self->job);
  unsigned *options = &self->search.options;
  bool has_more = argc > function->fewest;
  bool is_known = has_more && kmp_recall_options(self->context, argc - 1, options);
  self->operands = argc - is_known;
  if (kmp_any_null(self->operands - 2, argv + 2) ||
      (has_more && !is_known && !kmp_read_new_options(self, argv)))
    return false;
  *options = kmp_with_defaults(function, *options);
  return true;
}

/* It is false if there is nothing to search, because an argument is NULL or the job has failed. The
 * request must be closed either way. The `implied` options are added to those of the call. */
KMP_INLINE bool kmp_open_request_with(kmp_request *self, sqlite3_context *context, int argc,
                                      sqlite3_value **argv, unsigned implied) {
  kmp_job *job = &self->job;
  kmp_search *search = &self->search;
  kmp_start_job(job, sqlite3_user_data(context));
  /* A function with a default option has more than two arguments. */
  KMP_ASSERT(argc > 2 || kmp_with_defaults(kmp_function_of(job), 0) == 0);
  self->context = context;
  self->operands = argc;
  search->job = job;
  search->options = 0;
  if (!kmp_begin_loan(job, &self->loan, context, argv[KMP_PATTERN_ARGUMENT]) ||
      !kmp_read_text(job, argv[KMP_TEXT_ARGUMENT], &search->text) ||
      (argc > 2 && !kmp_read_further_arguments(self, argc, argv)))
    return false;
  search->options |= implied;
  if (!kmp_borrow_pattern(job, &self->loan, context, argv[KMP_PATTERN_ARGUMENT], search->options,
                          search->text.data.size))
    return false;
  search->pattern = self->loan.pattern;
  return true;
}

KMP_INLINE bool kmp_open_request(kmp_request *self, sqlite3_context *context, int argc,
                                 sqlite3_value **argv) {
  return kmp_open_request_with(self, context, argc, argv, 0);
}

KMP_INLINE void kmp_close_request(kmp_request *self) {
  kmp_end_loan(&self->job, &self->loan, self->context);
  kmp_end_job(self->context, &self->job);
}

#endif
