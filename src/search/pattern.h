/* What is searched for: one string, as it is or folded, or a keyword list.
 *
 * The next array and the filter for a folded string are built when a search first needs them, and
 * kept. So a pattern belongs to one thread at a time. */
#ifndef KMP_SEARCH_PATTERN_H
#define KMP_SEARCH_PATTERN_H

#include "base/options.h"
#include "keywords/dictionary.h"
#include "string/anchor.h"
#include "string/borders.h"
#include "string/literal.h"

/* With the fold, these say what the same bytes are compiled as: their variant. */
enum {
  KMP_AS_LIST = 1 << KMP_OPTION_COUNT,
  KMP_FOR_CENSOR = KMP_AS_LIST << 1,
  KMP_FROM_BLOB = KMP_AS_LIST << 2 /* JSON in a BLOB is held to more than the same bytes as TEXT */
};

typedef struct kmp_pattern {
  kmp_literal literal; /* the string, folded; unused for a list */
  const kmp_kernel *kernel;
  unsigned variant, fold;
  bool is_caseless; /* nocase has left the fold, for all it could do is keep characters whole */
  size_t longest;   /* folded size of the longest match; 0 if nothing can match */
  kmp_dictionary *dictionary; /* NULL unless it is a list */
  kmp_array borders;
  struct kmp_folding *folding; /* NULL without a fold */
  /* For a list with exceptions. All that is above then belongs to `base`, which may have more. */
  struct kmp_pattern *base, *allowed;
  size_t references;
  kmp_bytes source; /* the string or the JSON, as given */
} kmp_pattern;

typedef struct kmp_folding {
  kmp_folder folder;
  /* The rest is for a string. */
  kmp_buffer bytes;
  kmp_literal head; /* what is looked for in a folded window */
  size_t searched;  /* bytes of text, until that has repaid better filters */
  kmp_sieve sieve;  /* there is none while its span is 0 */
  /* With the sieve, for a string no longer than its head: the string, its ASCII letters' case bits
   * under nocase, and its extent, as words. */
  uint64_t words[2], case_bits[2], extent[2];
  kmp_anchor anchor; /* in the place of a sieve */
} kmp_folding;

/* A string as it is, ready at once. It borrows the bytes. */
KMP_INLINE void kmp_set_quick_pattern(kmp_pattern *pattern, kmp_bytes string) {
  *pattern = (kmp_pattern){.longest = string.size};
  kmp_set_quick_literal(&pattern->literal, string);
}

/* Compiles `list` if there is one, and otherwise `source`. Returns one reference, or NULL. */
KMP_PRIVATE kmp_pattern *kmp_compile(kmp_job *job, kmp_bytes source, unsigned variant,
                                     kmp_list *list);
/* The list `base` without its matches inside those of `allowed`. Returns one reference, or NULL. */
KMP_PRIVATE kmp_pattern *kmp_add_exceptions(kmp_job *job, kmp_pattern *base, kmp_pattern *allowed);
/* The most that the pattern will hold. */
KMP_PRIVATE uint64_t kmp_pattern_memory(const kmp_pattern *pattern);
/* Takes a compiled kmp_pattern, or NULL. */
KMP_PRIVATE void kmp_release_pattern(void *pattern);

KMP_INLINE kmp_pattern *kmp_share(kmp_pattern *pattern) {
  pattern->references++;
  return pattern;
}

KMP_INLINE bool kmp_need_borders(kmp_job *job, kmp_pattern *pattern) {
  kmp_bytes string = {pattern->literal.bytes, pattern->literal.size};
  return pattern->borders.first || kmp_build_borders(job, &pattern->borders, string);
}

/* One step of the matcher for a string. Unlike kmp_extend, it can go on from a whole match. */
KMP_INLINE size_t kmp_string_step(const kmp_pattern *pattern, size_t matched, uint8_t byte) {
  if (matched == pattern->literal.size)
    matched = *kmp_array_at(&pattern->borders, matched);
  return kmp_extend(&pattern->borders, pattern->literal.bytes, 1, matched, byte);
}

#endif
