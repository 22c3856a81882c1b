/* States the needs of each kind of pattern. */
#include "results/needs.h"

#include "fuzzy/endings.h"
#include "query/pattern.h"
#include "search/list.h"

typedef struct {
  kmp_job *job;
  unsigned options;
  kmp_need_visitor *visit;
  void *context;
} need_lister;

static bool visit_need(const need_lister *self, kmp_need need) {
  need.options |= self->options;
  return kmp_tick(self->job, 1) && self->visit(self->context, &need);
}

static bool state_need(const need_lister *self, kmp_bytes string, size_t folded_size,
                       bool is_alternative) {
  return visit_need(self, (kmp_need){string, folded_size, 0, 0, is_alternative});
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

/* Each form of a word begins with one of its bases, unless an ending has changed the base's last
 * letter, as in "cities" and "caching". */
static bool state_forms(const need_lister *self, kmp_bytes word) {
  kmp_bases bases = kmp_bases_of(word);
  uint8_t start[KMP_LONGEST_WITH_TYPOS + KMP_LONGEST_ENDING];
  for (const kmp_base *base = bases.each; base < bases.each + bases.count; base++) {
    const char last[] = {(char)base->last, 0};
    const char *ends[] = {last, base->last == 'y' ? "ie" : base->last == 'e' ? "ing" : NULL};
    for (size_t i = 0; i < KMP_COUNT_OF(ends) && ends[i]; i++) {
      size_t size = base->kept + strlen(ends[i]);
      memcpy(start, word.bytes, base->kept);
      memcpy(start + base->kept, ends[i], size - base->kept);
      if (!state_need(self, (kmp_bytes){start, size}, size, true))
        return false;
    }
  }
  return true;
}

static bool state_codes(const need_lister *self, const uint32_t *codes, size_t length,
                        kmp_need need) {
  uint8_t letters[KMP_LONGEST_WITH_TYPOS * KMP_MAX_CODE_SIZE];
  for (size_t i = 0; i < length; i++)
    need.folded_size += kmp_encode(codes[i], letters + need.folded_size);
  need.string = (kmp_bytes){letters, need.folded_size};
  return visit_need(self, need);
}

/* States the alternatives by which `fuzzy` may find a target. A match with typos has each of its
 * parts at the start of a word, and the longest rules out the most. */
static bool state_target(const need_lister *self, const kmp_query *query, const kmp_target *target,
                         bool is_alternative) {
  kmp_part longest = {0};
  for (size_t done = 0; done < target->length;) {
    kmp_part part = kmp_part_at(target, done);
    longest = part.length > longest.length ? part : longest;
    done += part.length;
  }
  unsigned typos = longest.typos + target->has_weak_vowels;
  return state_codes(self, target->codes, target->length,
                     (kmp_need){.options = KMP_NOPUNCT, .is_alternative = is_alternative}) &&
         (!typos || state_codes(self, longest.codes, longest.length,
                                (kmp_need){.typos = typos, .is_alternative = true})) &&
         (!target->stem || state_forms(self, kmp_string_at(&query->folded, target->term)));
}

/* Each group is a set. An exclusion asks nothing of what a text holds. */
static void state_terms(const need_lister *self, const kmp_query_pattern *pattern) {
  const kmp_query *query = &pattern->query;
  const kmp_target *targets = pattern->targets.data;
  size_t next_target = 0;
  size_t target_count = pattern->targets.size / sizeof *targets;
  uint32_t last_group = UINT32_MAX;
  for (size_t i = 0; i < query->term_count; i++) {
    if (query->terms[i].kind != KMP_WANTED)
      continue;
    bool is_alternative = query->terms[i].group == last_group;
    last_group = query->terms[i].group;
    size_t first_target = next_target;
    for (; next_target < target_count && targets[next_target].term == i; next_target++) {
      if (!state_target(self, query, &targets[next_target],
                        is_alternative || next_target > first_target))
        return;
    }
    if (next_target == first_target &&
        !state_need(self, kmp_string_at(&query->list->keywords, i),
                    kmp_string_at(&query->folded, i).size, is_alternative))
      return;
  }
}

void kmp_each_need(kmp_job *job, const kmp_pattern *pattern, unsigned options,
                   kmp_need_visitor *visit, void *context) {
  need_lister self = {job, options & (KMP_FOLDS | KMP_QUERY | KMP_WORD_TESTS), visit, context};
  /* Exceptions only take matches away. */
  if (pattern->kind == KMP_LIST_WITH_EXCEPTIONS)
    pattern = pattern->inner;
  if (kmp_is_string(pattern))
    state_need(&self, pattern->source, pattern->longest, false);
  else if (pattern->kind == KMP_KEYWORD_LIST)
    state_keywords(&self, kmp_dictionary_of(pattern), options & KMP_ALL);
  else if (pattern->kind == KMP_TYPED_QUERY)
    state_terms(&self, (const kmp_query_pattern *)pattern);
}
