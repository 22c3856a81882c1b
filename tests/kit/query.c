/* The oracle for the option `query`: what someone typed into a search box, read the slow and
 * obvious way. It tries each term at every place in the text with term_end, and then works out
 * whether the text satisfies the query. */
#include "query.h"

#include <stdlib.h>

typedef struct {
  token read;
  size_t group; /* of the terms that OR joins; an exclusion has one to itself */
  bool is_forgiven, is_last;
} term;

static size_t folded_size(const trial *input, size_t start, size_t end) {
  static uint8_t folded[MAX_FOLDED];
  return fold_stretch(input, input->keywords, start, end, folded);
}

/* Accents and the default-ignorable characters that vanish do not count. */
static bool is_punctuation_alone(const trial *input, const token *read) {
  const string *typed = input->keywords;
  for (size_t at = read->start; at < read->end; at = character_end(typed, at)) {
    uint32_t code = code_at(typed, at);
    if (characters[code].category[0] != 'P' &&
        !(characters[code].is_ignorable && vanishes(input, typed, at)) &&
        (code < 0x300 || code > 0x36F))
      return false;
  }
  return !read->is_phrase;
}

static bool is_term(const trial *input, const token *read) {
  return !read->is_or && folded_size(input, read->start, read->end) > 0;
}

/* Each word is a group. The common ones count only if there is no other. */
static size_t read_question_terms(const trial *input, bool takes_common_words, term *terms) {
  static token tokens[MAX_STRING];
  const token *end = tokens + read_question(input->keywords, takes_common_words, tokens);
  size_t count = 0;
  for (const token *each = tokens; each < end; each++) {
    if (count == MAX_KEYWORDS)
      abort();
    terms[count] = (term){*each, count, can_be_forgiven(input->keywords, each), false};
    count += is_term(input, each);
  }
  return count;
}

/* Leaves out the tokens that are ignored, and gives the others their groups. */
static size_t read_terms(const trial *input, term *terms) {
  static token tokens[MAX_STRING];
  const token *end = tokens + read_tokens(input->keywords, tokens);
  bool has_other_kind = false;
  for (const token *each = tokens; each < end; each++)
    has_other_kind |= is_term(input, each) && !is_punctuation_alone(input, each);
  size_t count = 0;
  bool follows_or = false;
  for (const token *each = tokens; each < end; each++) {
    follows_or |= each->is_or;
    if (!is_term(input, each) || (has_other_kind && is_punctuation_alone(input, each)))
      continue;
    if (input->smart && each->is_and && !follows_or && count > 0 && each + 1 < end &&
        !each[1].is_or)
      continue;
    if (count == MAX_KEYWORDS)
      abort();
    bool is_joined =
        count > 0 && follows_or && !each->is_excluded && !terms[count - 1].read.is_excluded;
    terms[count] = (term){*each, is_joined ? terms[count - 1].group : count, false, false};
    count++;
    follows_or = false;
  }
  return count;
}

static void choose_forgiven(const trial *input, term *terms, size_t count) {
  enum { MOST_FORGIVEN = 32 };
  for (size_t i = 0, forgiven = 0; i < count && input->fuzzy; i++) {
    terms[i].is_forgiven =
        forgiven < MOST_FORGIVEN && can_be_forgiven(input->keywords, &terms[i].read);
    terms[i].is_last = i + 1 == count;
    forgiven += terms[i].is_forgiven;
  }
}

static size_t read_query(const trial *input, term *terms) {
  if (input->question) {
    size_t count = read_question_terms(input, false, terms);
    return count > 0 ? count : read_question_terms(input, true, terms);
  }
  size_t count = read_terms(input, terms);
  choose_forgiven(input, terms, count);
  return count;
}

/* A match of a term. Terms that fold alike are one keyword, so they have one row at a place. */
typedef struct {
  size_t start, end, group;
  size_t keyword_size; /* folded */
  size_t typos;
  bool is_shown;
} hit;

typedef struct {
  const trial *input;
  hit *hits;
  size_t count;
} term_search;

static void add_hit(term_search *self, const term *wanted, size_t start, finding found) {
  const trial *input = self->input;
  const token *read = &wanted->read;
  if (found.end == 0)
    return;
  hit added = {start, found.end, wanted->group, .typos = found.typos, .is_shown = true};
  if (input->fuzzy) {
    added.end = rest_of_word(&input->text, found.end);
    added.is_shown = found.ends_word || wanted->is_last || input->question ||
                     !is_short_term(input->keywords, read);
  } else {
    added.keyword_size = folded_size(input, read->is_excluded ? read->typed_start : read->start,
                                     read->is_excluded ? read->typed_end : read->end);
  }
  self->hits[self->count++] = added;
}

/* Whether the term occurs as it was typed. It keeps those matches unless the term is excluded. */
static bool find_term(term_search *self, const term *wanted) {
  const trial *input = self->input;
  const token *read = &wanted->read;
  bool occurs = false;
  for (size_t start = 0; start < input->text.size; start++) {
    const string *bytes = part_of(input->keywords, read->start, read->end);
    size_t end = term_end(input, bytes, read->is_closed, start);
    occurs |= end > 0;
    if (end > 0 && !read->is_excluded)
      add_hit(self, wanted, start, (finding){end, 0, term_end(input, bytes, true, start) > 0});
  }
  return occurs;
}

/* Keeps the matches of a term's variants. They are shown however short the term is. */
static void find_variants(term_search *self, const term *wanted) {
  static string variants[MOST_VARIANTS];
  const trial *input = self->input;
  const string *typed = fold_term(input->keywords, wanted->read.start, wanted->read.end);
  for (size_t i = list_variants(input, &wanted->read, variants); i-- > 0;) {
    if (variants[i].size == typed->size && !memcmp(variants[i].bytes, typed->bytes, typed->size))
      continue;
    for (size_t start = 0; start < input->text.size; start++) {
      size_t end = term_end(input, &variants[i], wanted->read.is_closed, start);
      add_hit(self, wanted, start, (finding){end, 0, true});
    }
  }
}

/* Keeps the matches that fuzzy adds for a term. One that joins it to the next is of both. */
static void find_forgiven_term(term_search *self, const term *wanted) {
  const trial *input = self->input;
  const term *next = wanted + 1;
  bool may_join =
      !input->question && !wanted->is_last && next->is_forgiven && next->group != wanted->group;
  for (size_t start = 0; start < input->text.size; start++) {
    if (!is_tried_at(&input->text, start))
      continue;
    add_hit(self, wanted, start, find_forgiven(input, &wanted->read, start));
    if (may_join) {
      finding joined = find_joined(input, &wanted->read, &next->read, start);
      add_hit(self, wanted, start, joined);
      add_hit(self, next, start, joined);
    }
  }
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
  static const trial normalize = {.normalize = true};
  static uint8_t folded[MAX_FOLDED];
  size_t start = at > 0 ? character_start(text, at) : 0;
  return fold_stretch(&normalize, text, start, at, folded) == 1 && folded[0] == '-' &&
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
  size_t earlier_count = self->count;
  for (size_t start = 0; start < input->text.size; start++) {
    size_t end = term_end(input, bytes, read->is_closed, start);
    if (end > 0 && has_its_signs(input, read, start, end))
      add_hit(self, wanted, start, (finding){end, 0, true});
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

static int by_row_then_merit(const void *left, const void *right) {
  const hit *a = left;
  const hit *b = right;
  return compare_rows(a, b)     ? compare_rows(a, b)
         : a->typos != b->typos ? difference(a->typos, b->typos)
                                : difference(a->group, b->group);
}

/* For each group, among all its matches or those that are shown. SIZE_MAX if it has none. */
static void find_fewest_typos(const term_search *self, bool must_be_shown, size_t *fewest) {
  memset(fewest, 0xFF, MAX_KEYWORDS * sizeof *fewest);
  for (const hit *each = self->hits; each < self->hits + self->count; each++) {
    if ((each->is_shown || !must_be_shown) && each->typos < fewest[each->group])
      fewest[each->group] = each->typos;
  }
}

/* A stretch counts for the group that needs the fewest typos there, unless it needs fewer
 * elsewhere. */
static match_list rows_of(const term_search *self) {
  size_t fewest_typos[MAX_KEYWORDS];
  find_fewest_typos(self, true, fewest_typos);
  qsort(self->hits, self->count, sizeof *self->hits, by_row_then_merit);
  match_list rows = {malloc((self->count + 1) * sizeof *rows.matches), 0};
  if (!rows.matches)
    abort();
  const hit *best = NULL;
  for (const hit *each = self->hits; each < self->hits + self->count; each++) {
    if (!each->is_shown)
      continue;
    if (!best || compare_rows(best, each) != 0) {
      best = each;
      rows.matches[rows.count++] =
          (occurrence){each->start, each->end,
                       each->typos == fewest_typos[each->group] ? each->group : NO_GROUP};
    } else if (self->input->fuzzy && each->typos == best->typos && each->group != best->group) {
      rows.matches[rows.count - 1].keyword = ONE_OF_SEVERAL_GROUPS;
    }
  }
  return rows;
}

query_verdict solve_query(const trial *input, match_list *found) {
  term terms[MAX_KEYWORDS];
  size_t count = read_query(input, terms);
  /* At each place a term may match as typed, by a rule, joined to either neighbour, and as two of
   * its variants. */
  term_search self = {input, malloc((6 * input->text.size * count + 1) * sizeof(hit)), 0};
  if (!self.hits)
    abort();
  query_verdict verdict = {.is_satisfied = true};
  for (const term *each = terms; each < terms + count; each++) {
    bool occurs = find_term(&self, each);
    if (each->read.is_excluded && !find_as_typed(&self, each) && occurs)
      verdict.is_satisfied = false;
    if (each->is_forgiven)
      find_forgiven_term(&self, each);
    find_variants(&self, each);
  }
  size_t fewest_typos[MAX_KEYWORDS];
  find_fewest_typos(&self, false, fewest_typos);
  for (size_t group = 0; group < count; group++) {
    if (terms[group].group != group || terms[group].read.is_excluded)
      continue;
    verdict.is_satisfied &= fewest_typos[group] != SIZE_MAX;
    verdict.typos += fewest_typos[group] != SIZE_MAX ? fewest_typos[group] : 0;
  }
  verdict.has_term = self.count > 0;
  if (input->question)
    verdict.is_satisfied = verdict.has_term;
  *found = rows_of(&self);
  free(self.hits);
  return verdict;
}
