/* Many strings in two buffers, so that adding one seldom allocates. */
#ifndef KMP_BASE_STRINGS_H
#define KMP_BASE_STRINGS_H

#include "base/buffer.h"

/* A sequence of strings, stored end to end. All zero is an empty one. */
typedef struct {
  kmp_buffer bytes;
  kmp_buffer ends; /* the offset at which each string ends, as a uint32_t */
} kmp_strings;

/* Appends one string, as long as all of them stay within `most_bytes`. */
KMP_PRIVATE bool kmp_strings_add(kmp_job *job, kmp_strings *strings, kmp_bytes string,
                                 size_t most_bytes);
/* Makes a string of the bytes that have been appended since the last. */
KMP_PRIVATE bool kmp_strings_end(kmp_job *job, kmp_strings *strings);
KMP_PRIVATE void kmp_strings_free(kmp_strings *strings);

KMP_INLINE size_t kmp_strings_count(const kmp_strings *strings) {
  return strings->ends.size / sizeof(uint32_t);
}

KMP_INLINE kmp_bytes kmp_string_at(const kmp_strings *strings, size_t index) {
  KMP_ASSERT(index < kmp_strings_count(strings));
  const uint32_t *ends = strings->ends.data;
  size_t start = index > 0 ? ends[index - 1] : 0;
  return (kmp_bytes){kmp_buffer_bytes(&strings->bytes).bytes + start, ends[index] - start};
}

#endif
