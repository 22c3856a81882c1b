/* The stage of `fuzzy`. It stands between the pattern that finds a query's terms and the query:
 *
 *   string or list -> edges -> fuzzy -> query
 *
 * It lengthens each match that reaches it to the end of its word. It also looks at each word of the
 * text, and adds the matches that the rules in fuzzy/ forgive. Such a match names its very term,
 * not the first of those that fold alike. */
#include "query/pattern.h"

#include "fuzzy/pretest.h"
#include "fuzzy/rules.h"
#include "search/planner.h"
#include "text/cluster.h"

typedef struct {
  kmp_pattern pattern;
  const kmp_target *targets;
  uint64_t chosen; /* bit i is set if target i is looked for */
  kmp_pretest pretest;
} fuzzy_pattern;

static const fuzzy_pattern *as_fuzzy(const kmp_pattern *pattern) {
  KMP_ASSERT(pattern->kind == KMP_FUZZY_TERMS);
  return (const fuzzy_pattern *)pattern;
}

/* The first word edge from `offset` on, which lies between clusters. The scan remembers the last
 * stretch that it has crossed, so that the many terms of one long word cross it once. */
static size_t rest_of_word(kmp_stream *stream, size_t offset) {
  const kmp_search *search = stream->search;
  kmp_fuzzy_scan *scan = &stream->stage_scans.fuzzy;
  size_t at = offset;
  while (at < scan->crossed_from || at > scan->crossed_to) {
    if (kmp_is_word_edge(search->job, &stream->words, search->text.data, at) ||
        !kmp_tick(search->job, 4)) {
      scan->crossed_from = scan->crossed_to = at;
      break;
    }
    at = kmp_cluster_end(search->job, search->pattern->folder, search->text.data, at);
  }
  scan->crossed_from = kmp_min(scan->crossed_from, offset);
  return scan->crossed_to;
}

static void lengthen_match(kmp_stream *stream, kmp_match *match) {
  match->stops_at_digit = kmp_is_before_number(stream->search->text.data, match->end);
  match->end = rest_of_word(stream, match->end);
}

static bool comes_before(const kmp_match *a, const kmp_match *b) {
  if (a->start != b->start || a->end != b->end)
    return a->start != b->start ? a->start < b->start : a->end > b->end;
  return a->typos < b->typos;
}

/* Keeps the forgiven matches sorted, with the one that comes first at the end. */
static void add_forgiven(kmp_fuzzy_scan *scan, kmp_match match) {
  KMP_ASSERT(scan->forgiven_count < KMP_COUNT_OF(scan->forgiven));
  size_t i = scan->forgiven_count++;
  for (; i > 0 && !comes_before(&match, &scan->forgiven[i - 1]); i--)
    scan->forgiven[i] = scan->forgiven[i - 1];
  scan->forgiven[i] = match;
}

/* Adds the matches of a target that the rules have forgiven at `start`. */
static void add_matches(kmp_stream *stream, const kmp_target *target, kmp_forgiven found,
                        kmp_letters *text, size_t start) {
  size_t end =
      kmp_next_cluster(text->job, text->folder, text->text, kmp_end_of_letters(text, found.count));
  kmp_match match = {.start = start,
                     .end = end,
                     .keyword = target->first_term,
                     .is_partial = found.is_partial,
                     .is_forgiven = true,
                     .is_spread = found.is_spread,
                     .is_joined = kmp_is_joined(target),
                     .typos = found.typos,
                     .doubt = found.doubt};
  lengthen_match(stream, &match);
  add_forgiven(&stream->stage_scans.fuzzy, match);
  if (!match.is_joined)
    return;
  match.keyword = target->term;
  match.is_joined = false;
  add_forgiven(&stream->stage_scans.fuzzy, match);
}

/* A pass over the words of a text. */
typedef struct {
  const kmp_search *search;
  const fuzzy_pattern *pattern;
  kmp_word_memo *words;
  kmp_stream *stream; /* gets the forgiven matches, unless it is NULL */
} word_pass;

/* Tries some targets at `start`, and is true if one is forgiven. */
static KMP_NOINLINE bool try_targets(const word_pass *pass, uint64_t targets, size_t start) {
  const fuzzy_pattern *self = pass->pattern;
  kmp_letters text;
  text.job = pass->search->job;
  text.folder = self->pattern.folder;
  text.words = pass->words;
  text.text = pass->search->text.data;
  if (!kmp_start_letters(&text, start))
    return false;
  bool has_match = false;
  for (; targets && kmp_tick(text.job, KMP_BLOCK); targets &= targets - 1) {
    const kmp_target *target = &self->targets[kmp_lowest_bit(targets)];
    kmp_forgiven found = kmp_forgive(target, &text);
    has_match |= found.count > 0;
    if (found.count > 0 && pass->stream)
      add_matches(pass->stream, target, found, &text, start);
  }
  return has_match;
}

/* The start of the first word from `from` up to `limit` that has a forgiven match, or
 * KMP_NOWHERE. */
static size_t find_forgiven(const word_pass *pass, size_t from, size_t limit) {
  const fuzzy_pattern *self = pass->pattern;
  kmp_job *job = pass->search->job;
  kmp_bytes text = pass->search->text.data;
  for (size_t base = from; base < limit && self->chosen && kmp_tick(job, KMP_BLOCK);
       base += KMP_BLOCK) {
    uint64_t starts = job->kernel->flag_word_starts(text, base);
    if (limit - base < KMP_BLOCK)
      starts &= kmp_low_bits(limit - base);
    for (; starts; starts &= starts - 1) {
      size_t start = base + kmp_lowest_bit(starts);
      uint64_t targets = kmp_pretest_word(job, &self->pretest, self->pattern.folder, text, start);
      if (KMP_UNLIKELY(targets) && try_targets(pass, targets, start))
        return start;
    }
  }
  return KMP_NOWHERE;
}

static bool next_fuzzy_match(kmp_stream *stream, size_t place, kmp_match *match) {
  const fuzzy_pattern *self = as_fuzzy(stream->chain[place].pattern);
  kmp_fuzzy_scan *scan = &stream->stage_scans.fuzzy;
  if (kmp_look_ahead(stream, place, &scan->exact) && scan->exact.is_partial)
    lengthen_match(stream, &scan->exact);
  if (scan->forgiven_count > 0 && scan->forgiven[0].start < stream->floor)
    scan->forgiven_count = 0;
  if (scan->forgiven_count == 0) {
    size_t limit = kmp_limit_before(stream, &scan->exact);
    word_pass pass = {stream->search, self, &stream->words, stream};
    size_t start = find_forgiven(&pass, kmp_max(scan->looked_to, stream->floor), limit);
    scan->looked_to = kmp_max(scan->looked_to, start == KMP_NOWHERE ? limit : start + 1);
  }
  if (scan->forgiven_count > 0 &&
      comes_before(&scan->forgiven[scan->forgiven_count - 1], &scan->exact)) {
    *match = scan->forgiven[--scan->forgiven_count];
  } else if (scan->exact.start != KMP_NOWHERE) {
    *match = scan->exact;
    scan->exact.end = 0;
  } else {
    return false;
  }
  return stream->search->job->status == KMP_OK;
}

static void open_fuzzy(kmp_stream *stream, size_t place) {
  const fuzzy_pattern *self = as_fuzzy(stream->chain[place].pattern);
  kmp_fuzzy_scan *scan = &stream->stage_scans.fuzzy;
  size_t first = kmp_first_planned_candidate(stream->search, self->pattern.inner).start;
  scan->exact = first == KMP_NOWHERE ? KMP_NO_MATCH : (kmp_match){0};
  scan->forgiven_count = scan->looked_to = scan->crossed_from = scan->crossed_to = 0;
}

static kmp_candidate first_fuzzy_candidate(const kmp_search *search, kmp_pattern *pattern) {
  size_t exact = kmp_first_planned_candidate(search, pattern->inner).start;
  kmp_word_memo words = {.is_for_query = true};
  word_pass pass = {search, as_fuzzy(pattern), &words, NULL};
  size_t forgiven = find_forgiven(&pass, 0, kmp_min(exact, search->text.data.size));
  kmp_free_word_memo(&words);
  return (kmp_candidate){kmp_min(exact, forgiven), false};
}

static const kmp_stage fuzzy_stage = {
    .first_candidate = first_fuzzy_candidate, .open = open_fuzzy, .next = next_fuzzy_match};

kmp_pattern *kmp_with_fuzzy(kmp_job *job, const kmp_query_pattern *query, uint32_t term,
                            kmp_pattern *terms) {
  fuzzy_pattern *self =
      terms ? kmp_new_pattern(job, KMP_FUZZY_TERMS, sizeof *self, KMP_NO_BYTES, KMP_NO_FOLD) : NULL;
  if (self)
    kmp_set_inner_pattern(&self->pattern, &fuzzy_stage, terms);
  kmp_release_pattern(terms);
  if (!self)
    return NULL;
  self->targets = query->targets.data;
  for (size_t i = 0; i < query->targets.size / sizeof *self->targets; i++) {
    const kmp_target *target = &self->targets[i];
    if (term == KMP_EVERY_TERM || term == target->term || term == target->first_term)
      self->chosen |= UINT64_C(1) << i;
  }
  kmp_build_pretest(&self->pretest, self->targets, self->chosen);
  return &self->pattern;
}
