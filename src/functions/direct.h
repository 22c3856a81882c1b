/* The commonest call is a plain pattern and no further argument, often on a row so short that
 * setting up a stream would cost more than the search. This path goes straight to the kernel, and
 * declines, before it has any effect, whatever is not that simple. */
#ifndef KMP_FUNCTIONS_DIRECT_H
#define KMP_FUNCTIONS_DIRECT_H

#include "functions/request.h"
#include "host/values.h"

typedef struct {
  const kmp_kernel *kernel;
  const kmp_needle *needle;
  kmp_text text;
  size_t limit; /* of the starts; 0 if the pattern does not fit */
} kmp_direct;

/* `quick` is room for a needle. */
KMP_INLINE bool kmp_go_direct(kmp_direct *self, kmp_needle *quick, sqlite3_context *context,
                              sqlite3_value **argv) {
  const kmp_compiled *constant = sqlite3_get_auxdata(context, KMP_PATTERN_ARGUMENT);
  size_t longest_text = KMP_SLICE; /* a longer one may need interrupting */
  if (constant) {
    if (constant->variant || constant->source_size == 0)
      return false;
    self->kernel = constant->kernel;
    self->needle = &constant->pattern.needle;
  } else {
    const kmp_binding *binding = sqlite3_user_data(context);
    kmp_text pattern;
    if (binding->function->traits & KMP_TAKES_LIST || !kmp_pass_turn(binding->connection) ||
        !kmp_peek_text(argv[KMP_PATTERN_ARGUMENT], &pattern) || pattern.data.size == 0)
      return false;
    kmp_set_quick_needle(quick, pattern.data);
    self->kernel = binding->connection->kernel;
    self->needle = quick;
    longest_text = KMP_LONG_TEXT;
  }
  if (!kmp_peek_text(argv[KMP_TEXT_ARGUMENT], &self->text))
    return false;
  size_t size = self->text.data.size;
  self->limit = kmp_max(size + 1, self->needle->size) - self->needle->size;
  return size < longest_text && (self->text.is_blob || !kmp_is_continuation(*self->needle->bytes));
}

/* Sets `start` to the first match or KMP_NOWHERE. False after a near miss, which takes KMP. */
KMP_INLINE bool kmp_direct_first(const kmp_direct *self, size_t *start) {
  const kmp_needle *needle = self->needle;
  const uint8_t *text = self->text.data.bytes;
  *start = self->limit > 0 ? self->kernel->first_needle(needle, text, self->limit) : KMP_NOWHERE;
  return *start == KMP_NOWHERE || needle->size <= KMP_HEAD ||
         memcmp(text + *start, needle->bytes, needle->size) == 0;
}

#endif
