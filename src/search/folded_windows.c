/* Compiles a folded string, and finds it by folding the text in windows and searching those as
 * plain text. This works for every fold and every kernel, and needs no preparation.
 *
 * The anchor plans do the same, but first try to rule out the whole text without folding it. */
#include "search/folded.h"
#include "search/reading.h"
#include "string/literal.h"

static void free_folded_parts(kmp_pattern *pattern) {
  KMP_ASSERT(pattern->kind == KMP_FOLDED_STRING);
  kmp_array_free(&kmp_matcher_of(pattern)->borders);
  kmp_buffer_free(&((kmp_folded_pattern *)pattern)->folded);
}

kmp_pattern *kmp_new_folded_pattern(kmp_job *job, kmp_bytes source, kmp_fold fold) {
  kmp_folded_pattern *self = kmp_new_pattern(job, KMP_FOLDED_STRING, sizeof *self, source, fold);
  if (!self)
    return NULL;
  kmp_pattern *pattern = &self->string.pattern;
  pattern->free_parts = free_folded_parts;
  if (!kmp_fold_append(job, pattern->folder, &self->folded, source, KMP_MAX_ALLOCATION - 1,
                       KMP_NO_MEMORY)) {
    kmp_release_pattern(pattern);
    return NULL;
  }
  kmp_bytes string = kmp_buffer_bytes(&self->folded);
  uint32_t end = (uint32_t)string.size;
  kmp_focus_folder(pattern->folder, string, &end, 1);
  self->string.matcher.string = string;
  pattern->longest = string.size;
  pattern->memory += self->folded.capacity + kmp_borders_memory(string.size);
  /* For a long string only the head is looked for, so that windows need overlap only by that. */
  if (string.size > KMP_SHORT_IN_WINDOWS)
    string.size = KMP_HEAD;
  if (string.size > 0)
    kmp_set_quick_literal(&self->literal, string);
  return pattern;
}

bool kmp_add_anchor(kmp_pattern *pattern) {
  KMP_ASSERT(pattern->kind == KMP_FOLDED_STRING);
  kmp_folded_pattern *self = (kmp_folded_pattern *)pattern;
  return kmp_make_anchor(&self->anchor, self->string.matcher.string, kmp_fold_of(pattern));
}

/* Without an anchor there is no quicker look than the search itself. */
static kmp_candidate any_candidate(const kmp_search *search, const kmp_pattern *pattern) {
  (void)search;
  (void)pattern;
  return KMP_ANY_CANDIDATE;
}

static kmp_candidate candidate_by_anchor(const kmp_search *search, const kmp_pattern *pattern) {
  return kmp_lacks_anchor(search->job->kernel, &kmp_as_folded(pattern)->anchor, search->text.data)
             ? KMP_NO_CANDIDATE
             : KMP_ANY_CANDIDATE;
}

static void open_windows(kmp_stream *stream, kmp_pattern *pattern) {
  kmp_start_folded_scan(stream, pattern);
  kmp_start_windows(stream, &stream->scan.folded.windows);
}

static void close_windows(kmp_stream *stream) {
  kmp_free_window(&stream->scan.folded.windows.window);
  kmp_buffer_free(&stream->scan.folded.cluster);
}

/* Finds the next head that starts a cluster, from `from` on in the text. `start` gets its offset in
 * the text, and `offset` that in the window. */
KMP_INLINE bool next_folded_head(kmp_stream *stream, size_t from, size_t *start, size_t *offset) {
  kmp_folded_scan *scan = &stream->scan.folded;
  const kmp_literal *literal = &scan->pattern->literal;
  kmp_window_scan *windows = &scan->windows;
  for (kmp_filter_scan *filter = &scan->filter;;) {
    while (kmp_take_position(&filter->block, 0, offset)) {
      *start = kmp_origin(&windows->window, *offset, false);
      if (*start != KMP_NOWHERE && *start >= from)
        return true;
    }
    while (filter->tested_to >= windows->starts) {
      if (!kmp_next_window(stream, windows, from, literal->size - 1))
        return false;
      kmp_bytes folded = kmp_buffer_bytes(&windows->window.folded);
      windows->starts = kmp_min(windows->starts, kmp_limit_for(folded, literal->size));
      filter->tested_to = 0;
    }
    filter->block = stream->search->job->kernel->find_literal(literal, windows->window.folded.data,
                                                              filter->tested_to, windows->starts);
    filter->tested_to = filter->block.base + KMP_BLOCK;
  }
}

static bool next_short_in_windows(kmp_stream *stream, kmp_match *match) {
  const kmp_window *window = &stream->scan.folded.windows.window;
  const kmp_literal *literal = &stream->scan.folded.pattern->literal;
  for (size_t offset = 0; next_folded_head(stream, stream->floor, &match->start, &offset);) {
    if (literal->size > KMP_HEAD &&
        memcmp((const uint8_t *)window->folded.data + offset, literal->bytes, literal->size) != 0)
      continue;
    if (kmp_set_end(stream, window, offset + literal->size, match))
      return true;
  }
  return false;
}

static bool find_start_in_windows(kmp_stream *stream, size_t from, size_t *start) {
  size_t offset = 0;
  return next_folded_head(stream, from, start, &offset);
}

static bool next_long_in_windows(kmp_stream *stream, kmp_match *match) {
  return kmp_next_by_folded_kmp(stream, find_start_in_windows, match);
}

KMP_PRIVATE const kmp_plan kmp_short_window_plan = {.first_candidate = any_candidate,
                                                    .open = open_windows,
                                                    .next = next_short_in_windows,
                                                    .close = close_windows};

KMP_PRIVATE const kmp_plan kmp_long_window_plan = {.first_candidate = any_candidate,
                                                   .open = open_windows,
                                                   .next = next_long_in_windows,
                                                   .close = close_windows};

KMP_PRIVATE const kmp_plan kmp_short_anchor_plan = {.first_candidate = candidate_by_anchor,
                                                    .open = open_windows,
                                                    .next = next_short_in_windows,
                                                    .close = close_windows};

KMP_PRIVATE const kmp_plan kmp_long_anchor_plan = {.first_candidate = candidate_by_anchor,
                                                   .open = open_windows,
                                                   .next = next_long_in_windows,
                                                   .close = close_windows};
