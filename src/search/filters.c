/* What a match must pass between its producer and the consumer: word edges, and exceptions. */
#include "search/producers.h"

/* A stream of allowed phrases, which is read only as far as the matches have come. */
typedef struct kmp_exception {
  kmp_search search;
  kmp_match next;
  bool has_next;
  size_t covered_to;
  kmp_stream stream;
} kmp_exception;

static size_t count_exceptions(const kmp_pattern *pattern) {
  size_t count = 0;
  for (; pattern->allowed; pattern = pattern->base)
    count++;
  return count;
}

static bool open_exceptions(kmp_stream *stream) {
  const kmp_search *search = stream->search;
  kmp_exception *each = kmp_allocate(search->job, count_exceptions(search->pattern), sizeof *each);
  stream->exceptions = each;
  for (kmp_pattern *pattern = search->pattern; each && pattern->allowed;
       pattern = pattern->base, each++) {
    each->search = *search;
    each->search.pattern = pattern->allowed;
    each->has_next = false;
    each->covered_to = 0;
    kmp_open_stream(&each->stream, &each->search, KMP_EACH_START, 0, 0);
  }
  return stream->exceptions != NULL;
}

void kmp_close_exceptions(kmp_stream *stream) {
  for (size_t i = count_exceptions(stream->search->pattern); i-- > 0;)
    kmp_close_stream(&stream->exceptions[i].stream);
  kmp_free(stream->exceptions);
}

/* NOLINTBEGIN(misc-no-recursion): exceptions nest only so deep */
static bool is_covered(kmp_exception *self, kmp_text text, const kmp_match *match) {
  kmp_stream *stream = &self->stream;
  size_t longest = self->search.pattern->longest;
  self->search.text = text; /* a table function moves it */
  if (!self->search.pattern->fold && match->start >= longest)
    stream->floor = kmp_max(stream->floor, match->start + 1 - longest);
  /* Each step reads a longest phrase beyond its limit, so the next goes at least that far. With a
   * fold it cannot leap, and might as well go by whole windows. */
  size_t step = self->search.pattern->fold ? kmp_max(longest, KMP_WINDOW_SIZE) : longest;
  if (stream->limit <= match->start)
    stream->limit = kmp_min(text.data.size, kmp_max(match->start + 1 + step, stream->window.end));
  for (;; self->has_next = false) {
    self->has_next = self->has_next || kmp_next_match(stream, &self->next);
    if (!self->has_next || self->next.start > match->start)
      return match->end <= self->covered_to;
    self->covered_to = kmp_max(self->covered_to, self->next.end);
  }
}

static bool is_allowed(kmp_stream *stream, const kmp_match *match) {
  if (!stream->exceptions && !open_exceptions(stream))
    return false;
  for (size_t i = count_exceptions(stream->search->pattern); i-- > 0;) {
    if (is_covered(&stream->exceptions[i], stream->search->text, match))
      return true;
  }
  return false;
}

bool kmp_next_filtered(kmp_stream *stream, kmp_match *match) {
  const kmp_search *search = stream->search;
  kmp_bytes text = search->text.data;
  bool wants_whole = search->options & KMP_WORDSTART || search->pattern->is_caseless;
  while (kmp_produce(stream, match) && kmp_tick(search->job, 1)) {
    bool may_start = !(search->options & KMP_WORD_TESTS) ||
                     kmp_is_word_edge(search->job, &stream->words, text, match->start);
    if (may_start && (search->options & KMP_WORD
                          ? !kmp_is_word_edge(search->job, &stream->words, text, match->end)
                          : wants_whole && !kmp_is_boundary(text, match->end)))
      continue;
    if (may_start && !(search->pattern->allowed && is_allowed(stream, match)))
      return search->job->status == KMP_OK;
    /* The shorter matches that start here would fare no better. */
    stream->floor = match->start + 1;
  }
  return false;
}
/* NOLINTEND(misc-no-recursion) */
