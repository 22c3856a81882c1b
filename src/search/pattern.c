#include "search/pattern.h"

#include "text/fold.h"

bool kmp_compile_string(kmp_job *job, kmp_pattern *pattern, kmp_bytes string, unsigned fold) {
  *pattern = (kmp_pattern){.fold = fold};
  if (fold) {
    pattern->folded = kmp_allocate(job, 1, sizeof *pattern->folded);
    if (!pattern->folded)
      return false;
    *pattern->folded = (kmp_folded_string){0};
    if (!kmp_fold_append(job, &pattern->folded->bytes, string, fold))
      return false;
    string = kmp_buffer_bytes(&pattern->folded->bytes);
  }
  pattern->needle = (kmp_needle){.bytes = string.bytes, .size = string.size};
  if (!fold && string.size > 0)
    pattern->needle = kmp_rare_needle(string);
  pattern->longest = string.size;
  return true;
}

bool kmp_compile_list(kmp_job *job, kmp_pattern *pattern, const kmp_list *list, unsigned fold,
                      bool for_censor) {
  kmp_dictionary *dictionary = kmp_new_dictionary(job, list, fold, for_censor);
  *pattern = (kmp_pattern){.fold = fold, .dictionary = dictionary};
  if (dictionary)
    pattern->longest = dictionary->longest;
  return dictionary != NULL;
}

uint64_t kmp_pattern_memory(const kmp_pattern *pattern) {
  if (pattern->dictionary)
    return kmp_dictionary_memory(pattern->dictionary);
  uint64_t borders = (pattern->longest + UINT64_C(1)) * sizeof(uint32_t);
  return borders +
         (pattern->folded ? sizeof *pattern->folded + pattern->folded->bytes.capacity : 0);
}

void kmp_free_pattern(kmp_pattern *pattern) {
  if (pattern->dictionary)
    kmp_free_dictionary(pattern->dictionary);
  if (pattern->borders.first)
    kmp_table_free(&pattern->borders);
  if (pattern->folded) {
    kmp_buffer_free(&pattern->folded->bytes);
    kmp_free(pattern->folded);
  }
}
