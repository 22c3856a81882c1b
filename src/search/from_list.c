/* Matches of a keyword list, a window of text at a time.
 *
 * The automaton reads each window from right to left, so at every offset it knows the longest
 * keyword that begins there, and no byte is read again after a match. It starts a longest keyword
 * beyond the window; since a window is at least that long, the whole stays linear. */
#include "search/producers.h"
#include "text/fold.h"

/* Small at first, for searches that stop early; never so large as to leave the first cache. */
enum { FIRST_WINDOW = 512, LARGEST_WINDOW = 4096 };

#define INSIDE_CHARACTER UINT32_MAX

static bool collect_hits(kmp_stream *stream, kmp_bytes text, size_t starts) {
  return kmp_find_hits(stream->search->job, stream->search->pattern->dictionary,
                       &stream->window.hits, text, starts);
}

static bool reserve_folded(kmp_job *job, kmp_window *window, size_t size) {
  return kmp_buffer_reserve(job, &window->folded, size) &&
         kmp_buffer_reserve(job, &window->origins, (size + UINT64_C(1)) * sizeof(uint32_t));
}

/* Folds characters from `position` into the window until it holds `size` bytes or `end` is met. */
static bool fold_into_window(kmp_stream *stream, size_t size, size_t end) {
  kmp_job *job = stream->search->job;
  kmp_window *window = &stream->window;
  const kmp_pattern *pattern = stream->search->pattern;
  kmp_bytes text = stream->search->text.data;
  size_t at = stream->position;
  while (window->folded.size < size && at < end) {
    enum { RUN = 8 };
    kmp_folded folded;
    size_t start = at;
    size_t count = RUN;
    bool is_ascii = at + RUN < end &&
                    (kmp_load(text.bytes + at, RUN) & KMP_EVERY_BYTE(0x80)) == 0 &&
                    !kmp_is_continuation(text.bytes[at + RUN]);
    if (!is_ascii) {
      at = kmp_fold_character(text, at, pattern->fold, &folded);
      /* Of a character too long for any keyword, enough to keep it so. */
      count = kmp_min(folded.size, pattern->longest + 1);
    }
    if (!reserve_folded(job, window, count) || !kmp_tick(job, 1))
      return false;
    uint8_t *bytes = (uint8_t *)window->folded.data + window->folded.size;
    uint32_t *origins = (uint32_t *)window->origins.data + window->folded.size;
    if (is_ascii) {
      kmp_fold_ascii(bytes, text.bytes + at, pattern->fold);
      for (size_t i = 0; i < RUN; i++)
        origins[i] = (uint32_t)(at + i);
      at += RUN;
    } else {
      for (size_t i = 0; i < count; i++) {
        bytes[i] = folded.bytes[i];
        origins[i] = i == 0 ? (uint32_t)start : INSIDE_CHARACTER;
      }
    }
    window->folded.size += count;
    window->origins.size += count * sizeof(uint32_t);
  }
  stream->position = at;
  return true;
}

static bool search_folded_window(kmp_stream *stream) {
  kmp_window *window = &stream->window;
  const kmp_pattern *pattern = stream->search->pattern;
  kmp_bytes text = stream->search->text.data;
  window->folded.size = window->origins.size = 0;
  stream->position = window->start;
  if (!kmp_is_boundary(text, window->start))
    stream->position = kmp_character_end(text, window->start);
  if (!fold_into_window(stream, window->size, stream->limit))
    return false;
  stream->filtered = stream->position;
  size_t starts = window->folded.size;
  if (starts == 0)
    return true;
  if (!fold_into_window(stream, starts + pattern->longest - 1, text.size))
    return false;
  stream->position = kmp_skip_marks(stream->search->job, text, stream->position, pattern->fold);
  ((uint32_t *)window->origins.data)[window->folded.size] = (uint32_t)stream->position;
  return collect_hits(stream, kmp_buffer_bytes(&window->folded), starts);
}

static bool search_next_window(kmp_stream *stream) {
  kmp_window *window = &stream->window;
  const kmp_pattern *pattern = stream->search->pattern;
  kmp_bytes text = stream->search->text.data;
  window->start = kmp_max(stream->filtered, stream->floor);
  if (window->start >= stream->limit)
    return false;
  window->size = kmp_max(kmp_min(window->size * 8, LARGEST_WINDOW), pattern->longest);
  if (pattern->fold)
    return search_folded_window(stream);
  stream->filtered = kmp_min(stream->limit, window->start + window->size);
  stream->position = kmp_min(text.size, stream->filtered + pattern->longest - 1);
  kmp_bytes stretch = {text.bytes + window->start, stream->position - window->start};
  return collect_hits(stream, stretch, stream->filtered - window->start);
}

/* The offset in the text of an offset in the window, or INSIDE_CHARACTER. */
static size_t origin_of(const kmp_stream *stream, size_t offset) {
  if (stream->search->pattern->fold)
    return ((const uint32_t *)stream->window.origins.data)[offset];
  return stream->window.start + offset;
}

static bool produce_keyword(kmp_stream *stream, kmp_match *match) {
  kmp_buffer *hits = &stream->window.hits.found;
  const kmp_ending *endings = stream->search->pattern->dictionary->backward.endings;
  while (hits->size > 0 || search_next_window(stream)) {
    if (hits->size == 0)
      continue;
    kmp_hit *hit = (kmp_hit *)hits->data + hits->size / sizeof *hit - 1;
    const kmp_ending *ending = &endings[hit->keyword];
    match->keyword = hit->keyword;
    match->start = origin_of(stream, hit->offset);
    match->end = origin_of(stream, hit->offset + ending->size);
    bool may_start = match->start != INSIDE_CHARACTER && match->start >= stream->floor &&
                     kmp_is_unit_boundary(stream->search->text, match->start);
    hit->keyword = ending->shorter;
    if (!may_start || hit->keyword == KMP_NO_KEYWORD)
      hits->size -= sizeof *hit;
    if (!kmp_tick(stream->search->job, 1))
      return false;
    if (may_start && match->end != INSIDE_CHARACTER)
      return true;
  }
  return false;
}

uint64_t kmp_count_every_keyword(kmp_stream *stream) {
  kmp_window *window = &stream->window;
  const kmp_ending *endings = stream->search->pattern->dictionary->backward.endings;
  uint64_t count = 0;
  while (search_next_window(stream)) {
    const kmp_hit *hits = window->hits.found.data;
    for (size_t i = 0; i < window->hits.found.size / sizeof *hits; i++) {
      if (kmp_is_unit_boundary(stream->search->text, window->start + hits[i].offset))
        count += endings[hits[i].keyword].nested;
    }
    window->hits.found.size = 0;
  }
  return count;
}

void kmp_start_list(kmp_stream *stream) {
  kmp_window *window = &stream->window;
  window->size = FIRST_WINDOW / 8;
  kmp_start_hits(&window->hits);
  kmp_buffer_start(&window->folded, window->folded_room, sizeof window->folded_room);
  kmp_buffer_start(&window->origins, window->origin_room, sizeof window->origin_room);
  stream->produce = produce_keyword;
}

void kmp_free_window(kmp_window *window) {
  kmp_free_hits(&window->hits);
  kmp_buffer_free(&window->folded);
  kmp_buffer_free(&window->origins);
}
