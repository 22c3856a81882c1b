/* A plain string: one whose bytes are compared as they are. */
#ifndef KMP_SEARCH_PLAIN_H
#define KMP_SEARCH_PLAIN_H

#include "search/stream.h"
#include "string/literal.h"

/* Only plain.c reads these fields. They stand here so that a quick pattern can live on
 * the stack. */
typedef struct kmp_plain_pattern {
  kmp_string_pattern string;
  kmp_literal literal;
  bool may_overlap; /* it is false only if two matches can never overlap */
} kmp_plain_pattern;

/* For a string of at most KMP_HEAD bytes, and for a longer one. */
KMP_EXTERN const kmp_plan kmp_short_plain_plan, kmp_long_plain_plan;

/* Returns a pattern without a plan, or NULL on failure. */
KMP_PRIVATE kmp_pattern *kmp_new_plain_pattern(kmp_job *job, kmp_bytes source);

/* Makes a pattern without a plan at once. It borrows the bytes, which are not empty, and it has no
 * references. If a search builds its next array, the caller must free that or hand it on. */
KMP_INLINE kmp_pattern *kmp_set_quick_plain_pattern(kmp_plain_pattern *self, kmp_bytes source) {
  kmp_pattern *pattern = &self->string.pattern;
  *pattern = (kmp_pattern){.kind = KMP_PLAIN_STRING, .longest = source.size, .source = source};
  self->string.matcher = (kmp_matcher){.string = source};
  kmp_set_quick_literal(&self->literal, source);
  self->may_overlap = source.size > 1;
  return pattern;
}

#endif
