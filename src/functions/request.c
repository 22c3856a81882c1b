#include "functions/request.h"

#include "host/options.h"

/* Options are the last argument, if there are that many. Before them kmp_find may have numbers.
 * False too if any argument after the pattern is NULL. */
static bool read_request_options(kmp_request *self, int argc, sqlite3_value **argv) {
  const kmp_function *function = kmp_function_of(&self->job);
  unsigned *options = &self->search.options;
  int last = argc - 1;
  bool is_known = argc > function->fewest && kmp_recall_options(self->context, last, options);
  if (kmp_any_null(argc - 2 - is_known, argv + 2))
    return false;
  if (!is_known) {
    if (argc == function->fewest ||
        (argc < function->most && !kmp_is_words(&self->job, argv[last])))
      return self->job.status == KMP_OK;
    if (!kmp_read_call_options(&self->job, self->context, last, argv, options))
      return false;
  }
  self->operands = last;
  return true;
}

bool kmp_open_request(kmp_request *self, sqlite3_context *context, int argc, sqlite3_value **argv) {
  kmp_job *job = &self->job;
  kmp_search *search = &self->search;
  sqlite3_value *pattern = argv[KMP_PATTERN_ARGUMENT];
  kmp_start_job(job, sqlite3_user_data(context));
  self->context = context;
  self->operands = argc;
  search->job = job;
  search->options = 0;
  if (!kmp_begin_loan(job, &self->loan, context, pattern) ||
      !kmp_read_text(job, argv[KMP_TEXT_ARGUMENT], &search->text) ||
      !read_request_options(self, argc, argv) ||
      !kmp_borrow_pattern(job, &self->loan, context, pattern, search->options,
                          search->text.data.size))
    return false;
  search->pattern = self->loan.pattern;
  search->options = kmp_with_defaults(kmp_function_of(job), search->options);
  return true;
}

void kmp_close_request(kmp_request *self) {
  kmp_end_loan(&self->job, &self->loan, self->context);
  kmp_end_job(self->context, &self->job);
}
