/* Chooses the stretch of a text that a snippet shows. */
#ifndef KMP_RESULTS_SNIPPET_H
#define KMP_RESULTS_SNIPPET_H

#include "results/rewrite.h"

/* At most `size` units, unless one match needs more. `folder` is one for normalize. */
KMP_PRIVATE kmp_stretch kmp_choose_snippet(const kmp_search *search, kmp_folder *folder,
                                           uint64_t size);

#endif
