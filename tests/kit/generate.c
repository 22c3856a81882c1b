/* Turns any bytes, from a seed or from the fuzzer, into a trial that is likely to have matches.
 * Each choice takes the next byte. The keywords and the text are made of the same few letters. */
#include "kit.h"

typedef struct {
  const uint8_t *bytes;
  size_t left;
  uint8_t letters[6][4];
  size_t letter_sizes[6], letter_count;
} generator;

/* Families of letters that fold into one another, many of them changing size. A trial without
 * options uses only the first two families. */
static const char *const families[][8] = {
    {"a", "b", "c", " ", "&", "<", "'", ""},
    {"a", "\x80", "\xC3", "\xA9", "é", "\xFF", "\xE2\x84", "\xED\xA0\x80"},
    {"s", "S", "ß", "ſ", "ẞ", "\uFB06", "t", " "},
    {"i", "I", "İ", "ı", "\uFB01", "\uFB03", "f", "\u0307"},
    {"k", "K", "\u212A", "Ⱥ", "ⱥ", "\u212B", "å", "a"},
    {"e", "é", "É", "\u0301", "\u036F", "Ł", "l", " "},
    {"α", "ι", "\u1FB3", "\u0345", "\u0390", "\u0308", "\u0301", "Ι"},
    {"в", "В", "\u1C80", "ё", "Е", "е", "\u0308", ","},
    {"人", "日", "ー", "a", "\U00010400", "\U00010428", "\u0301", "ก"},
    {"A", "a", "\x80", "\xCC", "\u0301", "É", "\xC0\x80", "\xF4\x90\x80\x80"},
    {"я", "Я", "й", "Й", "и", "\u0306", "\xD0", "\xAF"},
    {"a", " ", "\n", "\u00A0", "\u200B", "\u00A8", "\u0308", "\u00AD"},
    {"_", "1", "-", ">", "\"", "a", " ", "\u00AD"},
    {"a", ".", "’", "'", "\u00B4", "，", "\u2026", "\u200E"},
    {"e", "\u0323", "\u0302", "\u1EC7", "\u0345", "\u0338", "≠", "="},
    {"\u1112", "\u1161", "\u11AB", "하", "한", "ㅎ", "\u1160", "ㅏ"},
    {"か", "が", "\u3099", "カ", "ｶ", "ﾞ", "人", "\u309B"},
    {"👩", "🚀", "\u200D", "🏾", "\uFE0F", "❤", "\U000E0067", "a"},
    {"🇺", "🇸", "1", "\u20E3", "\uFE0F", "①", "\u200D", " "},
    {"ي", "ی", "\u064E", "\u0640", "\uFDFA", " ", "ل", "\uFE76"},
    {"o", "e", "œ", "Œ", "Ɵ", "Ｏ", "₨", "\u0E48"},
    {"क", "\u094D", "\u093F", "\u093C", "\u200D", "\u200C", "\u0958", " "},
    {"ಕ", "\u0CC6", "\u0CC2", "\u0CD5", "\u0CCA", "\u0CCB", "\u00AD", "\u0CCD"},
    {"ก", "เ", "ำ", "\u0E31", "\u0E48", "\u0E38", "\u200B", " "},
    {"a", "B", "_", "é", "\u0301", "\u00AD", "ǅ", " "},
    {"사", "샂", "진", "ㅈ", "ㅄ", "값", "과", "고"},
    {"ല", "\u0D4D", "ൽ", "\u200D", "യ", "\u0D46", "\u0D3E", "\u0D4A"},
    {"۱", "1", "½", "/", "ッ", "つ", "ㇰ", "ʻ"},
    {"ال", "ا", "ل", "و", "ب", "ك", "\u064E", " "},
    {"ה", "ו", "ש", "מ", "ם", "ב", "\u05B7", " "},
};

/* A number below `choices`. It is 0 once the bytes have run out. */
static size_t pick(generator *self, size_t choices) {
  if (self->left == 0)
    return 0;
  self->left--;
  return *self->bytes++ % choices;
}

/* Most letters are of one family. One in 16 is of another family, and one in 16 is random bytes. */
static void choose_letters(generator *self, size_t family_count) {
  enum { OTHER_FAMILY = 1, RANDOM_BYTES = 2 };
  size_t family = pick(self, family_count);
  self->letter_count = 2 + pick(self, COUNT_OF(self->letters) - 1);
  for (size_t i = 0; i < self->letter_count; i++) {
    size_t source = pick(self, 16);
    const char *letter =
        families[source == OTHER_FAMILY ? pick(self, family_count) : family][pick(self, 8)];
    /* The empty entry stands for NUL. */
    self->letter_sizes[i] = source == RANDOM_BYTES ? 1 + pick(self, 4) : strlen(letter) + !*letter;
    for (size_t at = 0; at < self->letter_sizes[i]; at++) {
      uint8_t byte = source == RANDOM_BYTES ? (uint8_t)pick(self, 256) : (uint8_t)letter[at];
      self->letters[i][at] = byte == FILLER_MARK ? 0xFF : byte;
    }
  }
}

static void append(string *target, const uint8_t *bytes, size_t size, size_t copies) {
  for (; copies > 0 && target->size + size <= MAX_STRING; copies--) {
    memmove(target->bytes + target->size, bytes, size);
    target->size += size;
  }
}

static void append_letter(generator *self, string *target, size_t copies) {
  size_t letter = pick(self, self->letter_count);
  append(target, self->letters[letter], self->letter_sizes[letter], copies);
}

/* Most keywords have up to five letters. The other shapes are long, in ways that try the matcher.
 */
static void make_keyword(generator *self, string *keyword) {
  enum { REPEATED = 13, LONG = 14, AFTER_A_RUN = 15 };
  keyword->size = 0;
  size_t shape = pick(self, 16);
  if (shape == AFTER_A_RUN)
    append_letter(self, keyword, pick(self, 48));
  for (size_t count = shape == LONG ? pick(self, 24) : 1 + pick(self, 5); count > 0; count--)
    append_letter(self, keyword, 1);
  if (shape == REPEATED)
    append(keyword, keyword->bytes, keyword->size, pick(self, 12));
}

/* Pads the text with dots to a few bytes before an edge of a vector, a block or a window, so that
 * what comes next lies across that edge. */
static void pad_to_edge(generator *self, string *text) {
  static const size_t edges[] = {16, 32, 64, 64, 128, 512, 512, 4608};
  size_t edge = edges[pick(self, COUNT_OF(edges))];
  size_t size = edge - text->size % edge;
  size_t short_by = pick(self, 8);
  append(text, (const uint8_t *)".", 1, size > short_by ? size - short_by : 0);
}

/* Appends a letter, a keyword, a keyword's beginning, nested keywords, a run or padding. */
static void extend_text(generator *self, trial *input) {
  string *text = &input->text;
  const string *keyword = &input->keywords[pick(self, MAX_KEYWORDS) % input->keyword_count];
  size_t cut = pick(self, keyword->size + 1);
  size_t step = pick(self, 64);
  if (step < 44) {
    append_letter(self, text, 1);
  } else if (step < 52) {
    append(text, keyword->bytes, keyword->size, 1);
  } else if (step < 56) {
    append(text, keyword->bytes, cut, 1);
  } else if (step < 59) {
    /* Each outer match appears only when kmp_censor has deleted the one inside it. */
    size_t depth = 1 + pick(self, 12);
    append(text, keyword->bytes, cut, depth);
    append(text, keyword->bytes + cut, keyword->size - cut, depth);
  } else if (step < 61) {
    append_letter(self, text, pick(self, 80));
  } else {
    pad_to_edge(self, text);
  }
}

static void choose_options(generator *self, trial *input, bool has_options, bool is_query) {
  static const char *const folds[] = {
      "nocase",    "nocase",           "noaccent",           "nocase noaccent", "",
      "normalize", "normalize nocase", "normalize noaccent", "loose",           "loose"};
  static const char *const others[] = {
      "", "", "", "", "word", "word", "wordstart", "nopunct", "nopunct word"};
  char options[OPTIONS_SIZE];
  const char *fold = folds[pick(self, COUNT_OF(folds))];
  sqlite3_snprintf(sizeof options, options, "%s %s ", is_query ? "query" : fold,
                   others[pick(self, COUNT_OF(others))]);
  read_trial_options(input, has_options ? options : "");
}

void read_trial_options(trial *input, const char *options) {
  input->smart = strstr(options, "smart");
  input->question = strstr(options, "question");
  input->fuzzy = input->smart || input->question || strstr(options, "fuzzy");
  input->query = input->fuzzy || strstr(options, "query");
  input->loose = input->query || strstr(options, "loose");
  input->nocase = input->loose || strstr(options, "nocase");
  input->noaccent = input->loose || strstr(options, "noaccent");
  input->normalize = input->loose || strstr(options, "normalize");
  input->nopunct = strstr(options, "nopunct");
  input->wordstart = input->fuzzy || strstr(options, "wordstart");
  input->word = !input->wordstart && strstr(options, "word");
  input->disguised = strstr(options, "disguised");
  input->endings = strstr(options, "endings");
  input->names = strstr(options, "names");
  input->wildcards = strstr(options, "wildcards");
  if (input->disguised) {
    input->nocase = input->normalize = true;
    input->noaccent = input->loose = false;
    input->word = !input->wordstart;
  }
}

static const char *query_word(const trial *input) {
  if (input->smart || input->question)
    return input->smart ? "smart " : "question ";
  return input->fuzzy ? "fuzzy " : input->query ? "query " : "";
}

void write_trial_options(const trial *input, char *options) {
  if (input->disguised) {
    sqlite3_snprintf(OPTIONS_SIZE, options, "disguised %s%s%s%s", input->word ? "" : "wordstart ",
                     input->endings ? "endings " : "", input->names ? "names " : "",
                     input->wildcards ? "wildcards " : "");
    return;
  }
  bool is_strict = !input->loose;
  sqlite3_snprintf(OPTIONS_SIZE, options, "%s%s%s%s%s%s%s%s", query_word(input),
                   is_strict && input->nocase ? "nocase " : "",
                   is_strict && input->noaccent ? "noaccent " : "",
                   is_strict && input->normalize ? "normalize " : "",
                   input->loose && !input->query ? "loose " : "", input->nopunct ? "nopunct " : "",
                   input->word ? "word " : "", input->wordstart ? "wordstart " : "");
}

/* Some keywords become allowed phrases, a few of them with one of the others inside. */
static void split_off_exceptions(generator *self, trial *input) {
  static trial allowed;
  allowed = *input;
  allowed.form = pick(self, 2) ? SET_LIST : JSON_LIST;
  allowed.keyword_count = 1 + pick(self, input->keyword_count - 1);
  input->keyword_count -= allowed.keyword_count;
  for (size_t k = 0; k < allowed.keyword_count; k++) {
    if (pick(self, 2))
      append_letter(self, &allowed.keywords[k], 1);
    else
      allowed.keywords[k] = input->keywords[input->keyword_count + k];
  }
  input->allowed = &allowed;
}

static void append_one_of(generator *self, string *target, const char *const *pieces,
                          size_t count) {
  const char *piece = pieces[pick(self, count)];
  append(target, (const uint8_t *)piece, strlen(piece), 1);
}

/* Puts a part of the query into the text, as if it had been pasted from there. That is how a text
 * comes to have the minus and the quotes that lift an exclusion. */
static void copy_into_text(generator *self, const string *query, size_t from, string *text) {
  static const char *const before[] = {"", " ", " ", " ", "a", "1", "-", "e\u0301", "人"};
  append_one_of(self, text, before, COUNT_OF(before));
  size_t size = query->size - from;
  append(text, query->bytes + from, pick(self, 4) ? size : pick(self, size + 1), 1);
  append_letter(self, text, pick(self, 2));
}

/* Replaces the keywords with one query that has them as terms, with random syntax around each. */
static void join_into_query(generator *self, trial *input) {
  static const char *const before[] = {"",  "",    "",   "",     "",    "",   "",   "",       "",
                                       "",  "",    "",   "\"",   "\"",  "“",  "「", "-",      "-",
                                       "-", "-\"", "-«", "-\" ", "(",   "¿[", "(-", "'-",     "`",
                                       "*", "+",   "'",  "‘(",   "OR ", "- ", "? ", "\u00AD "};
  static const char *const after[] = {"",    "",   "",   "",  "",  "",    "",    "",
                                      "",    "\"", "\"", "”", "„", "』",  ",",   "*",
                                      "?）", "()", "`",  "؟", "'", ".’,", " OR", " —"};
  static const char *const between[] = {" ",    " ",     " ",      " ",   " OR ",
                                        " OR ", " AND ", "\u3000", "\n ", ""};
  static string query;
  query.size = 0;
  for (size_t k = 0; k < input->keyword_count; k++) {
    size_t earlier_size = query.size;
    if (k > 0)
      append_one_of(self, &query, between, COUNT_OF(between));
    size_t start = query.size;
    append_one_of(self, &query, before, COUNT_OF(before));
    append(&query, input->keywords[k].bytes, input->keywords[k].size, 1);
    append_one_of(self, &query, after, COUNT_OF(after));
    if (count_tokens(input, &query) > MAX_KEYWORDS)
      query.size = earlier_size;
    else if (pick(self, 3) == 1)
      copy_into_text(self, &query, start, &input->text);
  }
  input->keywords[0] = query;
  input->keyword_count = 1;
}

static void generate_disguised_trial(generator *self, trial *input) {
  static const char *const options[] = {"disguised",
                                        "disguised",
                                        "disguised wordstart",
                                        "disguised endings",
                                        "disguised names",
                                        "disguised wildcards",
                                        "disguised endings names",
                                        "disguised endings names wildcards"};
  read_trial_options(input, options[pick(self, COUNT_OF(options))]);
  input->is_blob = pick(self, 8) == 7;
  input->form = pick(self, 4) == 0 ? ONE_PATTERN : pick(self, 2) ? SET_LIST : JSON_LIST;
  input->start = 1 + (int)pick(self, 4) * (int)pick(self, 20);
  input->nth = 1 + (int)pick(self, 3);
  input->is_warmed_up = false;
  input->keyword_count = input->form == ONE_PATTERN ? 1 : 1 + pick(self, pick(self, 4) ? 5 : 30);
  input->allowed = NULL;
  bool has_exceptions = input->keyword_count > 1 && pick(self, 4) == 0;
  generate_disguises(self->bytes, self->left, input);
  *self = (generator){self->bytes, self->left, {" ", "a"}, {1, 1}, 2};
  if (has_exceptions)
    split_off_exceptions(self, input);
}

static void make_keywords_and_text(generator *self, trial *input, bool is_list, bool is_query) {
  input->keyword_count = 1;
  if (is_list)
    input->keyword_count += pick(self, pick(self, 4) ? 6 : MAX_KEYWORDS);
  if (is_query)
    input->keyword_count += pick(self, pick(self, 8) ? 3 : 10);
  for (size_t k = 0; k < input->keyword_count; k++)
    make_keyword(self, &input->keywords[k]);
  input->text.size = 0;
  for (size_t steps = pick(self, pick(self, 2) ? 16 : 100); steps > 0; steps--)
    extend_text(self, input);
}

static bool generate_from_letters(const char *kind, const uint8_t *bytes, size_t size,
                                  trial *input) {
  bool is_padded = strcmp(kind, "sparse") == 0;
  bool is_list = is_padded || strcmp(kind, "lists") == 0;
  bool is_plain = strcmp(kind, "pattern") == 0;
  bool is_fuzzy =
      strcmp(kind, "fuzzy") == 0 || strcmp(kind, "smart") == 0 || strcmp(kind, "question") == 0;
  bool is_query = is_fuzzy || strcmp(kind, "query") == 0;
  if (!is_list && !is_plain && !is_query && strcmp(kind, "folding") != 0)
    return false;

  generator self = {.bytes = bytes, .left = size};
  bool has_options = !is_plain && (!is_list || pick(&self, 3) > 0);
  choose_options(&self, input, has_options, is_query);
  if (is_fuzzy)
    read_trial_options(input, kind);
  input->is_blob = pick(&self, 4) == 3;
  input->form = is_padded ? PADDED_SET : ONE_PATTERN;
  if (is_list && !is_padded)
    input->form = pick(&self, 2) ? SET_LIST : JSON_LIST;
  input->start = 1 + (int)pick(&self, 4) * (int)pick(&self, 40);
  input->nth = 1 + (int)pick(&self, 3) * (int)pick(&self, 5);
  /* Warming up is slow, so only some trials do it. */
  input->is_warmed_up = input->nth % 2 && input->start % 4 == 1 && !is_padded;
  choose_letters(&self, has_options ? COUNT_OF(families) : 2);

  make_keywords_and_text(&self, input, is_list, is_query);
  input->allowed = NULL;
  if (is_list && !is_padded && input->keyword_count > 1 && pick(&self, 3) == 1)
    split_off_exceptions(&self, input);
  if (is_query)
    join_into_query(&self, input);
  return true;
}

bool generate_trial(const char *kind, const uint8_t *bytes, size_t size, trial *input) {
  if (strcmp(kind, "disguised") != 0)
    return generate_from_letters(kind, bytes, size, input);
  generate_disguised_trial(&(generator){.bytes = bytes, .left = size}, input);
  return true;
}
