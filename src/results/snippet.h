/* Chooses the stretch of a text that a snippet shows. */
#ifndef KMP_RESULTS_SNIPPET_H
#define KMP_RESULTS_SNIPPET_H

#include "results/rewrite.h"

/* The stretch has at most `size` units, unless one match needs more. `folder` is one for normalize,
 * whatever the search's fold, and serves to find the places between glyphs. */
KMP_PRIVATE kmp_stretch kmp_choose_snippet(const kmp_search *search, kmp_folder *folder,
                                           uint64_t size);

#endif
