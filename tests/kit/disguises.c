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
} lookalikes[] = {{'!', "iι"},    {'$', "s"},     {'+', "t"},    {'0', "oοσо"},  {'1', "ilι"},
                  {'3', "eез"},   {'4', "aαач"},  {'5', "s"},    {'6', "bgб"},   {'7', "t"},
                  {'8', "b"},     {'9', "g"},     {'@', "aαа"},  {'|', "ilι"},   {'a', "αа"},
                  {'b', "βбвь"},  {'c', "с"},     {'e', "εе"},   {'h', "ηн"},    {'i', "ι"},
                  {'k', "κк"},    {'l', "ι"},     {'m', "μм"},   {'n', "νп"},    {'o', "οσо"},
                  {'p', "ρр"},    {'r', "г"},     {'t', "τт"},   {'u', "υи"},    {'x', "χх"},
                  {'y', "γυу"},   {0x3B1, "aа"},  {0x3BF, "oо"}, {0x430, "aα"},  {0x435, "eε"},
                  {0x438, "n"},   {0x43A, "kκ"},  {0x43C, "mμ"}, {0x43D, "hη"},  {0x43E, "oοσ"},
                  {0x440, "pρ"},  {0x441, "c"},   {0x442, "tτ"}, {0x44F, "r"},   {0x1D00, "A"},
                  {0x1D04, "Cс"}, {0x1D0D, "Mм"}, {0xA731, "S"}, {0x1F182, "S"}, {0x20AC, "eе"}};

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

static bool is_star(const cell *it) {
  return is_bold_star(it) || is_in(it->base, "-_.+!?^&");
}

static bool is_gap(const cell *it) {
  if (it->base < 0x80)
    return is_in(it->base, "*#@$%-_.+^&/\\|~") && it->first != 0x2014;
  return is_sign(it) && (!is_category(it->base, 'P') || it->base == 0xB7 || it->base == 0x2022 ||
                         it->base == 0x30FB);
}

static bool repeats(const cell *it) {
  return it->written.count == 1 && it[-1].written.count == 1 && !it[-1].has_filler &&
         !strcmp(it->written.letters[0], it[-1].written.letters[0]);
}

/* ---- Laying a keyword over the text ---- */

typedef enum { ITSELF, BARE, STYLED, LOOKALIKE, SPACE, REPEAT, STAR, GAP, NO_FIT } role;

static struct {
  const trial *input;
  cell cells[MAX_STRING + 2];
  char letters[MOST_LETTERS + 3][LETTER_SIZE]; /* of the keyword, and then empty ones */
  size_t length, keyword;
  role kind;                /* REPEAT, STAR or GAP: the one that this try may use */
  bool takes_signs_as_such; /* whether signs such as @ are stars or gaps in it, and no letters */
  const cell *first;
  role roles[MAX_STRING];      /* from the first cell on */
  bool ends_word[MAX_STRING];  /* the keyword has a space that only this cell's filler stands for */
  size_t best[MAX_STRING + 2]; /* by last cell: the keyword, and MAX_KEYWORDS + 1 more if inexact */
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
  bool can_repeat = fit.kind == REPEAT && it > fit.first && repeats(it) && it->bare.count < 2 &&
                    !it->is_unspaced &&
                    (it->is_letter || role_of(it - 1) == LOOKALIKE || role_of(it - 1) == REPEAT);
  return reading == NO_FIT && can_repeat ? REPEAT : reading;
}

/* ---- Judging ---- */

typedef struct {
  size_t roles[NO_FIT], letters, digits;
  bool has_unspaced, has_inner_star, has_dotless, has_odd_repeat, has_sign_as_gap;
  bool has_joined_letters, has_wide_gap, has_spaced_gap;
} evidence;

static bool is_odd_repeat(const cell *it) {
  if (it - 1 > fit.first && repeats(it - 1))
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
    all.has_inner_star |= part == STAR && !is_bold_star(it);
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
    scripts[script_of(it)] |= it->is_letter;
    has_own |= it->is_letter && role_of(it) < LOOKALIKE;
    has_foreign |= it->is_letter && role_of(it) == LOOKALIKE;
  }
  if (has_foreign && (!has_own || scripts[0] + scripts[1] + scripts[2] + scripts[3] < 2))
    return false;
  if (first > last)
    return true;
  if (role_of(last) == STAR) {
    bool has_letter = false;
    for (const cell *it = fit.first; it < last; it++)
      has_letter |= it->is_letter;
    return has_letter && is_bold_star(last);
  }
  return role_of(last) != GAP && !is_in(last->base, "!|");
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

static long asterisks_at(long at, int step) {
  const string *text = &fit.input->text;
  long count = 0;
  for (; at >= 0 && at < (long)text->size && text->bytes[at] == '*'; at += step)
    count++;
  return count;
}

/* Whether the asterisks from `at` on have Markdown's other ones in the direction of `step`. */
static bool is_emphasis(long at, int step) {
  enum { REACH = 500 };
  long own = asterisks_at(at, step);
  for (long distance = own, unpaired = 0; own >= 1 && own <= 3 && distance < REACH; distance++) {
    long run = asterisks_at(at + distance * step, step);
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

static bool has_good_stars(const cell *last, const evidence *all) {
  size_t leading = 0;
  for (; fit.first + leading <= last && fit.roles[leading] == STAR; leading++) {
    if (fit.first[leading].base != '*')
      return false;
  }
  bool is_trailing = role_of(last) == STAR;
  bool needs_three = leading > 0 || (all->roles[STAR] == 1 && (is_trailing || all->has_inner_star));
  if (is_trailing && (all->has_inner_star || last[1].base == '('))
    return false;
  if (!all->has_joined_letters && !all->has_unspaced &&
      (!ends_spread(fit.first, -1, false) || (fit.input->word && !ends_spread(last, 1, false))))
    return false;
  if ((leading > 0 && all->roles[STAR] > leading) ||
      (fit.first->start > 0 && fit.input->text.bytes[fit.first->start - 1] == '\\'))
    return false;
  return leading <= 2 && (all->letters >= 3 || !needs_three) &&
         !(all->has_unspaced && (leading > 0 || is_trailing)) &&
         !(is_trailing && (is_bold_star(last + 1) || is_emphasis((long)last->end - 1, -1)));
}

static bool has_good_gaps(const cell *last, const evidence *all) {
  if (fit.first->base == '!' && fit.roles[1] == GAP)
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
  return (fit.length >= 3 || has_syllables) && ends_spread(fit.first, -1, all->has_spaced_gap) &&
         (!fit.input->word || ends_spread(last, 1, all->has_spaced_gap));
}

static bool is_quantity(const cell *last) {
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

static void judge(const cell *last) {
  evidence all = gather(last);
  bool has_gap = all.roles[GAP] || all.has_sign_as_gap;
  bool is_disguised =
      all.roles[STAR] || has_gap || all.roles[LOOKALIKE] || all.roles[STYLED] || all.has_odd_repeat;
  bool is_all_signs =
      fit.length >= 3 && !has_gap && !(all.digits + all.roles[STAR] + all.roles[REPEAT]);
  bool must_end_word = fit.input->word || has_gap || all.has_inner_star || role_of(last) == REPEAT;
  if (role_of(last) == SPACE || !has_good_words(last) || (must_end_word && word_goes_on(last, 1)))
    return;
  if (is_disguised ? (all.letters == 0 && !is_all_signs) || (all.digits > 1 && all.letters < 2) ||
                         (all.digits > 0 && is_quantity(last)) ||
                         (all.roles[STAR] && !has_good_stars(last, &all)) ||
                         (has_gap && !has_good_gaps(last, &all))
                   : all.roles[REPEAT] || all.has_dotless)
    return;
  if ((has_gap || all.has_inner_star) && fit.first[-1].base == '\'' && is_word(fit.first - 2))
    return;
  size_t rank = fit.keyword + (is_disguised || all.roles[BARE] ? MAX_KEYWORDS + 1 : 0);
  size_t *best = &fit.best[last - fit.cells];
  *best = rank < *best ? rank : *best;
}

/* Lays the keyword's letters from `at` on over the cells from `it` on. */
/* NOLINTNEXTLINE(misc-no-recursion): once for each space of the keyword */
static void lay_over(const cell *it, size_t at) {
  for (; is_real(it); it++) {
    role part = role_for(it, at);
    if (part == NO_FIT || (at == fit.length && part != REPEAT) ||
        (part == GAP && it - fit.first >= 3 && !is_character(it - 1) && !is_character(it - 2) &&
         !is_character(it - 3)))
      return;
    fit.roles[it - fit.first] = part;
    fit.ends_word[it - fit.first] = false;
    at += part == ITSELF ? it->written.count
          : part == BARE ? it->bare.count
                         : part != REPEAT && part != GAP;
    if (at == fit.length)
      judge(it);
    if (it->has_filler && !strcmp(fit.letters[at], " ")) {
      fit.ends_word[it - fit.first] = true;
      lay_over(it + 1, at + 1);
      fit.ends_word[it - fit.first] = false;
    }
  }
}

/* ---- All keywords at all places ---- */

typedef struct {
  char letters[MOST_LETTERS + 3][LETTER_SIZE];
  size_t length; /* 0 if it can be found only as it is written */
} spelled_keyword;

static void spell(const string *keyword, spelled_keyword *spelled) {
  *spelled = (spelled_keyword){0};
  for (size_t i = 1, count = cut_into_cells(keyword, fit.cells); i <= count; i++) {
    const spelling *written = &fit.cells[i].written;
    if (written->count == 0 || spelled->length + written->count > MOST_LETTERS) {
      spelled->length = 0;
      return;
    }
    memcpy(spelled->letters[spelled->length], written->letters, written->count * LETTER_SIZE);
    spelled->length += written->count;
  }
}

static void try_keyword(const spelled_keyword *spelled) {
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
static void find_at_first(const spelled_keyword *spelled, size_t cell_count, match_list *found) {
  size_t index = (size_t)(fit.first - fit.cells);
  if (fit.first->is_space || word_goes_on(fit.first, -1) || is_emphasis((long)fit.first->start, 1))
    return;
  for (fit.keyword = 0; fit.keyword < fit.input->keyword_count; fit.keyword++)
    try_keyword(&spelled[fit.keyword]);
  for (size_t last = cell_count, from = found->count; last >= index; last--) {
    if (fit.best[last] == SIZE_MAX)
      continue;
    add_unless_covered(
        found, from,
        (occurrence){fit.first->start, fit.cells[last].end, fit.best[last] % (MAX_KEYWORDS + 1)});
    fit.best[last] = SIZE_MAX;
  }
}

void add_disguised_matches(const trial *input, match_list *found) {
  static spelled_keyword spelled[MAX_KEYWORDS];
  fit.input = input;
  for (size_t k = 0; k < input->keyword_count; k++)
    spell(&input->keywords[k], &spelled[k]);
  size_t cell_count = cut_into_cells(&input->text, fit.cells);
  memset(fit.best, 0xFF, (cell_count + 1) * sizeof *fit.best);
  match_list exact = *found;
  *found = (match_list){malloc(sizeof(occurrence)), 0};
  for (fit.first = fit.cells + 1; is_real(fit.first); fit.first++)
    find_at_first(spelled, cell_count, found);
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
}
