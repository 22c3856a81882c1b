/* Makes the keywords and the text of a trial for `disguised`. Most pieces of the text are keywords
 * in which some characters are changed, so that most rules are met both just and not quite. */
#include "kit.h"

/* Each character of a keyword is the first of a row, and may be written as any of that row. Only
 * the look-alikes that disguises.c knows may stand here. */
static const char *const alphabets[][5][6] = {
    {{"s", "S", "5", "$", "ꜱ", "ß"},
     {"a", "4", "@", "а", "ä", "a\u0338\u0489"},
     {"m", "M", "м", "ｍ", "m\u00AD", "m\u3164"},
     {"t", "7", "+", "т", "T", "t\u200B"},
     {" ", "  ", "-", "\u3164", "\n", "_"}},
    {{"i", "1", "!", "¡", "ı", "I"},
     {"l", "1", "|", "L", "ł", "I"},
     {"o", "0", "о", "ο", "œ", "ö"},
     {"e", "3", "€", "е", "é", "E"},
     {"ı", "I", "i", "İ", "ı", "1"}},
    {{"с", "c", "С", "ᴄ", "с", "с"},
     {"о", "o", "0", "О", "ο", "о"},
     {"р", "p", "Р", "р", "р", "р"},
     {"и", "й", "u", "И", "и", "и"},
     {"c", "с", "C", "ᴄ", "(", "ç"}},
    {{"广", "\u2F34", "广", "广\u200B", "广", "广"},
     {"告", "告", "告", "告", "告", "告"},
     {"a", "A", "@", "ᴀ", "а", "a"},
     {"か", "カ", "ｶ", "が", "か", "か"},
     {"한", "\u1112\u1161\u11AB", "하", "한", "한", "한"}},
    {{"a", "A", "@", "4", "α", "a"},
     {"$", "s", "＄", "$", "🆂", "$"},
     {"ö", "o", "o\u0308", "Ö", "0", "ö"},
     {"'", "’", "'", "-", "'", "'"},
     {"1", "①", "1", "i", "1", "1"}},
    {{"a", "A", "4", "a", "@", "a"},
     {"c", "(", "C", "(", "c", "c"},
     {"h", "h", "H", "h", "h", "h"},
     {"l", "I", "I", "L", "1", "l"},
     {"y", "y", "Y", "i", "y", "y"}},
    {{"a", "a", "A", "a", "a", "a"},
     {"p", "p", "P", "p", "p", "p"},
     {"e", "e", "E", "e", "e", "e"},
     {"s", "s", "S", "s", "s", "s"},
     {" ", " ", "\t", " ", "  ", " "}},
};
static const char *const signs[] = {"*", "*", "*", " ",   " ",   ".",  "-",  "_",
                                    "#", "@", "$", "!",   ". ",  "/",  "**", "—",
                                    "…", "👩", "?", " - ", "...", "__", "---"};
static const char *const between[] = {" ",      " ",
                                      " ",      " ",
                                      " ",      " ",
                                      ", ",     ". ",
                                      "",       "_",
                                      "'",      " *",
                                      "* ",     "**",
                                      " a ",    " x ",
                                      "\n",     "! ",
                                      " и ",    " the ",
                                      "\u3164", "。",
                                      "\xFF",   "\x80",
                                      "9",      "2",
                                      "42",     " 7",
                                      "x",      "X",
                                      "Xx",     "xx",
                                      " $",     "(",
                                      "“*",     "*»",
                                      "的**",   " long enough to be skipped "};

typedef struct {
  const uint8_t *bytes;
  size_t left;
  const char *const (*alphabet)[6];
  uint8_t rows[MAX_KEYWORDS][8]; /* of each character of each keyword */
  size_t lengths[MAX_KEYWORDS];
  bool has_endings;
} disguiser;

static size_t draw(disguiser *self, size_t choices) {
  if (self->left == 0 || choices == 0)
    return 0;
  self->left--;
  return *self->bytes++ % choices;
}

static void add(string *target, const char *piece, size_t copies) {
  for (size_t size = strlen(piece); copies > 0 && target->size + size <= MAX_STRING; copies--) {
    memcpy(target->bytes + target->size, piece, size);
    target->size += size;
  }
}

static void add_disguised(disguiser *self, string *text, size_t keyword) {
  enum { STARRED, STRETCHED, PARTED, SPREAD, MIXED, RESPELLED, STYLES };
  size_t style = draw(self, STYLES);
  const char *sign = signs[draw(self, COUNT_OF(signs))];
  for (size_t i = 0; i < self->lengths[keyword]; i++) {
    const char *const *row = self->alphabet[self->rows[keyword][i]];
    const char *letter = row[draw(self, style == RESPELLED ? 2 : 6) ? 0 : draw(self, 6)];
    size_t change = draw(self, 3) ? STYLES : style == MIXED ? draw(self, SPREAD) : style;
    sign = style == MIXED ? signs[draw(self, COUNT_OF(signs))] : sign;
    add(text, sign, i > 0 && (style == SPREAD || change == PARTED));
    size_t copies = change == STRETCHED ? 2 + draw(self, 3) / 2 : 1;
    add(text, change == STARRED ? sign : letter,
        change == STARRED && !draw(self, 4) ? 2 * draw(self, 2) : copies);
    add(text, row[draw(self, 6)], change == STRETCHED && !draw(self, 3));
  }
  static const char *const endings[] = {"s",   "es", "ed", "d",  "ing", "er",
                                        "ers", "S",  "Er", "3d", "*",   "1ng"};
  if (self->has_endings && draw(self, 2)) {
    const char *last = self->alphabet[self->rows[keyword][self->lengths[keyword] - 1]][0];
    add(text, last, !draw(self, 3));
    add(text, endings[draw(self, COUNT_OF(endings))], 1);
  }
}

void generate_disguises(const uint8_t *bytes, size_t size, trial *input) {
  disguiser self = {.bytes = bytes, .left = size, .has_endings = input->endings};
  self.alphabet = alphabets[draw(&self, COUNT_OF(alphabets))];
  for (size_t k = 0; k < input->keyword_count; k++) {
    input->keywords[k].size = 0;
    self.lengths[k] = 2 + draw(&self, 4) - !draw(&self, 8) + (draw(&self, 8) ? 0 : 3);
    add(&input->keywords[k], "*", input->wildcards && draw(&self, 2));
    for (size_t i = 0; i < self.lengths[k]; i++) {
      self.rows[k][i] = (uint8_t)draw(&self, 9) / 2;
      add(&input->keywords[k], self.alphabet[self.rows[k][i]][0], 1);
    }
    add(&input->keywords[k], "*", input->wildcards && draw(&self, 2));
  }
  input->text.size = 0;
  for (size_t pieces = 1 + draw(&self, draw(&self, 2) ? 3 : 30); pieces > 0; pieces--) {
    add(&input->text, between[draw(&self, COUNT_OF(between))], draw(&self, 8) > 0);
    add_disguised(&self, &input->text, draw(&self, input->keyword_count));
    add(&input->text, between[draw(&self, COUNT_OF(between))], draw(&self, 2));
  }
}
