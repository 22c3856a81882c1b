/* What is searched for: one string, as it is or folded, or a keyword list.
 *
 * The next array and the filter for a folded string are built when a search first needs them, and
 * kept. So a pattern belongs to one thread at a time. */
#ifndef KMP_SEARCH_PATTERN_H
#define KMP_SEARCH_PATTERN_H

#include "keywords/dictionary.h"
#include "string/borders.h"
#include "string/literal.h"

typedef struct {
  kmp_needle needle; /* the string, folded; unused for a list */
  size_t longest;    /* folded size of the longest match; 0 if nothing can match */
  unsigned fold;
  kmp_dictionary *dictionary; /* NULL unless it is a list */
  kmp_table borders;
  struct kmp_folded_string *folded; /* NULL unless it is a folded string */
} kmp_pattern;

typedef struct kmp_folded_string {
  kmp_buffer bytes;
  kmp_sieve sieve;
  size_t sieve_span; /* 0 until the sieve is built */
  size_t unfiltered; /* bytes searched without it */
} kmp_folded_string;

/* A string as it is, ready at once. It borrows the bytes. */
KMP_INLINE void kmp_set_quick_pattern(kmp_pattern *pattern, kmp_bytes string) {
  *pattern = (kmp_pattern){.longest = string.size};
  kmp_set_quick_needle(&pattern->needle, string);
}

/* These borrow the string or the list. The pattern must be freed even if they fail. */
KMP_PRIVATE bool kmp_compile_string(kmp_job *job, kmp_pattern *pattern, kmp_bytes string,
                                    unsigned fold);
KMP_PRIVATE bool kmp_compile_list(kmp_job *job, kmp_pattern *pattern, const kmp_list *list,
                                  unsigned fold, bool for_censor);

/* The most that the pattern will hold, apart from what it borrows. */
KMP_PRIVATE uint64_t kmp_pattern_memory(const kmp_pattern *pattern);
KMP_PRIVATE void kmp_free_pattern(kmp_pattern *pattern);

KMP_INLINE bool kmp_need_borders(kmp_job *job, kmp_pattern *pattern) {
  kmp_bytes string = {pattern->needle.bytes, pattern->needle.size};
  return pattern->borders.first || kmp_build_borders(job, &pattern->borders, string);
}

/* One step of the matcher for a string. Unlike kmp_extend, it can go on from a whole match. */
KMP_INLINE size_t kmp_string_step(const kmp_pattern *pattern, size_t matched, uint8_t byte) {
  if (matched == pattern->needle.size)
    matched = *kmp_table_at(&pattern->borders, matched);
  return kmp_extend(&pattern->borders, pattern->needle.bytes, 1, matched, byte);
}

#endif
