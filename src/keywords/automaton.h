/* The Aho-Corasick automaton, which is KMP for a trie of keywords. A state is a prefix of some
 * keyword, and its failure link plays the part of the next array.
 *
 * States are numbered level by level. So a state's children are neighbours, and the shallow states,
 * where a search spends its time, come first. As many of those as fit a memory budget are dense:
 * they have a row with the next state for every byte. The others have only their children and their
 * link. */
#ifndef KMP_KEYWORDS_AUTOMATON_H
#define KMP_KEYWORDS_AUTOMATON_H

#include "keywords/list.h"

typedef struct {
  uint32_t first_child; /* its children end where the next state's begin */
  uint32_t fail;        /* a state, or KMP_FAILS_TO_ROW plus the number of a row */
  uint32_t keyword;     /* the longest keyword that the prefix ends with, or KMP_NO_KEYWORD */
  uint32_t depth;       /* the size of the prefix */
} kmp_state;

#define KMP_FAILS_TO_ROW UINT32_C(0x80000000)

/* What is known when a keyword has been read. */
typedef struct {
  uint32_t size;    /* 0 for a keyword that does not count, being empty or a repeat */
  uint32_t shorter; /* the longest other keyword that this one ends with, or KMP_NO_KEYWORD */
  uint32_t nested;  /* how many keywords it ends with, itself included */
  uint32_t alike;   /* the next keyword that has the same bytes, or KMP_NO_KEYWORD */
} kmp_ending;

/* An automaton that is all zero has not been built. */
typedef struct {
  kmp_state *states;
  uint8_t *labels; /* the byte that leads to each state */
  uint32_t *rows;
  kmp_ending *endings; /* by keyword */
  uint32_t state_count, dense_count, class_count;
  size_t memory;
  /* A byte's column in a row. All the bytes that are in no keyword share one. */
  uint8_t class_of[256];
} kmp_automaton;

/* A backward automaton is one of the reversed keywords, and reads a text from right to left. */
typedef enum { KMP_FORWARD, KMP_BACKWARD } kmp_direction;

/* The automaton must be freed even if this fails. */
KMP_PRIVATE bool kmp_build_automaton(kmp_job *job, kmp_automaton *automaton,
                                     const kmp_strings *keywords, kmp_direction direction);
KMP_PRIVATE void kmp_free_automaton(kmp_automaton *automaton);

/* The first step of kmp_build_automaton. It sets the states and labels, with each state's own
 * keyword and without failure links. Of equal keywords the state has the first, and their endings
 * link them in order. Empty ones do not count. */
KMP_PRIVATE bool kmp_build_trie(kmp_job *job, kmp_automaton *automaton, const kmp_strings *keywords,
                                kmp_direction direction);

KMP_INLINE uint32_t kmp_step_by_row(const kmp_automaton *automaton, uint32_t row, uint8_t byte) {
  return automaton->rows[row * automaton->class_count + automaton->class_of[byte]];
}

KMP_PRIVATE __attribute__((pure)) uint32_t kmp_step_by_links(const kmp_automaton *automaton,
                                                             uint32_t state, uint8_t byte);

KMP_INLINE uint32_t kmp_automaton_step(const kmp_automaton *automaton, uint32_t state,
                                       uint8_t byte) {
  return KMP_LIKELY(state < automaton->dense_count) ? kmp_step_by_row(automaton, state, byte)
                                                    : kmp_step_by_links(automaton, state, byte);
}

/* Whether the state spells a whole keyword, not one that only ends in a keyword. */
KMP_INLINE bool kmp_spells_keyword(const kmp_automaton *automaton, const kmp_state *state) {
  return state->keyword != KMP_NO_KEYWORD &&
         automaton->endings[state->keyword].size == state->depth;
}

#endif
