#include "base/array.h"

bool kmp_table_allocate(kmp_job *job, kmp_table *table, size_t count) {
  table->first = kmp_allocate(job, kmp_min(count, KMP_TABLE_PAGE), sizeof(uint32_t));
  if (!table->first || count <= KMP_TABLE_PAGE)
    return table->first != NULL;

  table->later = kmp_allocate(job, count / KMP_TABLE_PAGE + 1, sizeof(uint32_t *));
  if (!table->later)
    return false;
  uint32_t **page = table->later;
  for (size_t done = KMP_TABLE_PAGE; done < count; done += KMP_TABLE_PAGE, page++) {
    *page = kmp_allocate(job, kmp_min(count - done, KMP_TABLE_PAGE), sizeof(uint32_t));
    if (!*page)
      return false;
  }
  *page = NULL;
  return true;
}

void kmp_table_free(kmp_table *table) {
  for (uint32_t **page = table->later; page && *page; page++)
    kmp_free(*page);
  kmp_free(table->later);
  kmp_free(table->first);
  *table = (kmp_table){0};
}
