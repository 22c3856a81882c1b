/* The consumers of the match stream that answer with a number. */
#ifndef KMP_RESULTS_FIND_H
#define KMP_RESULTS_FIND_H

#include "search/stream.h"

/* The position of the nth start from position `start` on, or back from it if that is negative and
 * counts from the end. Positions count units from 1; 0 is none. */
KMP_PRIVATE uint64_t kmp_find_position(const kmp_search *search, int64_t start, uint64_t nth);

KMP_PRIVATE bool kmp_has_match(const kmp_search *search);

KMP_PRIVATE uint64_t kmp_count_matches(const kmp_search *search);

/* Counts a literal no longer than its head, without overlaps, and moves `from` to where the next
 * may start. */
KMP_PRIVATE size_t kmp_count_disjoint(const kmp_kernel *kernel, const kmp_literal *literal,
                                      const uint8_t *text, size_t *from, size_t limit);

/* Whether each keyword of a list occurs in one of the texts, which replace the search's own. */
KMP_PRIVATE bool kmp_has_all(const kmp_search *search, const kmp_text *texts, size_t count);

#endif
