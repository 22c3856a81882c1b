/* The rules that spare ordinary text by looking at what surrounds a possible match. Each looks only
 * a bounded number of cells or bytes away. */
#ifndef KMP_DISGUISE_CONTEXT_H
#define KMP_DISGUISE_CONTEXT_H

#include "disguise/cell.h"

/* The most cells between two letters of a spread word. */
enum { KMP_MOST_GAP_CELLS = 3 };

/* Where an end of a match lies. Only the option `names` knows the second. */
typedef enum { KMP_INSIDE_WORD, KMP_NAME_EDGE, KMP_WORD_EDGE } kmp_edge_kind;

/* The kind of a match's start or end, which lies between these two cells. */
KMP_PRIVATE kmp_edge_kind kmp_edge_between(const kmp_cell_reader *reader, const kmp_cell *left,
                                           const kmp_cell *right, bool is_end, unsigned options);

/* Whether a word inside a name may start or end at `offset`, as "Scam" does in "BigScam42". */
KMP_PRIVATE bool kmp_is_name_edge(kmp_bytes text, size_t offset, bool is_end);

/* The letter that the byte stands for because of what it follows, or 0. "I" is l after a small
 * letter, and "(" is c after any English letter. Either may be doubled, as in "kiII". */
KMP_INLINE uint8_t kmp_inner_lookalike(kmp_bytes text, size_t at) {
  uint8_t byte = text.bytes[at];
  if (KMP_LIKELY(byte != 'I' && byte != '(') || at == 0)
    return 0;
  uint8_t before = text.bytes[at - (at > 1 && text.bytes[at - 1] == byte ? 2 : 1)];
  if (!kmp_is_english_letter(before))
    return 0;
  return byte == '(' ? 'c' : before >= 'a' ? 'l' : 0;
}

/* Whether an apostrophe inside a word comes before `start`, as in "it's". */
KMP_PRIVATE bool kmp_follows_inner_apostrophe(const kmp_cell_reader *reader, size_t start);

/* Whether ordinary words double this letter between these neighbours, as "good" and "rapper" do.
 * All three are without case and accents. */
KMP_INLINE bool kmp_is_usual_double(uint32_t before, uint32_t letter, uint32_t after) {
  enum { VOWEL = 1, LIQUID = 2, ANYWHERE = 4, AFTER_VOWEL = 8, BETWEEN = 16 };
  static const uint8_t kinds[0x81] = {['a'] = VOWEL,
                                      ['e'] = VOWEL | ANYWHERE,
                                      ['i'] = VOWEL,
                                      ['o'] = VOWEL | ANYWHERE,
                                      ['u'] = VOWEL,
                                      ['y'] = VOWEL,
                                      ['f'] = AFTER_VOWEL,
                                      ['l'] = AFTER_VOWEL | LIQUID,
                                      ['s'] = AFTER_VOWEL,
                                      ['z'] = AFTER_VOWEL,
                                      ['b'] = BETWEEN,
                                      ['c'] = BETWEEN,
                                      ['d'] = BETWEEN,
                                      ['g'] = BETWEEN,
                                      ['k'] = BETWEEN,
                                      ['m'] = BETWEEN,
                                      ['n'] = BETWEEN,
                                      ['p'] = BETWEEN,
                                      ['r'] = BETWEEN | LIQUID,
                                      ['t'] = BETWEEN,
                                      [0x80] = ANYWHERE /* beyond ASCII */};
  unsigned places = AFTER_VOWEL | (kinds[kmp_min(after, 0x80)] & (VOWEL | LIQUID) ? BETWEEN : 0);
  return kinds[kmp_min(letter, 0x80)] &
         (ANYWHERE | (kinds[kmp_min(before, 0x80)] & VOWEL ? places : 0));
}

/* Whether the asterisks or underscores from `offset` on open Markdown's emphasis, or without
 * `is_ahead` those up to and including `offset` close it. */
KMP_PRIVATE bool kmp_is_emphasis(kmp_bytes text, size_t offset, bool is_ahead);

/* Whether a stretch is a number with its unit, as "$5m" and "1st" are, or a code that a number
 * follows, as in "A5S 0D6". */
KMP_PRIVATE bool kmp_is_quantity(const kmp_cell_reader *reader, size_t start, size_t end);

/* Whether a spread word goes on beyond one of its ends, as "l a s s" does in "c l a s s".
 * `is_spaced` says whether its gaps have white space. */
KMP_PRIVATE bool kmp_spread_goes_on(const kmp_cell_reader *reader, size_t offset, bool is_ahead,
                                    bool is_spaced);

#endif
