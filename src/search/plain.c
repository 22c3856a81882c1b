/* Finds the matches of a plain string.
 *
 * The kernel's filter finds where the string's head stands. For a short string that is a match. For
 * a long one, KMP runs from there until less than the head is matched, and then the filter takes
 * over again. So the position in the text never moves back by as much as a head. */
#include "search/plain.h"

#include "search/reading.h"
#include "simd/scalar.h"

static const kmp_plain_pattern *as_plain(const kmp_pattern *pattern) {
  KMP_ASSERT(pattern->kind == KMP_PLAIN_STRING && pattern->longest > 0);
  return (const kmp_plain_pattern *)pattern;
}

static bool has_border(kmp_bytes string) {
  for (size_t shift = 1; shift < string.size; shift++) {
    if (memcmp(string.bytes, string.bytes + shift, string.size - shift) == 0)
      return true;
  }
  return false;
}

static void free_plain_parts(kmp_pattern *pattern) {
  kmp_array_free(&kmp_matcher_of(pattern)->borders);
}

kmp_pattern *kmp_new_plain_pattern(kmp_job *job, kmp_bytes source) {
  kmp_plain_pattern *self =
      kmp_new_pattern(job, KMP_PLAIN_STRING, sizeof *self, source, KMP_NO_FOLD);
  if (!self)
    return NULL;
  kmp_pattern *pattern = &self->string.pattern;
  pattern->free_parts = free_plain_parts;
  pattern->longest = source.size;
  pattern->memory += kmp_borders_memory(source.size);
  self->string.matcher.string = pattern->source;
  if (source.size > 0)
    self->literal = kmp_rare_literal(pattern->source);
  self->may_overlap = source.size > KMP_HEAD || has_border(source);
  return pattern;
}

/* The first position at which no match can start any more. */
KMP_INLINE size_t plain_limit(const kmp_literal *literal, kmp_text text) {
  size_t limit = kmp_limit_for(text.data, literal->size);
  /* Only the first character of a text can begin with a continuation byte. */
  return kmp_is_continuation(literal->bytes[0]) && !text.is_blob ? kmp_min(limit, 1) : limit;
}

static kmp_candidate first_head(const kmp_search *search, const kmp_pattern *pattern) {
  const kmp_literal *literal = &as_plain(pattern)->literal;
  const uint8_t *text = search->text.data.bytes;
  size_t limit = plain_limit(literal, search->text);
  if (limit == 0)
    return KMP_NO_CANDIDATE;
  kmp_block block = search->job->kernel->find_literal(literal, text, 0, limit);
  if (!block.bits)
    return KMP_NO_CANDIDATE;
  size_t start = block.base + kmp_lowest_bit(block.bits);
  return (kmp_candidate){start, literal->size <= KMP_HEAD ||
                                    memcmp(text + start, literal->bytes, literal->size) == 0};
}

static void open_plain(kmp_stream *stream, kmp_pattern *pattern) {
  stream->scan.plain = (kmp_plain_scan){.pattern = (kmp_plain_pattern *)pattern};
  stream->limit =
      kmp_min(stream->limit, plain_limit(&as_plain(pattern)->literal, stream->search->text));
}

KMP_INLINE kmp_block find_heads(const kmp_stream *stream, size_t from, size_t limit) {
  return stream->search->job->kernel->find_literal(&stream->scan.plain.pattern->literal,
                                                   stream->search->text.data.bytes, from, limit);
}

/* ---- A short string ---- */

/* Every head is a match, so the filter's block goes straight to the stream as ready matches. */
static bool next_short_plain(kmp_stream *stream, kmp_match *match) {
  kmp_plain_scan *scan = &stream->scan.plain;
  if (!kmp_find_block(stream, find_heads, stream->floor, &scan->filter.tested_to, &stream->ready) ||
      !kmp_take_position(&stream->ready, 0, &match->start))
    return false;
  match->end = match->start + scan->pattern->literal.size;
  return true;
}

/* Counts the matches that do not overlap, and moves `from` to where the next one may start. */
static size_t count_disjoint(const kmp_kernel *kernel, const kmp_literal *literal,
                             const uint8_t *text, size_t *from, size_t limit) {
  size_t count = 0;
  size_t at = *from;
  while (at < limit) {
    kmp_block block = kernel->find_literal(literal, text, at, limit);
    uint64_t taken = 1; /* the bit of the last match that has counted */
    for (uint64_t rest = block.bits; rest; count++) {
      taken = rest & -rest;
      rest &= -(taken << literal->size); /* This clears the starts inside that match. */
    }
    at = kmp_max(kmp_min(block.base + KMP_BLOCK, limit),
                 block.bits ? block.base + kmp_lowest_bit(taken) + literal->size : 0);
  }
  *from = at;
  return count;
}

static bool count_short_plain(const kmp_search *search, kmp_sweep sweep, uint64_t *count) {
  const kmp_plain_pattern *self = as_plain(search->pattern);
  const kmp_kernel *kernel = search->job->kernel;
  const uint8_t *text = search->text.data.bytes;
  size_t limit = plain_limit(&self->literal, search->text);
  for (size_t from = 0; from < limit;) {
    size_t pause = kmp_pause_before(from, limit);
    if (!kmp_tick(search->job, pause - from))
      break;
    *count += sweep == KMP_DISJOINT && self->may_overlap
                  ? count_disjoint(kernel, &self->literal, text, &from, pause)
                  : kernel->count_literal(&self->literal, text, from, pause);
    from = kmp_max(from, pause);
  }
  return true;
}

KMP_PRIVATE const kmp_plan kmp_short_plain_plan = {.first_candidate = first_head,
                                                   .open = open_plain,
                                                   .next = next_short_plain,
                                                   .count = count_short_plain};

/* ---- A long string ---- */

/* How many of the first `size` bytes of `a` and `b` are the same. */
KMP_INLINE size_t common_prefix(const uint8_t *a, const uint8_t *b, size_t size) {
  size_t same = 0;
  for (; same + 8 <= size; same += 8) {
    uint64_t differences = kmp_load(a + same, 8) ^ kmp_load(b + same, 8);
    if (differences)
      return same + kmp_lowest_bit(differences) / 8;
  }
  while (same < size && a[same] == b[same])
    same++;
  return same;
}

/* Returns the next border that is worth trying after a mismatch. Usually that is the longest. But
 * after "abababa" of "abababab…", the borders "ababa" and "aba" also want the "b" that has just
 * failed. So where the string repeats, this skips to the last border that holds a whole period. */
KMP_INLINE size_t border_after_mismatch(const kmp_array *borders, const uint8_t *string,
                                        size_t matched) {
  size_t border = *kmp_array_at(borders, matched);
  uint32_t period = (uint32_t)(matched - border);
  return border > period && string[border] == string[matched] ? (uint32_t)matched % period + period
                                                              : border;
}

/* Runs KMP until all of the string is matched, or less than its head. It is false if the text ends
 * first. */
static bool run_plain_kmp(kmp_stream *stream) {
  kmp_job *job = stream->search->job;
  kmp_plain_scan *scan = &stream->scan.plain;
  kmp_matcher *matcher = &scan->pattern->string.matcher;
  if (!kmp_ensure_borders(job, matcher))
    return false;
  const kmp_array borders = matcher->borders;
  const uint8_t *string = matcher->string.bytes;
  const uint8_t *text = stream->search->text.data.bytes;
  size_t size = matcher->string.size;
  size_t position = stream->read_to;
  size_t matched = scan->matched < size ? scan->matched : *kmp_array_at(&borders, size);

  size_t end = stream->limit + size - 1;
  while (matched >= KMP_HEAD && matched < size) {
    if (position >= end)
      return false;
    if (string[matched] != text[position]) {
      matched = border_after_mismatch(&borders, string, matched);
      continue;
    }
    size_t same = 1;
    if (position + 1 < end && matched + 1 < size && string[matched + 1] == text[position + 1])
      same =
          common_prefix(string + matched, text + position, kmp_min(size - matched, end - position));
    matched += same;
    position += same;
    if (!kmp_tick(job, same))
      return false;
  }
  /* In a text that repeats, one more step moves the start to where the next head stands. */
  if (matched < KMP_HEAD && position < end)
    matched = kmp_extend(&borders, string, 1, matched, text[position++]);
  stream->read_to = matched < KMP_HEAD ? position - matched : position;
  scan->matched = matched < KMP_HEAD ? 0 : matched;
  return true;
}

/* Finds the next head. In a text that repeats it stands right here, so that is tried first. */
static bool next_head(kmp_stream *stream, size_t *start) {
  kmp_plain_scan *scan = &stream->scan.plain;
  *start = stream->read_to;
  if (*start < stream->limit &&
      kmp_has_head(&scan->pattern->literal, stream->search->text.data.bytes + *start))
    return kmp_tick(stream->search->job, KMP_HEAD);
  return kmp_next_passing(stream, &scan->filter, find_heads, *start, start);
}

static bool next_long_plain(kmp_stream *stream, kmp_match *match) {
  kmp_plain_scan *scan = &stream->scan.plain;
  const kmp_literal *literal = &scan->pattern->literal;
  if (stream->floor >= stream->read_to) {
    stream->read_to = stream->floor;
    scan->matched = 0;
  }
  do {
    size_t start = 0;
    if (scan->matched > 0) {
      if (!run_plain_kmp(stream))
        return false;
    } else if (next_head(stream, &start)) {
      /* Most heads begin a match, and then the next array is never built. */
      const uint8_t *rest = stream->search->text.data.bytes + start + KMP_HEAD;
      scan->matched =
          KMP_HEAD + common_prefix(rest, literal->bytes + KMP_HEAD, literal->size - KMP_HEAD);
      stream->read_to = start + scan->matched;
    } else {
      return false;
    }
  } while (scan->matched < literal->size);
  match->start = stream->read_to - literal->size;
  match->end = stream->read_to;
  return true;
}

KMP_PRIVATE const kmp_plan kmp_long_plain_plan = {
    .first_candidate = first_head, .open = open_plain, .next = next_long_plain};
