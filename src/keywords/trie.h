/* The trie of a list of keywords, which is the first step in building their automaton. */
#ifndef KMP_KEYWORDS_TRIE_H
#define KMP_KEYWORDS_TRIE_H

#include "keywords/automaton.h"

/* Sets the states and labels, with each state's own keyword and without failure links. Of equal
 * keywords the state has the first, and their endings link them in order. Empty ones do not
 * count. */
KMP_PRIVATE bool kmp_build_trie(kmp_job *job, kmp_automaton *automaton, const kmp_strings *keywords,
                                kmp_direction direction);

#endif
