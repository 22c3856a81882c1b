/* Writes a text with its matches replaced, masked or highlighted, in one pass over the stream. */
#include "results/rewrite.h"

#include "results/writer.h"
#include "search/list.h"
#include "text/syllable.h"

/* Writes part of the text itself, which the option html escapes. */
KMP_INLINE void write_shown(kmp_writer *out, const kmp_search *search, size_t from, size_t to) {
  if (search->options & KMP_HTML)
    kmp_write_escaped(out, search->text.data, from, to);
  else
    kmp_write_text(out, search->text.data, from, to);
}

/* Writes what a span of the text becomes. */
KMP_INLINE void write_edited(kmp_writer *out, const kmp_search *search, const kmp_edit *edit,
                             const kmp_match *span) {
  if (edit->kind == KMP_REPLACE) {
    kmp_write_copies(out, edit->first, 1);
  } else if (edit->kind == KMP_REPLACE_BY_MAP) {
    const kmp_list *list = kmp_dictionary_of(search->pattern)->list;
    kmp_write_copies(out, kmp_string_at(&list->replacements, span->keyword), 1);
  } else if (edit->kind == KMP_MASK) {
    kmp_write_copies(out, edit->first,
                     kmp_count_units(out->job->kernel, search->text, span->start, span->end));
  } else {
    kmp_write_copies(out, edit->first, 1);
    write_shown(out, search, span->start, span->end);
    kmp_write_copies(out, edit->second, 1);
  }
}

/* Replaces the matches that the stream has ready, which lie within KMP_BLOCK bytes. Each copy has a
 * fixed size, and `padded` is the replacement padded to KMP_SLACK bytes. It does nothing unless the
 * text and the result have room for such copies. Returns how far the text has now been written. */
KMP_INLINE size_t replace_ready_matches(kmp_writer *out, kmp_stream *stream, const uint8_t *padded,
                                        size_t size, size_t copied) {
  kmp_bytes text = stream->search->text.data;
  size_t base = stream->ready.base;
  size_t matched = stream->search->pattern->longest;
  if (!stream->ready.bits || base + 3 * KMP_BLOCK > text.size ||
      out->size + (size + 2) * KMP_BLOCK > out->capacity)
    return copied;
  KMP_ASSERT(out->bytes);
  uint8_t *room = out->bytes + out->size;
  for (uint64_t bits = stream->ready.bits; bits; bits &= bits - 1) {
    size_t start = base + kmp_lowest_bit(bits);
    if (start < copied)
      continue;
    memcpy(room, text.bytes + copied, KMP_BLOCK);
    room += start - copied;
    memcpy(room, padded, KMP_SLACK);
    room += size;
    copied = start + matched;
  }
  stream->ready.bits = 0;
  out->size = (size_t)(room - out->bytes);
  kmp_skip_to(stream, copied);
  return copied;
}

/* As write_spans, but quicker, for a short replacement of matches that need no further test. */
static size_t write_replaced(kmp_writer *out, kmp_stream *stream, const kmp_edit *edit,
                             kmp_match match) {
  const kmp_search *search = stream->search;
  KMP_ASSERT(edit->first.size <= KMP_SLACK && edit->shown.start == 0);
  uint8_t padded[KMP_SLACK] = {0};
  memcpy(padded, edit->first.bytes, edit->first.size);
  size_t copied = 0;
  do {
    kmp_write_text(out, search->text.data, copied, match.start);
    uint8_t *room = kmp_advance(out, edit->first.size);
    if (room)
      memcpy(room, padded, KMP_SLACK);
    copied = replace_ready_matches(out, stream, padded, edit->first.size, match.end);
  } while (out->job->status == KMP_OK && kmp_next_match(stream, &match));
  return copied;
}

/* Moves `offset` back or on to an edge of the syllable that it is inside. A syllable is known to
 * start at `earliest`. */
static KMP_NOINLINE size_t edge_of_syllable(const kmp_search *search, size_t earliest,
                                            size_t offset, bool is_end) {
  KMP_ASSERT(earliest <= offset);
  kmp_bytes rest = kmp_slice(search->text.data, earliest, search->text.data.size);
  kmp_folder folder;
  kmp_start_folder(&folder, kmp_fold_for(search->options));
  size_t edge = (is_end ? kmp_finish_syllable : kmp_syllable_start)(search->job, &folder, rest,
                                                                    offset - earliest);
  kmp_free_folder(&folder);
  return earliest + edge;
}

/* Writes the shown text up to the end of its last match, and returns that end. `next` is the first
 * match. Matches that overlap are joined into one span, which is edited as a whole. */
static size_t write_spans(kmp_writer *out, kmp_stream *stream, const kmp_edit *edit,
                          kmp_match next) {
  const kmp_search *search = stream->search;
  kmp_bytes text = search->text.data;
  bool takes_syllables =
      search->options & KMP_NORMALIZE && (edit->kind == KMP_MASK || edit->kind == KMP_HIGHLIGHT);
  size_t copied = edit->shown.start;
  size_t previous_end = 0;
  for (bool has_next = true; has_next && out->job->status == KMP_OK;) {
    kmp_match span = next;
    do {
      span.end = kmp_max(span.end, next.end);
      if (takes_syllables && kmp_is_inside_syllable(text, span.end))
        span.end = edge_of_syllable(search, 0, span.end, true);
    } while ((has_next = kmp_next_match(stream, &next)) && next.start < span.end);
    if (takes_syllables && kmp_is_inside_syllable(text, span.start))
      span.start = edge_of_syllable(search, previous_end, span.start, false);
    previous_end = span.end;
    span.start = kmp_max(span.start, edit->shown.start);
    span.end = kmp_min(span.end, edit->shown.end);
    if (span.start >= span.end)
      continue;
    write_shown(out, search, copied, span.start);
    write_edited(out, search, edit, &span);
    copied = span.end;
  }
  return copied;
}

/* Writes or measures the whole result, in a buffer that starts with room for `capacity` bytes. It
 * is false if the text stays as it is, or if the job has failed. */
static bool write_result(kmp_writer *out, const kmp_search *search, const kmp_edit *edit,
                         uint64_t capacity) {
  kmp_stretch shown = edit->shown;
  bool is_cut_short = shown.end < search->text.data.size;
  kmp_stream stream;
  kmp_open_stream(&stream, search, kmp_marking_sweep(search), shown.first_match, shown.end);
  kmp_match first = {0};
  bool has_match = kmp_next_match(&stream, &first);
  bool is_edited = (has_match || is_cut_short || search->options & KMP_HTML) &&
                   kmp_reserve_result(out, capacity);
  if (is_edited) {
    bool is_simple =
        edit->kind == KMP_REPLACE && edit->first.size <= KMP_SLACK && stream.stage_count == 0;
    size_t copied = shown.start;
    if (shown.start > 0)
      kmp_write_copies(out, edit->ellipsis, 1);
    if (has_match)
      copied = (is_simple ? write_replaced : write_spans)(out, &stream, edit, first);
    write_shown(out, search, copied, shown.end);
    if (is_cut_short)
      kmp_write_copies(out, edit->ellipsis, 1);
  }
  kmp_close_stream(&stream);
  return is_edited && out->job->status == KMP_OK;
}

bool kmp_rewrite(const kmp_search *search, const kmp_edit *edit, kmp_buffer *result) {
  enum { SMALL_RESULT = 1 << 16 }; /* so many bytes are never worth measuring first */
  KMP_ASSERT(edit->shown.start <= edit->shown.end && result->size == 0);
  size_t size = edit->shown.end - edit->shown.start;
  kmp_writer out = {.job = search->job, .buffer = result, .longest_result = edit->longest_result};
  out.largest_guess = kmp_min(edit->longest_result, size + size / 2 + SMALL_RESULT);
  if (!write_result(&out, search, edit, kmp_min(size + size / 16, out.largest_guess)))
    return false;
  if (out.size > edit->longest_result)
    return kmp_fail(out.job, KMP_RESULT_TOO_BIG);
  if (out.size > out.capacity) {
    /* The first pass outgrew its buffer, and only measured the rest. */
    uint64_t measured = out.size;
    out.size = 0;
    if (!write_result(&out, search, edit, measured))
      return false;
  }
  result->size = (size_t)out.size;
  return true;
}
