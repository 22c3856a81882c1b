/* The oracle for the option `query`: what someone typed into a search box, read the slow and
 * obvious way. It tries each term at every place in the text with term_end, and then works out
 * whether the text satisfies the query. */
#include "query.h"

#include <stdlib.h>

typedef struct {
  token read;
  size_t group; /* of the terms that OR joins; an exclusion has one to itself */
} term;

static const string *part_of(const string *whole, size_t start, size_t end) {
  static string part;
  part.size = end - start;
  memcpy(part.bytes, whole->bytes + start, part.size);
  return &part;
}

static size_t folded_size(const trial *input, size_t start, size_t end) {
  static uint8_t folded[MAX_FOLDED];
  return fold_stretch(input, input->keywords, start, end, folded);
}

static bool is_punctuation_alone(const string *typed, const token *read) {
  for (size_t at = read->start; at < read->end; at = character_end(typed, at)) {
    const character *about = &characters[code_at(typed, at)];
    if (about->category[0] != 'P' && !about->is_ignorable)
      return false;
  }
  return !read->is_phrase;
}

static bool is_term(const trial *input, const token *read) {
  return !read->is_or && folded_size(input, read->start, read->end) > 0;
}

/* Leaves out the tokens that are ignored, and gives the others their groups. */
static size_t read_terms(const trial *input, term *terms) {
  static token tokens[MAX_STRING];
  const token *end = tokens + read_tokens(input->keywords, tokens);
  bool has_other_kind = false;
  for (const token *each = tokens; each < end; each++)
    has_other_kind |= is_term(input, each) && !is_punctuation_alone(input->keywords, each);
  size_t count = 0;
  bool follows_or = false;
  for (const token *each = tokens; each < end; each++) {
    follows_or |= each->is_or;
    if (!is_term(input, each) || (has_other_kind && is_punctuation_alone(input->keywords, each)))
      continue;
    if (count == MAX_KEYWORDS)
      abort();
    bool is_joined =
        count > 0 && follows_or && !each->is_excluded && !terms[count - 1].read.is_excluded;
    terms[count] = (term){*each, is_joined ? terms[count - 1].group : count};
    count++;
    follows_or = false;
  }
  return count;
}

/* A match of a term. Terms that fold alike are one keyword, so they have one row at a place. */
typedef struct {
  size_t start, end, group;
  size_t keyword_size; /* folded */
} hit;

typedef struct {
  const trial *input;
  hit *hits;
  size_t count;
} term_search;

static void add_hit(term_search *self, hit found) {
  self->hits[self->count++] = found;
}

/* Whether the term occurs. It keeps the matches unless the term is excluded. */
static bool find_term(term_search *self, const term *wanted) {
  const trial *input = self->input;
  const token *read = &wanted->read;
  const string *bytes = part_of(input->keywords, read->start, read->end);
  bool occurs = false;
  for (size_t start = 0; start < input->text.size; start++) {
    size_t end = term_end(input, bytes, read->is_closed, start);
    occurs |= end > 0;
    if (end > 0 && !read->is_excluded)
      add_hit(self, (hit){start, end, wanted->group, folded_size(input, read->start, read->end)});
  }
  return occurs;
}

/* It looks through what a word test does: marks, and format characters but for U+200B. */
static bool follows_letter_or_digit(const string *text, size_t at) {
  while (at > 0) {
    at = character_start(text, at);
    const char *category = characters[code_at(text, at)].category;
    if (category[0] != 'M' && (strcmp(category, "Cf") != 0 || is_among(text, at, "\u200B")))
      return category[0] == 'L' || category[0] == 'N';
  }
  return false;
}

/* Whether `at` is the end of a minus sign, in any spelling, that follows no letter or digit. */
static bool follows_free_minus(const string *text, size_t at) {
  static const trial loose = {.normalize = true};
  static uint8_t folded[MAX_FOLDED];
  size_t start = at > 0 ? character_start(text, at) : 0;
  return fold_stretch(&loose, text, start, at, folded) == 1 && folded[0] == '-' &&
         !follows_letter_or_digit(text, start);
}

/* The start of the nearest quote before or after `at`, across at most 32 characters that nopunct
 * skips. The text's size if there is none. */
static size_t nearest_quote(const trial *input, size_t at, bool is_after) {
  static uint8_t folded[MAX_FOLDED];
  const string *text = &input->text;
  for (int crossed = 0; crossed <= 32 && at != (is_after ? text->size : 0); crossed++) {
    size_t start = is_after ? at : character_start(text, at);
    if (is_quote(text, start))
      return start;
    if (fold_stretch(input, text, start, character_end(text, start), folded) > 0)
      break;
    at = is_after ? character_end(text, start) : start;
  }
  return text->size;
}

/* Whether a match of an exclusion has the minus and the quotes that were typed. They are a part of
 * the match, unless nopunct skips them. */
static bool has_its_signs(const trial *input, const token *read, size_t start, size_t end) {
  const string *text = &input->text;
  if (!input->nopunct)
    return !follows_letter_or_digit(text, start);
  size_t first = read->is_phrase ? nearest_quote(input, start, false) : start;
  return first < text->size && follows_free_minus(text, first) &&
         (!read->is_closed || nearest_quote(input, end, true) < text->size);
}

/* Whether the text has an exclusion as it was typed, which lifts it. It keeps those matches. */
static bool find_as_typed(term_search *self, const term *wanted) {
  const trial *input = self->input;
  const token *read = &wanted->read;
  const string *bytes = part_of(input->keywords, read->typed_start, read->typed_end);
  size_t size = folded_size(input, read->typed_start, read->typed_end);
  size_t earlier_count = self->count;
  for (size_t start = 0; start < input->text.size; start++) {
    size_t end = term_end(input, bytes, read->is_closed, start);
    if (end > 0 && has_its_signs(input, read, start, end))
      add_hit(self, (hit){start, end, wanted->group, size});
  }
  return self->count > earlier_count;
}

static int difference(size_t a, size_t b) {
  return (a > b) - (a < b);
}

/* Rows are ordered by start, then the longer match, then the longer keyword. */
static int compare_rows(const hit *a, const hit *b) {
  return a->start != b->start ? difference(a->start, b->start)
         : a->end != b->end   ? difference(b->end, a->end)
                              : difference(b->keyword_size, a->keyword_size);
}

static int by_row_then_group(const void *left, const void *right) {
  const hit *a = left;
  const hit *b = right;
  return compare_rows(a, b) ? compare_rows(a, b) : difference(a->group, b->group);
}

/* The `keyword` of a row is its group, since that is what a snippet counts. */
static match_list rows_of(const term_search *self) {
  qsort(self->hits, self->count, sizeof *self->hits, by_row_then_group);
  match_list rows = {malloc((self->count + 1) * sizeof *rows.matches), 0};
  if (!rows.matches)
    abort();
  for (const hit *each = self->hits; each < self->hits + self->count; each++) {
    if (each == self->hits || compare_rows(each - 1, each) != 0)
      rows.matches[rows.count++] = (occurrence){each->start, each->end, each->group};
  }
  return rows;
}

bool solve_query(const trial *input, match_list *found) {
  term terms[MAX_KEYWORDS];
  size_t count = read_terms(input, terms);
  term_search self = {input, malloc((input->text.size * count + 1) * sizeof(hit)), 0};
  if (!self.hits)
    abort();
  bool is_satisfied[MAX_KEYWORDS] = {false};
  for (const term *each = terms; each < terms + count; each++) {
    bool occurs = find_term(&self, each);
    is_satisfied[each->group] |=
        each->read.is_excluded ? find_as_typed(&self, each) || !occurs : occurs;
  }
  bool satisfies_all = true;
  for (const term *each = terms; each < terms + count; each++)
    satisfies_all &= is_satisfied[each->group];
  *found = rows_of(&self);
  free(self.hits);
  return satisfies_all;
}
