/* What all scalar searches share: from the text, the pattern and the options to a search. */
#ifndef KMP_FUNCTIONS_REQUEST_H
#define KMP_FUNCTIONS_REQUEST_H

#include "cache/cache.h"
#include "search/stream.h"

/* It points into itself, so it cannot be copied. */
typedef struct {
  kmp_job job;
  kmp_search search;
  sqlite3_context *context;
  int operands; /* how many arguments come before the options */
  kmp_loan loan;
} kmp_request;

/* False if there is nothing to search: the result is NULL, or an error. Close it either way. */
KMP_PRIVATE bool kmp_open_request(kmp_request *self, sqlite3_context *context, int argc,
                                  sqlite3_value **argv);
KMP_PRIVATE void kmp_close_request(kmp_request *self);

/* The commonest call is a plain pattern and no further argument, often on a row so short that a
 * request would cost more than the search. A shortcut goes straight to the kernel. */
typedef struct {
  const kmp_kernel *kernel;
  const kmp_literal *literal;
  kmp_text text;
  size_t limit; /* of the starts; 0 if the pattern does not fit */
} kmp_shortcut;

/* Declines, before it has any effect, whatever is not that simple. */
KMP_INLINE bool kmp_take_shortcut(kmp_shortcut *self, kmp_literal *room, sqlite3_context *context,
                                  sqlite3_value **argv) {
  size_t longest_text = 0;
  self->literal =
      kmp_peek_literal(context, argv[KMP_PATTERN_ARGUMENT], room, &self->kernel, &longest_text);
  if (!self->literal || !kmp_peek_text(argv[KMP_TEXT_ARGUMENT], &self->text))
    return false;
  size_t size = self->text.data.size;
  self->limit = kmp_max(size + 1, self->literal->size) - self->literal->size;
  return size < longest_text && (self->text.is_blob || !kmp_is_continuation(*self->literal->bytes));
}

/* Sets `start` to the first match or KMP_NOWHERE. False after a near miss, which takes KMP. */
KMP_INLINE bool kmp_shortcut_first(const kmp_shortcut *self, size_t *start) {
  const kmp_literal *literal = self->literal;
  const uint8_t *text = self->text.data.bytes;
  kmp_block block =
      self->limit > 0 ? self->kernel->find_literal(literal, text, 0, self->limit) : (kmp_block){0};
  *start = block.bits ? block.base + kmp_lowest_bit(block.bits) : KMP_NOWHERE;
  return *start == KMP_NOWHERE || literal->size <= KMP_HEAD ||
         memcmp(text + *start, literal->bytes, literal->size) == 0;
}

/* With options, a string's filter alone settles most rows: it finds no candidate. */
KMP_INLINE bool kmp_lacks_candidates(const kmp_pattern *pattern, kmp_bytes text) {
  if (pattern->dictionary)
    return false;
  const kmp_folding *folding = pattern->folding;
  if (folding && !folding->sieve.span)
    return folding->anchor.usual.span && kmp_lacks_anchor(pattern->kernel, &folding->anchor, text);
  size_t span = folding ? folding->sieve.span : pattern->longest;
  if (span == 0 || text.size < span)
    return span > 0;
  return folding
             ? !pattern->kernel->find_sieve(&folding->sieve, text.bytes, 0, text.size - span + 1)
                    .bits
             : !pattern->kernel
                    ->find_literal(&pattern->literal, text.bytes, 0, text.size - span + 1)
                    .bits;
}

#endif
