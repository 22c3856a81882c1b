/* Allocates and frees the pages of an array. */
#include "base/array.h"

bool kmp_array_allocate(kmp_job *job, kmp_array *array, size_t count) {
  array->first = kmp_allocate(job, kmp_min(count, KMP_ARRAY_PAGE), sizeof(uint32_t));
  if (!array->first || count <= KMP_ARRAY_PAGE)
    return array->first != NULL;

  array->later = kmp_allocate(job, count / KMP_ARRAY_PAGE + 1, sizeof(uint32_t *));
  if (!array->later)
    return false;
  uint32_t **page = array->later;
  for (size_t done = KMP_ARRAY_PAGE; done < count; done += KMP_ARRAY_PAGE, page++) {
    *page = kmp_allocate(job, kmp_min(count - done, KMP_ARRAY_PAGE), sizeof(uint32_t));
    if (!*page)
      return false;
  }
  *page = NULL;
  return true;
}

void kmp_array_free(kmp_array *array) {
  for (uint32_t **page = array->later; page && *page; page++)
    kmp_free(*page);
  kmp_free(array->later);
  kmp_free(array->first);
  *array = (kmp_array){0};
}
