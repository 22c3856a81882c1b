/* Rules out, more quickly than a walk could, the offsets at which no match starts. */
#ifndef KMP_DISGUISE_STARTS_H
#define KMP_DISGUISE_STARTS_H

#include "disguise/letter_trie.h"

/* The first offset from `from` on that is worth a walk, or else `limit`. A cell begins there. */
KMP_PRIVATE size_t kmp_next_walk_start(const kmp_cell_reader *reader, const kmp_letter_trie *trie,
                                       size_t from, size_t limit);

#endif
