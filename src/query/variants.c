/* Adds the variants of a word under `smart` and `question`. They are ordinary terms of the word's
 * group, so the matcher and the index need no rule for them.
 *
 * In a question, a word's *stem* is its first letters, which its other forms mostly begin with too.
 * That needs no stemmer, and serves every language that puts endings on its words. */
#include "query/terms.h"

enum { SHORTEST_STEM = 4, STEM_PERCENT = 65, LONGEST_WITH_VARIANTS = 128 /* bytes */ };

/* Arabic and Hebrew write their article, and a small word before it, as part of the next word. */
static const char *const arabic_articles[] = {"وال", "بال", "فال", "كال", "ال", "لل", NULL};
static const char *const hebrew_articles[] = {"וה", "שה", "מה", "ה", NULL};
/* These small words are written in the same way without an article. */
static const char *const arabic_prefixes[] = {"و", "ب", "ل", NULL};
static const char *const hebrew_prefixes[] = {"ו", "ב", "ל", "מ", "ש", NULL};

static size_t count_codes(kmp_bytes word) {
  size_t count = 0;
  for (size_t at = 0; at < word.size; at = kmp_character_end(word, at))
    count++;
  return count;
}

static kmp_bytes stem_of(kmp_bytes word) {
  size_t length = kmp_max(SHORTEST_STEM, (count_codes(word) * STEM_PERCENT + 99) / 100);
  size_t end = 0;
  for (; length > 0 && end < word.size; length--)
    end = kmp_character_end(word, end);
  return kmp_slice(word, 0, end);
}

/* The word without its article, if at least three letters are left. */
static kmp_bytes without_article(kmp_bytes word, const char *const *articles) {
  for (; *articles; articles++) {
    if (kmp_has_prefix(word, *articles) && count_codes(word) >= strlen(*articles) / 2 + 3)
      return kmp_slice(word, strlen(*articles), word.size);
  }
  return word;
}

/* Adds the base after each prefix, unless that spells the typed word. */
static void add_prefixed(kmp_query_builder *builder, kmp_query_term variant, kmp_bytes typed,
                         kmp_bytes base, const char *const *prefixes) {
  for (; *prefixes; prefixes++) {
    uint8_t room[8 + LONGEST_WITH_VARIANTS];
    size_t size = strlen(*prefixes);
    memcpy(room, *prefixes, size);
    memcpy(room + size, base.bytes, base.size);
    kmp_bytes spelling = {room, size + base.size};
    if (!kmp_are_equal(spelling, typed))
      kmp_add_term(builder, spelling, variant, true);
  }
}

void kmp_add_variants(kmp_query_builder *builder) {
  kmp_query *query = builder->query;
  kmp_query_term *term = &query->terms[query->term_count - 1];
  kmp_bytes word = kmp_string_at(&query->folded, query->term_count - 1);
  uint8_t copy[LONGEST_WITH_VARIANTS]; /* for adding a term moves the others */
  if (word.size > sizeof copy || !(kmp_traits_at(word, 0).flags & KMP_IS_WORD))
    return;
  word.bytes = memcpy(copy, word.bytes, word.size);
  uint32_t first = 0;
  kmp_code_after(word, 0, &first);
  bool is_arabic = first >= U'ء' && first <= U'ي';
  bool is_hebrew = first >= U'א' && first <= U'ת';
  bool is_question = builder->options & KMP_QUESTION;
  const char *const *articles = is_arabic ? arabic_articles : hebrew_articles;
  kmp_bytes base = without_article(word, articles);
  if (is_question) {
    /* A short word or a number is the start of too many others, but Korean puts endings on even the
     * shortest. */
    bool has_digit = false;
    for (size_t i = 0; i < word.size; i++)
      has_digit |= word.bytes[i] - (unsigned)'0' < 10;
    bool is_short = count_codes(word) < SHORTEST_STEM && kmp_traits_of(first).role != KMP_HANGUL_L;
    term->is_closed = has_digit || is_short;
    base = has_digit ? base : stem_of(base);
  }
  kmp_query_term variant = {
      .column = term->column, .is_closed = term->is_closed, .is_added = true, .is_variant = true};
  add_prefixed(builder, variant, word, base, (const char *const[]){"", NULL});
  if ((!is_arabic && !is_hebrew) || count_codes(base) < 2)
    return;
  add_prefixed(builder, variant, word, base, articles);
  if (is_question)
    add_prefixed(builder, variant, word, base, is_arabic ? arabic_prefixes : hebrew_prefixes);
}
