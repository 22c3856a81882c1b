/* Doubt ranks matches that have as many typos. It is higher the less likely it is that the text's
 * word was meant, and it never decides whether there is a match. */
#ifndef KMP_FUZZY_DOUBT_H
#define KMP_FUZZY_DOUBT_H

#include "fuzzy/targets.h"

enum {
  KMP_DOUBT_OF_ADDED_ENDING = 1, /* the word has all that was typed, as "boxes" has `box` */
  KMP_DOUBT_OF_OTHER_ENDING = 2,
  KMP_DOUBT_OF_SIGNS = 1, /* also of two terms that are joined */
  KMP_DOUBT_OF_WORD_START = 2,
  KMP_MOST_DOUBT = 31
};

/* The doubt of the typos between a part and `count` letters of the text. They must differ by at
 * most KMP_MOST_TYPOS. */
KMP_PRIVATE unsigned kmp_doubt_of_typos(kmp_part part, const kmp_letter *letters, size_t count);

#endif
