/* Cuts what someone typed into words and phrases, as "How a query is read" in the reference says.
 */
#include "query.h"

const string *part_of(const string *whole, size_t start, size_t end) {
  static string part;
  part.size = end - start;
  memcpy(part.bytes, whole->bytes + start, part.size);
  return &part;
}

bool is_among(const string *text, size_t at, const char *choices) {
  char one[5] = "";
  if (at == text->size || code_at(text, at) == INVALID || code_at(text, at) == 0)
    return false;
  encode(code_at(text, at), (uint8_t *)one);
  return strstr(choices, one);
}

bool is_quote(const string *text, size_t at) {
  return is_among(text, at, "\"“”„«»「」『』");
}

static bool is_single_quote(const string *typed, size_t at) {
  return is_among(typed, at, "'‘’‚");
}

static bool is_space(const string *typed, size_t at) {
  return characters[code_at(typed, at)].is_space;
}

static bool is_letter(const string *typed, size_t at) {
  return at < typed->size && characters[code_at(typed, at)].category[0] == 'L';
}

static bool is_exclusion(const string *typed, size_t at) {
  return is_among(typed, at, "-") && (is_quote(typed, at + 1) || is_letter(typed, at + 1));
}

static bool is_direction_mark(const string *typed, size_t at) {
  return is_among(typed, at, "\u200E\u200F\u061C");
}

static bool is_opening_sign(const string *typed, size_t at) {
  if (is_among(typed, at, "*"))
    return !is_among(typed, at + 1, "\uFE0F\u20E3");
  if (is_among(typed, at, "+"))
    return is_letter(typed, at + 1);
  return is_among(typed, at, "([¿¡（《〈【`") || is_direction_mark(typed, at) ||
         characters[code_at(typed, at)].combining_class > 0;
}

static bool is_closing_sign(const string *typed, size_t at) {
  return is_among(typed, at, "()]（）》〉】`*…") || is_direction_mark(typed, at) ||
         characters[code_at(typed, at)].is_terminal;
}

typedef bool character_test(const string *typed, size_t at);

/* The first place from `at` on, up to `end`, whose character fails the test. */
static size_t skip(const string *typed, size_t at, size_t end, character_test *test) {
  while (at < end && test(typed, at))
    at = character_end(typed, at);
  return at;
}

/* Likewise backward from `at`, down to `start`. */
static size_t skip_back(const string *typed, size_t at, size_t start, character_test *test) {
  while (at > start && test(typed, character_start(typed, at)))
    at = character_start(typed, at);
  return at;
}

static bool is_mark(const string *typed, size_t at) {
  return characters[code_at(typed, at)].category[0] == 'M';
}

static bool is_unspaced_letter(const string *typed, size_t at) {
  return is_letter(typed, at) && characters[code_at(typed, at)].is_unspaced;
}

static bool is_in_word(const string *typed, size_t at) {
  if (!is_among(typed, at, "，、；"))
    return !is_space(typed, at);
  size_t marks = skip_back(typed, at, 0, is_mark);
  return marks == 0 || !is_unspaced_letter(typed, character_start(typed, marks)) ||
         !is_unspaced_letter(typed, character_end(typed, at));
}

/* Whether the character at `at` is a single quote, and another ends this word or a later one. */
static bool opens_pair(const string *typed, size_t at) {
  if (!is_single_quote(typed, at))
    return false;
  for (at = character_end(typed, at); at < typed->size; at = character_end(typed, at)) {
    size_t after = skip(typed, character_end(typed, at), typed->size, is_closing_sign);
    if (is_single_quote(typed, at) && (after == typed->size || is_space(typed, after)))
      return true;
  }
  return false;
}

typedef struct {
  const string *typed;
  bool is_in_pair; /* of single quotes */
} reader;

static size_t skip_opening_signs(reader *self, size_t at) {
  const string *typed = self->typed;
  at = skip(typed, at, typed->size, is_opening_sign);
  if (self->is_in_pair || !opens_pair(typed, at))
    return at;
  self->is_in_pair = true;
  return skip(typed, character_end(typed, at), typed->size, is_opening_sign);
}

static size_t drop_closing_signs(reader *self, size_t start, size_t end) {
  const string *typed = self->typed;
  end = skip_back(typed, end, start, is_closing_sign);
  if (!self->is_in_pair || end == start || !is_single_quote(typed, character_start(typed, end)))
    return end;
  self->is_in_pair = false;
  return skip_back(typed, character_start(typed, end), start, is_closing_sign);
}

static bool is_spelled(const string *typed, size_t start, size_t end, const char *spelling) {
  return end - start == strlen(spelling) &&
         memcmp(typed->bytes + start, spelling, strlen(spelling)) == 0;
}

/* These two read a token from `read->start`, and return the place after it. */
static size_t read_phrase(const string *typed, token *read) {
  size_t inside = character_end(typed, read->start);
  size_t at = inside;
  while (at < typed->size && !is_quote(typed, at))
    at = character_end(typed, at);
  read->is_phrase = true;
  read->is_closed = at < typed->size;
  read->start = skip(typed, inside, at, is_space);
  read->end = skip_back(typed, at, read->start, is_space);
  read->typed_end = read->is_closed ? character_end(typed, at) : read->end;
  return read->is_closed ? skip(typed, read->typed_end, typed->size, is_closing_sign) : at;
}

/* `first` is where the word starts with its opening signs. */
static size_t read_word(reader *self, size_t first, token *read) {
  const string *typed = self->typed;
  size_t last = skip(typed, first, typed->size, is_in_word);
  read->is_or = is_spelled(typed, first, last, "OR");
  read->is_and = is_spelled(typed, first, last, "AND");
  read->end = drop_closing_signs(self, read->start, last);
  if (read->start == read->end) {
    read->start = first;
    read->end = last;
  }
  if (is_spelled(typed, first, last, "-"))
    read->end = read->start;
  read->typed_end = read->end;
  return last;
}

/* Opening signs do not hide a quote or a minus sign, so ("a b") is a phrase. */
static size_t read_token(reader *self, size_t at, token *read) {
  size_t inner = skip_opening_signs(self, at);
  bool is_excluded = is_exclusion(self->typed, inner);
  *read = (token){.start = inner + is_excluded, .typed_start = inner, .is_excluded = is_excluded};
  return is_quote(self->typed, read->start) ? read_phrase(self->typed, read)
                                            : read_word(self, at, read);
}

size_t read_tokens(const string *typed, token *tokens) {
  reader self = {typed, false};
  size_t count = 0;
  for (size_t at = 0; at < typed->size;)
    at = is_in_word(typed, at) ? read_token(&self, at, &tokens[count++]) : character_end(typed, at);
  if (count == 1)
    tokens[0].is_or = false;
  return count;
}

size_t count_tokens(const trial *input, const string *typed) {
  static token tokens[MAX_STRING];
  return input->question ? read_question(typed, true, tokens) : read_tokens(typed, tokens);
}
