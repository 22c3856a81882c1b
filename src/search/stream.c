/* Opens and closes a stream with its chain of stages, and holds the stage of the edges. */
#include "search/stream.h"

/* Whether the match may end where it does. A query's term may end inside a word, but is then
 * marked as partial. */
static bool has_good_end(kmp_stream *stream, kmp_match *match) {
  const kmp_search *search = stream->search;
  if (!(search->options & (KMP_WORD | KMP_QUERY)))
    return kmp_is_boundary(search->text.data, match->end);
  bool ends_word = kmp_is_word_edge(search->job, &stream->words, search->text.data, match->end);
  if (!(search->options & KMP_QUERY))
    return ends_word;
  match->is_partial |= !ends_word;
  return !match->is_partial || !(search->options & KMP_WORD);
}

static bool next_with_good_edges(kmp_stream *stream, size_t place, kmp_match *match) {
  const kmp_search *search = stream->search;
  kmp_job *job = search->job;
  KMP_ASSERT(place == 0);
  while (kmp_take_match(stream, place, match) && kmp_tick(job, 1)) {
    if (search->options & KMP_WORD_TESTS &&
        !kmp_is_word_edge(job, &stream->words, search->text.data, match->start))
      kmp_skip_to(stream, match->start + 1); /* The shorter matches that start here fail too. */
    else if (has_good_end(stream, match))
      return job->status == KMP_OK;
  }
  return false;
}

static const kmp_stage edges_stage = {.next = next_with_good_edges};

KMP_INLINE void add_stage(kmp_stream *stream, const kmp_stage *stage, kmp_pattern *pattern) {
  size_t place = stream->stage_count++;
  KMP_ASSERT(place < KMP_MOST_STAGES);
  stream->chain[place].stage = stage;
  stream->chain[place].pattern = pattern;
  if (stage->open)
    stage->open(stream, place);
}

KMP_INLINE void open_plan(kmp_stream *stream, kmp_pattern *pattern) {
  stream->plan = pattern->plan;
  stream->plan->open(stream, pattern);
  if (kmp_tests_edges(stream->search))
    add_stage(stream, &edges_stage, NULL);
}

/* Opens the chain of a pattern that has an inner one, from the innermost outward. */
/* NOLINTNEXTLINE(misc-no-recursion): at most KMP_MOST_STAGES deep */
static KMP_NOINLINE void open_chain(kmp_stream *stream, kmp_pattern *pattern) {
  if (pattern->inner->inner)
    open_chain(stream, pattern->inner);
  else
    open_plan(stream, pattern->inner);
  add_stage(stream, pattern->stage, pattern);
}

void kmp_open_stream(kmp_stream *stream, const kmp_search *search, kmp_sweep sweep, size_t from,
                     size_t limit) {
  KMP_ASSERT(from <= search->text.data.size && limit <= search->text.data.size);
  stream->search = search;
  stream->sweep = sweep;
  stream->floor = stream->read_to = from;
  stream->limit = limit;
  stream->ready = (kmp_block){0, 0};
  stream->words = (kmp_word_memo){.is_for_query = search->options & KMP_QUERY};
  stream->stage_count = 0;
  if (KMP_UNLIKELY(search->pattern->inner))
    open_chain(stream, search->pattern);
  else
    open_plan(stream, search->pattern);
}

void kmp_close_stream(kmp_stream *stream) {
  for (size_t place = stream->stage_count; place-- > 0;) {
    if (stream->chain[place].stage->close)
      stream->chain[place].stage->close(stream, place);
  }
  kmp_free_word_memo(&stream->words);
  if (stream->plan->close)
    stream->plan->close(stream);
}
