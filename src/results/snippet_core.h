/* Finds the core of a snippet, which is the matches that it must show. */
#ifndef KMP_RESULTS_SNIPPET_CORE_H
#define KMP_RESULTS_SNIPPET_CORE_H

#include "results/rewrite.h"

/* The core is the first stretch of at most `size` units that has the most distinct keywords, or
 * groups of a query. If none has two, it is the first match. Without a match it is empty. */
KMP_PRIVATE kmp_stretch kmp_find_snippet_core(const kmp_search *search, kmp_folder *folder,
                                              uint32_t size);

#endif
