/* A folded string: one that is compared with the text under a fold, such as nocase or loose.
 *
 * Its plans differ in two ways. Candidates come either from folding the text in windows
 * (folded_windows.c), or from a sieve, which reads the text as it is (folded_sieve.c). And a short
 * string is simply compared at each candidate, while a long one needs KMP (folded_kmp.c).
 *
 * Only the planner and the files named folded* include this one. */
#ifndef KMP_SEARCH_FOLDED_H
#define KMP_SEARCH_FOLDED_H

#include "search/stream.h"
#include "string/anchor.h"

/* A string of up to this many folded bytes is short. Comparing it takes constant time. */
enum { KMP_SHORT_IN_WINDOWS = 64, KMP_SHORT_FOR_SIEVE = 32 };

/* A string of at most KMP_HEAD bytes as two words, to compare with text that is not folded. */
typedef struct {
  uint64_t bytes[2];
  uint64_t case_bits[2]; /* under nocase, the bit in which each ASCII letter's capital differs */
  uint64_t mask[2];      /* the bytes that the string fills; all zero for a longer string */
} kmp_usual_spelling;

typedef struct kmp_folded_pattern {
  kmp_string_pattern string;
  kmp_buffer folded;   /* owns the bytes of the folded string */
  kmp_literal literal; /* the filter for it in a folded window */
  /* Each of these is built only for the plans that use it. */
  kmp_anchor anchor;
  kmp_sieve sieve;
  kmp_usual_spelling usual;
} kmp_folded_pattern;

KMP_EXTERN const kmp_plan kmp_short_window_plan, kmp_long_window_plan;
KMP_EXTERN const kmp_plan kmp_short_anchor_plan, kmp_long_anchor_plan;
KMP_EXTERN const kmp_plan kmp_short_sieve_plan, kmp_long_sieve_plan;

/* Returns a pattern without a plan, or NULL on failure. */
KMP_PRIVATE kmp_pattern *kmp_new_folded_pattern(kmp_job *job, kmp_bytes source, kmp_fold fold);

/* Prepares the pattern for the anchor plans. It is false if the string has no anchor. */
KMP_PRIVATE bool kmp_add_anchor(kmp_pattern *pattern);
/* Prepares the pattern, whose fold has only KMP_LETTER_FOLDS, for the sieve plans. */
KMP_PRIVATE void kmp_add_sieve(kmp_pattern *pattern);

KMP_INLINE const kmp_folded_pattern *kmp_as_folded(const kmp_pattern *pattern) {
  KMP_ASSERT(pattern->kind == KMP_FOLDED_STRING && pattern->longest > 0);
  return (const kmp_folded_pattern *)pattern;
}

/* The part of `open` that all these plans share. */
KMP_INLINE void kmp_start_folded_scan(kmp_stream *stream, kmp_pattern *pattern) {
  KMP_ASSERT(pattern->kind == KMP_FOLDED_STRING);
  kmp_folded_scan *scan = &stream->scan.folded;
  scan->pattern = (kmp_folded_pattern *)pattern;
  scan->filter = (kmp_filter_scan){{0, 0}, 0};
  scan->position = scan->matched = 0;
  kmp_buffer_start(&scan->cluster, scan->cluster_room, sizeof scan->cluster_room);
}

/* Finds the first cluster from `from` on at which a match could start. */
typedef bool kmp_start_finder(kmp_stream *stream, size_t from, size_t *start);

/* The `next` of the plans for a long string. */
KMP_PRIVATE bool kmp_next_by_folded_kmp(kmp_stream *stream, kmp_start_finder *find_start,
                                        kmp_match *match);

#endif
