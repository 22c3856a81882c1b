/* The rules by which `fuzzy` forgives a word. docs/fuzzy.md states them. */
#ifndef KMP_FUZZY_RULES_H
#define KMP_FUZZY_RULES_H

#include "fuzzy/targets.h"

typedef struct {
  size_t count; /* how many of the text's code points it takes, or 0 if there is no match */
  uint8_t typos, doubt;
  bool is_partial; /* its word goes on */
  bool is_spread;  /* it has other signs than were typed */
} kmp_forgiven;

/* Tries a target on the word at which the letters start. A term without signs that the text spells
 * as it was typed is left to the matcher. */
KMP_PRIVATE kmp_forgiven kmp_forgive(const kmp_target *target, kmp_letters *text);

/* Doubt ranks matches that have as many typos, or other signs. It is higher the less likely it is
 * that the text's word was meant, and it never decides whether there is a match. */
enum { KMP_DOUBT_OF_WORD_START = 2, KMP_MOST_DOUBT = 31 };

/* The doubt of the typos between a part and `count` letters of the text. They must differ by at
 * most KMP_MOST_TYPOS. */
KMP_PRIVATE unsigned kmp_doubt_of_typos(kmp_part part, const kmp_letter *letters, size_t count);

#endif
