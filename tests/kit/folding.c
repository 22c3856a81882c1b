/* The options as the manual words them: one rule after another over a whole stretch, and for each
 * place a look back as far as it takes. */
#include "kit.h"

static bool is_accent(uint32_t code) {
  return code >= 0x300 && code <= 0x36F;
}

static bool is_tag(uint32_t code) {
  return code >= 0xE0020 && code <= 0xE007F;
}

static uint32_t strip_accents(uint32_t letter) {
  static const uint32_t strokes[] = {0xF8, 0x142, 0x111, 0x127, 0x131, 0xD8, 0x141, 0x110, 0x126};
  uint32_t base = letter;
  bool has_accent = false;
  for (; characters[base].decomposition && characters[base].is_canonical;
       base = characters[base].decomposition[0])
    has_accent |= is_accent(characters[base].decomposition[1]);
  if (has_accent && characters[letter].category[0] == 'L')
    letter = base;
  for (size_t i = 0; i < COUNT_OF(strokes); i++) {
    if (letter == strokes[i])
      return (uint32_t) "oldhiOLDH"[i];
  }
  return letter;
}

static uint32_t plain_typography(uint32_t code) {
  if ((code >= 0x2018 && code <= 0x201B) || code == 0x2032 || code == 0x2BC || code == 0xB4)
    return '\'';
  if (code >= 0x201C && code <= 0x201F)
    return '"';
  return (code >= 0x2010 && code <= 0x2015) || code == 0x2212 ? '-' : code;
}

/* NOLINTNEXTLINE(misc-no-recursion): as deep as the database nests */
static uint32_t *decompose(uint32_t code, uint32_t *out) {
  code = plain_typography(code);
  if (code >= 0xAC00 && code <= 0xD7A3) {
    *out++ = 0x1100 + (code - 0xAC00) / 588;
    *out++ = 0x1161 + (code - 0xAC00) % 588 / 28;
    *out = 0x11A7 + (code - 0xAC00) % 28;
    return out + (*out > 0x11A7);
  }
  if (!characters[code].decomposition)
    *out++ = characters[code].is_space ? ' ' : code;
  for (const uint32_t *part = characters[code].decomposition; part && *part; part++)
    out = decompose(*part, out);
  return out;
}

/* What a letter's name makes of it under loose, or the letter. */
static uint32_t by_name(uint32_t code) {
  const char *name = characters[code].name;
  if (!name || characters[code].decomposition)
    return code;
  char other[128] = "";
  const char *letter = strstr(name, " LETTER ");
  const char *with = strstr(name, " WITH ");
  if (strncmp(name, "KATAKANA ", 9) == 0)
    sqlite3_snprintf(sizeof other, other, "HIRAGANA %s", name + 9);
  else if (letter && with > letter && strchr(name, ' ') == name + 5 &&
           strchr(name + 6, ' ') == letter)
    sqlite3_snprintf(sizeof other, other, "LATIN SMALL%.*s", (int)(with - letter), letter);
  return *other && code_named(other) ? code_named(other) : code;
}

static uint32_t loose_letter(uint32_t code) {
  static uint32_t known[CODES];
  static bool is_filled;
  for (uint32_t each = 0; !is_filled && each < CODES; each++) {
    uint32_t small = characters[each].folding[0] ? characters[each].folding[0] : each;
    if (by_name(each) != each)
      known[small] = by_name(each);
  }
  is_filled = true;
  while (known[code])
    code = known[code];
  return characters[code].decomposition ? characters[code].decomposition[0] : code;
}

static uint32_t *loosen(uint32_t code, uint32_t *out) {
  static const uint32_t others[][3] = {
      {0x671, 0x627},   {0x649, 0x64A},    {0x6CC, 0x64A}, {0x6A9, 0x643},   {0x629, 0x647},
      {0xE6, 'a', 'e'}, {0x153, 'o', 'e'}, {0xF0, 'd'},    {0xFE, 't', 'h'}, {0x14B, 'n'}};
  *out = loose_letter(code);
  for (size_t i = 0; i < COUNT_OF(others); i++) {
    if (*out == others[i][0]) {
      memcpy(out, others[i] + 1, 2 * sizeof *out);
      return out + 1 + (others[i][2] != 0);
    }
  }
  return out + 1;
}

/* The keys of a two-set keyboard that type a jamo. False if it is not one that a query changes. */
static bool find_hangul_keys(uint32_t code, uint32_t *keys) {
  /* The keys for U+1100 to U+1112 and for U+1161 to U+1175, and those for each final. */
  static const char initials[] = "rRseEfaqQtTdwWczxvg";
  static const char *const vowels[] = {"k",  "o", "i", "O",  "j",  "p",  "u", "P", "h",  "hk", "ho",
                                       "hl", "y", "n", "nj", "np", "nl", "b", "m", "ml", "l"};
  static const char *const finals[] = {"r",  "R",  "rt", "s",  "sw", "sg", "e", "f", "fr",
                                       "fa", "fq", "ft", "fx", "fv", "fg", "a", "q", "qt",
                                       "t",  "T",  "d",  "w",  "c",  "z",  "x", "v", "g"};
  const char *typed = code - 0x1161 < COUNT_OF(vowels)   ? vowels[code - 0x1161]
                      : code - 0x11A8 < COUNT_OF(finals) ? finals[code - 0x11A8]
                      : code == 0x111A                   ? "fg"
                      : code == 0x1121                   ? "qt"
                                                         : "";
  for (size_t i = 0; typed[i]; i++) {
    if (strchr(initials, typed[i]))
      keys[i] = 0x1100 + (uint32_t)(strchr(initials, typed[i]) - initials);
    for (uint32_t vowel = 0; vowel < COUNT_OF(vowels); vowel++) {
      if (vowels[vowel][0] == typed[i] && !vowels[vowel][1])
        keys[i] = 0x1161 + vowel;
    }
  }
  return *typed;
}

/* The large kana of the same script for a small one, or the code itself. */
static uint32_t large_kana(uint32_t code) {
  static uint32_t known[CODES];
  const char *name = code >= 0x3040 ? characters[code].name : NULL;
  if (!name || strncmp(name + 8, " LETTER SMALL ", 14) != 0)
    return code;
  char large[64];
  sqlite3_snprintf(sizeof large, large, "%.16s%s", name, name + 22);
  known[code] = known[code] ? known[code] : code_named(large);
  return known[code];
}

/* Writes what a query reads for a decomposed code point, and returns the end of that. */
static uint32_t *read_as_query(uint32_t code, uint32_t *out) {
  static const uint32_t others[][3] = {
      {0x6C1, 0x647},        {0x6C3, 0x647},        {0x6D5, 0x647},        {0x901, 0x902},
      {0x301C, '~'},         {0x2BB, '\''},         {0x5F3, '\''},         {0x5F4, '"'},
      {0x2044, '/'},         {0xD7A, 0xD23, 0xD4D}, {0xD7B, 0xD28, 0xD4D}, {0xD7C, 0xD30, 0xD4D},
      {0xD7D, 0xD32, 0xD4D}, {0xD7E, 0xD33, 0xD4D}, {0xD7F, 0xD15, 0xD4D}, {0xD54, 0xD2E, 0xD4D},
      {0xD55, 0xD2F, 0xD4D}, {0xD56, 0xD34, 0xD4D}};
  uint32_t read[2] = {0};
  if (!find_hangul_keys(code, read))
    read[0] = characters[code].digit ? (uint32_t)characters[code].digit : large_kana(code);
  for (size_t i = 0; i < COUNT_OF(others); i++) {
    if (code == others[i][0])
      memcpy(read, others[i] + 1, sizeof read);
  }
  *out++ = read[0];
  if (read[1])
    *out++ = read[1];
  return out;
}

static bool is_dropped(const trial *options, uint32_t code) {
  const character *about = &characters[code];
  return (options->normalize && about->is_ignorable && !is_tag(code)) ||
         (options->noaccent && is_accent(code) && !(options->normalize && code == 0x338)) ||
         (options->query && about->combining_class == 7) ||
         (options->loose && (code == 0x640 || about->is_tone ||
                             (about->is_pointed && strcmp(about->category, "Mn") == 0)));
}

/* Decomposes a character, and leaves out what vanishes. Returns how many are left. */
static size_t remains_of(const trial *options, uint32_t code, uint32_t *out) {
  uint32_t parts[20] = {code};
  uint32_t *end = options->normalize ? decompose(code, parts) : parts + 1;
  uint32_t *first = out;
  for (const uint32_t *part = parts; part < end; part++) {
    if (is_dropped(options, *part))
      continue;
    *out = *part;
    out = options->query ? read_as_query(*part, out) : out + 1;
  }
  return (size_t)(out - first);
}

static bool is_punctuation(uint32_t code) {
  const char *category = characters[code].category;
  return characters[code].is_space || category[0] == 'P' ||
         (category[0] && strstr("Cc Cf Sm Sc Sk", category));
}

static uint8_t *write_letters(const trial *options, uint32_t code, uint8_t *out) {
  uint32_t small[3] = {options->noaccent ? strip_accents(code) : code};
  if (options->nocase && characters[small[0]].folding[0])
    memcpy(small, characters[small[0]].folding, sizeof small);
  for (size_t i = 0; i < COUNT_OF(small) && (i == 0 || small[i]); i++) {
    uint32_t letters[2] = {small[i]};
    uint32_t *end = options->loose ? loosen(small[i], letters) : letters + 1;
    for (const uint32_t *letter = letters; letter < end; letter++)
      out += options->nopunct && is_punctuation(*letter) ? 0 : encode(*letter, out);
  }
  return out;
}

static unsigned class_of(uint32_t code) {
  return code < CODES ? characters[code].combining_class : 0;
}

size_t fold_stretch(const trial *options, const string *text, size_t start, size_t end,
                    uint8_t *folded) {
  /* An invalid character stands here as INVALID plus its offset. */
  static uint32_t codes[MAX_FOLDED];
  size_t count = 0;
  for (size_t at = start; at < end; at = character_end(text, at)) {
    codes[count] = INVALID + (uint32_t)at;
    count +=
        code_at(text, at) == INVALID ? 1 : remains_of(options, code_at(text, at), codes + count);
  }
  for (size_t i = 1; options->normalize && i < count; i++) {
    for (size_t j = i;
         j > 0 && class_of(codes[j]) > 0 && class_of(codes[j]) < class_of(codes[j - 1]); j--) {
      uint32_t moved = codes[j];
      codes[j] = codes[j - 1];
      codes[j - 1] = moved;
    }
  }
  uint8_t *out = folded;
  for (size_t i = 0; i < count; i++) {
    if (codes[i] >= INVALID) {
      size_t at = codes[i] - INVALID;
      memcpy(out, text->bytes + at, character_end(text, at) - at);
      out += character_end(text, at) - at;
    } else if (!(options->normalize && i > 0 && codes[i] == ' ' && codes[i - 1] == ' ')) {
      out = write_letters(options, codes[i], out);
    }
  }
  return (size_t)(out - folded);
}

bool vanishes(const trial *options, const string *text, size_t at) {
  uint32_t remains[20];
  return remains_of(options, code_at(text, at), remains) == 0;
}

static bool is_mark(const trial *options, uint32_t code) {
  uint32_t remains[20];
  return remains_of(options, code, remains) > 0 && class_of(remains[0]) > 0;
}

/* Moves `at` back to the last character before it that does not vanish. False if there is none. */
static bool step_back(const trial *options, const string *text, size_t *at) {
  while (*at > 0) {
    *at = character_start(text, *at);
    if (!vanishes(options, text, *at))
      return true;
  }
  return false;
}

static bool follows_picture(const trial *options, const string *text, size_t at) {
  while (step_back(options, text, &at)) {
    uint32_t code = code_at(text, at);
    if (!is_mark(options, code) && !characters[code].is_tone && !is_tag(code))
      return characters[code].is_picture;
  }
  return false;
}

static bool breaks_as(uint32_t code, const char *values) {
  char spaced[8];
  sqlite3_snprintf(sizeof spaced, spaced, " %s ", characters[code].grapheme_break);
  return strstr(values, spaced);
}

/* The character that the one at `at` composes with what stands before it, or 0. Only marks without
 * a combining class are tried, and each of those lies near the characters that it is part of. */
/* NOLINTNEXTLINE(misc-no-recursion): as deep as the run of marks */
static uint32_t composed_at(const trial *options, const string *text, size_t at) {
  uint32_t second = code_at(text, at);
  if (characters[second].category[0] != 'M' || class_of(second) > 0 ||
      !step_back(options, text, &at))
    return 0;
  uint32_t first = composed_at(options, text, at);
  first = first ? first : code_at(text, at);
  for (uint32_t code = second - 256; code < second + 256; code++) {
    const uint32_t *parts = characters[code].decomposition;
    if (parts && characters[code].is_canonical && parts[0] == first && parts[1] == second)
      return code;
  }
  return 0;
}

bool is_tied(const trial *options, const string *text, size_t at) {
  if (!options->normalize || at == 0)
    return false;
  if (vanishes(options, text, at))
    return true;
  size_t back = at;
  if (!step_back(options, text, &back))
    return false;
  uint32_t code = code_at(text, at);
  uint32_t before = code_at(text, back);
  uint32_t these[20] = {0};
  uint32_t those[20] = {0};
  remains_of(options, code, these);
  if (is_mark(options, code) || composed_at(options, text, at) ||
      (these[0] == ' ' && those[remains_of(options, before, those) - 1] == ' '))
    return true;
  if (characters[code].is_tone || is_tag(code))
    return follows_picture(options, text, at);
  if (characters[code].is_picture)
    return code_at(text, character_start(text, at)) == 0x200D && follows_picture(options, text, at);
  if (code == 0x20E3)
    return before > 0 && before < 0x80 && strchr("0123456789#*", (int)before);
  if (breaks_as(code, " Reg ")) {
    size_t halves = 0;
    for (back = at; step_back(options, text, &back) && breaks_as(code_at(text, back), " Reg ");)
      halves++;
    return halves % 2;
  }
  return (breaks_as(before, " L ") && breaks_as(code, " L V LV LVT ")) ||
         (breaks_as(before, " LV V ") && breaks_as(code, " V T ")) ||
         (breaks_as(before, " LVT T ") && breaks_as(code, " T "));
}

static bool is_stacking_consonant(uint32_t code) {
  return characters[code].is_stacking && characters[code].is_consonant;
}

/* Rule GB9c of UAX #29, across at most 30 marks. */
static bool is_stacked(const string *text, size_t at) {
  size_t marks = 0;
  size_t viramas = 0;
  for (size_t back = at; back > 0 && is_stacking_consonant(code_at(text, at)); marks++) {
    back = character_start(text, back);
    uint32_t code = code_at(text, back);
    if (code != 0x200D && !(breaks_as(code, " Ext ") && characters[code].category[0] == 'M'))
      return is_stacking_consonant(code) && viramas > 0 && marks <= 30;
    viramas += characters[code].is_stacking && characters[code].is_virama;
  }
  return false;
}

bool is_inside_syllable(const trial *options, const string *text, size_t at) {
  if (at == 0 || at == text->size)
    return false;
  uint32_t code = code_at(text, at);
  return characters[code].category[0] == 'M' || code == 0xE33 || code == 0xEB3 ||
         is_stacked(text, at) || is_tied(options, text, at);
}

static bool is_word_code(const trial *options, uint32_t code) {
  char category = characters[code].category[0];
  if (code == '_')
    return !options->query;
  return category && strchr("LMN", category) && !characters[code].is_unspaced;
}

static bool is_format(const string *text, size_t at) {
  return code_at(text, at) != 0x200B && strcmp(characters[code_at(text, at)].category, "Cf") == 0;
}

/* The character that the one at `at` sits on, which is itself unless it is a mark; or INVALID. */
static uint32_t base_of(const string *text, size_t at) {
  while (is_format(text, at) || characters[code_at(text, at)].category[0] == 'M') {
    if (at == 0)
      return INVALID;
    at = character_start(text, at);
  }
  return code_at(text, at);
}

static bool is_word_character(const trial *options, const string *text, size_t at) {
  return is_word_code(options, code_at(text, at)) && is_word_code(options, base_of(text, at));
}

static bool is_small(uint32_t code) {
  return strcmp(characters[code].category, "Ll") == 0;
}

static bool is_capital(uint32_t code) {
  return strcmp(characters[code].category, "Lu") == 0 ||
         strcmp(characters[code].category, "Lt") == 0;
}

/* Moves `at` to the next or the previous character that is no mark or format character, across at
 * most 30 of those, and returns it. INVALID if there is none. */
static uint32_t neighbour(const string *text, size_t *at, bool is_next) {
  for (int crossed = 0; crossed <= 30; crossed++) {
    if (is_next ? character_end(text, *at) == text->size : *at == 0)
      break;
    *at = is_next ? character_end(text, *at) : character_start(text, *at);
    if (!is_format(text, *at) && characters[code_at(text, *at)].category[0] != 'M')
      return code_at(text, *at);
  }
  return INVALID;
}

/* Whether the capital at `at` is like the S of HTTPServer. */
static bool is_last_capital_before_word(const string *text, size_t at) {
  size_t back = at;
  bool is_so = is_capital(neighbour(text, &back, false));
  for (int count = 0; count < 2 && is_so; count++)
    is_so = is_small(neighbour(text, &at, true));
  return is_so;
}

bool is_inside_word(const trial *options, const string *text, size_t at) {
  size_t after = at;
  while (after < text->size && is_format(text, after))
    after = character_end(text, after);
  while (at > 0 && is_format(text, character_start(text, at)))
    at = character_start(text, at);
  if (at == 0 || after == text->size)
    return false;
  size_t before = character_start(text, at);
  if (options->query && is_capital(code_at(text, after)) &&
      (is_small(base_of(text, before)) || is_last_capital_before_word(text, after)))
    return false;
  return is_word_character(options, text, before) && is_word_character(options, text, after);
}
