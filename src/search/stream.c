#include "search/producers.h"
#include "text/word.h"

static bool produce_nothing(kmp_stream *stream, kmp_match *match) {
  (void)stream;
  (void)match;
  return false;
}

void kmp_open_stream(kmp_stream *stream, const kmp_search *search, kmp_sweep sweep, size_t from,
                     size_t limit) {
  stream->search = search;
  stream->sweep = sweep;
  stream->floor = stream->position = stream->filtered = from;
  stream->limit = limit;
  stream->matched = 0;
  stream->candidates = (kmp_block){0, 0};
  if (search->pattern->dictionary)
    kmp_start_list(stream);
  else if (search->pattern->longest > 0)
    (search->pattern->fold ? kmp_start_folded : kmp_start_literal)(stream);
  if (search->pattern->longest == 0)
    stream->produce = produce_nothing;
}

void kmp_close_stream(kmp_stream *stream) {
  if (stream->search->pattern->dictionary)
    kmp_free_window(&stream->window);
}

bool kmp_next_whole_word(kmp_stream *stream, kmp_match *match) {
  kmp_bytes text = stream->search->text.data;
  while (kmp_produce(stream, match) && kmp_tick(stream->search->job, 1)) {
    if (!kmp_is_word_edge(text, match->start))
      stream->floor = match->start + 1;
    else if (kmp_is_word_edge(text, match->end))
      return true;
  }
  return false;
}

bool kmp_refill_candidates(kmp_stream *stream, size_t from) {
  kmp_job *job = stream->search->job;
  const kmp_pattern *pattern = stream->search->pattern;
  const uint8_t *text = stream->search->text.data.bytes;
  for (from = kmp_max(from, stream->filtered); from < stream->limit; from = stream->filtered) {
    size_t pause = kmp_pause_before(from, stream->limit);
    kmp_block block = pattern->fold
                          ? job->kernel->find_sieve(&pattern->folded->sieve, text, from, pause)
                          : job->kernel->find_literal(&pattern->literal, text, from, pause);
    stream->candidates = block;
    stream->filtered = kmp_min(block.base + KMP_BLOCK, pause);
    if (!kmp_tick(job, stream->filtered - from))
      return false;
    if (block.bits)
      return true;
  }
  return false;
}
