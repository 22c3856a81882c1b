#include "search/units.h"

#include "simd/kernel.h"

size_t kmp_count_units(const kmp_job *job, kmp_text text, size_t from, size_t to) {
  if (text.is_blob || from == to)
    return to - from;
  /* The first byte begins a character whatever it is. */
  return to - from - job->kernel->count_continuations(text.data.bytes, kmp_max(from, 1), to);
}

/* A stretch of `count` bytes holds at most `count` units, so it is safe to pass. */
static size_t safe_stride(uint64_t count, size_t available) {
  return count < available ? (size_t)count : available;
}

size_t kmp_offset_after(const kmp_job *job, kmp_text text, uint64_t count) {
  size_t offset = 0;
  while (count > 0 && offset < text.data.size) {
    size_t end = offset + safe_stride(count, text.data.size - offset);
    count -= kmp_count_units(job, text, offset, end);
    offset = text.is_blob ? end : kmp_character_end(text.data, end - 1);
  }
  return offset;
}

size_t kmp_offset_before(const kmp_job *job, kmp_text text, uint64_t count) {
  size_t offset = text.data.size;
  while (count > 0 && offset > 0) {
    size_t start = offset - safe_stride(count, offset);
    if (!text.is_blob)
      start = kmp_character_before(text.data, start + 1);
    count -= kmp_count_units(job, text, start, offset);
    offset = start;
  }
  return offset;
}
