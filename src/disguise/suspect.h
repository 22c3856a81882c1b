/* Finds the few places in a text at which a disguise could be, so that the rest need not be walked.
 *
 * A *suspect* is a character that plain prose in English, Russian or Chinese seldom has: a digit,
 * most signs, a letter that stands alone or is repeated oddly, and any letter of another alphabet.
 * Every match that is not spelled exactly holds a suspect or is next to one. */
#ifndef KMP_DISGUISE_SUSPECT_H
#define KMP_DISGUISE_SUSPECT_H

#include "disguise/letter_trie.h"

/* The progress of the search for suspects. */
typedef struct {
  kmp_block block;  /* the suspects that are found and not yet taken */
  size_t tested_to; /* the first offset that is not yet tested */
} kmp_suspects;

/* Takes the next suspect, and returns its offset. That is the size of the text if there is none. */
KMP_PRIVATE size_t kmp_next_suspect(kmp_job *job, const kmp_letter_trie *trie, kmp_bytes text,
                                    kmp_suspects *suspects);

/* The earliest offset from `floor` on at which a match can start if its first suspect is there. */
KMP_PRIVATE size_t kmp_reach_of_suspect(const kmp_letter_trie *trie, kmp_bytes text, size_t floor,
                                        size_t suspect);

#endif
