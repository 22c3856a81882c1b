/* Merges the matcher's matches with the forgiven ones, in the order of a stream. */
#include "search/fuzzy.h"

#include "fuzzy/doubt.h"
#include "fuzzy/pretest.h"
#include "fuzzy/rules.h"
#include "search/planner.h"
#include "text/cluster.h"

typedef struct {
  kmp_pattern pattern;
  const kmp_query *query;
  const kmp_target *targets;
  size_t target_count;
  kmp_pretest pretest;
} fuzzy_pattern;

static const fuzzy_pattern *as_fuzzy(const kmp_pattern *pattern) {
  KMP_ASSERT(pattern->kind == KMP_FUZZY_TERMS);
  return (const fuzzy_pattern *)pattern;
}

static void free_fuzzy_parts(kmp_pattern *pattern) {
  (void)pattern;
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

/* Looks ahead for the matcher's next match. The stages before this one raise the floor as they drop
 * matches, which must not hide the forgiven ones in between. */
static void take_exact_match(kmp_stream *stream, size_t place) {
  kmp_fuzzy_scan *scan = &stream->stage_scans.fuzzy;
  size_t floor = stream->floor;
  scan->exact = (kmp_match){0};
  scan->has_exact = scan->may_have_exact = kmp_take_match(stream, place, &scan->exact);
  stream->floor = floor;
  if (scan->has_exact && scan->exact.is_partial) {
    scan->exact.end = rest_of_word(stream, scan->exact.end);
    scan->exact.doubt = KMP_DOUBT_OF_WORD_START;
  }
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

/* Tries some targets at `start`. */
static KMP_NOINLINE void try_targets(kmp_stream *stream, const fuzzy_pattern *self,
                                     uint64_t targets, size_t start) {
  const kmp_search *search = stream->search;
  kmp_letters text;
  text.job = search->job;
  text.folder = self->pattern.folder;
  text.words = &stream->words;
  text.text = search->text.data;
  if (!kmp_start_letters(&text, start))
    return;
  for (; targets && kmp_tick(search->job, KMP_BLOCK); targets &= targets - 1) {
    const kmp_target *target = &self->targets[kmp_lowest_bit(targets)];
    kmp_forgiven found =
        kmp_forgive(target, kmp_string_at(&self->query->folded, target->term), &text);
    if (found.count == 0)
      continue;
    size_t end = kmp_next_cluster(search->job, text.folder, text.text,
                                  kmp_end_of_letters(&text, found.count));
    kmp_match match = {.start = start,
                       .end = rest_of_word(stream, end),
                       .keyword = target->term - target->is_joined,
                       .is_partial = found.is_partial,
                       .is_forgiven = true,
                       .typos = found.typos,
                       .doubt = found.doubt};
    for (; match.keyword <= target->term; match.keyword++)
      add_forgiven(&stream->stage_scans.fuzzy, match);
  }
}

/* Looks at the words that start before `limit`, until one of them has forgiven matches. */
static void find_forgiven(kmp_stream *stream, const fuzzy_pattern *self, size_t limit) {
  kmp_fuzzy_scan *scan = &stream->stage_scans.fuzzy;
  kmp_job *job = stream->search->job;
  kmp_bytes text = stream->search->text.data;
  for (size_t base = kmp_max(scan->looked_to, stream->floor);
       base < limit && kmp_tick(job, KMP_BLOCK); base += KMP_BLOCK) {
    uint64_t starts = job->kernel->flag_word_starts(text, base);
    if (limit - base < KMP_BLOCK)
      starts &= kmp_low_bits(limit - base);
    for (; starts; starts &= starts - 1) {
      size_t start = base + kmp_lowest_bit(starts);
      uint64_t targets = kmp_pretest_word(job, &self->pretest, self->pattern.folder, text, start);
      if (KMP_LIKELY(!targets))
        continue;
      try_targets(stream, self, targets, start);
      if (scan->forgiven_count > 0) {
        scan->looked_to = start + 1;
        return;
      }
    }
  }
  scan->looked_to = kmp_max(scan->looked_to, limit);
}

static bool next_fuzzy_match(kmp_stream *stream, size_t place, kmp_match *match) {
  const fuzzy_pattern *self = as_fuzzy(stream->chain[place].pattern);
  kmp_fuzzy_scan *scan = &stream->stage_scans.fuzzy;
  if (scan->may_have_exact && (!scan->has_exact || scan->exact.start < stream->floor))
    take_exact_match(stream, place);
  if (scan->forgiven_count > 0 && scan->forgiven[0].start < stream->floor)
    scan->forgiven_count = 0;
  if (scan->forgiven_count == 0 && self->target_count > 0)
    find_forgiven(stream, self, scan->has_exact ? scan->exact.start + 1 : stream->limit);
  if (scan->forgiven_count > 0 &&
      (!scan->has_exact || comes_before(&scan->forgiven[scan->forgiven_count - 1], &scan->exact))) {
    *match = scan->forgiven[--scan->forgiven_count];
  } else if (scan->has_exact) {
    *match = scan->exact;
    scan->has_exact = false;
  } else {
    return false;
  }
  return stream->search->job->status == KMP_OK;
}

static void open_fuzzy(kmp_stream *stream, size_t place) {
  const fuzzy_pattern *self = as_fuzzy(stream->chain[place].pattern);
  kmp_fuzzy_scan *scan = &stream->stage_scans.fuzzy;
  /* Without targets, the first candidate was the matcher's own. */
  scan->may_have_exact =
      self->target_count == 0 ||
      kmp_first_planned_candidate(stream->search, self->pattern.inner).start != KMP_NOWHERE;
  scan->has_exact = false;
  scan->forgiven_count = scan->looked_to = scan->crossed_from = scan->crossed_to = 0;
}

/* No look at a text is quicker than the pass over its words. */
static kmp_candidate first_fuzzy_candidate(const kmp_search *search, kmp_pattern *pattern) {
  if (as_fuzzy(pattern)->target_count == 0)
    return kmp_first_planned_candidate(search, pattern->inner);
  return search->text.data.size > 0 ? KMP_ANY_CANDIDATE : KMP_NO_CANDIDATE;
}

static const kmp_stage fuzzy_stage = {
    .first_candidate = first_fuzzy_candidate, .open = open_fuzzy, .next = next_fuzzy_match};

kmp_pattern *kmp_new_fuzzy_pattern(kmp_job *job, const kmp_query *query, kmp_bytes targets,
                                   kmp_pattern *terms) {
  fuzzy_pattern *self =
      kmp_new_pattern(job, KMP_FUZZY_TERMS, sizeof *self, KMP_NO_BYTES, KMP_NO_FOLD);
  if (!self)
    return NULL;
  self->pattern.free_parts = free_fuzzy_parts;
  kmp_set_inner_pattern(&self->pattern, &fuzzy_stage, terms);
  self->query = query;
  self->targets = (const void *)targets.bytes;
  self->target_count = targets.size / sizeof *self->targets;
  kmp_build_pretest(&self->pretest, self->targets, self->target_count);
  return &self->pattern;
}
