/* Finds the bases of an English word. docs/fuzzy.md has these rules as a table. */
#include "fuzzy/endings.h"

static bool ends_with(kmp_bytes word, const char *ending) {
  size_t size = strlen(ending);
  return word.size >= size && memcmp(word.bytes + word.size - size, ending, size) == 0;
}

static bool is_english_vowel(uint8_t letter) {
  return strchr("aeiouy", letter) != NULL;
}

/* Adds the first `size` letters of the word as a base, followed by `added` unless that is 0. */
static void add_base(kmp_bases *bases, kmp_bytes word, size_t size, uint8_t added) {
  if (size + (added != 0) < KMP_SHORTEST_BASE)
    return;
  KMP_ASSERT(bases->count < KMP_MOST_BASES && size <= UINT8_MAX);
  bases->each[bases->count++] = added ? (kmp_base){(uint8_t)size, added}
                                      : (kmp_base){(uint8_t)(size - 1), word.bytes[size - 1]};
}

/* Adds the bases of a word that has "ed" or "ing" after its first `size` letters. */
static void add_verb_bases(kmp_bases *bases, kmp_bytes word, size_t size) {
  size_t first_vowel = 0;
  while (first_vowel < size && !is_english_vowel(word.bytes[first_vowel]))
    first_vowel++;
  if (first_vowel == size) /* "string" is no form of "str". */
    return;
  uint8_t last = word.bytes[size - 1];
  add_base(bases, word, size, 'e');
  /* A verb such as "hop" would have doubled its consonant, so "hoping" is no form of it. */
  if (first_vowel + 2 != size || is_english_vowel(last) || last == 'w' || last == 'x')
    add_base(bases, word, size, 0);
  if (!is_english_vowel(last) && word.bytes[size - 2] == last)
    add_base(bases, word, size - 1, 0);
}

kmp_bases kmp_bases_of(kmp_bytes word) {
  kmp_bases bases = {0};
  add_base(&bases, word, word.size, 0);
  if (ends_with(word, "ies") || ends_with(word, "ied"))
    add_base(&bases, word, word.size - 3, 'y');
  if (ends_with(word, "s") && !ends_with(word, "ss"))
    add_base(&bases, word, word.size - 1, 0);
  if (ends_with(word, "ses") || ends_with(word, "xes") || ends_with(word, "zes") ||
      ends_with(word, "ches") || ends_with(word, "shes") || ends_with(word, "oes"))
    add_base(&bases, word, word.size - 2, 0);
  if (ends_with(word, "ed"))
    add_verb_bases(&bases, word, word.size - 2);
  if (ends_with(word, "ing"))
    add_verb_bases(&bases, word, word.size - 3);
  return bases;
}

bool kmp_share_a_base(kmp_bytes a, kmp_bytes b) {
  kmp_bases of_a = kmp_bases_of(a);
  kmp_bases of_b = kmp_bases_of(b);
  for (const kmp_base *x = of_a.each; x < of_a.each + of_a.count; x++) {
    for (const kmp_base *y = of_b.each; y < of_b.each + of_b.count; y++) {
      if (x->kept == y->kept && x->last == y->last && memcmp(a.bytes, b.bytes, x->kept) == 0)
        return true;
    }
  }
  return false;
}
