/* Gathers the keywords of a list, within its limits. */
#include "keywords/list.h"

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
