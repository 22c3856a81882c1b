/* Finds the features of a row in its texts, and so its score. Each is a count or a maximum over all
 * occurrences, so one more never lowers the score. */
#include "query/score.h"

static const double halving_gap = 8;      /* a gap of this many bytes halves the nearness */
static const double reversed_share = 0.5; /* what is left of it if the order is not as typed */
static const double breaking_gap = 20;    /* a gap of this many adds nothing to a phrase */

/* Occurrences of neighbouring groups, in the order typed. Each after the first adds 1 to the
 * strength, less what the gap before it takes away. */
typedef struct {
  double strength;
  size_t end; /* of the last one's word; 0 if there is no occurrence */
} group_phrase;

/* Where a group stands in the current text. All zero is nowhere. */
typedef struct {
  size_t latest_start;  /* of its occurrences; all that start there count as one */
  unsigned latest_fits; /* those of that one */
  /* Each of these is kept for all its occurrences, and for those that start before the latest. */
  size_t end, earlier_end;             /* the furthest end of a word */
  group_phrase phrase, earlier_phrase; /* the best phrase for the next group to continue */
} group_place;

/* How far the current text begins with the query, with only spaces and punctuation between groups.
 */
typedef struct {
  size_t groups;
  size_t joins;                    /* how many of them are joined to the next */
  size_t start;                    /* of the last of them */
  size_t next_from, next_to;       /* the next group must start within these, both included */
  bool is_joined;                  /* the last is joined to the next */
  bool is_whole, is_before_number; /* how the last ends */
} query_prefix;

typedef struct {
  kmp_evaluation row;
  kmp_features features;
  /* The kmp_group_features of each group, and then the group_place of each. It is empty until the
   * first occurrence. */
  kmp_buffer groups;
  /* The rest is for the current text. */
  double weight;
  bool has_occurrence;
  query_prefix prefix;
} feature_finder;

static kmp_group_features *features_of(const feature_finder *self, size_t group) {
  return (kmp_group_features *)self->groups.data + group;
}

static group_place *place_of(const feature_finder *self, size_t group) {
  return (group_place *)features_of(self, self->row.pattern->query.group_count) + group;
}

/* The one space between two words is no gap. */
static double gap_between(size_t end, size_t start) {
  return start > end + 1 ? (double)(start - end - 1) : 0;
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

static void note_fits(feature_finder *self, uint32_t group, size_t start, unsigned fits) {
  group_place *place = place_of(self, group);
  kmp_group_features *features = features_of(self, group);
  if (start != place->latest_start) {
    place->latest_start = start;
    place->latest_fits = 0;
    place->earlier_end = place->end;
    place->earlier_phrase = place->phrase;
  }
  for (unsigned rest = fits & ~place->latest_fits; rest; rest &= rest - 1) {
    size_t fit = kmp_lowest_bit(rest);
    features->counts[fit]++;
    features->columns[fit] = kmp_greater(features->columns[fit], self->weight);
  }
  place->latest_fits |= fits;
}

/* How near an offset is to the occurrences of a group that start before it, from 0 to 1. */
static double nearness_to(const group_place *place, size_t offset) {
  size_t end = place->latest_start < offset ? place->end : place->earlier_end;
  return end > 0 ? halving_gap / (halving_gap + gap_between(end, offset)) : 0;
}

static void note_nearness(feature_finder *self, uint32_t group, size_t start, size_t word_end) {
  group_place *place = place_of(self, group);
  kmp_group_features *features = features_of(self, group);
  if (group > 0)
    features->nearness =
        kmp_greater(features->nearness, self->weight * nearness_to(place - 1, start));
  if (group + 1 < self->row.pattern->query.wanted_groups)
    features[1].nearness = kmp_greater(features[1].nearness, self->weight * reversed_share *
                                                                 nearness_to(place + 1, start));
  place->end = kmp_max(place->end, word_end);
}

/* A gap takes away in proportion to its size. So of two phrases, the one that is stronger at some
 * offset is stronger at all later ones, and only that one is kept. */
static double strength_at(group_phrase phrase, size_t offset) {
  return phrase.end > 0 ? phrase.strength - gap_between(phrase.end, offset) / breaking_gap : -1;
}

static void note_phrase(feature_finder *self, uint32_t group, size_t start, size_t word_end) {
  group_place *place = place_of(self, group);
  group_phrase before = {0};
  if (group > 0)
    before = place[-1].latest_start < start ? place[-1].phrase : place[-1].earlier_phrase;
  double strength = kmp_greater(strength_at(before, start) + 1, 0);
  self->features.phrase =
      kmp_greater(self->features.phrase, kmp_worth_of_phrase(&self->row.pattern->query, strength));
  if (place->phrase.end == 0 || strength > strength_at(place->phrase, word_end + 1))
    place->phrase = (group_phrase){strength, word_end};
}

/* Extends the prefix by a match as typed, or by two terms that are joined. Only its last group may
 * stop inside a word, unless the next goes on in that word. */
static void note_prefix(feature_finder *self, const kmp_search *search, const kmp_match *match,
                        uint32_t group) {
  query_prefix *prefix = &self->prefix;
  size_t wanted = self->row.pattern->query.wanted_groups;
  bool is_before_number =
      match->stops_at_digit || kmp_is_before_number(search->text.data, match->end);
  bool has_passed_letters = search->options & KMP_FUZZY && match->is_partial && !is_before_number;
  bool is_next = group == prefix->groups && match->start >= prefix->next_from &&
                 match->start <= prefix->next_to &&
                 (match->is_joined || ((!match->is_forgiven || prefix->is_joined) &&
                                       (!has_passed_letters || group + 1 == wanted)));
  bool is_other_last = group + 1 == wanted && prefix->groups == wanted &&
                       match->start == prefix->start && !match->is_forgiven && !prefix->is_whole;
  if (!is_next && !(is_other_last && !match->is_partial))
    return;
  bool is_joined = match->is_joined && !prefix->is_joined;
  *prefix = (query_prefix){
      group + 1U,
      prefix->joins + is_joined,
      match->start,
      is_joined ? match->start : match->end,
      is_joined ? match->start : after_punctuation(search, kmp_max(match->end, prefix->next_to)),
      is_joined,
      !match->is_partial,
      is_before_number};
}

static bool begin_text(feature_finder *self, const kmp_search *search) {
  size_t count = self->row.pattern->query.group_count;
  size_t size = count * (sizeof(kmp_group_features) + sizeof(group_place));
  bool is_first = self->groups.size == 0;
  if ((is_first && !kmp_buffer_push(search->job, &self->groups, size)) ||
      !kmp_tick(search->job, size / 8))
    return false;
  if (is_first)
    memset(self->groups.data, 0, size);
  else
    memset(place_of(self, 0), 0, count * sizeof(group_place));
  self->prefix.next_to = after_punctuation(search, 0);
  self->has_occurrence = true;
  return true;
}

static void note_occurrence(void *context, kmp_stream *stream, const kmp_match *found,
                            uint32_t distinct) {
  feature_finder *self = context;
  const kmp_query_pattern *pattern = self->row.pattern;
  const kmp_search *search = stream->search;
  if (!self->has_occurrence && !begin_text(self, search))
    return;
  kmp_match match = *found;
  size_t word_end = end_of_word(stream, match.end);
  match.is_partial |= word_end != match.end;
  bool starts_word = kmp_is_word_edge(search->job, &stream->words, search->text.data, match.start);
  for (uint32_t i = distinct, repeats = 0; i != KMP_NO_KEYWORD && repeats < KMP_MOST_REPEATS;
       i = kmp_next_repeat(pattern, &match, i), repeats++) {
    kmp_query_term term = pattern->query.terms[i];
    if (kmp_flaw_of(&match) > kmp_least_flaw(&self->row, term.group))
      continue;
    note_fits(self, term.group, match.start,
              kmp_fits_of(search->options, term, &match, starts_word));
    if (term.kind != KMP_WANTED)
      continue;
    note_nearness(self, term.group, match.start, word_end);
    note_phrase(self, term.group, match.start, word_end);
    if (!term.is_variant && !kmp_flaw_of(&match) && (starts_word || term.group > 0))
      note_prefix(self, search, &match, term.group);
  }
}

static void find_in_text(feature_finder *self, const kmp_search *search, bool is_first) {
  kmp_features *features = &self->features;
  const query_prefix *prefix = &self->prefix;
  size_t size = search->text.data.size;
  size_t length = kmp_count_units(search->job->kernel, search->text, 0, size);
  features->length += length;
  self->has_occurrence = false;
  self->prefix = (query_prefix){0};
  kmp_evaluate(&self->row, search, kmp_first_candidate(search).start, note_occurrence, self);
  if (prefix->groups == 0 || prefix->groups < self->row.pattern->query.wanted_groups)
    return;
  if (prefix->is_whole && prefix->next_to == size)
    features->whole_column = kmp_greater(features->whole_column, self->weight);
  /* A joined name is as long as it would be with its spaces, so the typed spelling can come first.
   */
  if (is_first && length + prefix->joins <= KMP_LONGEST_NAME) {
    features->name_length = length + prefix->joins;
    features->is_name_whole = prefix->is_whole || prefix->is_before_number;
  }
}

static void find_in_row(feature_finder *self, const kmp_search *search, const kmp_weights *weights,
                        const kmp_text *texts, size_t count) {
  kmp_search each = *search;
  self->features = (kmp_features){0};
  self->groups.size = 0;
  for (size_t i = 0; i < count && search->job->status == KMP_OK; i++) {
    each.text = texts[i];
    self->weight = weights->columns ? weights->columns[i] : 1;
    self->row.column = search->options & KMP_IN_INDEX ? i + 1 : 0;
    find_in_text(self, &each, i == 0);
  }
}

double kmp_score_texts(const kmp_search *search, const kmp_weights *weights, const kmp_text *texts,
                       size_t count, bool *is_satisfied) {
  feature_finder self;
  double room[128];
  kmp_buffer_start(&self.groups, room, sizeof room);
  kmp_start_evaluation(&self.row, search);
  find_in_row(&self, search, weights, texts, count);
  /* A near match must count for nothing in a row that has a nearer one. */
  if (self.row.has_improved)
    find_in_row(&self, search, weights, texts, count);
  self.features.groups = self.groups.data;
  self.features.group_count = self.groups.size > 0 ? self.row.pattern->query.group_count : 0;
  for (uint32_t group = 0; group < self.features.group_count; group++) {
    kmp_group_features *features = features_of(&self, group);
    features->group = group;
    features->flaw = kmp_least_flaw(&self.row, group);
    features->doubt = kmp_least_doubt(&self.row, group);
    /* This is for a group that is beyond KMP_MOST_REPEATS. */
    features->counts[KMP_ANY_FIT] +=
        !features->counts[KMP_ANY_FIT] && kmp_has_group(&self.row, group);
  }
  if (is_satisfied)
    *is_satisfied = kmp_is_satisfied(&self.row);
  double score = search->job->status == KMP_OK ? kmp_score_of(search, weights, &self.features) : 0;
  kmp_end_evaluation(&self.row);
  kmp_buffer_free(&self.groups);
  return score;
}
