/* Scores how well a row answers a query. Only the order of scores is promised, so the formula may
 * change. It uses nothing but the row itself.
 *
 * Rows are ordered first by how many distinct terms they have, and then by their merit. That is a
 * sum over the row's texts, in which an earlier text weighs more. The merit of one text is a
 * product of:
 *
 *   - how well its terms fit whole words, and how often they occur;
 *   - the share of the terms that it has, so that one word in a title does not beat all in the
 * body;
 *   - how closely they follow one another, which counts for much only if they make a phrase;
 *   - its shortness;
 *   - a bonus if it is the query and nothing else.
 *
 * The ranking cases of the benchmark show what a change of the formula does. */
#include "results/query.h"

/* How an occurrence of a term lies in the words of the text, and what that is worth. */
enum { INSIDE_WORD, AT_WORD_START, WHOLE_WORD };
static const double word_fit_values[] = {0.2, 0.5, 1};

static const double repetition_bonus = 0.8; /* for endless occurrences; three get half of it */
static const double phrase_bonus = 2;       /* for all terms in the order typed, without a gap */
static const double halving_gap = 8;        /* a gap of this many bytes halves the closeness */
static const double exact_text_factor = 8;
static const double middling_merit = 0.03; /* about that of one term in 50 characters */

/* The pass over one text. */
typedef struct {
  kmp_query_pattern *pattern;
  uint64_t row_visit;  /* a keyword with this visit or a later one has been found in the row */
  size_t terms_in_row; /* distinct ones */
  uint32_t last_found; /* the start of the list of this text's keywords, linked by `next_found` */
  kmp_match previous;  /* the latest occurrence; its `end` is 0 before the first */
  /* How many groups the text spells out from its start, with only spaces and punctuation between.
   * They end at `spelled_end`, and the spaces and punctuation after them at `next_word`. */
  size_t spelled_groups, spelled_end, next_word;
} scorer;

static size_t after_punctuation(const kmp_search *search, size_t at) {
  kmp_bytes text = search->text.data;
  for (uint32_t code = 0; at < text.size && kmp_tick(search->job, 1);) {
    size_t end = kmp_code_after(text, at, &code);
    if (!(kmp_traits_of(code).flags & KMP_IS_SKIPPED))
      break;
    at = end;
  }
  return at;
}

static uint8_t word_fit_of(kmp_stream *stream, const kmp_match *match) {
  kmp_job *job = stream->search->job;
  kmp_bytes text = stream->search->text.data;
  if (!kmp_is_word_edge(job, &stream->words, text, match->start))
    return INSIDE_WORD;
  return !match->is_partial && kmp_is_word_edge(job, &stream->words, text, match->end)
             ? WHOLE_WORD
             : AT_WORD_START;
}

/* Rates, from 0 to 1, how closely an occurrence follows that of another term. The order typed is
 * best. Of the two terms, the one that was typed later keeps its best rating. */
static void note_closeness(scorer *self, const kmp_match *match) {
  kmp_match previous = self->previous;
  if (match->end >= previous.end)
    self->previous = *match;
  if (previous.end == 0 || previous.keyword == match->keyword || previous.end > match->start)
    return;
  kmp_query_keyword *first = &self->pattern->keywords[previous.keyword];
  kmp_query_keyword *second = &self->pattern->keywords[match->keyword];
  double order = second->group == first->group + 1 ? 1 : second->group > first->group ? 0.7 : 0.5;
  double closeness = order * halving_gap / (halving_gap + (double)(match->start - previous.end));
  kmp_query_keyword *typed_later = match->keyword > previous.keyword ? second : first;
  if (closeness > typed_later->closeness)
    typed_later->closeness = closeness;
}

static void note_spelling(scorer *self, const kmp_search *search, const kmp_match *match) {
  const kmp_query_pattern *pattern = self->pattern;
  size_t group = self->spelled_groups;
  if (group == pattern->query.group_count || match->start < self->spelled_end ||
      match->start > self->next_word || match->is_partial ||
      (pattern->keywords[match->keyword].group != group &&
       pattern->groups[group].keyword != match->keyword))
    return;
  self->spelled_groups++;
  self->spelled_end = match->end;
  self->next_word = after_punctuation(search, kmp_max(match->end, self->next_word));
}

static void note_occurrence(scorer *self, kmp_stream *stream, const kmp_match *match) {
  kmp_query_keyword *keyword = &self->pattern->keywords[match->keyword];
  if (keyword->visit != self->pattern->visit) {
    self->terms_in_row += keyword->visit < self->row_visit;
    keyword->visit = self->pattern->visit;
    keyword->word_fit = INSIDE_WORD;
    keyword->occurrences = 0;
    keyword->closeness = 0;
    keyword->next_found = self->last_found;
    self->last_found = match->keyword;
  }
  keyword->occurrences++;
  if (keyword->word_fit != WHOLE_WORD)
    keyword->word_fit = (uint8_t)kmp_max(keyword->word_fit, word_fit_of(stream, match));
  note_closeness(self, match);
  note_spelling(self, stream->search, match);
}

/* The logarithm to base 2, exact at the powers of 2 and straight between them. It needs no libm. */
static double rough_log2(uint64_t number) {
  size_t whole = kmp_highest_bit(number);
  return (double)whole + (double)number / (double)(UINT64_C(1) << whole) - 1;
}

static double cube(double number) {
  return number * number * number;
}

/* The first three factors of a text's merit. */
static double merit_of_terms(const scorer *self) {
  double fit = 0;
  double closeness = 0;
  double found = 0;
  for (uint32_t i = self->last_found; i != KMP_NO_KEYWORD;) {
    const kmp_query_keyword *keyword = &self->pattern->keywords[i];
    double repeats = keyword->occurrences - 1;
    fit += word_fit_values[keyword->word_fit] * (1 + repetition_bonus * repeats / (repeats + 2));
    closeness += keyword->closeness;
    found++;
    i = keyword->next_found;
  }
  double wanted = (double)self->pattern->query.group_count;
  double pairs = wanted > 1 ? wanted - 1 : 1;
  double phrase = closeness / pairs;
  /* The last summand keeps far gaps apart, whose cubes are too small for a double to show. */
  return fit / wanted * cube(found / wanted) * (1 + phrase_bonus * cube(phrase) + phrase / 16);
}

static double merit_of_text(scorer *self, const kmp_search *search) {
  size_t size = search->text.data.size;
  size_t from = kmp_first_candidate(search).start;
  if (from == KMP_NOWHERE)
    return 0;
  self->pattern->visit++;
  self->last_found = KMP_NO_KEYWORD;
  self->previous.end = self->spelled_groups = self->spelled_end = 0;
  self->next_word = after_punctuation(search, 0);
  kmp_stream stream;
  kmp_open_stream(&stream, search, KMP_EVERY_MATCH, from, size);
  for (kmp_match match; kmp_next_match(&stream, &match);)
    note_occurrence(self, &stream, &match);
  kmp_close_stream(&stream);
  if (self->last_found == KMP_NO_KEYWORD)
    return 0;
  bool is_exact =
      self->spelled_groups == self->pattern->query.group_count && self->next_word == size;
  double length = rough_log2(kmp_count_units(search->job->kernel, search->text, 0, size) + 1);
  return merit_of_terms(self) * (is_exact ? exact_text_factor : 1) / (length * length);
}

double kmp_score_texts(const kmp_search *search, const kmp_text *texts, size_t count) {
  kmp_query_pattern *pattern = kmp_as_query(search->pattern);
  scorer self = {.pattern = pattern, .row_visit = pattern->visit + 1};
  kmp_search each = *search;
  double merit = 0;
  for (size_t i = 0; i < count && search->job->status == KMP_OK; i++) {
    each.text = texts[i];
    merit += merit_of_text(&self, &each) * 2 / (double)(i + 2);
  }
  double level = (double)self.terms_in_row + merit / (middling_merit + merit);
  /* The power changes no order. But when people add up the scores of columns, it keeps a column
   * with few of the terms from counting for much. */
  return level * cube(level);
}
