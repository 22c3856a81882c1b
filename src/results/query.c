/* Tests which terms of a query a row has. */
#include "results/query.h"

typedef struct {
  kmp_query_pattern *pattern;
  size_t missing_groups;
  bool has_excluded_term;
} term_test;

/* Notes an occurrence of a keyword. Its terms are gone through at most once for each form. */
static void note_term(term_test *self, uint32_t first_term, unsigned forms) {
  kmp_query_pattern *pattern = self->pattern;
  kmp_query_keyword *keyword = &pattern->keywords[first_term];
  unsigned known = keyword->visit == pattern->visit ? keyword->found_forms : 0;
  if (!(forms & ~known))
    return;
  keyword->visit = pattern->visit;
  keyword->found_forms = (uint8_t)(known | forms);
  for (uint32_t i = first_term; i != KMP_NO_KEYWORD; i = pattern->keywords[i].next_alike) {
    kmp_query_term term = pattern->query.terms[i];
    if (term.is_closed && !(forms & KMP_CLOSED_FORM))
      continue;
    if (term.group == KMP_EXCLUDED) {
      self->has_excluded_term = true;
    } else if (pattern->groups[term.group].visit != pattern->visit) {
      pattern->groups[term.group].visit = pattern->visit;
      self->missing_groups--;
    }
  }
}

static bool is_decided(const term_test *self) {
  return self->has_excluded_term ||
         (self->missing_groups == 0 && !self->pattern->query.has_exclusions);
}

bool kmp_has_query_terms(const kmp_search *search, const kmp_text *texts, size_t count) {
  kmp_query_pattern *pattern = kmp_as_query(search->pattern);
  term_test test = {pattern, pattern->query.group_count, false};
  pattern->visit++;
  /* With one term and one text, kmp_satisfies has already found a candidate. */
  bool has_candidate = count == 1 && pattern->required == pattern->pattern.inner;
  kmp_search each = *search;
  for (size_t i = 0; i < count && !is_decided(&test); i++) {
    each.text = texts[i];
    size_t from = has_candidate ? 0 : kmp_first_candidate(&each).start;
    if (from == KMP_NOWHERE)
      continue;
    kmp_stream stream;
    kmp_open_stream(&stream, &each, KMP_EVERY_MATCH, from, each.text.data.size);
    kmp_match match;
    for (unsigned forms = 0; !is_decided(&test) && (forms = kmp_next_term(&stream, &match)) != 0;)
      note_term(&test, match.keyword, forms);
    kmp_close_stream(&stream);
  }
  return test.missing_groups == 0 && !test.has_excluded_term;
}
