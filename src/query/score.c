/* Scores how well a row answers a query. Only the order of scores is promised, so the formula may
 * change. It uses nothing but the row itself.
 *
 * Rows are ordered first by how many of the query's groups they have, then by how few typos those
 * need, and then by their merit. That is a sum over the row's texts, in which an earlier text
 * weighs more, lessened by the doubt of what `fuzzy` has forgiven. The merit of one text is a
 * product of:
 *
 *   - how well its terms fit whole words, and how often they occur;
 *   - the share of the groups that it has, so that one in a title does not beat all in the body;
 *   - how closely they follow one another, which counts for much only if they make a phrase;
 *   - its shortness;
 *   - a bonus if it is the query and nothing else.
 *
 * Each figure is a sum or a maximum over all occurrences, so one more never lowers the score. The
 * ranking cases of the benchmark show what a change of the formula does. */
#include "query/score.h"

#include "query/evaluation.h"

/* What an occurrence is worth, by how it fits the words of the text. */
static const double whole_word_fit = 1, word_start_fit = 0.4, inside_word_fit = 0.05;

static const double forgiven_share = 0.2; /* what is left of that if it is not spelled as typed */

static const double repetition_bonus = 0.8; /* for endless occurrences; three get half of it */
static const double nearness_bonus = 0.15;  /* for each group right after another */
static const double order_bonus = 0.1;      /* for each group somewhere after an earlier one */
static const double phrase_bonus = 2;       /* for all groups in the order typed, without a gap */
static const double halving_gap = 8;        /* a gap of this many bytes halves the nearness */
static const double breaking_gap = 20;      /* and one of this many adds nothing to a phrase */
static const double exact_text_factor = 8;
static const double middling_merit = 0.03; /* about that of one term in 50 characters */

/* An occurrence counts for this many of the groups that repeat its term, so that it takes constant
 * time. The evaluation counts it for all of them. */
enum { MOST_REPEATS = 4 };

/* Occurrences of neighbouring groups, in the order typed. Each after the first adds 1 to the
 * strength, less what the gap before it takes away. */
typedef struct {
  double strength;
  size_t end; /* of the last one's word; 0 if there is no occurrence */
} group_phrase;

/* What one text has of one group. All zero is nothing. */
typedef struct {
  double best_fit, total_fit;
  double nearness;     /* from 0 to 1: how closely it has followed any other group */
  bool is_in_order;    /* it has followed a group that was typed before it */
  size_t latest_start; /* of its occurrences. Those that start there count as one, */
  double latest_fit;   /* with this fit. */
  /* The best phrases for the next group to continue: of all that end with this group, and of those
   * whose last occurrence starts before `latest_start`. */
  group_phrase phrase, earlier_phrase;
} group_figures;

/* What is gathered in the pass over one text. */
typedef struct {
  const kmp_query_pattern *pattern;
  kmp_buffer groups; /* the group_figures of each group; empty until the first occurrence */
  double best_phrase;
  uint32_t lowest_group, latest_group;
  /* Where the latest word of the latest group ends, and that of any other group. 0 is none. */
  size_t latest_end, other_end;

  /* How many groups the text spells out from its start, with only spaces and punctuation between.
   * They end at `spelled_end`, and the spaces and punctuation after them at `next_word`. */
  size_t spelled_groups, spelled_end, next_word;
} text_scorer;

static double greater(double a, double b) {
  return a > b ? a : b;
}

static double cube(double number) {
  return number * number * number;
}

static double gap_between(size_t end, size_t start) {
  return start > end ? (double)(start - end) : 0;
}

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

static void note_fit(group_figures *group, size_t start, double fit) {
  if (start != group->latest_start) {
    group->latest_start = start;
    group->latest_fit = 0;
    group->earlier_phrase = group->phrase;
  }
  group->total_fit += greater(fit - group->latest_fit, 0);
  group->latest_fit = greater(group->latest_fit, fit);
  group->best_fit = greater(group->best_fit, fit);
}

static void note_nearness(text_scorer *self, uint32_t number, size_t start, size_t word_end) {
  group_figures *group = (group_figures *)self->groups.data + number;
  if (number != self->latest_group)
    self->other_end = kmp_max(self->other_end, self->latest_end);
  if (self->other_end > 0)
    group->nearness =
        greater(group->nearness, halving_gap / (halving_gap + gap_between(self->other_end, start)));
  group->is_in_order |= self->lowest_group < number;
  self->lowest_group = (uint32_t)kmp_min(self->lowest_group, number);
  self->latest_group = number;
  self->latest_end = word_end;
}

/* A gap takes away in proportion to its size. So of two phrases, the one that is stronger at some
 * offset is stronger at all later ones, and only that one is kept. */
static double strength_at(group_phrase phrase, size_t offset) {
  return phrase.end > 0 ? phrase.strength - gap_between(phrase.end, offset) / breaking_gap : -1;
}

static void note_phrase(text_scorer *self, uint32_t number, size_t start, size_t word_end) {
  group_figures *group = (group_figures *)self->groups.data + number;
  group_phrase before = {0};
  if (number > 0)
    before = group[-1].latest_start < start ? group[-1].phrase : group[-1].earlier_phrase;
  double strength = greater(strength_at(before, start) + 1, 0);
  self->best_phrase = greater(self->best_phrase, strength);
  if (strength > strength_at(group->phrase, word_end))
    group->phrase = (group_phrase){strength, word_end};
}

/* A signed term may stand anywhere among the groups that the text spells out. */
static void note_spelling(text_scorer *self, const kmp_search *search, const kmp_match *match,
                          kmp_query_term term) {
  if (match->start < self->spelled_end || match->start > self->next_word || match->is_partial ||
      (term.kind == KMP_WANTED && term.group != self->spelled_groups))
    return;
  self->spelled_groups += term.kind == KMP_WANTED;
  self->spelled_end = match->end;
  self->next_word = after_punctuation(search, kmp_max(match->end, self->next_word));
}

static void note_occurrence(void *context, kmp_stream *stream, const kmp_match *match,
                            uint32_t form) {
  text_scorer *self = context;
  const kmp_search *search = stream->search;
  if (self->groups.size == 0) {
    size_t size = self->pattern->query.group_count * sizeof(group_figures);
    if (!kmp_buffer_push(search->job, &self->groups, size) || !kmp_tick(search->job, size / 8))
      return;
    memset(self->groups.data, 0, size);
    self->next_word = after_punctuation(search, 0);
  }
  size_t word_end = end_of_word(stream, match->end);
  double fit = word_end == match->end && !match->is_partial ? whole_word_fit : word_start_fit;
  if (!kmp_is_word_edge(search->job, &stream->words, search->text.data, match->start))
    fit = inside_word_fit;
  fit *= match->is_forgiven ? forgiven_share : 1;
  for (uint32_t i = form, repeats = 0; i != KMP_NO_KEYWORD && repeats < MOST_REPEATS;
       i = kmp_next_repeat(self->pattern, match, i), repeats++) {
    kmp_query_term term = self->pattern->query.terms[i];
    note_fit((group_figures *)self->groups.data + term.group, match->start, fit);
    note_spelling(self, search, match, term);
    if (term.kind == KMP_WANTED) {
      note_nearness(self, term.group, match->start, word_end);
      note_phrase(self, term.group, match->start, word_end);
    }
  }
}

/* The logarithm to base 2, exact at the powers of 2 and straight between them. It needs no libm. */
static double rough_log2(uint64_t number) {
  size_t whole = kmp_highest_bit(number);
  return (double)whole + (double)number / (double)(UINT64_C(1) << whole) - 1;
}

/* The first three factors of a text's merit. */
static double merit_of_terms(const text_scorer *self) {
  const kmp_query *query = &self->pattern->query;
  double fit = 0;
  double closeness = 0;
  size_t found = 0;
  for (size_t i = 0; i < query->group_count; i++) {
    const group_figures *group = (const group_figures *)self->groups.data + i;
    double repeats = group->total_fit - group->best_fit;
    fit += group->best_fit * (1 + repetition_bonus * repeats / (repeats + 2));
    closeness += nearness_bonus * group->nearness + order_bonus * group->is_in_order;
    found += i < query->wanted_groups && group->best_fit > 0;
  }
  /* A text that has only signed terms counts as having half a group. */
  double wanted = greater((double)query->wanted_groups, 1);
  double share = greater((double)found, 0.5) / wanted;
  double pairs = greater(wanted - 1, 1);
  return fit / wanted * cube(share) *
         (1 + closeness / pairs + phrase_bonus * cube(self->best_phrase / pairs));
}

static double merit_of_text(kmp_evaluation *row, const kmp_search *search) {
  size_t size = search->text.data.size;
  group_figures room[8];
  text_scorer self = {row->pattern, .lowest_group = UINT32_MAX};
  kmp_buffer_start(&self.groups, room, sizeof room);
  kmp_evaluate(row, search, kmp_first_candidate(search).start, note_occurrence, &self);
  double merit = 0;
  if (self.groups.size > 0 && search->job->status == KMP_OK) {
    bool is_exact =
        self.spelled_groups == row->pattern->query.wanted_groups && self.next_word == size;
    double length = rough_log2(kmp_count_units(search->job->kernel, search->text, 0, size) + 1);
    merit = merit_of_terms(&self) * (is_exact ? exact_text_factor : 1) / (length * length);
  }
  kmp_buffer_free(&self.groups);
  return merit;
}

static double merit_of_row(kmp_evaluation *row, const kmp_search *search, const kmp_text *texts,
                           size_t count) {
  kmp_search each = *search;
  double merit = 0;
  for (size_t i = 0; i < count && search->job->status == KMP_OK; i++) {
    each.text = texts[i];
    merit += merit_of_text(row, &each) * 2 / (double)(i + 2);
  }
  double doubt = 1 + (double)row->doubt;
  return merit / (doubt * doubt);
}

double kmp_score_texts(const kmp_search *search, const kmp_text *texts, size_t count) {
  kmp_evaluation row;
  kmp_start_evaluation(&row, search);
  double merit = merit_of_row(&row, search, texts, count);
  /* A near match must count for nothing in a row that has a nearer one. */
  if (row.has_improved)
    merit = merit_of_row(&row, search, texts, count);
  kmp_end_evaluation(&row);
  /* A typo is one fault. A missing group is more faults than all typos together, and lack of merit
   * is less than one. */
  size_t wanted = search->options & KMP_FUZZY ? row.pattern->query.wanted_groups : 0;
  double faults = (double)row.missing_groups *
                      (double)(1 + KMP_MOST_TYPOS * kmp_min(wanted, KMP_MOST_FORGIVEN_TERMS)) +
                  (double)row.typos + middling_merit / (middling_merit + merit);
  /* The rest changes no order. It gives a row with all groups and no typo from 1/16 to 1, so that a
   * score still counts for much when people add it to others or multiply it. */
  return merit > 0 ? 1 / ((1 + 3 * faults) * (1 + 3 * faults)) : 0;
}
