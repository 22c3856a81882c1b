/* Matches of a string as it is. The filter confirms a short one by itself. For a long one it finds
 * where the head stands, and KMP runs from there until nothing is matched any more. */
#include "search/producers.h"
#include "simd/scalar.h"

static size_t common_prefix(const uint8_t *a, const uint8_t *b, size_t size) {
  enum { STRIDE = 256 }; /* enough for libc's vectors to repay the call */
  size_t same = 0;
  while (same + STRIDE <= size && memcmp(a + same, b + same, STRIDE) == 0)
    same += STRIDE;
  while (same + 8 <= size && kmp_load(a + same, 8) == kmp_load(b + same, 8))
    same += 8;
  while (same < size && a[same] == b[same])
    same++;
  return same;
}

/* Runs KMP until all of the string is matched or none. False if the text ends first. */
static bool run_matcher(kmp_stream *stream) {
  kmp_job *job = stream->search->job;
  if (!kmp_need_borders(job, stream->search->pattern))
    return false;
  const kmp_array borders = stream->search->pattern->borders;
  const uint8_t *string = stream->search->pattern->literal.bytes;
  const uint8_t *text = stream->search->text.data.bytes;
  size_t size = stream->search->pattern->longest;
  size_t position = stream->position;
  size_t matched = stream->matched;
  if (matched == size)
    matched = *kmp_array_at(&borders, matched);

  size_t end = stream->limit + size - 1;
  while (matched > 0 && matched < size) {
    size_t resumed = position;
    size_t pause = kmp_pause_before(position, end);
    while (position < pause) {
      matched = kmp_extend(&borders, string, 1, matched, text[position++]);
      if (matched - 1 >= size - 1)
        break;
    }
    if (resumed == end || !kmp_tick(job, position - resumed))
      return false;
  }
  stream->position = position;
  stream->matched = matched;
  return true;
}

/* In a text that repeats, the next head stands right here, and the filter is not worth calling. */
static bool next_head(kmp_stream *stream, size_t *start) {
  const kmp_search *search = stream->search;
  *start = stream->position;
  if (*start < stream->limit &&
      kmp_has_head(&search->pattern->literal, search->text.data.bytes + *start))
    return kmp_tick(search->job, KMP_HEAD);
  return kmp_next_candidate(stream, *start, start);
}

static bool produce_long(kmp_stream *stream, kmp_match *match) {
  const kmp_literal *literal = &stream->search->pattern->literal;
  if (stream->floor >= stream->position) {
    stream->position = stream->floor;
    stream->matched = 0;
  }
  do {
    size_t start = 0;
    if (stream->matched > 0) {
      if (!run_matcher(stream))
        return false;
    } else if (next_head(stream, &start)) {
      const uint8_t *rest = stream->search->text.data.bytes + start + KMP_HEAD;
      stream->matched =
          KMP_HEAD + common_prefix(rest, literal->bytes + KMP_HEAD, literal->size - KMP_HEAD);
      stream->position = start + stream->matched;
    } else {
      return false;
    }
  } while (stream->matched < literal->size);
  match->start = stream->position - literal->size;
  match->end = stream->position;
  return true;
}

void kmp_start_literal(kmp_stream *stream) {
  const kmp_literal *literal = &stream->search->pattern->literal;
  kmp_leave_room(stream, literal->size);
  /* Only the first character of a text can begin with a continuation byte. */
  if (!stream->search->text.is_blob && kmp_is_continuation(literal->bytes[0]))
    stream->limit = kmp_min(stream->limit, 1);
  stream->produce = literal->size <= KMP_HEAD ? NULL : produce_long;
}
