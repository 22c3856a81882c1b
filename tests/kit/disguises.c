/* The rules of docs/disguises.md, done the slow and obvious way. Each keyword is laid over the text
 * at each place, in each kind of disguise, and what fits is then judged as a whole. */
#include "kit.h"

#include <stdlib.h>

enum { MOST_LETTERS = 64, LETTER_SIZE = 13 };

/* Each letter is a folded character with its marks, as a C string. */
typedef struct {
  char letters[3][LETTER_SIZE];
  size_t count;
} spelling;

/* A character with all that joins it, or a run of white space. */
typedef struct {
  size_t start, end;
  spelling written, bare;
  uint32_t first; /* as it stands */
  uint32_t base;  /* under loose, if that is one character */
  const char *looks_like;
  bool is_space, is_letter, is_digit, is_unspaced, has_filler;
} cell;

/* The look-alikes among the characters of the trials. A capital means a letter in another style. */
static const struct {
  uint32_t code;
  const char *letters;
} lookalikes[] = {
    {'!', "iι"},    {'$', "s"},     {'+', "t"},    {'0', "oοσо"},  {'1', "ilι"},   {'3', "eез"},
    {'4', "aαач"},  {'5', "s"},     {'6', "bgб"},  {'7', "t"},     {'8', "b"},     {'9', "g"},
    {'@', "aαа"},   {'|', "ilι"},   {'a', "αа"},   {'b', "βбвь"},  {'c', "с"},     {'e', "εе"},
    {'h', "ηн"},    {'i', "ι"},     {'k', "κк"},   {'l', "ι"},     {'m', "μм"},    {'n', "νп"},
    {'o', "οσо"},   {'p', "ρр"},    {'r', "г"},    {'t', "τт"},    {'u', "υи"},    {'x', "χх"},
    {'y', "γυу"},   {0x3B1, "aа"},  {0x3BF, "oо"}, {0x430, "aα"},  {0x435, "eε"},  {0x438, "n"},
    {0x43A, "kκ"},  {0x43C, "mμ"},  {0x43D, "hη"}, {0x43E, "oοσ"}, {0x440, "pρ"},  {0x441, "c"},
    {0x442, "tτ"},  {0x44F, "r"},   {0x1D00, "A"}, {0x1D04, "Cс"}, {0x1D0D, "Mм"}, {0xA731, "S"},
    {0x1F182, "S"}, {0x20AC, "eе"}, {0xA1, "iι"}};

/* ---- Cells ---- */

static bool is_in(uint32_t code, const char *ascii) {
  return code > 0 && code < 0x80 && strchr(ascii, (int)code);
}

static bool is_category(uint32_t code, char major) {
  return characters[code].category[0] == major;
}

static bool is_part_of_letter(uint32_t code) {
  const char *kind = characters[code].grapheme_break;
  return is_category(code, 'M') || !strcmp(kind, "V") || !strcmp(kind, "T");
}

static const string *folding_of(const char *options, const string *text, size_t start, size_t end) {
  static trial fold;
  static uint8_t bytes[MAX_FOLDED];
  static string folded;
  read_trial_options(&fold, options);
  folded.size = fold_stretch(&fold, text, start, end, bytes);
  folded.size = folded.size < MAX_STRING ? folded.size : MAX_STRING;
  memcpy(folded.bytes, bytes, folded.size);
  return &folded;
}

/* It has no letters if there are over three, or if one has over two marks. */
static spelling letters_of(const string *folded) {
  spelling result = {0};
  for (size_t at = 0, marks = 0; at < folded->size; at = character_end(folded, at)) {
    marks = at > 0 && is_part_of_letter(code_at(folded, at)) ? marks + 1 : 0;
    if (marks > 2 || (marks == 0 && ++result.count > 3) || code_at(folded, at) == INVALID)
      return (spelling){0};
    strncat(result.letters[result.count - 1], (const char *)folded->bytes + at,
            character_end(folded, at) - at);
  }
  return result;
}

static void describe(cell *each, const string *text) {
  uint32_t first = each->first;
  const string *loose = folding_of("loose", text, each->start, character_end(text, each->start));
  if (first == INVALID || loose->size == 0 || !strcmp(characters[first].grapheme_break, "Reg"))
    return;
  each->base = character_end(loose, 0) == loose->size ? code_at(loose, 0) : 0;
  for (size_t i = 0; i < COUNT_OF(lookalikes); i++)
    each->looks_like = lookalikes[i].code == each->base ? lookalikes[i].letters : each->looks_like;
  uint32_t code = each->base ? each->base : first;
  each->is_letter =
      is_category(code, 'L') || (*each->looks_like >= 'A' && *each->looks_like <= 'Z');
  each->is_unspaced = each->is_letter && characters[code].is_unspaced;
  each->is_digit = is_category(code, 'N');
  each->written = letters_of(folding_of("nocase normalize", text, each->start, each->end));
  each->bare = letters_of(folding_of("loose", text, each->start, each->end));
  if (each->is_letter && each->base && each->base < 0x530) {
    each->bare = (spelling){.count = 1};
    bool is_plain_i = first == 'I' && each->end == each->start + 1;
    encode(is_plain_i ? 0x131 : each->base, (uint8_t *)each->bare.letters[0]);
  }
}

/* Writes the cells of a text from index 1 on, with an empty one on each side. Returns how many. */
static size_t cut_into_cells(const string *text, cell *cells) {
  size_t count = 0;
  cells[0] = (cell){.looks_like = ""};
  for (size_t at = 0, previous = 0; at < text->size; at = character_end(text, at)) {
    uint32_t code = code_at(text, at);
    const character *it = &characters[code];
    bool is_joined = is_part_of_letter(code) || it->is_ignorable || it->is_tone ||
                     (it->is_picture && previous == 0x200D) ||
                     (it->is_space && cells[count].is_space);
    if (at == 0 || !is_joined)
      cells[++count] = (cell){at, .first = code, .looks_like = "", .is_space = it->is_space};
    else if (!cells[count].is_space)
      cells[count].has_filler |= code == 0x200B || (it->is_ignorable && is_category(code, 'L'));
    cells[count].end = character_end(text, at);
    previous = code;
  }
  for (cell *each = cells + 1; each <= cells + count; each++) {
    if (each->is_space)
      each->written = (spelling){{" "}, 1};
    else
      describe(each, text);
  }
  cells[count + 1] = (cell){text->size, text->size, .looks_like = ""};
  return count;
}

/* 0 for Latin, 1 for Greek, 2 for Cyrillic and 3 for any other. */
static int script_of(const cell *it) {
  uint32_t code = it->base ? it->base : it->first;
  return (code >= 0x370) + (code >= 0x400) + (code >= 0x530);
}

static bool is_real(const cell *it) {
  return it->start < it->end;
}

static bool is_word(const cell *it) {
  return (it->is_letter && !it->is_unspaced) || it->is_digit;
}

static bool is_sign(const cell *it) {
  return !it->is_letter && !it->is_digit && !it->is_space;
}

static bool is_bold_star(const cell *it) {
  return is_in(it->base, "*#@$%");
}

static bool is_gap(const cell *it) {
  if (it->base < 0x80)
    return is_in(it->base, "*#@$%-_.+^&/\\|~") && it->first != 0x2014;
  return is_sign(it) && (!is_category(it->base, 'P') || it->base == 0xB7 || it->base == 0x2022 ||
                         it->base == 0x30FB);
}

static bool is_star(const cell *it) {
  return is_bold_star(it) || is_in(it->base, "-_.+!?^&") || (it->base >= 0x80 && is_gap(it));
}

static bool repeats(const cell *it) {
  return it->written.count == 1 && it[-1].written.count == 1 && !it[-1].has_filler &&
         !strcmp(it->written.letters[0], it[-1].written.letters[0]);
}

/* ---- Forms ---- */

enum { OPEN_START = 1, OPEN_END = 2, MOST_FORMS = 24 * MAX_KEYWORDS };

typedef struct {
  string *spelling;
  size_t keyword;
  unsigned open; /* the sides that may lie inside a word */
  char letters[MOST_LETTERS + 3][LETTER_SIZE];
  size_t length; /* 0 if it can be found only as it is written */
} form;

static unsigned sides(bool start, bool end) {
  return (start ? OPEN_START : 0) | (end ? OPEN_END : 0);
}

static form forms[MOST_FORMS];
static size_t form_count;

/* Adds a form like `model`: its spelling without the last `cut` bytes, and with two more pieces. */
static void add_form(form model, size_t cut, const char *link, const char *ending) {
  string *added = malloc(sizeof *added);
  if (!added || form_count == MOST_FORMS)
    abort();
  added->size = model.spelling->size - cut;
  memcpy(added->bytes, model.spelling->bytes, added->size);
  for (; *link || *ending; added->size++)
    added->bytes[added->size] = (uint8_t)(*link ? *link++ : *ending++);
  model.spelling = added;
  forms[form_count++] = model;
}

static void add_verb_forms(form model, size_t cut, const char *link, bool takes_ing,
                           bool takes_er) {
  add_form(model, cut, link, "ed");
  if (takes_ing)
    add_form(model, cut, link, "ing");
  if (takes_er) {
    add_form(model, cut, link, "er");
    add_form(model, cut, link, "ers");
  }
}

static void add_endings(form model) {
  char word[MOST_LETTERS + 1] = "";
  size_t size = 0;
  for (size_t i = 0; i < model.spelling->size; i++) {
    word[size] = (char)(model.spelling->bytes[i] | 0x20);
    size = word[size] >= 'a' && word[size] <= 'z' ? size + 1 : 0;
  }
  word[size] = '\0';
  if (size < 3)
    return;
  const char *end = word + size - 2;
  size_t vowel = strcspn(word, "aeiouy");
  if (end[1] != 's' && end[1] != 'x')
    add_form(model, 0, "", "s");
  if (strchr("sxzo", end[1]) || !strcmp(end, "ch") || !strcmp(end, "sh"))
    add_form(model, 0, "", "es");
  if (vowel < size && (vowel + 2 != size || strchr("aeiouywx", end[1])))
    add_verb_forms(model, 0, "", true, strcmp(end, "tt") != 0);
  if (end[1] == 'e' && vowel < size - 1)
    add_verb_forms(model, 1, "", true, true);
  if (end[1] == 'y') {
    add_form(model, 1, "i", "es");
    add_verb_forms(model, 1, "i", false, true);
  }
  if (strchr("aeiou", end[0]) && !strchr("aeiouy", end[1]))
    add_verb_forms(model, 0, end + 1, true, true);
}

static void list_forms(const trial *input) {
  static string bare;
  while (form_count > 0)
    free(forms[--form_count].spelling);
  for (size_t k = 0; k < input->keyword_count; k++) {
    const string *keyword = &input->keywords[k];
    bool has_stars = input->wildcards && keyword->size > 1;
    bool is_first = has_stars && keyword->bytes[0] == '*';
    bool is_last = has_stars && keyword->bytes[keyword->size - 1] == '*';
    bare.size = keyword->size - is_first - is_last;
    memcpy(bare.bytes, keyword->bytes + is_first, bare.size);
    add_form((form){&bare, k, .open = sides(is_first, is_last)}, 0, "", "");
  }
  for (size_t k = 0; k < input->keyword_count; k++) {
    form joined = forms[k];
    if (joined.spelling->size > MOST_LETTERS)
      continue;
    bare.size = 0;
    for (size_t i = 0; i < joined.spelling->size; i++) {
      if (!is_in(joined.spelling->bytes[i], " \t\n\v\f\r"))
        bare.bytes[bare.size++] = joined.spelling->bytes[i];
    }
    bool is_joined = input->names && bare.size > 0 && bare.size < joined.spelling->size &&
                     bare.bytes[0] == joined.spelling->bytes[0] &&
                     bare.bytes[bare.size - 1] == joined.spelling->bytes[joined.spelling->size - 1];
    joined.spelling = &bare;
    if (is_joined)
      add_form(joined, 0, "", "");
    if (input->endings && !(joined.open & OPEN_END))
      add_endings(forms[k]);
    if (input->endings && !(joined.open & OPEN_END) && is_joined)
      add_endings(joined);
  }
}

/* ---- Laying a keyword over the text ---- */

typedef enum { ITSELF, BARE, STYLED, LOOKALIKE, SPACE, REPEAT, STAR, GAP, NO_FIT } role;

static struct {
  const trial *input;
  cell cells[MAX_STRING + 2];
  char letters[MOST_LETTERS + 3][LETTER_SIZE]; /* of the keyword, and then empty ones */
  size_t length;
  const form *form;
  bool is_allowed, is_miscounted;
  size_t guesses;
  role kind;                /* REPEAT, STAR or GAP: the one that this try may use */
  bool takes_signs_as_such; /* whether signs such as @ are stars or gaps in it, and no letters */
  const cell *first;
  role roles[MAX_STRING];     /* from the first cell on */
  bool ends_word[MAX_STRING]; /* the keyword has a space that only this cell's filler stands for */
  struct {
    size_t keyword;
    int rank; /* 0 if there is no match, and 4 for one that is spelled exactly */
    bool is_guess;
  } best[MAX_STRING + 2]; /* by last cell */
} fit;

static role role_of(const cell *it) {
  return fit.roles[it - fit.first];
}

static bool spells(const spelling *letters, size_t at) {
  for (size_t i = 0; i < letters->count; i++) {
    if (strcmp(letters->letters[i], fit.letters[at + i]) != 0)
      return false;
  }
  return letters->count > 0;
}

/* How a cell can be the keyword's letter at `at`. */
static role reading_of(const cell *it, size_t at) {
  const char *letter = fit.letters[at];
  if (spells(&it->written, at))
    return ITSELF;
  if (spells(&it->bare, at))
    return BARE;
  if (*letter >= 'a' && *letter <= 'z' && !letter[1] && *it->looks_like == *letter - 'a' + 'A')
    return STYLED;
  size_t size = strlen(letter);
  bool is_one_character = size == 1 || (size == 2 && (uint8_t)*letter >= 0x80);
  return is_one_character && strstr(it->looks_like, letter) ? LOOKALIKE : NO_FIT;
}

static bool is_character(const cell *it) {
  return it >= fit.first && role_of(it) <= LOOKALIKE;
}

/* Whether the cell before this one is a letter of the keyword, with no space after it. */
static bool follows_letter(const cell *it) {
  return is_character(it - 1) && (it[-1].is_letter || role_of(it - 1) > BARE) &&
         !fit.ends_word[it - 1 - fit.first];
}

/* Whether the cell is an "I" or a "(" that can be the keyword's letter at `at`. */
static bool is_inner_lookalike(const cell *it, size_t at) {
  const uint8_t *bytes = fit.input->text.bytes + it->start;
  if (!is_in(it->first, "I(") || it->written.count == 0 || !follows_letter(it) ||
      strcmp(fit.letters[at], it->first == 'I' ? "l" : "c") != 0)
    return false;
  uint8_t before = it->start > 1 && bytes[-1] == *bytes ? bytes[-2] : bytes[-1];
  return (before >= 'a' && before <= 'z') || (*bytes == '(' && before >= 'A' && before <= 'Z');
}

/* Whether the cell is the keyword's last letter again, but written otherwise. */
static bool respells(const cell *it, size_t at) {
  return at > 1 && follows_letter(it) && !(it->is_letter && it[-1].is_letter) &&
         !it[-1].has_filler && it->written.count == 1 && it[-1].written.count == 1 &&
         it[-1].bare.count < 2 && reading_of(it, at - 1) != NO_FIT;
}

static role role_for(const cell *it, size_t at) {
  bool wants_space = !strcmp(fit.letters[at], " ");
  bool is_blank = fit.kind == STAR ? is_star(it) : fit.kind == GAP && is_gap(it);
  if (it->is_space && wants_space)
    return SPACE;
  if ((is_blank && (fit.takes_signs_as_such || !*it->looks_like)) ||
      (it->is_space && fit.kind == GAP))
    return fit.kind == GAP && wants_space ? SPACE : fit.kind;
  role reading = at < fit.length ? reading_of(it, at) : NO_FIT;
  if (fit.kind != REPEAT && is_sign(it) && reading <= BARE && (is_star(it) || is_gap(it)))
    return NO_FIT;
  if (fit.takes_signs_as_such && is_sign(it) && reading == LOOKALIKE)
    return NO_FIT;
  if (fit.kind != REPEAT && is_inner_lookalike(it, at))
    return STYLED;
  bool can_repeat =
      fit.kind == REPEAT && it > fit.first && it->bare.count < 2 && !it->is_unspaced &&
      (repeats(it) ? it->is_letter || role_of(it - 1) == LOOKALIKE || role_of(it - 1) == REPEAT
                   : respells(it, at));
  return reading == NO_FIT && can_repeat ? REPEAT : reading;
}

/* ---- Judging ---- */

typedef struct {
  size_t roles[NO_FIT], letters, digits;
  bool has_unspaced, has_inner_star, has_dotless, has_odd_repeat, has_sign_as_gap,
      has_sign_as_letter;
  bool has_joined_letters, has_wide_gap, has_spaced_gap, has_narrow_gap, has_asterisk;
} evidence;

static bool is_odd_repeat(const cell *it) {
  if (!repeats(it) || (it - 1 > fit.first && repeats(it - 1)))
    return true;
  if (it->base >= 0x80 || is_in(it->base, "eo"))
    return false;
  bool follows_vowel = is_in(it[-2].base, "aeiouy");
  return !(follows_vowel && is_in(it->base, "flsz")) &&
         !(follows_vowel && is_in(it->base, "bcdgkmnprt") && is_in(it[1].base, "aeiouylr"));
}

static evidence gather(const cell *last) {
  evidence all = {0};
  for (const cell *it = fit.first; it <= last; it++) {
    role part = role_of(it);
    all.roles[part]++;
    all.letters += it->is_letter;
    all.digits += it->is_digit && part > BARE;
    all.has_unspaced |= it->is_unspaced;
    all.has_inner_star |=
        part == STAR && !is_bold_star(it) && (it == fit.first || role_of(it - 1) != STAR);
    all.has_asterisk |= part == STAR && it->base == '*';
    all.has_sign_as_letter |= part == LOOKALIKE && is_sign(it);
    all.has_narrow_gap |=
        part == GAP && !it->is_space && is_character(it - 1) && it < last && is_character(it + 1);
    all.has_dotless |= part == BARE && it->first == 0x131;
    all.has_odd_repeat |= part == REPEAT && is_odd_repeat(it);
    all.has_sign_as_gap |= part == SPACE && !it->is_space;
    all.has_joined_letters |= is_character(it) && is_character(it - 1) && !it->is_unspaced &&
                              !it[-1].is_unspaced && !fit.ends_word[it - 1 - fit.first];
    all.has_spaced_gap |= part == GAP && it->is_space;
    all.has_wide_gap |= part == GAP && (it->is_space || (it > fit.first && role_of(it - 1) == GAP));
  }
  return all;
}

/* Judges the word of the keyword that ends with `last`. It may be empty. */
static bool is_good_word(const cell *first, const cell *last) {
  bool scripts[4] = {false};
  bool has_own = false;
  bool has_foreign = false;
  for (const cell *it = first; it <= last; it++) {
    scripts[script_of(it)] |= it->is_letter && role_of(it) != REPEAT;
    has_own |= (it->is_letter && role_of(it) < LOOKALIKE) || role_of(it) == STYLED;
    has_foreign |= it->is_letter && role_of(it) == LOOKALIKE;
  }
  if (has_foreign && (!has_own || scripts[0] + scripts[1] + scripts[2] + scripts[3] < 2))
    return false;
  if (first > last)
    return true;
  if (role_of(last) == STAR) {
    size_t letters = 0;
    size_t stars = 0;
    size_t run = 0;
    for (const cell *it = fit.first; it <= last; it++) {
      letters += it->is_letter;
      stars += role_of(it) == STAR;
      run = role_of(it) == STAR ? run + 1 : 0;
    }
    bool is_initial = letters == 1 && run >= 3 && run == stars && follows_letter(last + 1 - run) &&
                      (last - run)->is_letter;
    return letters > 0 && (is_bold_star(last) || is_in(last->base, is_initial ? "_-" : "_"));
  }
  return role_of(last) != GAP && !is_in(last->base, "!|(");
}

static bool has_good_words(const cell *last) {
  const cell *first = fit.first;
  for (const cell *it = first; it <= last; it++) {
    bool is_between = role_of(it) == SPACE || (is_sign(it) && role_of(it) <= BARE);
    if (is_between || fit.ends_word[it - fit.first]) {
      if (!is_good_word(first, is_between ? it - 1 : it))
        return false;
      first = it + 1;
    }
  }
  return is_good_word(first, last);
}

static bool may_be_letter(const cell *it) {
  return is_word(it) || is_bold_star(it) || (*it->looks_like && !it->is_unspaced);
}

/* Whether the word goes on from `it` in the direction of `step`, across up to three underscores. */
static bool word_goes_on(const cell *it, int step) {
  const cell *left = step > 0 ? it : it - 1;
  if (!may_be_letter(it) || left->has_filler)
    return false;
  const cell *other = it + step;
  for (int i = 0; i < 3 && other->base == '_'; i++)
    other += step;
  return is_word(other) || repeats(left + 1);
}

/* The category of the nearest character that is no mark or format character. It moves past that. */
static const char *pass_base(size_t *at, int step) {
  const string *text = &fit.input->text;
  while (*at != (step > 0 ? text->size : 0)) {
    size_t start = step > 0 ? *at : character_start(text, *at);
    const character *it = &characters[code_at(text, start)];
    *at = step > 0 ? character_end(text, start) : start;
    if (it->category[0] != 'M' &&
        (strcmp(it->category, "Cf") != 0 || code_at(text, start) == 0x200B))
      return it->category;
  }
  return "";
}

static bool is_byte_in(long at, const char *bytes) {
  return at >= 0 && at < (long)fit.input->text.size && is_in(fit.input->text.bytes[at], bytes);
}

/* Whether a word of a name ends at `at`, or with a negative `step` begins there. */
static bool is_name_edge(size_t at, int step) {
  static const char digits[] = "0123456789";
  size_t behind = at;
  size_t ahead = at;
  long outside = (long)at - (step < 0);
  bool is_capital = !strcmp(pass_base(&ahead, 1), "Lu");
  bool is_beside_small =
      !strcmp(pass_base(&behind, -1), "Ll") || !strcmp(pass_base(&ahead, 1), "Ll");
  bool is_number = is_byte_in(outside, "2") ||
                   (is_byte_in(outside, digits) && is_byte_in(outside + step, digits));
  return fit.input->names && ((is_capital && is_beside_small) || is_byte_in(outside, "_") ||
                              (is_number && !is_byte_in(outside - step, digits)));
}

/* For the character that has this byte: 3 if it is part of a word, 2 for a letter of a script
 * without spaces, 1 for a sign, and 0 for white space or what is beyond the text. */
static int weight_at(long at) {
  const string *text = &fit.input->text;
  if (at < 0 || at >= (long)text->size)
    return 0;
  const character *it = &characters[code_at(text, character_start(text, (size_t)at + 1))];
  if (it->is_unspaced)
    return it->category[0] == 'L' ? 2 : 1;
  return is_in((uint32_t)it->category[0], "LMN") ? 3 : !it->is_space;
}

static long run_at(long at, int step, int sign) {
  const string *text = &fit.input->text;
  long count = 0;
  for (; at >= 0 && at < (long)text->size && text->bytes[at] == sign; at += step)
    count++;
  return count;
}

/* Whether the asterisks or underscores from `at` on have Markdown's other ones in the direction of
 * `step`. */
static bool is_emphasis(long at, int step) {
  enum { REACH = 500 };
  int sign = step < 0 && is_byte_in(at, "_") ? '_' : '*';
  long own = run_at(at, step, sign);
  for (long distance = own, unpaired = 0; own >= 1 && own <= 3 && distance < REACH; distance++) {
    long run = run_at(at + distance * step, step, sign);
    run = distance + run < REACH ? run : REACH - distance;
    int inner = weight_at(at + (distance - 1) * step);
    int outer = weight_at(at + (distance + run) * step);
    unpaired += run * ((inner < outer) - (inner > outer));
    unpaired -= run == own && inner == outer && (inner == 1 || inner == 2) ? run : 0;
    if (unpaired < 0)
      return true;
    distance += run;
  }
  return false;
}

/* The letter that stands alone across the gap next to `it`, or NULL. */
static const cell *lone_neighbour(const cell *it, int step, bool is_spaced) {
  int width = 0;
  bool has_space = false;
  for (it += step; width < 3 && (is_gap(it) || it->is_space); it += step, width++)
    has_space |= it->is_space;
  return width > 0 && has_space == is_spaced && it->is_letter && !it->is_unspaced &&
                 !is_word(it + step) && it[step].base != '\''
             ? it
             : NULL;
}

static bool ends_spread(const cell *it, int step, bool is_spaced) {
  const cell *next = lone_neighbour(it, step, is_spaced);
  return !next ||
         (is_spaced && (is_in(next->base, "aiu") || next->base == 0x438 || next->base == 0x44F) &&
          !lone_neighbour(next, step, is_spaced));
}

static bool is_line(const cell *last, const evidence *all) {
  size_t size = 1;
  while (repeats(last + 1 - size))
    size++;
  if (size != all->roles[STAR] || fit.is_miscounted || is_star(fit.first - 1) ||
      is_word(last + 1) || repeats(last + 1))
    return false;
  return size >= 2 && size >= all->letters;
}

static bool has_good_last_stars(const cell *last, const evidence *all) {
  return (is_bold_star(last) ? !all->has_inner_star : is_line(last, all)) && last[1].base != '(' &&
         !is_bold_star(last + 1) && !is_emphasis((long)last->end - 1, -1);
}

static bool has_good_stars(const cell *last, const evidence *all) {
  size_t leading = 0;
  for (; fit.first + leading <= last && fit.roles[leading] == STAR; leading++) {
    if (fit.first[leading].base != '*')
      return false;
  }
  bool is_trailing = role_of(last) == STAR;
  bool needs_three = leading > 0 || (all->roles[STAR] == 1 && (is_trailing || all->has_inner_star));
  if (is_trailing && !has_good_last_stars(last, all))
    return false;
  if (leading > 0 && word_goes_on(fit.first, -1))
    return false;
  for (const cell *it = fit.first + 1; it <= last; it++) {
    if (role_of(it) == STAR && it->base != '*' &&
        (role_of(it - 1) == SPACE || fit.ends_word[it - 1 - fit.first]))
      return false;
  }
  if ((leading > 0 && all->roles[STAR] > leading) ||
      (fit.first->start > 0 && fit.input->text.bytes[fit.first->start - 1] == '\\'))
    return false;
  return leading <= 4 && (all->letters >= 3 || !needs_three) &&
         !(all->has_unspaced && (leading > 0 || is_trailing));
}

static bool has_good_gaps(const cell *last, const evidence *all) {
  if (fit.first->base == '!' && fit.roles[1] == GAP)
    return false;
  if (all->roles[LOOKALIKE] + all->roles[STYLED] > 0 && all->has_spaced_gap && all->has_narrow_gap)
    return false;
  for (const cell *it = fit.first; it <= last; it++) {
    bool is_blank = role_of(it) == GAP || (role_of(it) == SPACE && !it->is_space);
    const cell *before = it - 1;
    while (role_of(it) == GAP && before >= fit.first && role_of(before) == GAP)
      before--;
    if (is_blank && (!is_character(before) || (is_sign(before) && role_of(before) <= BARE) ||
                     fit.ends_word[before - fit.first] || it - before > 3))
      return false;
  }
  if (all->has_joined_letters || all->has_unspaced)
    return !all->has_joined_letters || !all->has_wide_gap;
  bool has_syllables =
      !all->has_spaced_gap && ((fit.first->is_letter && script_of(fit.first) == 3) ||
                               (last->is_letter && script_of(last) == 3));
  return fit.length >= 3 || has_syllables;
}

static bool is_quantity(const cell *last) {
  if (last->end - fit.first->start == 3 && fit.first->first - 'A' < 26 &&
      is_byte_in((long)last->end, " ") && is_byte_in((long)last->end + 1, "0123456789"))
    return true;
  const cell *it = fit.first + is_sign(fit.first);
  if (!it->is_digit)
    return false;
  while (it < last && it->is_digit)
    it++;
  if (it == last)
    return true;
  char unit[] = {' ', (char)it->base, (char)last->base, ' ', '\0'};
  return it + 1 == last && it->base - 'a' < 26 && last->base - 'a' < 26 &&
         strstr(" am pm st nd rd th kg km cm mm ml ms kb mb gb in ", unit);
}

static bool may_be_in_compound(const cell *last, const evidence *all, unsigned open) {
  bool has_sign =
      all->has_sign_as_letter && !(open & OPEN_START) && (fit.first->first | 0x20) - 'a' < 26 &&
      !memchr(fit.input->text.bytes + fit.first->start, '@', last->end - fit.first->start);
  return fit.input->names && (all->has_asterisk || has_sign) && fit.roles[0] != STAR &&
         is_character(last) && (last->is_letter || role_of(last) > BARE) && fit.length >= 4 &&
         all->letters >= (open == (OPEN_START | OPEN_END) ? 3U : 2U);
}

/* Whether the edges suit the form, and no earlier form that is spelled alike. */
static bool has_good_edges(const cell *last, const evidence *all) {
  bool begins_inside = word_goes_on(fit.first, -1);
  bool ends_inside = word_goes_on(last, 1);
  unsigned open = sides(begins_inside && !is_name_edge(fit.first->start, -1),
                        ends_inside && !is_name_edge(last->end, 1));
  if (((all->roles[GAP] || all->has_inner_star) && (begins_inside || ends_inside)) ||
      (fit.is_miscounted && open) ||
      (role_of(last) == REPEAT && (open & OPEN_END || repeats(last + 1))))
    return false;
  for (const cell *it = fit.first + 1; begins_inside && it <= last && repeats(it); it++) {
    if (role_of(it) == REPEAT)
      return false;
  }
  if (may_be_in_compound(last, all, open))
    open = 0;
  if (all->roles[STAR] + all->roles[GAP] + all->has_sign_as_gap > 0 && !all->has_joined_letters &&
      !all->has_unspaced)
    open |= sides(!ends_spread(fit.first, -1, all->has_spaced_gap),
                  !ends_spread(last, 1, all->has_spaced_gap));
  open &= fit.input->word ? ~0U : OPEN_START;
  const form *first = forms;
  while (first < fit.form &&
         (open & ~first->open || memcmp(first->letters, fit.letters, sizeof fit.letters) != 0))
    first++;
  return first == fit.form && !(open & ~first->open);
}

static void keep_if_best(const cell *last, int rank) {
  size_t index = (size_t)(last - fit.cells);
  size_t keyword = fit.form->keyword;
  if (rank > fit.best[index].rank) {
    fit.best[index].rank = rank;
    fit.best[index].keyword = keyword;
    fit.best[index].is_guess = false;
  } else if (rank == fit.best[index].rank && keyword != fit.best[index].keyword) {
    fit.best[index].keyword = keyword < fit.best[index].keyword ? keyword : fit.best[index].keyword;
    fit.best[index].is_guess = true;
  }
}

static void judge(const cell *last) {
  evidence all = gather(last);
  bool has_gap = all.roles[GAP] || all.has_sign_as_gap;
  bool is_disguised =
      all.roles[STAR] || has_gap || all.roles[LOOKALIKE] || all.roles[STYLED] || all.has_odd_repeat;
  bool is_all_signs =
      fit.length >= 3 && !has_gap && !(all.digits + all.roles[STAR] + all.roles[REPEAT]);
  if (role_of(last) == SPACE || !has_good_words(last) || !has_good_edges(last, &all))
    return;
  if (fit.is_allowed && all.roles[ITSELF] + all.roles[SPACE] <= (size_t)(last - fit.first))
    return;
  if (is_disguised ? (all.letters == 0 && !is_all_signs) || (all.digits > 1 && all.letters < 2) ||
                         (all.digits > 0 && is_quantity(last)) ||
                         (all.roles[STAR] && !has_good_stars(last, &all)) ||
                         (has_gap && !has_good_gaps(last, &all))
                   : all.roles[REPEAT] || all.has_dotless)
    return;
  if ((has_gap || all.has_inner_star) && fit.first[-1].base == '\'' && is_word(fit.first - 2))
    return;
  keep_if_best(last,
               all.roles[STAR] ? 2 - fit.is_miscounted : 4 - (is_disguised || all.roles[BARE]));
}

/* NOLINTBEGIN(misc-no-recursion): once for each space of the keyword, and for a miscount */
static void lay_over(const cell *it, size_t at);

/* Goes on from a cell that has taken the keyword's letters before `at`, if it can end there. */
static void try_ends(const cell *it, size_t at) {
  if (at == fit.length)
    judge(it);
  if (it->has_filler && !strcmp(fit.letters[at], " ")) {
    fit.ends_word[it - fit.first] = true;
    lay_over(it + 1, at + 1);
    fit.ends_word[it - fit.first] = false;
  }
}

/* Lets a star hide no letter, or two. */
static void try_miscounts(const cell *it, size_t at) {
  bool is_second = it > fit.first && role_of(it - 1) == STAR && repeats(it) &&
                   follows_letter(it - 1) && it[-2].is_letter;
  bool is_single = it->base == '*' && follows_letter(it) && it[-1].is_letter && it[1].is_letter;
  fit.is_miscounted = true;
  for (size_t next = at; next <= at + 2 && next <= fit.length; next += 2) {
    if (is_second || (is_single && next > at)) {
      try_ends(it, next);
      lay_over(it + 1, next);
    }
  }
  fit.is_miscounted = false;
}

/* Lays the keyword's letters from `at` on over the cells from `it` on. */
static void lay_over(const cell *it, size_t at) {
  for (; is_real(it); it++) {
    role part = role_for(it, at);
    fit.roles[it - fit.first] = part;
    fit.ends_word[it - fit.first] = false;
    if (part == STAR && !fit.is_miscounted)
      try_miscounts(it, at);
    else if (part == STAR && it->base == '.' && it - fit.first >= 3 && repeats(it) &&
             repeats(it - 1) && role_of(it - 1) == STAR && role_of(it - 2) == STAR &&
             follows_letter(it - 2) && it[-3].is_letter)
      lay_over(it + 1, at); /* The last dot of an ellipsis hides nothing. */
    if (part == NO_FIT || (at == fit.length && part != REPEAT) ||
        (part == GAP && it - fit.first >= 3 && !is_character(it - 1) && !is_character(it - 2) &&
         !is_character(it - 3)))
      return;
    at += part == ITSELF ? it->written.count
          : part == BARE ? it->bare.count
                         : part != REPEAT && part != GAP;
    try_ends(it, at);
  }
}
/* NOLINTEND(misc-no-recursion) */

/* ---- All keywords at all places ---- */

static void spell(form *spelled) {
  for (size_t i = 1, count = cut_into_cells(spelled->spelling, fit.cells); i <= count; i++) {
    const spelling *written = &fit.cells[i].written;
    if (written->count == 0 || spelled->length + written->count > MOST_LETTERS) {
      memset(spelled->letters, 0, sizeof spelled->letters);
      spelled->length = 0;
      return;
    }
    memcpy(spelled->letters[spelled->length], written->letters, written->count * LETTER_SIZE);
    spelled->length += written->count;
  }
}

static void try_form(const form *spelled) {
  fit.form = spelled;
  memcpy(fit.letters, spelled->letters, sizeof fit.letters);
  fit.length = spelled->length;
  for (int way = 0; way < 5 && fit.length > 0; way++) {
    fit.kind = way == 0 ? REPEAT : way <= 2 ? STAR : GAP;
    fit.takes_signs_as_such = way == 2 || way == 4;
    lay_over(fit.first, 0);
  }
}

/* Adds a match, unless one at its start has the same end, or a later end and the same keyword. */
static void add_unless_covered(match_list *list, size_t from, occurrence match) {
  for (const occurrence *other = list->matches + from; other < list->matches + list->count;
       other++) {
    if (other->start == match.start && other->end > match.end && other->keyword == match.keyword)
      return;
  }
  list->matches = realloc(list->matches, (list->count + 2) * sizeof match);
  if (!list->matches)
    abort();
  list->matches[list->count++] = match;
}

/* Appends the matches in disguise at the first cell, the longest first. */
static void find_at_first(size_t cell_count, match_list *found) {
  size_t index = (size_t)(fit.first - fit.cells);
  bool is_inside = word_goes_on(fit.first, -1) && !fit.input->names && !fit.input->wildcards;
  if (fit.first->is_space || is_inside || is_emphasis((long)fit.first->start, 1))
    return;
  for (size_t i = 0; i < form_count; i++)
    try_form(&forms[i]);
  for (size_t last = cell_count, from = found->count; last >= index; last--) {
    size_t count = found->count;
    if (fit.best[last].rank > 0)
      add_unless_covered(
          found, from, (occurrence){fit.first->start, fit.cells[last].end, fit.best[last].keyword});
    fit.guesses += found->count > count && fit.best[last].is_guess;
    fit.best[last].rank = 0;
  }
}

/* Adds the matches of a form as it is written, unless an earlier form has the same stretch. */
static void add_written(const form *each, const string *text, match_list *exact) {
  static trial alone = {.keyword_count = 1, .nocase = true, .normalize = true};
  alone.text = *text;
  alone.is_blob = fit.input->is_blob;
  alone.keywords[0] = *each->spelling;
  match_list all;
  all.count = find_keywords(&alone, &all.matches);
  for (const occurrence *match = all.matches; match < all.matches + all.count; match++) {
    bool is_good = each->open & OPEN_START || !is_inside_word(&alone, text, match->start) ||
                   is_name_edge(match->start, -1);
    is_good &= each->open & OPEN_END || !fit.input->word ||
               !is_inside_word(&alone, text, match->end) || is_name_edge(match->end, 1);
    for (size_t i = 0; i < exact->count; i++)
      is_good &= exact->matches[i].start != match->start || exact->matches[i].end != match->end;
    if (is_good)
      add_unless_covered(exact, exact->count,
                         (occurrence){match->start, match->end, each->keyword});
  }
  free(all.matches);
}

match_list find_disguised(const trial *input, const string *parted) {
  match_list exact = {malloc(sizeof(occurrence)), 0};
  match_list all = {malloc(sizeof(occurrence)), 0};
  match_list *found = &all;
  fit.input = input;
  fit.is_allowed = parted;
  list_forms(input);
  for (size_t i = 0; i < form_count; i++) {
    spell(&forms[i]);
    add_written(&forms[i], parted ? parted : &input->text, &exact);
  }
  size_t cell_count = cut_into_cells(&input->text, fit.cells);
  for (fit.first = fit.cells + 1; is_real(fit.first); fit.first++)
    find_at_first(cell_count, found);
  /* An exact match takes the place of one in disguise that has the same stretch. */
  for (const occurrence *match = exact.matches; match < exact.matches + exact.count; match++) {
    size_t kept = 0;
    for (size_t i = 0; i < found->count; i++) {
      if (found->matches[i].start != match->start || found->matches[i].end != match->end)
        found->matches[kept++] = found->matches[i];
    }
    found->count = kept;
    add_unless_covered(found, 0, *match);
  }
  free(exact.matches);
  return all;
}

size_t count_guesses(const trial *input) {
  fit.guesses = 0;
  free(find_disguised(input, NULL).matches);
  return fit.guesses;
}
