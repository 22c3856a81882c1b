#include "results/rewrite.h"

/* Writes while the result stays near the text's size. Beyond that it only measures, so that a
 * result over the limit is refused unallocated, and any other gets its exact size in a second go.
 */
typedef struct {
  kmp_job *job;
  kmp_buffer *buffer;
  uint8_t *bytes;
  uint64_t size;
  size_t capacity;
  size_t largest_guess;
  size_t longest_result;
} writer;

/* Short pieces are copied as this many bytes, which is one instruction and no branch on size. */
enum { SLACK = 32 };

static bool reserve_result(writer *out, uint64_t capacity) {
  kmp_buffer *buffer = out->buffer;
  buffer->size = (size_t)out->size;
  if (capacity + SLACK > buffer->capacity && !kmp_buffer_resize(out->job, buffer, capacity + SLACK))
    return false;
  out->bytes = buffer->data;
  out->capacity = buffer->capacity - SLACK;
  return true;
}

static KMP_NOINLINE bool make_room(writer *out, uint64_t needed) {
  if (needed > out->longest_result)
    return kmp_fail(out->job, KMP_RESULT_TOO_BIG);
  return needed <= out->largest_guess &&
         reserve_result(out, kmp_min((size_t)(needed + needed / 2), out->largest_guess));
}

/* Where to write `size` more bytes, or NULL if they are only measured. */
KMP_INLINE uint8_t *advance(writer *out, uint64_t size) {
  uint64_t start = out->size;
  bool fits = start + size <= out->capacity || make_room(out, start + size);
  out->size += size;
  return fits ? out->bytes + start : NULL;
}

KMP_INLINE void write_text(writer *out, kmp_bytes text, size_t from, size_t to) {
  uint8_t *room = advance(out, to - from);
  if (!room)
    return;
  if (to - from <= SLACK && from + SLACK <= text.size)
    memcpy(room, text.bytes + from, SLACK);
  else
    kmp_copy(out->job, room, text.bytes + from, to - from);
}

KMP_INLINE void copy_ends(uint8_t *room, kmp_bytes piece, size_t half) {
  memcpy(room, piece.bytes, half);
  memcpy(room + piece.size - half, piece.bytes + piece.size - half, half);
}

/* Replacements and marks are mostly so short that calling memcpy would be most of their cost. */
KMP_INLINE void copy_piece(uint8_t *room, kmp_bytes piece) {
  if (piece.size >= 2 && piece.size <= 4)
    copy_ends(room, piece, 2);
  else if (piece.size > 4 && piece.size <= 8)
    copy_ends(room, piece, 4);
  else
    memcpy(room, piece.bytes, piece.size);
}

KMP_INLINE void write_copies(writer *out, kmp_bytes piece, size_t copies) {
  uint8_t *room = advance(out, (uint64_t)piece.size * copies);
  if (!room || piece.size == 0)
    return;
  if (piece.size == 1 && copies <= SLACK) {
    memset(room, piece.bytes[0], SLACK);
    return;
  }
  for (size_t i = 0; i < copies && kmp_tick(out->job, piece.size); i++)
    copy_piece(room + i * piece.size, piece);
}

KMP_INLINE void write_edited(writer *out, const kmp_search *search, const kmp_edit *edit,
                             const kmp_match *span) {
  if (edit->kind == KMP_REPLACE) {
    write_copies(out, edit->first, 1);
  } else if (edit->kind == KMP_REPLACE_BY_MAP) {
    const kmp_list *list = search->pattern->dictionary->list;
    write_copies(out, kmp_string_at(&list->replacements, span->keyword), 1);
  } else if (edit->kind == KMP_MASK) {
    write_copies(out, edit->first,
                 kmp_count_units(out->job->kernel, search->text, span->start, span->end));
  } else {
    write_copies(out, edit->first, 1);
    write_text(out, search->text.data, span->start, span->end);
    write_copies(out, edit->second, 1);
  }
}

/* Replaces the matches of a short string that are left in the stream's block, all in registers.
 * Does nothing unless the text and the result have room for the worst. Returns the new `copied`. */
KMP_INLINE size_t replace_block(writer *out, kmp_stream *stream, const uint8_t *padded, size_t size,
                                size_t copied) {
  kmp_bytes text = stream->search->text.data;
  size_t base = stream->candidates.base;
  size_t matched = stream->search->pattern->longest;
  if (base + 3 * KMP_BLOCK > text.size || out->size + (size + 2) * KMP_BLOCK > out->capacity)
    return copied;
  uint8_t *room = out->bytes + out->size;
  for (uint64_t bits = stream->candidates.bits; bits; bits &= bits - 1) {
    size_t start = base + kmp_lowest_bit(bits);
    if (start < copied)
      continue;
    memcpy(room, text.bytes + copied, KMP_BLOCK);
    room += start - copied;
    memcpy(room, padded, SLACK);
    room += size;
    copied = start + matched;
  }
  out->size = (size_t)(room - out->bytes);
  return stream->floor = copied;
}

/* These two write all up to the end of the last match, and return that end. */
static size_t write_replaced(writer *out, kmp_stream *stream, const kmp_edit *edit,
                             kmp_match match) {
  const kmp_search *search = stream->search;
  uint8_t padded[SLACK] = {0};
  memcpy(padded, edit->first.bytes, edit->first.size);
  size_t copied = 0;
  do {
    write_text(out, search->text.data, copied, match.start);
    write_copies(out, edit->first, 1);
    copied = replace_block(out, stream, padded, edit->first.size, match.end);
  } while (out->job->status == KMP_OK && kmp_next_match(stream, &match));
  return copied;
}

static size_t write_spans(writer *out, kmp_stream *stream, const kmp_edit *edit, kmp_match next) {
  size_t copied = 0;
  for (bool has_next = true; has_next && out->job->status == KMP_OK;) {
    kmp_match span = next;
    while ((has_next = kmp_next_match(stream, &next)) && next.start < span.end)
      span.end = kmp_max(span.end, next.end);
    write_text(out, stream->search->text.data, copied, span.start);
    write_edited(out, stream->search, edit, &span);
    copied = span.end;
  }
  return copied;
}

/* One pass over the text. False if nothing matches. */
static bool write_result(writer *out, const kmp_search *search, const kmp_edit *edit,
                         uint64_t capacity) {
  kmp_bytes text = search->text.data;
  kmp_stream stream;
  kmp_open_stream(&stream, search, search->options & KMP_OVERLAP ? KMP_EACH_START : KMP_DISJOINT, 0,
                  text.size);
  kmp_match first = {0};
  bool is_edited = kmp_next_match(&stream, &first) && reserve_result(out, capacity);
  if (is_edited) {
    bool goes_by_blocks = edit->kind == KMP_REPLACE && edit->first.size <= SLACK &&
                          !stream.produce && !(search->options & KMP_WORD_TESTS);
    size_t copied = (goes_by_blocks ? write_replaced : write_spans)(out, &stream, edit, first);
    write_text(out, text, copied, text.size);
  }
  kmp_close_stream(&stream);
  return is_edited && out->job->status == KMP_OK;
}

bool kmp_rewrite(const kmp_search *search, const kmp_edit *edit, kmp_buffer *result) {
  enum { SMALL_RESULT = 1 << 16 };
  size_t size = search->text.data.size;
  writer out = {.job = search->job, .buffer = result, .longest_result = edit->longest_result};
  out.largest_guess = kmp_min(edit->longest_result, size + size / 2 + SMALL_RESULT);
  if (!write_result(&out, search, edit, kmp_min(size + size / 16, out.largest_guess)))
    return false;
  if (out.size > edit->longest_result)
    return kmp_fail(out.job, KMP_RESULT_TOO_BIG);
  if (out.size > out.capacity) {
    uint64_t measured = out.size;
    out.size = 0;
    if (!write_result(&out, search, edit, measured))
      return false;
  }
  result->size = (size_t)out.size;
  return true;
}
