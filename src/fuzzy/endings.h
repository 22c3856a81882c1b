/* The regular endings of English. Two words are forms of each other if they share a *base*, which
 * is what is left of a word, or put back, once its ending is gone. No dictionary is asked, so a
 * word has several bases, and not all are words: "caching" has "caching", "cach" and "cache". */
#ifndef KMP_FUZZY_ENDINGS_H
#define KMP_FUZZY_ENDINGS_H

#include "base/compiler.h"

enum {
  KMP_SHORTEST_BASE = 3,
  KMP_MOST_BASES = 5,
  KMP_LONGEST_ENDING = 4 /* a doubled consonant and "ing" */
};

/* A base is the first `kept` letters of its word, and then `last`. */
typedef struct {
  uint8_t kept, last;
} kmp_base;

typedef struct {
  size_t count;
  kmp_base each[KMP_MOST_BASES];
} kmp_bases;

/* The word must consist of the letters a to z. */
KMP_PRIVATE kmp_bases kmp_bases_of(kmp_bytes word);

KMP_PRIVATE bool kmp_share_a_base(kmp_bytes a, kmp_bytes b);

#endif
