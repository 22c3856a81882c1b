/* Matches of a keyword list, a window of text at a time.
 *
 * The automaton reads each window from right to left, so at every offset it knows the longest
 * keyword that begins there, and no byte is read again after a match. It starts a longest keyword
 * beyond the window; since a window is at least that long, the whole stays linear. */
#include "search/producers.h"

KMP_INLINE bool search_next_window(kmp_stream *stream) {
  const kmp_pattern *pattern = stream->search->pattern;
  const kmp_window *window = &stream->window;
  if (!kmp_next_window(stream, stream->floor, pattern->longest - 1))
    return false;
  kmp_bytes bytes = pattern->folding
                        ? (kmp_bytes){window->folded.data, window->folded.size}
                        : kmp_slice(stream->search->text.data, window->start, window->end);
  return stream->starts == 0 || kmp_find_hits(stream->search->job, pattern->dictionary,
                                              &stream->hits, bytes, stream->starts);
}

KMP_INLINE size_t origin_of(const kmp_stream *stream, size_t offset, bool is_end) {
  if (stream->search->pattern->folding)
    return kmp_origin(&stream->window, offset, is_end);
  offset += stream->window.start;
  return is_end || kmp_is_unit_boundary(stream->search->text, offset) ? offset : KMP_NOWHERE;
}

static bool produce_keyword(kmp_stream *stream, kmp_match *match) {
  kmp_buffer *hits = &stream->hits.found;
  const kmp_ending *endings = stream->search->pattern->dictionary->backward.endings;
  while (hits->size > 0 || search_next_window(stream)) {
    if (hits->size == 0)
      continue;
    kmp_hit *hit = (kmp_hit *)hits->data + hits->size / sizeof *hit - 1;
    const kmp_ending *ending = &endings[hit->keyword];
    match->keyword = hit->keyword;
    match->start = origin_of(stream, hit->offset, false);
    bool may_start = match->start != KMP_NOWHERE && match->start >= stream->floor;
    match->end = may_start ? origin_of(stream, hit->offset + ending->size, true) : KMP_NOWHERE;
    hit->keyword = ending->shorter;
    if (!may_start || hit->keyword == KMP_NO_KEYWORD)
      hits->size -= sizeof *hit;
    if (!kmp_tick(stream->search->job, 1))
      return false;
    if (match->end != KMP_NOWHERE)
      return true;
  }
  return false;
}

uint64_t kmp_count_every_keyword(kmp_stream *stream) {
  const kmp_ending *endings = stream->search->pattern->dictionary->backward.endings;
  uint64_t count = 0;
  while (search_next_window(stream)) {
    const kmp_hit *hits = stream->hits.found.data;
    for (size_t i = 0; i < stream->hits.found.size / sizeof *hits; i++) {
      if (kmp_is_unit_boundary(stream->search->text, stream->window.start + hits[i].offset))
        count += endings[hits[i].keyword].nested;
    }
    stream->hits.found.size = 0;
  }
  return count;
}

bool kmp_lacks_keywords(const kmp_search *search) {
  const kmp_pattern *pattern = search->pattern;
  const kmp_kernel *kernel = search->job->kernel;
  kmp_bytes text = search->text.data;
  uint8_t folded[2 * KMP_BLOCK];
  if (text.size == 0 || pattern->longest == 0 ||
      (pattern->folding && !kmp_fold_short(kernel, &pattern->folding->folder, text, folded)))
    return false;
  text.bytes = pattern->folding ? folded : text.bytes;
  uint64_t marks = 0;
  kmp_mark_ends(kernel, &pattern->dictionary->filter, text, &marks);
  return marks == 0;
}

void kmp_start_list(kmp_stream *stream) {
  kmp_start_hits(&stream->hits);
  stream->produce = produce_keyword;
}
