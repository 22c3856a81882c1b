/* The oracle for the option `fuzzy`: the rules of docs/fuzzy.md, tried one by one at one place.
 * It spells out the term and the text from that place as folded code points, and compares those. */
#include "query.h"

enum {
  LONGEST_TERM = 63,
  MOST_SIGNS = 3,                                  /* between two letters */
  MOST_CODES = (MOST_SIGNS + 1) * LONGEST_TERM + 2 /* more than any rule reads */
};

typedef struct {
  uint32_t codes[MOST_CODES];
  size_t ends[MOST_CODES]; /* of the character that each comes from */
  size_t count;
  size_t end_signs; /* of a term: these follow its `count` code points */
  const string *source;
} spelling;

static const trial as_fuzzy = {.nocase = true,
                               .noaccent = true,
                               .normalize = true,
                               .loose = true,
                               .wordstart = true,
                               .query = true,
                               .fuzzy = true};

const string *fold_term(const string *typed, size_t start, size_t end) {
  static uint8_t whole[MAX_FOLDED];
  static string folded;
  size_t size = fold_stretch(&as_fuzzy, typed, start, end, whole);
  folded.size = size < MAX_STRING ? size : MAX_STRING;
  memcpy(folded.bytes, whole, folded.size);
  return &folded;
}

static bool is_letter_code(uint32_t code) {
  const character *about = &characters[code];
  return about->category[0] && strchr("LMN", about->category[0]) && !about->is_unspaced;
}

static bool is_digit_code(uint32_t code) {
  return characters[code].category[0] == 'N';
}

static bool is_sign_code(uint32_t code) {
  return characters[code].category[0] == 'P' || characters[code].is_space;
}

static bool is_hangul_code(uint32_t code) {
  const char *kind = characters[code].grapheme_break;
  return strcmp(kind, "L") == 0 || strcmp(kind, "V") == 0 || strcmp(kind, "T") == 0;
}

/* Folds each character from `at` on, until `most` code points are known. A run of white space is
 * one. */
static void spell(const string *source, size_t at, size_t most, spelling *out) {
  static string folded;
  *out = (spelling){.source = source};
  for (; at < source->size && out->count < most; at = character_end(source, at)) {
    size_t end = character_end(source, at);
    folded.size = fold_stretch(&as_fuzzy, source, at, end, folded.bytes);
    for (size_t i = 0; i < folded.size && out->count < most; i = character_end(&folded, i)) {
      out->count -= folded.bytes[i] == ' ' && out->count > 0 && out->codes[out->count - 1] == ' ';
      out->codes[out->count] = code_at(&folded, i);
      out->ends[out->count++] = end;
    }
  }
}

static void spell_term(const string *typed, const token *read, spelling *out) {
  spell(part_of(typed, read->start, read->end), 0, LONGEST_TERM + 1, out);
  for (; out->count > 0 && is_sign_code(out->codes[out->count - 1]); out->count--)
    out->end_signs++;
}

static size_t count_codes(const spelling *word, bool (*test)(uint32_t)) {
  size_t count = 0;
  for (size_t i = 0; i < word->count; i++)
    count += test(word->codes[i]);
  return count;
}

bool can_be_forgiven(const string *typed, const token *read) {
  spelling term;
  spell_term(typed, read, &term);
  return !(read->is_phrase && read->is_closed) && !read->is_excluded && term.count > 0 &&
         term.count + term.end_signs <= LONGEST_TERM && is_letter_code(term.codes[0]) &&
         count_codes(&term, is_letter_code) + count_codes(&term, is_sign_code) == term.count;
}

bool is_short_term(const string *typed, const token *read) {
  spelling term;
  spell_term(typed, read, &term);
  return term.count <= 2 && term.end_signs == 0 && count_codes(&term, is_letter_code) == term.count;
}

static size_t skip_vanishing(const string *text, size_t at) {
  while (at < text->size && vanishes(&as_fuzzy, text, at))
    at = character_end(text, at);
  return at;
}

size_t rest_of_word(const string *text, size_t at) {
  at = skip_vanishing(text, at);
  while (is_inside_word(&as_fuzzy, text, at))
    at = skip_vanishing(text, character_end(text, at));
  while (at < text->size && is_tied(&as_fuzzy, text, at))
    at = character_end(text, at);
  return at;
}

/* Whether the first `count` code points of the text end where a word does. */
static bool ends_word(const spelling *text, size_t count) {
  size_t end = text->ends[count - 1];
  return (count == text->count || text->ends[count] > end) &&
         !is_inside_word(&as_fuzzy, text->source, skip_vanishing(text->source, end));
}

/* The number of letters up to the first end of a word, or 0 if that is too far to matter. */
static size_t word_length(const spelling *text) {
  for (size_t count = 1; count <= text->count && is_letter_code(text->codes[count - 1]); count++) {
    if (ends_word(text, count))
      return count;
  }
  return 0;
}

/* ---- English endings ---- */

typedef struct {
  char words[6][MOST_CODES + 1];
  size_t count;
} base_list;

static void add_base(base_list *bases, const char *word, size_t kept, const char *ending) {
  if (kept + strlen(ending) >= 3)
    sqlite3_snprintf(MOST_CODES + 1, bases->words[bases->count++], "%.*s%s", (int)kept, word,
                     ending);
}

static bool ends_with(const char *word, const char *ending) {
  return strlen(word) >= strlen(ending) &&
         strcmp(word + strlen(word) - strlen(ending), ending) == 0;
}

static bool is_vowel(char letter) {
  return strchr("aeiouy", letter);
}

/* The bases of a word whose first `stem` letters stand before `ed` or `ing`. */
static void add_bases_of_verb(base_list *bases, const char *word, size_t stem) {
  size_t vowels = 0;
  for (size_t i = 0; i < stem; i++)
    vowels += is_vowel(word[i]);
  if (vowels == 0)
    return;
  add_base(bases, word, stem, "e");
  if (stem < 2)
    return;
  char last = word[stem - 1];
  if (vowels > 1 || !is_vowel(word[stem - 2]) || last == 'w' || last == 'x')
    add_base(bases, word, stem, "");
  if (last == word[stem - 2] && !is_vowel(last))
    add_base(bases, word, stem - 1, "");
}

/* There are none unless the first `length` code points are the letters a to z. */
static void list_bases(const spelling *spelled, size_t length, base_list *bases) {
  static const char *const plurals[] = {"ses", "xes", "zes", "ches", "shes", "oes"};
  char word[MOST_CODES + 1] = "";
  bases->count = 0;
  for (size_t i = 0; i < length; i++) {
    if (spelled->codes[i] < 'a' || spelled->codes[i] > 'z')
      return;
    word[i] = (char)spelled->codes[i];
  }
  add_base(bases, word, length, "");
  if (ends_with(word, "s") && !ends_with(word, "ss"))
    add_base(bases, word, length - 1, "");
  for (size_t i = 0; i < COUNT_OF(plurals); i++) {
    if (ends_with(word, plurals[i]))
      add_base(bases, word, length - 2, "");
  }
  if (ends_with(word, "ies") || ends_with(word, "ied"))
    add_base(bases, word, length - 3, "y");
  if (ends_with(word, "ed"))
    add_bases_of_verb(bases, word, length - 2);
  if (ends_with(word, "ing"))
    add_bases_of_verb(bases, word, length - 3);
}

/* Each rule gives the number of the text's code points that it takes, or 0. */
static size_t take_ending(const spelling *term, const spelling *text) {
  base_list these;
  base_list those;
  list_bases(term, term->count + term->end_signs, &these);
  list_bases(text, word_length(text), &those);
  for (size_t i = 0; i < these.count; i++) {
    for (size_t j = 0; j < those.count; j++) {
      if (strcmp(these.words[i], those.words[j]) == 0)
        return word_length(text);
    }
  }
  return 0;
}

/* ---- The forms of any alphabet, under `smart` ---- */

/* Two words are forms of each other if they are the same but for their last letters: two after
 * four that are the same, or three after five or more. */
static size_t take_form(const spelling *term, const spelling *text) {
  size_t length = word_length(text);
  size_t longer = length > term->count ? length : term->count;
  if (term->end_signs > 0 || count_codes(term, is_letter_code) < term->count ||
      count_codes(term, is_digit_code) + count_codes(term, is_hangul_code) > 0)
    return 0;
  for (size_t same = 0;
       same < length && same < term->count && term->codes[same] == text->codes[same];) {
    same++;
    if (same >= 4 && longer - same <= (same == 4 ? 2U : 3U))
      return length;
  }
  return 0;
}

/* ---- Signs ---- */

static size_t signs_at(const spelling *word, size_t at) {
  size_t count = 0;
  while (at + count < word->count && is_sign_code(word->codes[at + count]))
    count++;
  return count;
}

static bool are_equal(const uint32_t *a, const uint32_t *b, size_t count) {
  return memcmp(a, b, count * sizeof *a) == 0;
}

/* Adds the signs at the term's end to what a rule has taken. It is 0 if the text lacks them. */
static size_t take_end_signs(const spelling *term, const spelling *text, size_t taken) {
  bool has_them = taken > 0 && taken + term->end_signs <= text->count &&
                  are_equal(term->codes + term->count, text->codes + taken, term->end_signs);
  return has_them ? taken + term->end_signs : 0;
}

/* Whether there are digits on both sides of the term's signs at `at`, which may be none. */
static bool is_between_digits(const spelling *term, size_t at) {
  return at > 0 && is_digit_code(term->codes[at - 1]) &&
         is_digit_code(term->codes[at + signs_at(term, at)]);
}

/* Adds a term's letters to those that are joined, and its signs between digits. */
static void join_letters(const spelling *term, spelling *joined) {
  for (size_t at = 0; at < term->count; at++) {
    size_t signs = signs_at(term, at);
    if (is_between_digits(term, at)) {
      memcpy(joined->codes + joined->count, term->codes + at, signs * sizeof *term->codes);
      joined->count += signs;
    }
    at += signs;
    joined->codes[joined->count++] = term->codes[at];
  }
}

/* Signs between digits count as letters. */
static size_t count_letters(const spelling *term) {
  spelling joined = {.count = 0};
  join_letters(term, &joined);
  return joined.count;
}

/* Such a term must be a whole word where the text lacks one of its signs, or its space. */
static bool is_too_short_to_lose_signs(const spelling *term) {
  return count_letters(term) < 5;
}

static size_t take_signs(const spelling *term, const spelling *text) {
  bool must_end_word = false;
  size_t taken = 0;
  for (size_t at = 0; at < term->count; at++, taken++) {
    size_t typed = signs_at(term, at);
    size_t stored = at == 0 ? 0 : signs_at(text, taken);
    if (is_between_digits(term, at) &&
        (typed != stored || !are_equal(term->codes + at, text->codes + taken, typed)))
      return 0;
    must_end_word |= typed > 0 && stored == 0 && is_too_short_to_lose_signs(term);
    for (size_t i = 0; i < stored; i++)
      must_end_word |= typed == 0 && text->codes[taken + i] == ' ';
    at += typed;
    taken += stored;
    if ((stored > MOST_SIGNS && !is_between_digits(term, at - typed)) || taken == text->count ||
        text->codes[taken] != term->codes[at])
      return 0;
  }
  taken = take_end_signs(term, text, taken);
  return taken > 0 && (!must_end_word || ends_word(text, taken)) ? taken : 0;
}

/* ---- Typos ---- */

/* Whether at most `typos` turn the one into the other. It tries each typo at the first difference.
 */
/* NOLINTNEXTLINE(misc-no-recursion): as deep as the number of typos */
static bool is_within(const uint32_t *a, size_t a_count, const uint32_t *b, size_t b_count,
                      size_t typos) {
  for (; a_count > 0 && b_count > 0 && *a == *b; a++, b++) {
    a_count--;
    b_count--;
  }
  if (a_count == 0 || b_count == 0)
    return a_count + b_count <= typos;
  bool is_swap = a_count > 1 && b_count > 1 && a[0] == b[1] && a[1] == b[0];
  return typos > 0 && (is_within(a + 1, a_count - 1, b + 1, b_count - 1, typos - 1) ||
                       is_within(a + 1, a_count - 1, b, b_count, typos - 1) ||
                       is_within(a, a_count, b + 1, b_count - 1, typos - 1) ||
                       (is_swap && is_within(a + 2, a_count - 2, b + 2, b_count - 2, typos - 1)));
}

/* Some letters in a row. */
typedef struct {
  const spelling *whole;
  size_t start, count;
} run;

static run letters_at(const spelling *whole, size_t start) {
  run found = {whole, start, 0};
  while (start + found.count < whole->count && is_letter_code(whole->codes[start + found.count]))
    found.count++;
  return found;
}

/* Its number of letters, or the number of characters in the whole term if that is less. */
static size_t length_of(run part) {
  size_t typed = 0;
  for (size_t at = 0; at < part.whole->count; at++)
    typed += at == 0 || part.whole->ends[at] > part.whole->ends[at - 1];
  return typed < part.count ? typed : part.count;
}

static size_t typos_allowed(run part) {
  if (count_codes(part.whole, is_digit_code) + count_codes(part.whole, is_hangul_code) > 0)
    return 0;
  return length_of(part) >= 7 ? 2 : length_of(part) >= 4 ? 1 : 0;
}

/* How many of the text's letters a part of the term takes with so many typos, or 0. */
static size_t take_part(run part, run stored, bool is_last, size_t typos) {
  size_t shortest = 0;
  for (size_t count = is_last ? 1 : stored.count; count > 0 && count <= stored.count; count++) {
    if (!is_within(part.whole->codes + part.start, part.count, stored.whole->codes + stored.start,
                   count, typos))
      continue;
    if (!is_last || ends_word(stored.whole, stored.start + count))
      return count;
    shortest = shortest ? shortest : count;
  }
  return typos > 0 && length_of(part) == 4 ? 0 : shortest;
}

/* It adds to `typos` those of each part of the term between signs. */
static size_t take_typos(const spelling *term, const spelling *text, size_t *typos) {
  for (size_t at = 0, taken = 0;;) {
    run part = letters_at(term, at);
    at += part.count;
    bool is_last = at == term->count && term->end_signs == 0;
    size_t own = 0;
    size_t count = take_part(part, letters_at(text, taken), is_last, own);
    while (count == 0 && own < typos_allowed(part))
      count = take_part(part, letters_at(text, taken), is_last, ++own);
    *typos += own;
    taken += count;
    if (count == 0 || *typos > 2)
      return 0;
    if (at == term->count)
      return take_end_signs(term, text, taken);
    size_t signs = signs_at(text, taken);
    if (signs == 0 || signs > MOST_SIGNS)
      return 0;
    at += signs_at(term, at);
    taken += signs;
  }
}

/* Equal for vowels that sound alike, and 0 for other letters. */
static int russian_sound(uint32_t code) {
  return code == U'а' || code == U'о' ? 1 : code == U'е' || code == U'и' || code == U'я' ? 2 : 0;
}

static size_t take_russian_vowels(const spelling *term, const spelling *text) {
  run letters = letters_at(term, 0);
  size_t taken = take_end_signs(term, text, term->count);
  if (letters.count < term->count || typos_allowed(letters) != 1 || length_of(letters) == 4 ||
      taken == 0 || !ends_word(text, taken))
    return 0;
  size_t differences = 0;
  for (size_t i = 0; i < term->count; i++) {
    if (term->codes[i] == text->codes[i])
      continue;
    if (!russian_sound(term->codes[i]) ||
        russian_sound(term->codes[i]) != russian_sound(text->codes[i]))
      return 0;
    differences++;
  }
  return differences == 2 ? taken : 0;
}

/* ---- The rules in turn ---- */

bool is_tried_at(const string *text, size_t at) {
  return (at == 0 || text->bytes[at] / 64 != 2) && !is_inside_word(&as_fuzzy, text, at) &&
         characters[code_at(text, at)].category[0] != 'M' && !vanishes(&as_fuzzy, text, at);
}

static finding finding_of(const spelling *text, size_t taken, size_t typos) {
  return taken ? (finding){text->ends[taken - 1], typos, ends_word(text, taken)} : (finding){0};
}

static bool begins_with(const spelling *text, const spelling *term) {
  return take_end_signs(term, text, term->count) > 0 &&
         are_equal(text->codes, term->codes, term->count);
}

finding find_forgiven(const trial *input, const token *read, size_t start) {
  spelling term;
  spelling text;
  spell_term(input->keywords, read, &term);
  spell(&input->text, start, (MOST_SIGNS + 1) * (term.count + term.end_signs) + 2, &text);
  size_t taken = take_ending(&term, &text);
  taken = taken || !input->smart ? taken : take_form(&term, &text);
  if (count_letters(&term) == term.count && begins_with(&text, &term))
    return finding_of(&text, taken > term.count ? taken : 0, 0);
  if (input->question)
    return finding_of(&text, taken, 0);
  size_t typos = 0;
  taken = taken ? taken : take_signs(&term, &text);
  taken = taken || count_codes(&term, is_digit_code) > 0 ? taken : take_typos(&term, &text, &typos);
  return taken ? finding_of(&text, taken, typos)
               : finding_of(&text, take_russian_vowels(&term, &text), 2);
}

finding find_joined(const trial *input, const token *first, const token *second, size_t start) {
  spelling terms[2];
  spelling joined = {.count = 0};
  spelling text;
  for (size_t i = 0; i < 2; i++) {
    spell_term(input->keywords, i == 0 ? first : second, &terms[i]);
    join_letters(&terms[i], &joined);
  }
  joined.end_signs = terms[1].end_signs;
  memcpy(joined.codes + joined.count, terms[1].codes + terms[1].count,
         joined.end_signs * sizeof *joined.codes);
  size_t taken = joined.count + joined.end_signs;
  if (taken > LONGEST_TERM || terms[0].end_signs > 0 ||
      (is_digit_code(terms[0].codes[terms[0].count - 1]) && is_digit_code(terms[1].codes[0])))
    return (finding){0};
  spell(&input->text, start, taken + 1, &text);
  bool may_go_on = !is_too_short_to_lose_signs(&joined);
  bool is_found = begins_with(&text, &joined) && (may_go_on || ends_word(&text, taken));
  return finding_of(&text, is_found ? taken : 0, 0);
}
