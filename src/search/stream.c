/* The part of a stream that is the same for every plan: opening, closing, and the word tests. */
#include "search/stream.h"

void kmp_open_stream(kmp_stream *stream, const kmp_search *search, kmp_sweep sweep, size_t from,
                     size_t limit) {
  KMP_ASSERT(from <= search->text.data.size && limit <= search->text.data.size);
  stream->search = search;
  stream->plan = search->pattern->plan;
  stream->sweep = sweep;
  stream->floor = stream->read_to = from;
  stream->limit = limit;
  stream->ready = (kmp_block){0, 0};
  stream->tests_edges = kmp_tests_edges(search);
  stream->words = (kmp_word_memo){0};
  stream->plan->open(stream, search->pattern);
}

void kmp_close_stream(kmp_stream *stream) {
  kmp_free_word_memo(&stream->words);
  if (stream->plan->close)
    stream->plan->close(stream);
}

void kmp_open_inner_scan(kmp_stream *stream, kmp_pattern *pattern) {
  stream->tests_edges = false;
  stream->inner_plan = pattern->inner->plan;
  stream->inner_plan->open(stream, pattern->inner);
}

void kmp_close_inner_scan(kmp_stream *stream) {
  if (stream->inner_plan->close)
    stream->inner_plan->close(stream);
}

bool kmp_has_good_edges(kmp_stream *stream, const kmp_match *match) {
  const kmp_search *search = stream->search;
  kmp_bytes text = search->text.data;
  if (search->options & KMP_WORD_TESTS &&
      !kmp_is_word_edge(search->job, &stream->words, text, match->start)) {
    stream->floor = match->start + 1;
    return false;
  }
  if (search->options & KMP_WORD)
    return kmp_is_word_edge(search->job, &stream->words, text, match->end);
  return !kmp_tests_edges(search) || kmp_is_boundary(text, match->end);
}

bool kmp_produce_with_good_edges(kmp_stream *stream, kmp_match *match) {
  kmp_job *job = stream->search->job;
  while (kmp_produce(stream, match) && kmp_tick(job, 1)) {
    if (kmp_has_good_edges(stream, match))
      return job->status == KMP_OK;
  }
  return false;
}
