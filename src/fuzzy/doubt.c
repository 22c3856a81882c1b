/* Weighs typos by how often people make them, as an edit distance in which each kind has its cost.
 */
#include "fuzzy/rules.h"

enum {
  SWAPPED = 0,
  DOUBLED = 0, /* a letter is typed twice, or a double letter once */
  LEFT_OUT = 1,
  WRONG_VOWEL = 1,
  EXTRA = 2,
  WRONG = 4,
  AT_FIRST_LETTER = 3, /* added to any but a swap */
  EACH_TYPO = 64       /* added too, so that fewer typos always cost less */
};

/* The vowels of the Latin, Cyrillic and Greek alphabets, once folded. */
static bool is_vowel(uint32_t code) {
  return kmp_is_one_of(code, U"aeiouyаеиоуыэюяієαεηιουω");
}

static unsigned cost_of(unsigned doubt, bool is_first) {
  return EACH_TYPO + doubt + (is_first ? AT_FIRST_LETTER : 0);
}

/* costs[i + 1][j - i + BAND] is the least cost of turning the part's first i code points into the
 * text's first j. Only those near the diagonal can matter, and a border keeps the others out. */
enum { BAND = KMP_MOST_TYPOS + 1, UNREACHED = 10 * EACH_TYPO };
typedef uint16_t typo_costs[KMP_LONGEST_WITH_TYPOS + 2][2 * BAND + 1];

static size_t least_cost(typo_costs costs, const uint32_t *typed, size_t i,
                         const kmp_letter *letters, size_t j) {
  size_t diagonal = j + BAND - i;
  size_t least = i == 0 && j == 0 ? 0 : UNREACHED;
  if (i > 0) {
    bool is_doubled = i > 1 && typed[i - 2] == typed[i - 1];
    least = kmp_min(least, costs[i][diagonal + 1] + cost_of(is_doubled ? DOUBLED : EXTRA, i == 1));
  }
  if (j > 0) {
    bool is_doubled = j > 1 && letters[j - 2].code == letters[j - 1].code;
    least = kmp_min(least,
                    costs[i + 1][diagonal - 1] + cost_of(is_doubled ? DOUBLED : LEFT_OUT, j == 1));
  }
  if (i == 0 || j == 0)
    return least;
  uint32_t a = typed[i - 1];
  uint32_t b = letters[j - 1].code;
  if (a == b)
    return kmp_min(least, costs[i][diagonal]);
  if (i > 1 && j > 1 && a == letters[j - 2].code && b == typed[i - 2])
    least = kmp_min(least, costs[i - 1][diagonal] + cost_of(SWAPPED, false));
  if (costs[i][diagonal] >= KMP_MOST_TYPOS * EACH_TYPO)
    return least;
  return kmp_min(least, costs[i][diagonal] +
                            cost_of(is_vowel(a) && is_vowel(b) ? WRONG_VOWEL : WRONG, i == 1));
}

unsigned kmp_doubt_of_typos(kmp_part part, const kmp_letter *letters, size_t count) {
  typo_costs costs;
  for (size_t i = 0; i <= part.length; i++) {
    for (size_t diagonal = 0; diagonal <= 2 * BAND; diagonal++) {
      bool is_inside = diagonal > 0 && diagonal < 2 * BAND && i + diagonal >= BAND &&
                       i + diagonal <= count + BAND;
      costs[i + 1][diagonal] =
          (uint16_t)(is_inside ? least_cost(costs, part.codes, i, letters, i + diagonal - BAND)
                               : UNREACHED);
    }
  }
  unsigned cost = costs[part.length + 1][count + BAND - part.length];
  KMP_ASSERT(cost / EACH_TYPO <= KMP_MOST_TYPOS);
  return cost % EACH_TYPO;
}
