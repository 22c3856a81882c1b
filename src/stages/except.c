/* Drops the matches of a list that lie inside an allowed phrase.
 *
 * Each list of allowed phrases has a stream of its own. It is opened when the first match needs
 * testing, and is read only as far as the matches have come. */
#include "stages/stages.h"

/* Its inner pattern is the list without any exceptions. */
typedef struct {
  kmp_pattern pattern;
  size_t count;
  kmp_pattern *allowed[]; /* a reference to each list of allowed phrases */
} except_pattern;

typedef struct kmp_allowed_scan {
  kmp_search search;
  kmp_match next; /* the first phrase that starts after the last match that was tested */
  bool has_next;
  size_t covered_to; /* the farthest end of the phrases before that one */
  kmp_stream stream;
} kmp_allowed_scan;

static const except_pattern *as_except(const kmp_pattern *pattern) {
  KMP_ASSERT(pattern->kind == KMP_LIST_WITH_EXCEPTIONS);
  return (const except_pattern *)pattern;
}

static void free_except_parts(kmp_pattern *pattern) {
  for (size_t i = 0; i < as_except(pattern)->count; i++)
    kmp_release_pattern(as_except(pattern)->allowed[i]);
}

static void open_with_exceptions(kmp_stream *stream, size_t place) {
  (void)place;
  stream->stage_scans.allowed = NULL;
}

static void close_with_exceptions(kmp_stream *stream, size_t place) {
  kmp_allowed_scan *scans = stream->stage_scans.allowed;
  if (!scans)
    return;
  for (size_t i = 0; i < as_except(stream->chain[place].pattern)->count; i++)
    kmp_close_stream(&scans[i].stream);
  kmp_free(scans);
}

static kmp_allowed_scan *open_allowed_scans(const kmp_stream *stream, const except_pattern *self) {
  kmp_allowed_scan *scans = kmp_allocate(stream->search->job, self->count, sizeof *scans);
  for (size_t i = 0; scans && i < self->count; i++) {
    kmp_allowed_scan *scan = &scans[i];
    scan->search = *stream->search;
    scan->search.pattern = self->allowed[i];
    scan->has_next = false;
    scan->covered_to = 0;
    /* The limit is raised for each match. The plans for lists allow that, but looking ahead for
     * disguises does not. */
    size_t limit = scan->search.options & KMP_DISGUISED ? scan->search.text.data.size : 0;
    kmp_open_stream(&scan->stream, &scan->search, KMP_EACH_START, 0, limit);
    /* A disguised keyword is found between underscores, so an allowed phrase must be too. */
    scan->stream.words.parts_at_underscore = scan->search.options & KMP_DISGUISED;
  }
  return scans;
}

/* Whether the match lies inside a phrase of one list. Matches come here in order of start. */
static bool is_covered(kmp_allowed_scan *scan, kmp_text text, const kmp_match *match) {
  kmp_stream *stream = &scan->stream;
  size_t longest = scan->search.pattern->longest;
  bool is_folded = scan->search.pattern->folder != NULL;
  scan->search.text = text; /* A table function may have moved the text since the last match. */
  /* A phrase that starts earlier cannot reach the match. Under a fold that is not known, because
   * any number of characters may vanish. */
  if (!is_folded && match->start >= longest)
    kmp_skip_to(stream, match->start + 1 - longest);
  /* A stream reads a longest phrase beyond its limit. To stay linear, the limit moves at least that
   * far each time. Under a fold all the text is read anyway, and so it moves by whole windows. */
  size_t step = is_folded ? kmp_max(longest, KMP_WINDOW_SIZE) : longest;
  if (stream->limit <= match->start)
    stream->limit = kmp_min(text.data.size, kmp_max(match->start + 1 + step, stream->read_to));
  for (;; scan->has_next = false) {
    scan->has_next = scan->has_next || kmp_next_match(stream, &scan->next);
    if (!scan->has_next || scan->next.start > match->start)
      return match->end <= scan->covered_to;
    scan->covered_to = kmp_max(scan->covered_to, scan->next.end);
  }
}

static bool is_allowed(kmp_stream *stream, const except_pattern *self, const kmp_match *match) {
  kmp_allowed_scan **scans = &stream->stage_scans.allowed;
  *scans = *scans ? *scans : open_allowed_scans(stream, self);
  for (size_t i = 0; *scans && i < self->count; i++) {
    if (is_covered(&(*scans)[i], stream->search->text, match))
      return true;
  }
  return false;
}

static bool next_unless_allowed(kmp_stream *stream, size_t place, kmp_match *match) {
  while (kmp_take_match(stream, place, match)) {
    if (!is_allowed(stream, as_except(stream->chain[place].pattern), match))
      return stream->search->job->status == KMP_OK;
    kmp_skip_to(stream, match->start + 1); /* Shorter matches here are allowed too. */
  }
  return false;
}

static const kmp_stage exceptions_stage = {
    .open = open_with_exceptions, .next = next_unless_allowed, .close = close_with_exceptions};

kmp_pattern *kmp_add_exceptions(kmp_job *job, kmp_pattern *base, kmp_pattern *allowed) {
  KMP_ASSERT(!kmp_is_string(base) && !kmp_is_string(allowed));
  size_t inherited = base->kind == KMP_LIST_WITH_EXCEPTIONS ? as_except(base)->count : 0;
  except_pattern *self = kmp_new_pattern(job, KMP_LIST_WITH_EXCEPTIONS,
                                         sizeof *self + (inherited + 1) * sizeof(kmp_pattern *),
                                         KMP_NO_BYTES, KMP_NO_FOLD);
  if (!self)
    return NULL;
  self->pattern.free_parts = free_except_parts;
  kmp_set_inner_pattern(&self->pattern, &exceptions_stage, inherited > 0 ? base->inner : base);
  for (; self->count < inherited; self->count++)
    self->allowed[self->count] = kmp_share(as_except(base)->allowed[self->count]);
  self->allowed[self->count++] = kmp_share(allowed);
  return &self->pattern;
}
