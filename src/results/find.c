#include "results/find.h"

#include "search/producers.h"

typedef struct {
  uint64_t count;
  size_t last_start;
  size_t read; /* bytes */
} tally;

/* Counts up to `most` matches that start from `from` up to `limit`. */
static tally count_between(const kmp_search *search, kmp_sweep sweep, size_t from, size_t limit,
                           uint64_t most) {
  tally found = {0};
  kmp_stream stream;
  kmp_open_stream(&stream, search, sweep, from, limit);
  for (kmp_match match; found.count < most && kmp_next_match(&stream, &match); found.count++)
    found.last_start = match.start;
  found.read = kmp_bytes_read(&stream, from);
  kmp_close_stream(&stream);
  return found;
}

static uint64_t position_at(const kmp_search *search, size_t offset) {
  return kmp_count_units(search->job->kernel, search->text, 0, offset) + UINT64_C(1);
}

static uint64_t position_of_nth(const kmp_search *search, size_t from, size_t limit, uint64_t nth) {
  tally found = count_between(search, KMP_EACH_START, from, limit, nth);
  return found.count < nth ? 0 : position_at(search, found.last_start);
}

/* Searches forward through windows that lie ever further back, so one matcher serves both ways.
 * Each is longer than all that the last one read, which keeps the total linear. */
static uint64_t find_backward(const kmp_search *search, size_t limit, uint64_t nth) {
  /* Exceptions are looked for from the start of the text, so they get one window. */
  size_t size = search->pattern->allowed ? limit : kmp_max(search->pattern->longest, KMP_BLOCK);
  while (limit > 0 && search->job->status == KMP_OK) {
    size_t from = limit - kmp_min(size, limit);
    if (search->pattern->folding)
      from =
          kmp_sure_cluster(search->job, &search->pattern->folding->folder, search->text.data, from);
    tally found = count_between(search, KMP_EACH_START, from, limit, UINT64_MAX);
    if (found.count >= nth)
      return nth == 1 ? position_at(search, found.last_start)
                      : position_of_nth(search, from, limit, found.count - nth + 1);
    nth -= found.count;
    size = 2 * kmp_max(found.read, limit - from);
    limit = from;
  }
  return 0;
}

static bool is_empty_string(const kmp_pattern *pattern) {
  return pattern->longest == 0 && !pattern->dictionary;
}

uint64_t kmp_find_position(const kmp_search *search, int64_t start, uint64_t nth) {
  if (start == 0 || kmp_has_no_candidate(search))
    return 0;
  kmp_text text = search->text;
  uint64_t skipped = start > 0 ? (uint64_t)start - 1 : (uint64_t)(-(start + 1));
  if (is_empty_string(search->pattern)) {
    uint64_t length = kmp_count_units(search->job->kernel, text, 0, text.data.size);
    uint64_t places = skipped + nth;
    if (start > 0)
      return places <= length + 1 ? places : 0;
    return places <= length ? length + 1 - places : 0;
  }
  if (start < 0)
    return find_backward(search, kmp_offset_before(search->job->kernel, text, skipped), nth);
  size_t from = skipped > 0 ? kmp_offset_after(search->job->kernel, text, skipped) : 0;
  return position_of_nth(search, from, text.data.size, nth);
}

bool kmp_has_match(const kmp_search *search) {
  return is_empty_string(search->pattern) ||
         (!kmp_has_no_candidate(search) &&
          count_between(search, KMP_EACH_START, 0, search->text.data.size, 1).count > 0);
}

size_t kmp_count_disjoint(const kmp_kernel *kernel, const kmp_literal *literal, const uint8_t *text,
                          size_t *from, size_t limit) {
  size_t count = 0;
  size_t at = *from;
  while (at < limit) {
    kmp_block block = kernel->find_literal(literal, text, at, limit);
    uint64_t taken = 1;
    for (uint64_t rest = block.bits; rest; rest &= -(taken << literal->size), count++)
      taken = rest & -rest;
    at = kmp_max(kmp_min(block.base + KMP_BLOCK, limit),
                 block.bits ? block.base + kmp_lowest_bit(taken) + literal->size : 0);
  }
  *from = at;
  return count;
}

/* For a short string the kernel can count by itself. */
static uint64_t count_strings(const kmp_stream *stream, bool takes_all) {
  kmp_job *job = stream->search->job;
  const kmp_literal *literal = &stream->search->pattern->literal;
  const uint8_t *text = stream->search->text.data.bytes;
  uint64_t count = 0;
  for (size_t from = 0; from < stream->limit;) {
    size_t pause = kmp_pause_before(from, stream->limit);
    if (!kmp_tick(job, pause - from))
      break;
    count += takes_all ? job->kernel->count_literal(literal, text, from, pause)
                       : kmp_count_disjoint(job->kernel, literal, text, &from, pause);
    from = kmp_max(from, pause);
  }
  return count;
}

uint64_t kmp_count_matches(const kmp_search *search) {
  if (kmp_has_no_candidate(search))
    return 0;
  bool overlap = search->options & KMP_OVERLAP;
  const kmp_pattern *pattern = search->pattern;
  size_t size = search->text.data.size;
  kmp_sweep sweep = overlap ? KMP_EVERY_MATCH : KMP_DISJOINT;
  bool counts_in_bulk = !pattern->fold && !kmp_is_filtered(search) && pattern->longest > 0 &&
                        (pattern->dictionary ? overlap : pattern->longest <= KMP_HEAD);
  if (!counts_in_bulk)
    return count_between(search, sweep, 0, size, UINT64_MAX).count;

  kmp_stream stream;
  kmp_open_stream(&stream, search, sweep, 0, size);
  uint64_t count = pattern->dictionary ? kmp_count_every_keyword(&stream)
                                       : count_strings(&stream, overlap || pattern->longest == 1);
  kmp_close_stream(&stream);
  return count;
}

/* Adds to `seen` the keywords that are not yet tallied, until none is missing. */
static void check_off(const kmp_search *search, uint32_t *tallies, kmp_buffer *seen) {
  size_t complete = search->pattern->dictionary->count * sizeof(uint32_t);
  kmp_stream stream;
  kmp_open_stream(&stream, search, KMP_EVERY_MATCH, 0, search->text.data.size);
  for (kmp_match match = {0}; seen->size < complete && kmp_next_match(&stream, &match);) {
    /* Where nothing can reject a match, a keyword has been seen with all that it begins with. */
    if (tallies[match.keyword] && !stream.is_filtered && !search->pattern->fold)
      stream.floor = match.start + 1;
    if (!tallies[match.keyword] &&
        kmp_buffer_append(search->job, seen, &match.keyword, sizeof(uint32_t)))
      tallies[match.keyword] = 1;
  }
  kmp_close_stream(&stream);
}

bool kmp_has_all(const kmp_search *search, const kmp_text *texts, size_t count) {
  uint32_t *tallies = kmp_need_tallies(search->job, search->pattern->dictionary);
  uint32_t room[64];
  kmp_buffer seen;
  kmp_buffer_start(&seen, room, sizeof room);
  kmp_search each = *search;
  for (size_t i = 0; tallies && i < count; i++) {
    each.text = texts[i];
    check_off(&each, tallies, &seen);
  }
  size_t distinct = seen.size / sizeof(uint32_t);
  for (size_t i = 0; i < distinct; i++)
    tallies[((const uint32_t *)seen.data)[i]] = 0;
  kmp_buffer_free(&seen);
  return distinct == search->pattern->dictionary->count;
}
