/* Matches of a string as it is. The filter confirms a short one by itself. For a long one it finds
 * where the head stands, and KMP runs from there until less than that is matched. */
#include "search/producers.h"
#include "simd/scalar.h"

KMP_INLINE size_t common_prefix(const uint8_t *a, const uint8_t *b, size_t size) {
  enum { STRIDE = 256 }; /* enough for libc's vectors to repay the call */
  size_t same = 0;
  for (; same + 8 <= size; same += 8) {
    uint64_t differences = kmp_load(a + same, 8) ^ kmp_load(b + same, 8);
    if (differences)
      return same + kmp_lowest_bit(differences) / 8;
    while (same >= KMP_BLOCK && same + 8 + STRIDE <= size &&
           memcmp(a + same + 8, b + same + 8, STRIDE) == 0)
      same += STRIDE;
  }
  while (same < size && a[same] == b[same])
    same++;
  return same;
}

/* After a mismatch: the next border worth trying. Where the matched part repeats and would go on
 * doing so, every border down to two periods wants the same byte as the one that failed. */
KMP_INLINE size_t fall_back(const kmp_array *borders, const uint8_t *string, size_t matched) {
  size_t border = *kmp_array_at(borders, matched);
  uint32_t period = (uint32_t)(matched - border);
  return border > period && string[border] == string[matched] ? (uint32_t)matched % period + period
                                                              : border;
}

/* Runs KMP until all of the string is matched, or less than its head, which the filter finds
 * sooner. False if the text ends first. */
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
  while (matched >= KMP_HEAD && matched < size) {
    if (position >= end)
      return false;
    if (string[matched] != text[position]) {
      matched = fall_back(&borders, string, matched);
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
  /* One more step, so that in a text that repeats the next head is found without the filter. */
  if (matched < KMP_HEAD && position < end)
    matched = kmp_extend(&borders, string, 1, matched, text[position++]);
  stream->position = matched < KMP_HEAD ? position - matched : position;
  stream->matched = matched < KMP_HEAD ? 0 : matched;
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
