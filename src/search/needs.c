/* States the needs of each kind of pattern. */
#include "search/needs.h"

#include "search/list.h"
#include "search/query.h"

typedef struct {
  kmp_job *job;
  unsigned options;
  kmp_need_visitor *visit;
  void *context;
} need_lister;

static bool state_need(const need_lister *self, kmp_bytes string, size_t folded_size,
                       bool is_alternative) {
  kmp_need need = {string, folded_size, self->options, 0, is_alternative};
  return kmp_tick(self->job, 1) && self->visit(self->context, &need);
}

static void state_keywords(const need_lister *self, const kmp_dictionary *dictionary,
                           bool needs_all) {
  const kmp_strings *keywords = &dictionary->list->keywords;
  bool is_alternative = false;
  for (uint32_t i = 0; i < kmp_strings_count(keywords); i++) {
    if (!kmp_is_first_alike(dictionary, i))
      continue;
    if (!state_need(self, kmp_string_at(keywords, i), dictionary->backward.endings[i].size,
                    is_alternative))
      return;
    is_alternative = !needs_all;
  }
}

/* Each group is a set. An exclusion asks nothing of what a text holds. */
static void state_terms(const need_lister *self, const kmp_query *query) {
  uint32_t last_group = UINT32_MAX;
  for (size_t i = 0; i < query->term_count; i++) {
    uint32_t group = query->terms[i].group;
    if (query->terms[i].kind != KMP_WANTED)
      continue;
    if (!state_need(self, kmp_string_at(&query->list->keywords, i),
                    kmp_string_at(&query->folded, i).size, group == last_group))
      return;
    last_group = group;
  }
}

void kmp_each_need(kmp_job *job, const kmp_pattern *pattern, unsigned options,
                   kmp_need_visitor *visit, void *context) {
  need_lister self = {job, options & (KMP_FOLDS_AND_QUERY | KMP_WORD_TESTS), visit, context};
  /* Exceptions only take matches away. */
  if (pattern->kind == KMP_LIST_WITH_EXCEPTIONS)
    pattern = pattern->inner;
  if (kmp_is_string(pattern))
    state_need(&self, pattern->source, pattern->longest, false);
  else if (pattern->kind == KMP_KEYWORD_LIST)
    state_keywords(&self, kmp_dictionary_of(pattern), options & KMP_ALL);
  else if (pattern->kind == KMP_TYPED_QUERY)
    state_terms(&self, kmp_query_of(pattern));
}
