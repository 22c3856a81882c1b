/* Converts between byte offsets and the units that users count: characters, or bytes in a BLOB. */
#ifndef KMP_TEXT_UNITS_H
#define KMP_TEXT_UNITS_H

#include "base/buffer.h"
#include "simd/kernel.h"
#include "text/utf8.h"

typedef struct {
  kmp_bytes data;
  bool is_blob;
} kmp_text;

KMP_INLINE bool kmp_is_unit_boundary(kmp_text text, size_t offset) {
  return text.is_blob || kmp_is_boundary(text.data, offset);
}

/* How many units begin at offsets from `from` up to `to`. */
KMP_INLINE size_t kmp_count_units(const kmp_kernel *kernel, kmp_text text, size_t from, size_t to) {
  KMP_ASSERT(from <= to && to <= text.data.size);
  if (text.is_blob || from == to)
    return to - from;
  /* The first byte begins a character whatever it is. */
  return to - from - kernel->count_continuations(text.data.bytes, kmp_max(from, 1), to);
}

/* As kmp_count_units, for a caller that measures many long stretches of one text, such as matches
 * that overlap. It keeps running counts in `milestones`, which starts empty, so that all the calls
 * together read the text once and each takes constant time beyond that. */
KMP_PRIVATE size_t kmp_count_units_often(kmp_job *job, kmp_buffer *milestones, kmp_text text,
                                         size_t from, size_t to);

/* The offset after the first `count` units, or the text's size if it has no more. */
KMP_PRIVATE size_t kmp_offset_after(const kmp_kernel *kernel, kmp_text text, uint64_t count);

/* The offset before the last `count` units, or 0 if it has no more. */
KMP_PRIVATE size_t kmp_offset_before(const kmp_kernel *kernel, kmp_text text, uint64_t count);

#endif
