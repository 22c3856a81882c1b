/* The oracle for the option `query`: what someone typed into a search box, read the slow and
 * obvious way. It cuts the query into words and phrases, tries each at every place in the text with
 * term_end, and then works out whether the text satisfies the query. */
#include "kit.h"

#include <stdlib.h>

typedef struct {
  size_t start, end; /* in the query, without quotes, minus sign or outer punctuation */
  bool is_excluded;
  bool is_closed; /* a phrase that has its closing quote */
  bool is_or;     /* the word OR, which is no term */
} token;

static bool is_among(const string *typed, size_t at, const char *choices) {
  char one[5] = "";
  if (at == typed->size || code_at(typed, at) == INVALID || code_at(typed, at) == 0)
    return false;
  encode(code_at(typed, at), (uint8_t *)one);
  return strstr(choices, one);
}

static bool is_quote(const string *typed, size_t at) {
  return is_among(typed, at, "\"“”„«»");
}

static bool is_space(const string *typed, size_t at) {
  return characters[code_at(typed, at)].is_space;
}

static bool is_exclusion(const string *typed, size_t at) {
  return at + 1 < typed->size && code_at(typed, at) == '-' &&
         (is_quote(typed, at + 1) || characters[code_at(typed, at + 1)].category[0] == 'L');
}

static bool is_opening_sign(const string *typed, size_t at) {
  return is_among(typed, at, "([¿¡（\u200E\u200F\u061C"); /* The last three are direction marks. */
}

static bool is_closing_sign(const string *typed, size_t at) {
  return is_among(typed, at, ",.;:!?)]*…，。、；：！？）");
}

typedef bool character_test(const string *typed, size_t at);

/* The first place from `at` on, up to `end`, whose character fails the test. */
static size_t skip(const string *typed, size_t at, size_t end, character_test *test) {
  while (at < end && test(typed, at))
    at = character_end(typed, at);
  return at;
}

static token trimmed(const string *typed, token read, character_test *first, character_test *last) {
  read.start = skip(typed, read.start, read.end, first);
  while (read.start < read.end && last(typed, character_start(typed, read.end)))
    read.end = character_start(typed, read.end);
  return read;
}

static bool is_spelled(const string *typed, const token *word, const char *spelling) {
  return word->end - word->start == strlen(spelling) &&
         memcmp(typed->bytes + word->start, spelling, strlen(spelling)) == 0;
}

/* These two read a token from `read->start`, and return the place after it. */
static size_t read_phrase(const string *typed, token *read) {
  size_t at = read->start = character_end(typed, read->start);
  while (at < typed->size && !is_quote(typed, at))
    at = character_end(typed, at);
  read->end = at;
  read->is_closed = at < typed->size;
  *read = trimmed(typed, *read, is_space, is_space);
  return read->is_closed ? skip(typed, character_end(typed, at), typed->size, is_closing_sign) : at;
}

static size_t read_word(const string *typed, token *read) {
  size_t at = read->start;
  while (at < typed->size && !is_space(typed, at))
    at = character_end(typed, at);
  read->end = at;
  read->is_or = !read->is_excluded && is_spelled(typed, read, "OR");
  token bare = trimmed(typed, *read, is_opening_sign, is_closing_sign);
  if (is_spelled(typed, read, "-"))
    read->end = read->start;
  else if (bare.start < bare.end)
    *read = bare;
  return at;
}

/* Opening signs do not hide a quote or a minus sign, so ("a b") is a phrase. */
static size_t read_token(const string *typed, size_t at, token *read) {
  size_t inner = skip(typed, at, typed->size, is_opening_sign);
  if (is_exclusion(typed, inner))
    *read = (token){.start = inner + 1, .is_excluded = true};
  else
    *read = (token){.start = is_quote(typed, inner) ? inner : at};
  return is_quote(typed, read->start) ? read_phrase(typed, read) : read_word(typed, read);
}

static size_t read_tokens(const string *typed, token *tokens) {
  size_t count = 0;
  for (size_t at = 0; at < typed->size;)
    at = is_space(typed, at) ? character_end(typed, at) : read_token(typed, at, &tokens[count++]);
  if (count == 1)
    tokens[0].is_or = false;
  return count;
}

/* A term that is not excluded, as it is compared. Terms that fold alike are one keyword. */
typedef struct {
  uint8_t *bytes;
  size_t size;
} keyword;

typedef struct {
  const trial *input;
  keyword keywords[MAX_KEYWORDS];
  size_t keyword_count;
  match_list found;
} term_search;

/* The index of the keyword with this folding, which is added if it is new. */
static size_t keyword_for(term_search *self, const uint8_t *folded, size_t size) {
  for (size_t k = 0; k < self->keyword_count; k++) {
    if (self->keywords[k].size == size && memcmp(self->keywords[k].bytes, folded, size) == 0)
      return k;
  }
  uint8_t *copy = self->keyword_count < MAX_KEYWORDS ? malloc(size) : NULL;
  if (!copy)
    abort();
  self->keywords[self->keyword_count] = (keyword){memcpy(copy, folded, size), size};
  return self->keyword_count++;
}

/* Whether `a` is a row before `b`: by start, then the longer match, then the longer keyword. */
static bool comes_before(const term_search *self, occurrence a, occurrence b) {
  if (a.start != b.start)
    return a.start < b.start;
  if (a.end != b.end)
    return a.end > b.end;
  return self->keywords[a.keyword].size > self->keywords[b.keyword].size;
}

/* Puts a match in its place among the others, unless an equal term has found it already. */
static void add_match(term_search *self, occurrence match) {
  occurrence *matches = self->found.matches;
  size_t place = self->found.count;
  while (place > 0 && comes_before(self, match, matches[place - 1]))
    place--;
  if (place > 0 && !comes_before(self, matches[place - 1], match))
    return;
  memmove(matches + place + 1, matches + place, (self->found.count++ - place) * sizeof *matches);
  matches[place] = match;
}

typedef enum { IS_EMPTY, IS_ABSENT, OCCURS } presence;

/* Looks for a term, and keeps its matches unless it is excluded. */
static presence find_term(term_search *self, const token *read) {
  static string term;
  static uint8_t folded[MAX_FOLDED];
  const trial *input = self->input;
  term.size = read->end - read->start;
  memcpy(term.bytes, input->keywords[0].bytes + read->start, term.size);
  size_t size = fold_stretch(input, &term, 0, term.size, folded);
  if (size == 0)
    return IS_EMPTY;
  presence result = IS_ABSENT;
  for (size_t start = 0; start < input->text.size; start++) {
    size_t end = term_end(input, &term, read->is_closed, start);
    if (end > 0)
      result = OCCURS;
    if (end > 0 && !read->is_excluded)
      add_match(self, (occurrence){start, end, keyword_for(self, folded, size)});
  }
  return result;
}

size_t count_tokens(const string *typed) {
  static token tokens[MAX_STRING];
  return read_tokens(typed, tokens);
}

bool solve_query(const trial *input, match_list *found) {
  static token tokens[MAX_STRING];
  size_t count = read_tokens(input->keywords, tokens);
  term_search self = {.input = input};
  self.found.matches = malloc((input->text.size * count + 1) * sizeof(occurrence));
  if (!self.found.matches)
    abort();
  /* A group is one term, or several that OR joins. The text must satisfy every group. */
  bool satisfies_earlier_groups = true;
  bool satisfies_group = true;
  bool follows_wanted_term = false;
  bool follows_or = false;
  for (const token *each = tokens; each < tokens + count; each++) {
    follows_or |= each->is_or;
    presence result = each->is_or ? IS_EMPTY : find_term(&self, each);
    if (result == IS_EMPTY)
      continue;
    if (!(follows_or && follows_wanted_term && !each->is_excluded)) {
      satisfies_earlier_groups &= satisfies_group;
      satisfies_group = false;
    }
    satisfies_group |= (result == OCCURS) != each->is_excluded;
    follows_wanted_term = !each->is_excluded;
    follows_or = false;
  }
  for (size_t k = 0; k < self.keyword_count; k++)
    free(self.keywords[k].bytes);
  *found = self.found;
  return satisfies_earlier_groups && satisfies_group;
}
