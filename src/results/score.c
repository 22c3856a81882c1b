/* Scores how well a row answers a query. Only the order of scores is promised, so the formula may
 * change. It uses nothing but the row itself.
 *
 * Rows are ordered first by how many of the query's groups they have, and then by their merit. That
 * is a sum over the row's texts, in which an earlier text weighs more. The merit of one text is a
 * product of:
 *
 *   - how well its terms fit whole words, and how often they occur;
 *   - the share of the terms that it has, so that one in a title does not beat all in the body;
 *   - how closely they follow one another, which counts for much only if they make a phrase;
 *   - its shortness;
 *   - a bonus if it is the query and nothing else.
 *
 * The ranking cases of the benchmark show what a change of the formula does. */
#include "results/query.h"

/* What an occurrence is worth, by how it fits the words of the text. */
static const double whole_word_fit = 1, word_start_fit = 0.4, inside_word_fit = 0.05;

static const double repetition_bonus = 0.8; /* for endless occurrences; three get half of it */
static const double phrase_bonus = 2;       /* for all terms in the order typed, without a gap */
static const double halving_gap = 8;        /* a gap of this many characters halves the closeness */
static const double exact_text_factor = 8;
static const double middling_merit = 0.03; /* about that of one term in 50 characters */

/* What is gathered in the pass over one text. */
typedef struct {
  kmp_query_pattern *pattern;
  size_t groups;       /* how many of the query's groups the text has */
  uint32_t last_found; /* the start of the list of its keywords, which `next_found` links */

  /* The latest occurrence, and where its word ends. That is 0 before the first occurrence. */
  uint32_t previous_keyword, previous_group;
  size_t previous_end;
  /* A run is occurrences that follow one another in the order typed. These are sums
   * of closeness. */
  double run, best_run;

  /* How many groups the text spells out from its start, with only spaces and punctuation between.
   * They end at `spelled_end`, and the spaces and punctuation after them at `next_word`. */
  size_t spelled_groups, spelled_end, next_word;
} text_scorer;

typedef struct {
  uint64_t first_visit; /* a group with this visit or a later one has been found in the row */
  size_t groups;
} row_scorer;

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

/* The first word edge from `at` on. To take constant time, it gives up in a very long word. */
static size_t end_of_word(kmp_stream *stream, size_t at) {
  enum { LONGEST_WORD = 32 };
  kmp_bytes text = stream->search->text.data;
  for (size_t i = 0;
       i < LONGEST_WORD && !kmp_is_word_edge(stream->search->job, &stream->words, text, at); i++)
    at = kmp_character_end(text, at);
  return at;
}

/* Whether a keyword is in a group. If it was typed several times, it can be in several. */
static bool is_in_group(const kmp_query_pattern *pattern, uint32_t keyword, size_t group) {
  return group < pattern->query.group_count &&
         (pattern->keywords[keyword].group == group || pattern->groups[group].keyword == keyword);
}

/* Starts a keyword's figures for this text, and counts the groups that it is the first to find. */
static void note_new_keyword(text_scorer *self, row_scorer *row, uint32_t first_term) {
  kmp_query_pattern *pattern = self->pattern;
  kmp_query_keyword *keyword = &pattern->keywords[first_term];
  keyword->visit = pattern->visit;
  keyword->closeness = keyword->total_fit = keyword->best_fit = 0;
  keyword->next_found = self->last_found;
  self->last_found = first_term;
  for (uint32_t i = first_term; i != KMP_NO_KEYWORD; i = pattern->keywords[i].next_alike) {
    if (pattern->query.terms[i].group == KMP_EXCLUDED)
      continue;
    kmp_query_group *group = &pattern->groups[pattern->query.terms[i].group];
    row->groups += group->visit < row->first_visit;
    self->groups += group->visit != pattern->visit;
    group->visit = pattern->visit;
  }
}

/* Rates, from 0 to 1, how closely an occurrence follows the word of the one before. The order typed
 * is best. Of the two keywords, the one that was typed later keeps its best rating. */
static void note_closeness(text_scorer *self, const kmp_search *search, const kmp_match *match,
                           size_t word_end) {
  if (match->start < self->previous_end)
    return;
  kmp_query_keyword *keywords = self->pattern->keywords;
  bool has_previous = self->previous_end > 0;
  bool is_next =
      has_previous && is_in_group(self->pattern, match->keyword, self->previous_group + 1);
  uint32_t group = is_next ? self->previous_group + 1 : keywords[match->keyword].group;
  double closeness = 0;
  if (is_next || (has_previous && match->keyword != self->previous_keyword)) {
    size_t gap =
        kmp_count_units(search->job->kernel, search->text, self->previous_end, match->start);
    double order = is_next ? 1 : group > self->previous_group ? 0.7 : 0.5;
    closeness = order * halving_gap / (halving_gap + (double)gap);
    double *best = &keywords[kmp_max(match->keyword, self->previous_keyword)].closeness;
    *best = closeness > *best ? closeness : *best;
  }
  self->run = is_next ? self->run + closeness : 0;
  self->best_run = self->run > self->best_run ? self->run : self->best_run;
  self->previous_keyword = match->keyword;
  self->previous_group = group;
  self->previous_end = word_end;
}

static void note_spelling(text_scorer *self, const kmp_search *search, const kmp_match *match) {
  if (match->start < self->spelled_end || match->start > self->next_word || match->is_partial ||
      !is_in_group(self->pattern, match->keyword, self->spelled_groups))
    return;
  self->spelled_groups++;
  self->spelled_end = match->end;
  self->next_word = after_punctuation(search, kmp_max(match->end, self->next_word));
}

static void note_occurrence(text_scorer *self, kmp_stream *stream, const kmp_match *match) {
  const kmp_search *search = stream->search;
  size_t word_end = end_of_word(stream, match->end);
  double fit = word_end == match->end && !match->is_partial ? whole_word_fit : word_start_fit;
  if (!kmp_is_word_edge(search->job, &stream->words, search->text.data, match->start))
    fit = inside_word_fit;
  kmp_query_keyword *keyword = &self->pattern->keywords[match->keyword];
  keyword->total_fit += fit;
  keyword->best_fit = fit > keyword->best_fit ? fit : keyword->best_fit;
  note_closeness(self, search, match, word_end);
  note_spelling(self, search, match);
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
static double merit_of_terms(const text_scorer *self) {
  double fit = 0;
  double closeness = 0;
  for (uint32_t i = self->last_found; i != KMP_NO_KEYWORD;) {
    const kmp_query_keyword *keyword = &self->pattern->keywords[i];
    double repeats = keyword->total_fit / keyword->best_fit - 1;
    fit += keyword->best_fit * (1 + repetition_bonus * repeats / (repeats + 2));
    closeness += keyword->closeness;
    i = keyword->next_found;
  }
  double wanted = (double)self->pattern->query.group_count;
  double pairs = wanted > 1 ? wanted - 1 : 1;
  return fit / wanted * cube((double)self->groups / wanted) *
         (1 + closeness / pairs / 4 + phrase_bonus * cube(self->best_run / pairs));
}

static double merit_of_text(row_scorer *row, const kmp_search *search) {
  size_t size = search->text.data.size;
  size_t from = kmp_first_candidate(search).start;
  if (from == KMP_NOWHERE)
    return 0;
  kmp_query_pattern *pattern = kmp_as_query(search->pattern);
  pattern->visit++;
  text_scorer self = {pattern, .last_found = KMP_NO_KEYWORD,
                      .next_word = after_punctuation(search, 0)};
  kmp_stream stream;
  kmp_open_stream(&stream, search, KMP_EVERY_MATCH, from, size);
  for (kmp_match match = {0}; kmp_next_match(&stream, &match);) {
    if (pattern->keywords[match.keyword].visit != pattern->visit)
      note_new_keyword(&self, row, match.keyword);
    note_occurrence(&self, &stream, &match);
  }
  kmp_close_stream(&stream);
  if (self.groups == 0)
    return 0;
  bool is_exact = self.spelled_groups == pattern->query.group_count && self.next_word == size;
  double length = rough_log2(kmp_count_units(search->job->kernel, search->text, 0, size) + 1);
  return merit_of_terms(&self) * (is_exact ? exact_text_factor : 1) / (length * length);
}

double kmp_score_texts(const kmp_search *search, const kmp_text *texts, size_t count) {
  row_scorer row = {kmp_as_query(search->pattern)->visit + 1, 0};
  kmp_search each = *search;
  double merit = 0;
  for (size_t i = 0; i < count && search->job->status == KMP_OK; i++) {
    each.text = texts[i];
    merit += merit_of_text(&row, &each) * 2 / (double)(i + 2);
  }
  double level = (double)row.groups + merit / (middling_merit + merit);
  /* The power changes no order. But when people add up the scores of columns, it keeps a column
   * with few of the terms from counting for much. */
  return level * cube(level);
}
