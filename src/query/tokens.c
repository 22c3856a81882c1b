/* Finds the words, phrases and exclusions in a query, and drops the signs around them. */
#include "query/tokens.h"

#include "text/unicode.h"

/* Sets of characters, each ended by 0. */
static const uint32_t quotes[] = U"\"“”„«»「」『』";
static const uint32_t single_quotes[] = U"'‘’‚";
static const uint32_t opening_signs[] = U"([¿¡（《〈【`*";
/* The commas and full stops of all scripts, which have a trait, close a term too. */
static const uint32_t closing_signs[] = U"()]（）》〉】`*…";
/* These take the place of spaces in the scripts that have none. They are closing signs too. */
static const uint32_t separators[] = U"，、；";
/* Pasted right-to-left text brings these along. Being invisible, they must not hide a sign. */
static const uint32_t direction_marks[] = {0x200E, 0x200F, 0x061C, 0};
/* These make an emoji of the asterisk before them. */
static const uint32_t keycap_marks[] = {0xFE0F, 0x20E3, 0};

static bool is_white_space(uint32_t code) {
  return kmp_traits_of(code).flags & KMP_IS_SPACE;
}

bool kmp_is_quote(uint32_t code) {
  return kmp_is_one_of(code, quotes);
}

static bool is_closing(uint32_t code) {
  return kmp_traits_of(code).flags & KMP_ENDS_CLAUSE || kmp_is_one_of(code, closing_signs) ||
         kmp_is_one_of(code, direction_marks);
}

static bool is_punctuation_or_vanishes(uint32_t code) {
  return kmp_traits_of(code).flags & (KMP_IS_PUNCTUATION | KMP_IS_INVISIBLE) ||
         (code >= KMP_FIRST_MARK && code <= KMP_LAST_MARK);
}

static bool is_any_letter(uint32_t code) {
  return kmp_traits_of(code).flags & KMP_IS_LETTER;
}

static bool is_unspaced_letter(uint32_t code) {
  return (kmp_traits_of(code).flags & (KMP_IS_LETTER | KMP_IS_WORD)) == KMP_IS_LETTER;
}

typedef bool code_test(uint32_t code);

/* The character at `at`, and its end. At the end of what was typed, it is an invalid one. */
static uint32_t typed_code(const kmp_token_reader *self, size_t at, size_t *end) {
  uint32_t code = KMP_INVALID_CODE;
  *end = at < self->typed.size ? kmp_code_after(self->typed, at, &code) : at;
  return code;
}

/* The first offset from `at` on whose character does not give the test's `result`. */
static size_t after_all(const kmp_token_reader *self, size_t at, code_test *test, bool result) {
  for (size_t end = at; at < self->typed.size && kmp_tick(self->job, 1) &&
                        test(typed_code(self, at, &end)) == result;)
    at = end;
  return at;
}

/* Moves `end` back over the characters that pass the test, but not beyond `start`. */
static size_t before_all(const kmp_token_reader *self, size_t start, size_t end, code_test *test) {
  while (end > start && kmp_tick(self->job, 1)) {
    uint32_t code = 0;
    size_t before = kmp_code_before(self->typed, end, &code);
    if (!test(code))
      break;
    end = before;
  }
  return end;
}

static bool is_exactly(kmp_bytes text, const char *word) {
  return text.size == strlen(word) && kmp_has_prefix(text, word);
}

kmp_token_reader kmp_start_tokens(kmp_job *job, kmp_bytes typed) {
  kmp_token_reader self = {.job = job, .typed = typed};
  bool is_at_word_end = true;
  for (size_t at = typed.size; at > 0 && !self.last_single_quote && kmp_tick(job, 1);) {
    uint32_t code = 0;
    at = kmp_code_before(typed, at, &code);
    if (is_at_word_end && kmp_is_one_of(code, single_quotes))
      self.last_single_quote = at;
    is_at_word_end = is_white_space(code) || (is_at_word_end && is_closing(code));
  }
  return self;
}

/* The offset after the signs that a term loses at its start. */
static size_t after_opening(kmp_token_reader *self, size_t at) {
  for (size_t end = 0, next_end = 0; kmp_tick(self->job, 1); at = end) {
    uint32_t code = typed_code(self, at, &end);
    uint32_t next = typed_code(self, end, &next_end);
    if (code == '*' && kmp_is_one_of(next, keycap_marks))
      break;
    if (kmp_is_one_of(code, single_quotes) && !self->is_in_single_quotes &&
        at < self->last_single_quote)
      self->is_in_single_quotes = true;
    /* No match starts with a combining mark. Here it sits on a space, or on a dropped sign. */
    else if (!kmp_is_one_of(code, opening_signs) && !kmp_is_one_of(code, direction_marks) &&
             !(code == '+' && is_any_letter(next)) && kmp_traits_of(code).combining_class == 0)
      break;
  }
  return at;
}

/* The offset before the signs that a word from `start` to `end` loses at its end. */
static size_t before_closing(kmp_token_reader *self, size_t start, size_t end) {
  end = before_all(self, start, end, is_closing);
  if (end == start || !self->is_in_single_quotes)
    return end;
  uint32_t code = 0;
  size_t quote = kmp_code_before(self->typed, end, &code);
  if (!kmp_is_one_of(code, single_quotes))
    return end;
  self->is_in_single_quotes = false;
  return before_all(self, start, quote, is_closing);
}

/* Reads a phrase from after its opening quote. Returns its end, with its closing quote. */
static size_t read_phrase(kmp_token_reader *self, size_t start, kmp_token *token) {
  start = after_all(self, start, is_white_space, true);
  size_t quote = after_all(self, start, kmp_is_quote, false);
  size_t end = before_all(self, start, quote, is_white_space);
  token->text = kmp_slice(self->typed, start, end);
  token->is_phrase = true;
  token->is_closed = quote < self->typed.size;
  if (token->is_closed)
    typed_code(self, quote, &end);
  self->at = after_all(self, kmp_max(end, quote), is_closing, true);
  return end;
}

/* The end of the word that goes on at `at`: before white space, or after a separator that stands
 * between two letters of a script without spaces. The first of those may bear marks. */
static size_t end_of_typed_word(const kmp_token_reader *self, size_t at) {
  bool follows_unspaced = false;
  for (size_t end = 0, next_end = 0; at < self->typed.size && kmp_tick(self->job, 1); at = end) {
    uint32_t code = typed_code(self, at, &end);
    if (is_white_space(code))
      break;
    if (follows_unspaced && kmp_is_one_of(code, separators) &&
        is_unspaced_letter(typed_code(self, end, &next_end)))
      return end;
    if (!(kmp_traits_of(code).flags & KMP_IS_MARK))
      follows_unspaced = is_unspaced_letter(code);
  }
  return at;
}

/* Reads a term without quotes, which has lost all before `start`. Returns its end. */
static size_t read_word(kmp_token_reader *self, size_t start, kmp_token *token) {
  size_t word_end = end_of_typed_word(self, start);
  kmp_bytes whole = kmp_slice(self->typed, self->at, word_end);
  size_t end = before_closing(self, start, word_end);
  if (end == start) { /* A term of such signs alone keeps them. */
    start = self->at;
    end = word_end;
  }
  token->text = is_exactly(whole, "-") ? KMP_NO_BYTES : kmp_slice(self->typed, start, end);
  token->is_or = !token->column && is_exactly(whole, "OR");
  token->is_and = !token->column && is_exactly(whole, "AND");
  token->is_punctuation = before_all(self, start, end, is_punctuation_or_vanishes) == start;
  self->at = word_end;
  return end;
}

/* Takes a character off a name, and returns the first code point that it folds to. */
static uint32_t take_caseless(kmp_bytes *name) {
  uint32_t codes[KMP_MAX_FOLDED_CODES] = {0};
  *name = kmp_slice(*name, kmp_code_after(*name, 0, codes), name->size);
  kmp_fold_code(codes[0], kmp_fold_for(KMP_NOCASE), codes);
  return codes[0];
}

uint16_t kmp_column_named(const kmp_column_names *columns, kmp_bytes name) {
  uint16_t found = 0;
  for (size_t i = 0; i < columns->count; i++) {
    kmp_bytes own = {(const uint8_t *)columns->names[i], strlen(columns->names[i])};
    /* To SQLite, names that differ in the case of letters beyond ASCII are different. */
    if (kmp_are_equal(own, name))
      return (uint16_t)(i + 1);
    kmp_bytes given = name;
    bool is_same = !found;
    while (is_same && own.size > 0 && given.size > 0)
      is_same = take_caseless(&own) == take_caseless(&given);
    found = is_same && own.size + given.size == 0 ? (uint16_t)(i + 1) : found;
  }
  return found;
}

static bool ends_column_name(uint32_t code) {
  return code == ':' || is_white_space(code) || kmp_is_quote(code) ||
         kmp_is_one_of(code, separators);
}

/* Reads a column's name and a colon, if they stand at `start`. Returns where the term begins. The
 * colons of std::vector and of a URL are text, even after the name of a column. */
static size_t read_column(kmp_token_reader *self, size_t start, kmp_token *token) {
  size_t colon = self->columns ? after_all(self, start, ends_column_name, false) : start;
  kmp_bytes rest = kmp_slice(self->typed, colon, self->typed.size);
  if (colon == start || !kmp_has_prefix(rest, ":") || kmp_has_prefix(rest, "::") ||
      kmp_has_prefix(rest, "://") || !kmp_is_boundary(self->typed, colon + 1))
    return start;
  token->column = kmp_column_named(self->columns, kmp_slice(self->typed, start, colon));
  if (!token->column)
    return start;
  self->at = colon + 1;
  return after_opening(self, self->at);
}

bool kmp_read_token(kmp_token_reader *reader, kmp_token *token) {
  reader->at = after_all(reader, reader->at, is_white_space, true);
  if (reader->at == reader->typed.size || reader->job->status != KMP_OK)
    return false;
  *token = (kmp_token){.signed_text = KMP_NO_BYTES};
  size_t start = after_opening(reader, reader->at);
  size_t second = 0;
  size_t third = 0;
  uint32_t code = typed_code(reader, start, &second);
  uint32_t next = typed_code(reader, second, &third);
  size_t term = read_column(reader, code == '-' ? second : start, token);
  bool is_excluded = code == '-' && (token->column || is_any_letter(next) || kmp_is_quote(next));
  term = token->column || is_excluded ? term : start;
  size_t end = kmp_is_quote(typed_code(reader, term, &third)) ? read_phrase(reader, third, token)
                                                              : read_word(reader, term, token);
  if (is_excluded && reader->job->status == KMP_OK)
    token->signed_text = kmp_slice(reader->typed, start, end);
  return reader->job->status == KMP_OK;
}
