#include "search/producers.h"

static bool produce_nothing(kmp_stream *stream, kmp_match *match) {
  (void)stream;
  (void)match;
  return false;
}

void kmp_open_stream(kmp_stream *stream, const kmp_search *search, kmp_sweep sweep, size_t from,
                     size_t limit) {
  kmp_pattern *pattern = search->pattern;
  if (pattern->folding && from > 0)
    from = kmp_next_cluster(search->job, &pattern->folding->folder, search->text.data, from);
  stream->search = search;
  stream->sweep = sweep;
  stream->floor = stream->position = stream->filtered = from;
  stream->limit = limit;
  stream->matched = 0;
  stream->candidates = (kmp_block){0, 0};
  stream->is_filtered = kmp_is_filtered(search);
  stream->exceptions = NULL;
  stream->words = (kmp_word_memo){0};
  stream->window.end = from;
  if (pattern->dictionary || pattern->folding) {
    /* Small at first, for a search that may stop early. */
    stream->window_size = sweep == KMP_EACH_START && limit - from > KMP_WINDOW_SIZE
                              ? KMP_WINDOW_SIZE / 8
                              : KMP_WINDOW_SIZE;
    kmp_start_window(&stream->window);
    (pattern->dictionary ? kmp_start_list : kmp_start_folded)(stream);
  } else if (pattern->longest > 0) {
    kmp_start_literal(stream);
  }
  if (pattern->longest == 0)
    stream->produce = produce_nothing;
}

void kmp_close_stream(kmp_stream *stream) {
  const kmp_pattern *pattern = stream->search->pattern;
  kmp_free_word_memo(&stream->words);
  if (stream->exceptions)
    kmp_close_exceptions(stream);
  if (!pattern->dictionary && !pattern->folding)
    return;
  kmp_free_window(&stream->window);
  if (pattern->dictionary)
    kmp_free_hits(&stream->hits);
  else
    kmp_buffer_free(&stream->cluster);
}

size_t kmp_bytes_read(const kmp_stream *stream, size_t from) {
  return kmp_max(stream->position, stream->window.end) - from + stream->words.crossed;
}

bool kmp_read_window(kmp_stream *stream, size_t from, size_t overlap) {
  kmp_job *job = stream->search->job;
  const kmp_pattern *pattern = stream->search->pattern;
  kmp_bytes text = stream->search->text.data;
  kmp_window *window = &stream->window;
  /* The overlap is read twice, so the window is no shorter than that. */
  size_t size = kmp_max(stream->window_size, overlap);
  stream->window_size = KMP_WINDOW_SIZE;
  kmp_move_window(window, from);
  if (!pattern->folding) {
    stream->starts = kmp_min(stream->limit - from, size);
    stream->filtered = from + stream->starts;
    window->end = kmp_min(text.size, stream->filtered + overlap);
    return true;
  }
  kmp_folder *folder = &pattern->folding->folder;
  if (!kmp_extend_window(job, folder, window, text, size, stream->limit, pattern->longest))
    return false;
  stream->starts = window->folded.size;
  stream->filtered = window->end;
  return window->end == text.size || stream->starts == 0 ||
         kmp_extend_window(job, folder, window, text, stream->starts + overlap, text.size,
                           pattern->longest);
}

bool kmp_refill_candidates(kmp_stream *stream, size_t from) {
  kmp_job *job = stream->search->job;
  const kmp_pattern *pattern = stream->search->pattern;
  const uint8_t *text = stream->search->text.data.bytes;
  for (from = kmp_max(from, stream->filtered); from < stream->limit; from = stream->filtered) {
    size_t pause = kmp_pause_before(from, stream->limit);
    kmp_block block = pattern->fold
                          ? job->kernel->find_sieve(&pattern->folding->sieve, text, from, pause)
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
