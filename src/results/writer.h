/* Puts a result together from pieces. */
#ifndef KMP_RESULTS_WRITER_H
#define KMP_RESULTS_WRITER_H

#include "text/units.h"

/* Writes while the result stays near the text's size. Beyond that it only measures, so that a
 * result over the limit is refused unallocated, and any other gets its size in a second go. */
typedef struct {
  kmp_job *job;
  kmp_buffer *buffer;
  uint8_t *bytes;
  uint64_t size;
  size_t capacity;
  size_t largest_guess;
  size_t longest_result;
} kmp_writer;

/* Short pieces are copied as this many bytes, which is one instruction and no branch on size. */
enum { KMP_SLACK = 32 };

KMP_PRIVATE bool kmp_reserve_result(kmp_writer *out, uint64_t capacity);
KMP_PRIVATE bool kmp_make_room(kmp_writer *out, uint64_t needed);

/* Writes part of a text as HTML that shows it. */
KMP_PRIVATE void kmp_write_escaped(kmp_writer *out, kmp_bytes text, size_t from, size_t to);

/* Where to write `size` more bytes, or NULL if they are only measured. */
KMP_INLINE uint8_t *kmp_advance(kmp_writer *out, uint64_t size) {
  uint64_t start = out->size;
  bool fits = start + size <= out->capacity || kmp_make_room(out, start + size);
  out->size += size;
  return fits ? out->bytes + start : NULL;
}

KMP_INLINE void kmp_write_text(kmp_writer *out, kmp_bytes text, size_t from, size_t to) {
  uint8_t *room = kmp_advance(out, to - from);
  if (!room)
    return;
  if (to - from <= KMP_SLACK && from + KMP_SLACK <= text.size)
    memcpy(room, text.bytes + from, KMP_SLACK);
  else
    kmp_copy(out->job, room, text.bytes + from, to - from);
}

KMP_INLINE void kmp_copy_ends(uint8_t *room, kmp_bytes piece, size_t half) {
  memcpy(room, piece.bytes, half);
  memcpy(room + piece.size - half, piece.bytes + piece.size - half, half);
}

/* Replacements and marks are mostly so short that calling memcpy would be most of their cost. */
KMP_INLINE void kmp_copy_piece(uint8_t *room, kmp_bytes piece) {
  if (piece.size >= 2 && piece.size <= 4)
    kmp_copy_ends(room, piece, 2);
  else if (piece.size > 4 && piece.size <= 8)
    kmp_copy_ends(room, piece, 4);
  else
    memcpy(room, piece.bytes, piece.size);
}

KMP_INLINE void kmp_write_copies(kmp_writer *out, kmp_bytes piece, size_t copies) {
  uint8_t *room = kmp_advance(out, (uint64_t)piece.size * copies);
  if (!room || piece.size == 0)
    return;
  if (piece.size == 1 && copies <= KMP_SLACK) {
    memset(room, piece.bytes[0], KMP_SLACK);
    return;
  }
  for (size_t i = 0; i < copies && kmp_tick(out->job, piece.size); i++)
    kmp_copy_piece(room + i * piece.size, piece);
}

#endif
