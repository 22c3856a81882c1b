/* An array of 32-bit numbers, one for each byte of a SQL value.
 *
 * For a value of a gigabyte, that is more than SQLite allocates in one piece. So the array is made
 * of pages, though nearly always it has only one. */
#ifndef KMP_BASE_ARRAY_H
#define KMP_BASE_ARRAY_H

#include "base/job.h"

/* The number of entries in a page. Some test builds lower it, to reach the later pages. */
#ifndef KMP_ARRAY_PAGE
#define KMP_ARRAY_PAGE (1U << 28)
#endif

/* All zero is an array that has not been allocated. */
typedef struct {
  uint32_t *first;
  uint32_t **later; /* the other pages, ended by NULL */
} kmp_array;

/* The array must be freed even if this fails. */
KMP_PRIVATE bool kmp_array_allocate(kmp_job *job, kmp_array *array, size_t count);
KMP_PRIVATE void kmp_array_free(kmp_array *array);

KMP_INLINE uint32_t *kmp_array_at(const kmp_array *array, size_t index) {
  if (KMP_LIKELY(index < KMP_ARRAY_PAGE))
    return &array->first[index];
  return &array->later[index / KMP_ARRAY_PAGE - 1][index % KMP_ARRAY_PAGE];
}

#endif
