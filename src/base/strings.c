/* Adds to a sequence of strings. */
#include "base/strings.h"

bool kmp_strings_add(kmp_job *job, kmp_strings *strings, kmp_bytes string, size_t most_bytes) {
  if (string.size > most_bytes - strings->bytes.size)
    return kmp_fail(job, KMP_LIST_TOO_BIG);
  return kmp_buffer_append(job, &strings->bytes, string.bytes, string.size) &&
         kmp_strings_end(job, strings);
}

bool kmp_strings_end(kmp_job *job, kmp_strings *strings) {
  uint32_t end = (uint32_t)strings->bytes.size;
  return kmp_buffer_append(job, &strings->ends, &end, sizeof end);
}

void kmp_strings_free(kmp_strings *strings) {
  kmp_buffer_free(&strings->bytes);
  kmp_buffer_free(&strings->ends);
}
