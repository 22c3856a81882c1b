/* Builds the next array of a string of bytes. */
#include "string/borders.h"

bool kmp_build_borders(kmp_job *job, kmp_array *borders, kmp_bytes string) {
  if (kmp_array_allocate(job, borders, string.size + 1) &&
      kmp_fill_borders(job, borders, string.bytes, 1, string.size))
    return true;
  kmp_array_free(borders);
  return false;
}
