/* Folds the keywords of a list, and builds their automaton and their filter. */
#include "keywords/dictionary.h"

static bool build_dictionary(kmp_job *job, kmp_dictionary *self, const kmp_strings *keywords,
                             bool for_censor) {
  if (!kmp_build_automaton(job, &self->backward, keywords, KMP_BACKWARD) ||
      !kmp_build_end_filter(job, &self->filter, &self->backward, keywords))
    return false;
  for (uint32_t keyword = (uint32_t)kmp_strings_count(keywords); keyword-- > 0;) {
    size_t size = self->backward.endings[keyword].size;
    self->count += size > 0;
    self->longest = kmp_max(self->longest, size);
    if (size > 0 && !kmp_keyword_has(self->list, keyword, KMP_KEYWORD_HAS_REPLACEMENT))
      self->unmapped = keyword;
  }
  return !for_censor || kmp_build_automaton(job, &self->forward, keywords, KMP_FORWARD);
}

static bool fold_keywords(kmp_job *job, kmp_strings *folded, const kmp_strings *keywords,
                          kmp_folder *folder) {
  for (size_t i = 0; i < kmp_strings_count(keywords); i++) {
    if (!kmp_fold_append(job, folder, &folded->bytes, kmp_string_at(keywords, i),
                         KMP_MAX_KEYWORD_BYTES, KMP_LIST_TOO_BIG) ||
        !kmp_strings_end(job, folded))
      return false;
  }
  kmp_focus_folder(folder, kmp_buffer_bytes(&folded->bytes), folded->ends.data,
                   kmp_strings_count(folded));
  return true;
}

kmp_dictionary *kmp_new_dictionary(kmp_job *job, kmp_list *list, kmp_folder *folder,
                                   bool for_censor) {
  kmp_dictionary *self = kmp_allocate(job, 1, sizeof *self);
  if (!self)
    return NULL;
  *self = (kmp_dictionary){.list = list, .unmapped = KMP_NO_KEYWORD};
  list->references++;
  kmp_strings folded = {0};
  bool is_built = (!folder || fold_keywords(job, &folded, &list->keywords, folder)) &&
                  build_dictionary(job, self, folder ? &folded : &list->keywords, for_censor);
  kmp_strings_free(&folded);
  if (is_built)
    return self;
  kmp_free_dictionary(self);
  return NULL;
}

static size_t tallies_size(const kmp_dictionary *dictionary) {
  return kmp_strings_count(&dictionary->list->keywords) * sizeof(uint32_t);
}

uint32_t *kmp_zeroed_tallies(kmp_job *job, kmp_dictionary *dictionary) {
  if (dictionary->tallies)
    return dictionary->tallies;
  dictionary->tallies = kmp_allocate(job, tallies_size(dictionary), 1);
  return dictionary->tallies ? memset(dictionary->tallies, 0, tallies_size(dictionary)) : NULL;
}

size_t kmp_dictionary_memory(const kmp_dictionary *dictionary) {
  return sizeof *dictionary + dictionary->backward.memory + dictionary->forward.memory +
         dictionary->filter.memory + kmp_list_memory(dictionary->list) + tallies_size(dictionary);
}

void kmp_free_dictionary(kmp_dictionary *dictionary) {
  if (!dictionary)
    return;
  kmp_free_automaton(&dictionary->backward);
  kmp_free_automaton(&dictionary->forward);
  kmp_free_end_filter(&dictionary->filter);
  kmp_release_list(dictionary->list);
  kmp_free(dictionary->tallies);
  kmp_free(dictionary);
}
