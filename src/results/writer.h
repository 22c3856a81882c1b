/* A writer puts a result together from pieces.
 *
 * The size of a result is not known beforehand, and may be far beyond SQLite's limit. So a writer
 * grows its buffer only up to `largest_guess`. From there on it writes nothing and only adds up the
 * sizes. A result over the limit is then refused without being allocated, and the caller writes any
 * other a second time, into a buffer of the measured size. */
#ifndef KMP_RESULTS_WRITER_H
#define KMP_RESULTS_WRITER_H

#include "text/units.h"

typedef struct {
  kmp_job *job;
  kmp_buffer *buffer;
  uint8_t *bytes;  /* the buffer's */
  uint64_t size;   /* of the result so far; beyond `capacity` it has only been measured */
  size_t capacity; /* the buffer has KMP_SLACK bytes more */
  size_t largest_guess;
  size_t longest_result; /* SQLite's limit */
} kmp_writer;

/* A short piece is written as this many bytes, of which the next piece overwrites the excess. A
 * copy of a fixed size takes an instruction or two, whereas any other calls memcpy. */
enum { KMP_SLACK = 32 };

/* Makes room for a result of `capacity` bytes, and keeps what has been written. */
KMP_PRIVATE bool kmp_reserve_result(kmp_writer *out, uint64_t capacity);

/* The part of kmp_advance that grows the buffer. It is false if the writer only measures now. */
KMP_PRIVATE bool kmp_make_room(kmp_writer *out, uint64_t needed);

/* False only if the text is short and has no character that HTML must escape. */
KMP_PRIVATE bool kmp_may_need_escaping(const kmp_kernel *kernel, kmp_bytes text);

/* Writes part of a text, with entities for the characters that HTML must escape. */
KMP_PRIVATE void kmp_write_escaped(kmp_writer *out, kmp_bytes text, size_t from, size_t to);

/* Adds `size` bytes to the result. Returns where to write them, or NULL if it only measures. */
KMP_INLINE uint8_t *kmp_advance(kmp_writer *out, uint64_t size) {
  uint64_t start = out->size;
  bool fits = start + size <= out->capacity || kmp_make_room(out, start + size);
  out->size += size;
  return fits ? out->bytes + start : NULL;
}

/* Writes part of a text as it is. */
KMP_INLINE void kmp_write_text(kmp_writer *out, kmp_bytes text, size_t from, size_t to) {
  KMP_ASSERT(from <= to && to <= text.size);
  uint8_t *room = kmp_advance(out, to - from);
  if (!room)
    return;
  if (to - from <= KMP_SLACK && from + KMP_SLACK <= text.size)
    memcpy(room, text.bytes + from, KMP_SLACK);
  else
    kmp_copy(out->job, room, text.bytes + from, to - from);
}

/* Writes a replacement, a mark or a mask so many times. */
KMP_INLINE void kmp_write_copies(kmp_writer *out, kmp_bytes piece, size_t copies) {
  uint8_t *room = kmp_advance(out, (uint64_t)piece.size * copies);
  if (!room || piece.size == 0)
    return;
  if (piece.size == 1 && copies <= KMP_SLACK) {
    memset(room, piece.bytes[0], KMP_SLACK);
    return;
  }
  for (size_t i = 0; i < copies && kmp_tick(out->job, piece.size); i++)
    memcpy(room + i * piece.size, piece.bytes, piece.size);
}

#endif
