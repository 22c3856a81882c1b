/* An array of 32-bit numbers, one for each byte of a value.
 *
 * For a value of a gigabyte that is more than one allocation may hold, so it comes in pages. */
#ifndef KMP_BASE_ARRAY_H
#define KMP_BASE_ARRAY_H

#include "base/job.h"

/* Entries in a page. Test builds lower it. */
#ifndef KMP_TABLE_PAGE
#define KMP_TABLE_PAGE (1U << 28)
#endif

/* All zero is a table that has not been allocated. */
typedef struct {
  uint32_t *first;
  uint32_t **later; /* the other pages, ended by NULL */
} kmp_table;

/* The table must be freed even if this fails. */
KMP_PRIVATE bool kmp_table_allocate(kmp_job *job, kmp_table *table, size_t count);
KMP_PRIVATE void kmp_table_free(kmp_table *table);

KMP_INLINE uint32_t *kmp_table_at(const kmp_table *table, size_t index) {
  if (KMP_LIKELY(index < KMP_TABLE_PAGE))
    return &table->first[index];
  return &table->later[index / KMP_TABLE_PAGE - 1][index % KMP_TABLE_PAGE];
}

#endif
