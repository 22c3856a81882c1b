/* Counts characters with the kernel, which counts the bytes that do not begin one. */
#include "text/units.h"

/* How many bytes can be passed without passing more than `count` units: no unit is under a byte. */
static size_t safe_stride(uint64_t count, size_t available) {
  return count < available ? (size_t)count : available;
}

size_t kmp_offset_after(const kmp_kernel *kernel, kmp_text text, uint64_t count) {
  size_t offset = 0;
  while (count > 0 && offset < text.data.size) {
    size_t end = offset + safe_stride(count, text.data.size - offset);
    count -= kmp_count_units(kernel, text, offset, end);
    offset = text.is_blob ? end : kmp_character_end(text.data, end - 1);
  }
  return offset;
}

size_t kmp_offset_before(const kmp_kernel *kernel, kmp_text text, uint64_t count) {
  size_t offset = text.data.size;
  while (count > 0 && offset > 0) {
    size_t start = offset - safe_stride(count, offset);
    if (!text.is_blob)
      start = kmp_character_before(text.data, start + 1);
    count -= kmp_count_units(kernel, text, start, offset);
    offset = start;
  }
  return offset;
}

size_t kmp_count_units_often(kmp_job *job, kmp_buffer *milestones, kmp_text text, size_t from,
                             size_t to) {
  /* Milestone i is the number of units in the first (i + 1) * SPACING bytes. */
  enum { SPACING = 512 };
  if (to - from < 2 * SPACING || text.is_blob)
    return kmp_count_units(job->kernel, text, from, to);
  for (size_t i = milestones->size / sizeof(uint32_t); i < to / SPACING; i++) {
    uint32_t *units = kmp_buffer_push(job, milestones, sizeof *units);
    if (!units)
      return 0;
    *units = (i > 0 ? units[-1] : 0) +
             (uint32_t)kmp_count_units(job->kernel, text, i * SPACING, (i + 1) * SPACING);
  }
  const uint32_t *units = milestones->data;
  size_t first = from / SPACING + 1;
  size_t last = to / SPACING;
  return kmp_count_units(job->kernel, text, from, first * SPACING) + units[last - 1] -
         units[first - 1] + kmp_count_units(job->kernel, text, last * SPACING, to);
}
