/* The part of opening a request that constant options do not reach. */
#include "functions/request.h"

bool kmp_read_new_options(kmp_request *self, sqlite3_value **argv) {
  int last = self->operands - 1;
  /* Unless it has all its arguments, the last one of kmp_find may be a number instead. */
  if (self->operands < kmp_function_of(&self->job)->most && !kmp_is_words(&self->job, argv[last]))
    return self->job.status == KMP_OK;
  self->operands = last;
  return kmp_read_and_keep_options(&self->job, self->context, last, argv, &self->search.options);
}
