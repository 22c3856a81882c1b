/* The two ways in which plans move through a text: by a vector filter, and in windows. */
#ifndef KMP_SEARCH_READING_H
#define KMP_SEARCH_READING_H

#include "search/stream.h"
#include "text/term.h"

/* The first position at which a text has no room left for `size` bytes. */
KMP_INLINE size_t kmp_limit_for(kmp_bytes text, size_t size) {
  return kmp_max(text.size + 1, size) - size;
}

/* Runs one of the kernel's filters over the stream's text, from `from` up to `limit`. */
typedef kmp_block kmp_block_finder(const kmp_stream *stream, size_t from, size_t limit);

/* Runs a filter on to the next block in which a position from `from` on passes. It is false if
 * there is none. `tested_to` is the first position that the filter has not tested. */
KMP_INLINE bool kmp_find_block(kmp_stream *stream, kmp_block_finder *find, size_t from,
                               size_t *tested_to, kmp_block *block) {
  for (from = kmp_max(from, *tested_to); from < stream->limit; from = *tested_to) {
    size_t pause = kmp_pause_before(from, stream->limit);
    *block = find(stream, from, pause);
    *tested_to = kmp_min(block->base + KMP_BLOCK, pause);
    if (!kmp_tick(stream->search->job, *tested_to - from))
      return false;
    if (block->bits)
      return true;
  }
  return false;
}

/* Takes the first position from `from` on that passes a filter. */
KMP_INLINE bool kmp_next_passing(kmp_stream *stream, kmp_filter_scan *filter,
                                 kmp_block_finder *find, size_t from, size_t *position) {
  return kmp_take_position(&filter->block, from, position) ||
         (kmp_find_block(stream, find, from, &filter->tested_to, &filter->block) &&
          kmp_take_position(&filter->block, 0, position));
}

/* Prepares to read the text from the floor on. A fold first raises that to the start of
 * a cluster. */
KMP_INLINE void kmp_start_windows(kmp_stream *stream, kmp_window_scan *windows) {
  const kmp_search *search = stream->search;
  if (stream->floor > 0 && search->pattern->folder)
    kmp_skip_to(stream, kmp_next_cluster(search->job, search->pattern->folder, search->text.data,
                                         stream->floor));
  windows->starts = 0;
  windows->next = stream->floor;
  kmp_start_window(&windows->window);
}

/* Moves the window on, skipping all before `from`, and folds it if the pattern has a fold. Beyond
 * the bytes at which a match may start, the window has `overlap` more, unless the text ends. It is
 * false at the limit. */
KMP_INLINE bool kmp_next_window(kmp_stream *stream, kmp_window_scan *windows, size_t from,
                                size_t overlap) {
  from = kmp_max(from, windows->next);
  if (from >= stream->limit)
    return false;
  kmp_job *job = stream->search->job;
  kmp_folder *folder = stream->search->pattern->folder;
  size_t longest = stream->search->pattern->longest;
  kmp_bytes text = stream->search->text.data;
  kmp_window *window = &windows->window;
  /* The overlap is read again for the next window. To stay linear, a window is at least as long. */
  size_t size = kmp_max(KMP_WINDOW_SIZE, overlap);
  kmp_move_window(window, from);
  if (folder) {
    if (!kmp_extend_window(job, folder, window, text, size, stream->limit, longest))
      return false;
    windows->starts = window->folded.size;
    windows->next = window->end;
    if (window->end < text.size && windows->starts > 0 &&
        !kmp_extend_window(job, folder, window, text, windows->starts + overlap, text.size,
                           longest))
      return false;
  } else {
    windows->starts = kmp_min(stream->limit - from, size);
    windows->next = from + windows->starts;
    window->end = kmp_min(text.size, windows->next + overlap);
  }
  stream->read_to = kmp_max(stream->read_to, window->end);
  return true;
}

/* Sets the end of a match that ends at `offset` in a folded window. It is false if no match can end
 * there. Only the term of a query may end inside a cluster. */
KMP_INLINE bool kmp_set_end(const kmp_stream *stream, const kmp_window *window, size_t offset,
                            kmp_match *match) {
  const kmp_search *search = stream->search;
  if (search->options & KMP_QUERY) {
    kmp_term_end end =
        kmp_find_term_end(search->job, search->pattern->folder, window, search->text.data, offset);
    match->end = end.offset;
    match->is_partial = end.is_inside;
  } else {
    match->end = kmp_origin(window, offset, true);
  }
  return match->end != KMP_NOWHERE;
}

#endif
