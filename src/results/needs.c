/* States the needs of each kind of pattern. */
#include "results/needs.h"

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

static void state_keywords(const need_lister *self, const kmp_dictionary *dictionary,
                           bool needs_all) {
  const kmp_strings *keywords = &dictionary->list->keywords;
  for (uint32_t i = 0; i < kmp_strings_count(keywords); i++) {
    if (kmp_is_first_alike(dictionary, i) &&
        !visit_need(self, (kmp_need){kmp_string_at(keywords, i), .set = needs_all ? i : 0}))
      return;
  }
}

static bool state_codes(const need_lister *self, kmp_need need, const uint32_t *codes,
                        size_t length) {
  uint8_t letters[KMP_LONGEST_WITH_TYPOS * KMP_MAX_CODE_SIZE];
  need.string = (kmp_bytes){letters, 0};
  for (size_t i = 0; i < length; i++)
    need.string.size += kmp_encode(codes[i], letters + need.string.size);
  return visit_need(self, need);
}

/* States the ways in which `fuzzy` may find a target. A match with typos has each of its parts at
 * the start of a word, and the longest rules out the most. */
static bool state_target(const need_lister *self, const kmp_target *target, kmp_need need) {
  need.like.is_forgiven = true;
  need.like.is_joined = kmp_is_joined(target);
  if (need.like.is_joined)
    return state_codes(self, need, target->codes, target->length);
  kmp_part longest = {0};
  for (size_t done = 0; done < target->length;) {
    kmp_part part = kmp_part_at(target, done);
    longest = part.length > longest.length ? part : longest;
    done += part.length;
  }
  kmp_need form = need;
  form.forms_of = target;
  kmp_need spread = need;
  spread.options = KMP_NOPUNCT;
  spread.like.is_spread = true;
  need.like.typos = (uint8_t)(longest.typos + target->has_weak_vowels);
  return (!target->form_start || state_codes(self, form, target->codes, target->form_start)) &&
         (!(target->forgives & KMP_FORGIVES_SIGNS) ||
          state_codes(self, spread, target->codes, target->length)) &&
         (!need.like.typos || state_codes(self, need, longest.codes, longest.length));
}

static bool state_term(const need_lister *self, const kmp_query_pattern *pattern, uint32_t number) {
  const kmp_query_term *term = &pattern->query.terms[number];
  const kmp_target *targets = pattern->targets.data;
  kmp_need need = {kmp_term_as_typed(&pattern->query, number),
                   .set = pattern->pattern.variant & KMP_QUESTION ? 0 : term->group, .term = term,
                   .is_only_for_score = term->kind == KMP_SIGNED};
  bool has_spread_need = false; /* which the term as typed meets too */
  for (size_t i = 0; term->forgives && i < pattern->targets.size / sizeof *targets; i++) {
    if (targets[i].term != number && targets[i].first_term != number)
      continue;
    has_spread_need |= targets[i].forgives & KMP_FORGIVES_SIGNS;
    if (!state_target(self, &targets[i], need))
      return false;
  }
  /* A match at the start of a word scores higher, so it has a need of its own. */
  kmp_need at_start = need;
  at_start.options = KMP_WORDSTART;
  at_start.is_only_for_score = true;
  need.is_only_for_score |= has_spread_need;
  return visit_need(self, need) && (self->options & KMP_WORD_TESTS || visit_need(self, at_start));
}

/* Each group is a set, but a question is one set. An excluded term asks nothing of a text. */
static void state_terms(const need_lister *self, const kmp_query_pattern *pattern) {
  for (uint32_t i = 0; i < pattern->query.term_count; i++) {
    if (pattern->query.terms[i].kind != KMP_EXCLUDED && !state_term(self, pattern, i))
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
    visit_need(&self, (kmp_need){pattern->source, .set = 0});
  else if (pattern->kind == KMP_KEYWORD_LIST)
    state_keywords(&self, kmp_dictionary_of(pattern), options & KMP_ALL);
  else if (pattern->kind == KMP_TYPED_QUERY)
    state_terms(&self, (const kmp_query_pattern *)pattern);
}
