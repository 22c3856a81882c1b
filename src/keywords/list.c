/* Gathers the keywords of a list, within its limits. */
#include "keywords/list.h"

kmp_list *kmp_new_list(kmp_job *job) {
  kmp_list *list = kmp_allocate(job, 1, sizeof *list);
  if (list)
    *list = (kmp_list){.references = 1};
  return list;
}

bool kmp_list_add(kmp_job *job, kmp_list *list, kmp_bytes keyword, kmp_bytes replacement,
                  uint8_t traits) {
  if (keyword.size == 0)
    return true;
  if (kmp_strings_count(&list->keywords) == KMP_MAX_KEYWORDS)
    return kmp_fail(job, KMP_LIST_TOO_BIG);
  return kmp_strings_add(job, &list->keywords, keyword, KMP_MAX_KEYWORD_BYTES) &&
         kmp_strings_add(job, &list->replacements, replacement, SIZE_MAX) &&
         kmp_buffer_append(job, &list->traits, &traits, 1);
}

size_t kmp_list_memory(const kmp_list *list) {
  return list->keywords.bytes.capacity + list->keywords.ends.capacity +
         list->replacements.bytes.capacity + list->replacements.ends.capacity +
         list->traits.capacity;
}

void kmp_release_list(kmp_list *list) {
  if (!list || --list->references > 0)
    return;
  kmp_strings_free(&list->keywords);
  kmp_strings_free(&list->replacements);
  kmp_buffer_free(&list->traits);
  kmp_free(list);
}
