/* The rules by which `fuzzy` forgives a word. docs/fuzzy.md states them. */
#ifndef KMP_FUZZY_RULES_H
#define KMP_FUZZY_RULES_H

#include "fuzzy/targets.h"

typedef struct {
  size_t count; /* how many of the text's code points it takes, or 0 if there is no match */
  uint8_t typos, doubt;
  bool is_partial; /* its word goes on */
} kmp_forgiven;

/* Tries a target on the word at which the letters start. A term without signs that the text spells
 * as it was typed is left to the matcher. `typed` is the target's term, folded. */
KMP_PRIVATE kmp_forgiven kmp_forgive(const kmp_target *target, kmp_bytes typed, kmp_letters *text);

#endif
