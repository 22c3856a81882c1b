/* Finds the matches of a keyword list, a window of text at a time.
 *
 * The automaton reads each window from right to left, so at every offset it knows the longest
 * keyword that begins there, and no byte is read again after a match. It starts a longest keyword
 * beyond the window; since a window is at least that long, the whole stays linear.
 *
 * Without a fold, a window is only a stretch of the text, and nothing is copied. */
#include "search/list.h"

#include "search/reading.h"

static void free_list_parts(kmp_pattern *pattern) {
  kmp_free_dictionary(kmp_dictionary_of(pattern));
}

kmp_pattern *kmp_new_list_pattern(kmp_job *job, kmp_bytes source, kmp_list *list, kmp_fold fold,
                                  bool for_censor) {
  kmp_pattern *pattern = kmp_new_pattern(job, KMP_KEYWORD_LIST, sizeof *pattern, source, fold);
  if (!pattern)
    return NULL;
  pattern->free_parts = free_list_parts;
  pattern->dictionary = kmp_new_dictionary(job, list, pattern->folder, for_censor);
  if (!pattern->dictionary) {
    kmp_release_pattern(pattern);
    return NULL;
  }
  pattern->longest = pattern->dictionary->longest;
  pattern->memory += kmp_dictionary_memory(pattern->dictionary);
  return pattern;
}

/* Only in a text that is shorter than a block is a look quicker than the search itself. */
static bool is_short_text(kmp_bytes text) {
  return text.size < KMP_BLOCK;
}

KMP_INLINE kmp_candidate look_for_keywords(const kmp_search *search, const kmp_pattern *pattern,
                                           kmp_bytes text) {
  return kmp_has_hit(search->job->kernel, pattern->dictionary, text) ? KMP_ANY_CANDIDATE
                                                                     : KMP_NO_CANDIDATE;
}

static kmp_candidate plain_list_candidate(const kmp_search *search, const kmp_pattern *pattern) {
  kmp_bytes text = search->text.data;
  return is_short_text(text) ? look_for_keywords(search, pattern, text) : KMP_ANY_CANDIDATE;
}

static kmp_candidate folded_list_candidate(const kmp_search *search, const kmp_pattern *pattern) {
  kmp_bytes text = search->text.data;
  uint8_t folded[2 * KMP_BLOCK];
  return is_short_text(text) && kmp_fold_short(search->job->kernel, pattern->folder, text, folded)
             ? look_for_keywords(search, pattern, (kmp_bytes){folded, text.size})
             : KMP_ANY_CANDIDATE;
}

static void open_list(kmp_stream *stream, kmp_pattern *pattern) {
  KMP_ASSERT(pattern->kind == KMP_KEYWORD_LIST && pattern->longest > 0);
  kmp_list_scan *scan = &stream->scan.list;
  scan->dictionary = kmp_dictionary_of(pattern);
  kmp_start_hits(&scan->hits);
  kmp_start_windows(stream, &scan->windows);
}

static void close_list(kmp_stream *stream) {
  kmp_free_hits(&stream->scan.list.hits);
  kmp_free_window(&stream->scan.list.windows.window);
}

/* Moves on to the next window, and finds its hits. It is false at the limit. */
KMP_INLINE bool search_next_window(kmp_stream *stream, bool is_folded) {
  kmp_list_scan *scan = &stream->scan.list;
  const kmp_window *window = &scan->windows.window;
  if (!kmp_next_window(stream, &scan->windows, stream->floor, scan->dictionary->longest - 1))
    return false;
  kmp_bytes bytes = is_folded ? kmp_buffer_bytes(&window->folded)
                              : kmp_slice(stream->search->text.data, window->start, window->end);
  return scan->windows.starts == 0 || kmp_find_hits(stream->search->job, scan->dictionary,
                                                    &scan->hits, bytes, scan->windows.starts);
}

/* Turns a keyword at an offset of the window into a match. It is false if the keyword would split a
 * character or a cluster, and `match->start` is KMP_NOWHERE if every keyword there would. */
KMP_INLINE bool place_keyword(kmp_stream *stream, size_t offset, size_t size, bool is_folded,
                              kmp_match *match) {
  const kmp_window *window = &stream->scan.list.windows.window;
  if (is_folded)
    match->start = kmp_origin(window, offset, false);
  else if (kmp_is_unit_boundary(stream->search->text, window->start + offset))
    match->start = window->start + offset;
  else
    match->start = KMP_NOWHERE;
  if (match->start == KMP_NOWHERE || match->start < stream->floor) {
    match->start = KMP_NOWHERE;
    return false;
  }
  match->end = match->start + size;
  return !is_folded || kmp_set_end(stream, window, offset + size, match);
}

KMP_INLINE bool next_keyword(kmp_stream *stream, bool is_folded, kmp_match *match) {
  kmp_buffer *hits = &stream->scan.list.hits.found;
  const kmp_ending *endings = stream->scan.list.dictionary->backward.endings;
  while (hits->size > 0 || search_next_window(stream, is_folded)) {
    if (hits->size == 0)
      continue;
    /* The leftmost hit stays in the buffer until each shorter keyword there has had its turn. */
    kmp_hit *hit = (kmp_hit *)hits->data + hits->size / sizeof *hit - 1;
    const kmp_ending *ending = &endings[hit->keyword];
    match->keyword = hit->keyword;
    bool is_match = place_keyword(stream, hit->offset, ending->size, is_folded, match);
    hit->keyword = ending->shorter;
    if (match->start == KMP_NOWHERE || hit->keyword == KMP_NO_KEYWORD)
      hits->size -= sizeof *hit;
    if (!kmp_tick(stream->search->job, 1))
      return false;
    if (is_match)
      return true;
  }
  return false;
}

static bool next_plain_keyword(kmp_stream *stream, kmp_match *match) {
  return next_keyword(stream, false, match);
}

static bool next_folded_keyword(kmp_stream *stream, kmp_match *match) {
  return next_keyword(stream, true, match);
}

/* Each hit knows how many keywords begin there. Adding those up keeps the time linear even where
 * the number of matches is not, as for "a", "aa", "aaa" and so on in "aaaa…". */
static bool count_every_keyword(const kmp_search *search, kmp_sweep sweep, uint64_t *count) {
  kmp_bytes text = search->text.data;
  if (sweep != KMP_EVERY_MATCH)
    return false;
  if (plain_list_candidate(search, search->pattern).start == KMP_NOWHERE)
    return true;
  kmp_stream stream;
  kmp_open_stream(&stream, search, sweep, 0, text.size);
  kmp_list_scan *scan = &stream.scan.list;
  while (search_next_window(&stream, false)) {
    const kmp_hit *hits = scan->hits.found.data;
    for (size_t i = 0; i < scan->hits.found.size / sizeof *hits; i++) {
      if (kmp_is_unit_boundary(search->text, scan->windows.window.start + hits[i].offset))
        *count += scan->dictionary->backward.endings[hits[i].keyword].nested;
    }
    scan->hits.found.size = 0;
  }
  kmp_close_stream(&stream);
  return true;
}

KMP_PRIVATE const kmp_plan kmp_plain_list_plan = {.first_candidate = plain_list_candidate,
                                                  .open = open_list,
                                                  .next = next_plain_keyword,
                                                  .close = close_list,
                                                  .count = count_every_keyword};

KMP_PRIVATE const kmp_plan kmp_folded_list_plan = {.first_candidate = folded_list_candidate,
                                                   .open = open_list,
                                                   .next = next_folded_keyword,
                                                   .close = close_list};
