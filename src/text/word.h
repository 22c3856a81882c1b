/* The test behind the option `word`. */
#ifndef KMP_TEXT_WORD_H
#define KMP_TEXT_WORD_H

#include "base/compiler.h"

/* Whether `offset` lies between characters, and not between two word characters. */
KMP_PRIVATE bool kmp_is_word_edge(kmp_bytes text, size_t offset);

#endif
