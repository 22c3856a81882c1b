/* The oracle for what `smart` and `question` add to `fuzzy` outside an index: the words of a
 * question, and the other spellings by which a word is found. */
#include "query.h"

#include <ctype.h>

static bool is_of_category(const string *text, size_t at, const char *initials) {
  char initial = characters[code_at(text, at)].category[0];
  return initial && strchr(initials, initial);
}

static bool is_spaced(const string *text, size_t at, const char *initials) {
  return is_of_category(text, at, initials) && !characters[code_at(text, at)].is_unspaced;
}

/* ---- Stems and articles ---- */

static size_t count_characters(const string *word) {
  size_t count = 0;
  for (size_t at = 0; at < word->size; at = character_end(word, at))
    count++;
  return count;
}

static bool has_variants(const string *folded) {
  return folded->size > 0 && folded->size <= LONGEST_WITH_VARIANTS &&
         (is_spaced(folded, 0, "LMN") || folded->bytes[0] == '_');
}

static bool has_digit(const string *folded) {
  for (size_t at = 0; at < folded->size; at++) {
    if (isdigit(folded->bytes[at]))
      return true;
  }
  return false;
}

static bool needs_whole_word(const string *folded) {
  return has_variants(folded) &&
         (has_digit(folded) || (count_characters(folded) < 4 &&
                                strcmp(characters[code_at(folded, 0)].grapheme_break, "L") != 0));
}

/* Keeps 65% of the letters, rounded up, and at least four. */
static void cut_to_stem(string *word) {
  for (size_t whole = count_characters(word), left = whole;
       left > 4 && 100 * (left - 1) >= 65 * whole; left--)
    word->size = character_start(word, word->size);
}

typedef struct {
  uint32_t first_letter, last_letter;
  const char *articles[7], *small_words[6]; /* each list ends with NULL */
} prefixing_script;

static const prefixing_script *script_of(const string *word) {
  static const prefixing_script scripts[] = {
      {U'ء', U'ي', {"وال", "بال", "فال", "كال", "ال", "لل"}, {"و", "ب", "ل"}},
      {U'א', U'ת', {"וה", "שה", "מה", "ה"}, {"ו", "ב", "ל", "מ", "ש"}},
      {0, INVALID, {NULL}, {NULL}}};
  const prefixing_script *script = scripts;
  while (code_at(word, 0) < script->first_letter || code_at(word, 0) > script->last_letter)
    script++;
  return script;
}

static void drop_article(const prefixing_script *script, string *word) {
  for (const char *const *article = script->articles; *article; article++) {
    size_t size = strlen(*article);
    if (size < word->size && memcmp(word->bytes, *article, size) == 0 &&
        count_characters(part_of(word, size, word->size)) >= 3) {
      *word = *part_of(word, size, word->size);
      return;
    }
  }
}

static void spell_variant(const char *prefix, const string *base, string *variant) {
  variant->size = strlen(prefix) + base->size;
  memcpy(variant->bytes, prefix, strlen(prefix));
  memcpy(variant->bytes + strlen(prefix), base->bytes, base->size);
}

size_t list_variants(const trial *input, const token *read, string variants[MOST_VARIANTS]) {
  static string base;
  base = *fold_term(input->keywords, read->start, read->end);
  if (!(input->smart || input->question) || read->is_phrase || read->is_excluded ||
      !has_variants(&base))
    return 0;
  const prefixing_script *script = script_of(&base);
  drop_article(script, &base);
  if (input->question && !has_digit(&base))
    cut_to_stem(&base);
  size_t count = 0;
  spell_variant("", &base, &variants[count++]);
  if (count_characters(&base) < 2)
    return count;
  for (const char *const *prefix = script->articles; *prefix; prefix++)
    spell_variant(*prefix, &base, &variants[count++]);
  for (const char *const *prefix = script->small_words; input->question && *prefix; prefix++)
    spell_variant(*prefix, &base, &variants[count++]);
  return count;
}

/* ---- The words of a question ---- */

static const char *const common_words[] = {
    "a",     "about", "all",   "also",  "am",   "an",    "and",   "any",   "are",    "as",
    "at",    "be",    "been",  "being", "but",  "by",    "can",   "could", "d",      "did",
    "do",    "does",  "don",   "for",   "from", "had",   "has",   "have",  "he",     "her",
    "here",  "him",   "his",   "how",   "i",    "if",    "in",    "into",  "is",     "it",
    "its",   "ll",    "m",     "many",  "me",   "much",  "my",    "no",    "not",    "of",
    "on",    "or",    "our",   "re",    "s",    "shall", "she",   "so",    "should", "some",
    "such",  "t",     "than",  "that",  "the",  "their", "them",  "then",  "there",  "these",
    "they",  "this",  "those", "to",    "us",   "ve",    "was",   "we",    "were",   "what",
    "when",  "where", "which", "while", "who",  "whom",  "whose", "why",   "will",   "with",
    "would", "you",   "your"};

/* Only its first letter may be a capital, unless it is OR or AND or the question is all in
 * capitals. */
static bool is_common(const string *typed, size_t start, size_t end) {
  bool has_small = false;
  for (size_t at = 0; at < typed->size; at++)
    has_small |= typed->bytes[at] >= 0x80 || islower(typed->bytes[at]);
  for (size_t i = 0; i < COUNT_OF(common_words); i++) {
    const char *word = common_words[i];
    bool is_operator = !strcmp(word, "or") || !strcmp(word, "and");
    bool is_small = end - start == strlen(word);
    bool is_capital = is_small;
    for (size_t at = 0; at < end - start && (is_small || is_capital); at++) {
      int byte = typed->bytes[start + at];
      is_small &= byte == word[at] || (at == 0 && byte == toupper(word[at]));
      is_capital &= byte == toupper(word[at]) || (at == 0 && byte == word[at]);
    }
    if (is_small || (is_capital && (is_operator || !has_small)))
      return true;
  }
  return false;
}

static bool clings(const string *text, size_t at) {
  return is_of_category(text, at, "M") ||
         (!is_among(text, at, "\u200B") && !strcmp(characters[code_at(text, at)].category, "Cf"));
}

/* The end of the word at `start`, or else of the one character there and what clings to it. */
static size_t end_of_unit(const string *typed, size_t start) {
  size_t end = character_end(typed, start);
  while (end < typed->size &&
         (clings(typed, end) || (is_spaced(typed, start, "LN") && is_spaced(typed, end, "LN"))))
    end = character_end(typed, end);
  return end;
}

static token question_word(const string *typed, size_t start, size_t end) {
  return (token){start, end, start, end,
                 .is_closed = needs_whole_word(fold_term(typed, start, end))};
}

size_t read_question(const string *typed, bool takes_common_words, token *tokens) {
  static size_t run[MAX_STRING]; /* the starts of the letters so far of a script without spaces */
  size_t run_length = 0;
  size_t count = 0;
  for (size_t at = 0; at < typed->size; at = end_of_unit(typed, at)) {
    size_t end = end_of_unit(typed, at);
    if (is_spaced(typed, at, "LN") && (takes_common_words || !is_common(typed, at, end)))
      tokens[count++] = question_word(typed, at, end);
    run[run_length] = at;
    run_length = is_of_category(typed, at, "L") && !is_spaced(typed, at, "L") ? run_length + 1 : 0;
    size_t longest = code_at(typed, at) < 0x3000 ? 3 : 2;
    for (size_t length = 1; length <= longest && length <= run_length; length++)
      tokens[count++] = question_word(typed, run[run_length - length], end);
  }
  return count;
}
