/* The rules that spare ordinary text by looking at what surrounds a possible match. Each looks only
 * a bounded number of cells or bytes away. */
#ifndef KMP_DISGUISE_CONTEXT_H
#define KMP_DISGUISE_CONTEXT_H

#include "disguise/cell.h"

/* The most cells between two letters of a spread word. */
enum { KMP_MOST_GAP_CELLS = 3 };

/* Whether a match may begin with `first`, which follows `before`. */
KMP_PRIVATE bool kmp_may_begin_disguise(const kmp_cell_reader *reader, const kmp_cell *before,
                                        const kmp_cell *first);

/* Whether an apostrophe inside a word comes before `start`, as in "it's". */
KMP_PRIVATE bool kmp_follows_inner_apostrophe(const kmp_cell_reader *reader, size_t start);

/* Whether a match that ends with `last` ends a word. `after` is the next cell. */
KMP_PRIVATE bool kmp_ends_disguised_word(const kmp_cell_reader *reader, const kmp_cell *last,
                                         const kmp_cell *after);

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

/* Whether the asterisks before `end` close Markdown's emphasis. */
KMP_PRIVATE bool kmp_closes_emphasis(kmp_bytes text, size_t end);

/* Whether a stretch is a number with its unit, as "$5m" and "1st" are. */
KMP_PRIVATE bool kmp_is_quantity(const kmp_cell_reader *reader, size_t start, size_t end);

/* Whether a spread word goes on beyond one of its ends, as "l a s s" does in "c l a s s".
 * `is_spaced` says whether its gaps have white space. */
KMP_PRIVATE bool kmp_spread_goes_on(const kmp_cell_reader *reader, size_t offset, bool is_ahead,
                                    bool is_spaced);

#endif
