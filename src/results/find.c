/* Counts matches, finds the position of one, and checks that all keywords of a list occur. */
#include "results/find.h"

#include "search/list.h"

typedef struct {
  uint64_t count;
  size_t last_start;
  size_t bytes_read;
} match_tally;

/* Counts up to `most` matches that start from `from` up to `limit`. */
static match_tally count_between(const kmp_search *search, kmp_sweep sweep, size_t from,
                                 size_t limit, uint64_t most) {
  match_tally found = {0};
  kmp_stream stream;
  kmp_open_stream(&stream, search, sweep, from, limit);
  for (kmp_match match; found.count < most && kmp_next_match(&stream, &match); found.count++)
    found.last_start = match.start;
  found.bytes_read = stream.read_to - from + stream.words.crossed;
  kmp_close_stream(&stream);
  return found;
}

uint64_t kmp_count_from(const kmp_search *search, kmp_sweep sweep, size_t from, uint64_t most) {
  return count_between(search, sweep, from, search->text.data.size, most).count;
}

static uint64_t position_of_nth(const kmp_search *search, size_t from, size_t limit, uint64_t nth) {
  match_tally found = count_between(search, KMP_EACH_START, from, limit, nth);
  return found.count < nth ? 0 : kmp_position_at(search, found.last_start);
}

/* Searches forward through stretches that lie ever further back, so one matcher serves both ways.
 * Each stretch is longer than all that the last one read, which keeps the total time linear. */
static uint64_t find_backward(const kmp_search *search, size_t limit, uint64_t nth) {
  const kmp_pattern *pattern = search->pattern;
  /* Allowed phrases are looked for from the start of the text, so then there is only
   * one stretch. */
  size_t size =
      pattern->kind == KMP_LIST_WITH_EXCEPTIONS ? limit : kmp_max(pattern->longest, KMP_BLOCK);
  while (limit > 0 && search->job->status == KMP_OK) {
    size_t from = limit - kmp_min(size, limit);
    if (pattern->folder)
      from = kmp_sure_cluster(search->job, pattern->folder, search->text.data, from);
    match_tally found = count_between(search, KMP_EACH_START, from, limit, UINT64_MAX);
    if (found.count >= nth)
      return nth == 1 ? kmp_position_at(search, found.last_start)
                      : position_of_nth(search, from, limit, found.count - nth + 1);
    nth -= found.count;
    size = 2 * kmp_max(found.bytes_read, limit - from);
    limit = from;
  }
  return 0;
}

/* The position of the empty string, `places` positions from the start or from the end. */
static uint64_t position_of_empty(const kmp_search *search, bool is_backward, uint64_t places) {
  uint64_t length = kmp_count_units(search->job->kernel, search->text, 0, search->text.data.size);
  if (is_backward)
    return places <= length ? length + 1 - places : 0;
  return places <= length + 1 ? places : 0;
}

uint64_t kmp_find_nth(const kmp_search *search, size_t first_candidate, int64_t start,
                      uint64_t nth) {
  KMP_ASSERT(start != 0 && nth > 0);
  const kmp_kernel *kernel = search->job->kernel;
  uint64_t skipped = start > 0 ? (uint64_t)start - 1 : (uint64_t)(-(start + 1));
  if (kmp_is_empty_string(search->pattern))
    return position_of_empty(search, start < 0, skipped + nth);
  if (start < 0)
    return find_backward(search, kmp_offset_before(kernel, search->text, skipped), nth);
  size_t from = skipped > 0 ? kmp_offset_after(kernel, search->text, skipped) : 0;
  return position_of_nth(search, kmp_max(from, first_candidate), search->text.data.size, nth);
}

/* Marks the keywords that occur in the search's text, and appends the newly marked ones to `seen`.
 * It stops when none is missing. */
static void mark_keywords(const kmp_search *search, uint32_t *is_seen, kmp_buffer *seen) {
  size_t from = kmp_first_candidate(search).start;
  if (from == KMP_NOWHERE)
    return;
  size_t complete = kmp_dictionary_of(search->pattern)->count * sizeof(uint32_t);
  /* If nothing can reject a match, all the keywords that one begins with are seen along with it.
   * Skipping them the next time keeps the time linear, however deeply keywords nest. */
  bool skips_nested = search->pattern->kind == KMP_KEYWORD_LIST && !search->pattern->folder &&
                      !kmp_tests_edges(search);
  kmp_stream stream;
  kmp_open_stream(&stream, search, KMP_EVERY_MATCH, from, search->text.data.size);
  for (kmp_match match = {0}; seen->size < complete && kmp_next_match(&stream, &match);) {
    if (is_seen[match.keyword] && skips_nested)
      kmp_skip_to(&stream, match.start + 1);
    if (!is_seen[match.keyword] &&
        kmp_buffer_append(search->job, seen, &match.keyword, sizeof(uint32_t)))
      is_seen[match.keyword] = 1;
  }
  kmp_close_stream(&stream);
}

bool kmp_has_all(const kmp_search *search, const kmp_text *texts, size_t count) {
  kmp_dictionary *dictionary = kmp_dictionary_of(search->pattern);
  uint32_t *is_seen = kmp_zeroed_tallies(search->job, dictionary);
  uint32_t room[64];
  kmp_buffer seen;
  kmp_buffer_start(&seen, room, sizeof room);
  kmp_search each = *search;
  for (size_t i = 0; is_seen && i < count; i++) {
    each.text = texts[i];
    mark_keywords(&each, is_seen, &seen);
  }
  size_t distinct = seen.size / sizeof(uint32_t);
  for (size_t i = 0; i < distinct; i++)
    is_seen[((const uint32_t *)seen.data)[i]] = 0;
  kmp_buffer_free(&seen);
  return distinct == dictionary->count;
}
