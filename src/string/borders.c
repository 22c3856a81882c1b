#include "string/borders.h"

bool kmp_build_borders(kmp_job *job, kmp_table *borders, kmp_bytes string) {
  if (kmp_table_allocate(job, borders, string.size + 1) &&
      kmp_fill_borders(job, borders, string.bytes, 1, string.size))
    return true;
  kmp_table_free(borders);
  return false;
}
