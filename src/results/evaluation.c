/* Passes a text's matches through a query's terms and groups. */
#include "results/evaluation.h"

/* The bytes of `found`. For an exclusion, WAS_FOUND is about its signed term. */
enum { NOT_FOUND, WAS_FOUND, WAS_EXCLUDED };

static void note_term(kmp_evaluation *row, kmp_query_term term) {
  uint8_t *group = (uint8_t *)row->found.data + term.group;
  if (*group == WAS_FOUND)
    return;
  if (term.kind == KMP_EXCLUDED) {
    row->applying_exclusions += *group == NOT_FOUND;
    *group = WAS_EXCLUDED;
    return;
  }
  row->missing_groups -= term.kind == KMP_WANTED;
  row->undecided_exclusions -= term.kind == KMP_SIGNED;
  row->applying_exclusions -= *group == WAS_EXCLUDED;
  *group = WAS_FOUND;
}

/* Notes an occurrence of a form. Its repeats are gone through only the first time. */
static void note_form(kmp_evaluation *row, uint32_t form) {
  const kmp_query_pattern *pattern = row->pattern;
  uint8_t *known = (uint8_t *)row->found.data + pattern->query.group_count + form;
  if (*known == WAS_FOUND)
    return;
  *known = WAS_FOUND;
  for (uint32_t i = form; i != KMP_NO_KEYWORD; i = pattern->links[i].next_repeat)
    note_term(row, pattern->query.terms[i]);
}

static bool make_room_for_terms(kmp_job *job, kmp_evaluation *row) {
  size_t size = row->pattern->query.group_count + row->pattern->query.term_count;
  void *found = kmp_buffer_push(job, &row->found, size);
  return found && memset(found, NOT_FOUND, size) && kmp_tick(job, size / 8);
}

static bool is_sure_to_satisfy(const kmp_evaluation *row) {
  return row->missing_groups == 0 && row->undecided_exclusions == 0;
}

void kmp_evaluate(kmp_evaluation *row, const kmp_search *search, size_t from,
                  kmp_occurrence_visitor *visit, void *context) {
  const kmp_query_pattern *pattern = row->pattern;
  KMP_ASSERT(search->pattern == &pattern->pattern);
  if (from == KMP_NOWHERE)
    return;
  kmp_stream stream;
  kmp_open_stream(&stream, search, KMP_EVERY_MATCH, from, search->text.data.size);
  for (kmp_match match; (visit || !is_sure_to_satisfy(row)) &&
                        kmp_next_query_keyword(&stream, &match) &&
                        (row->found.size > 0 || make_room_for_terms(search->job, row));) {
    for (uint32_t form = match.keyword; form != KMP_NO_KEYWORD;
         form = pattern->links[form].next_form) {
      kmp_query_term term = pattern->query.terms[form];
      if (!kmp_is_occurrence(search, term, &match))
        continue;
      note_form(row, form);
      if (visit && term.kind != KMP_EXCLUDED)
        visit(context, &stream, &match, form);
    }
  }
  kmp_close_stream(&stream);
}

bool kmp_has_query_terms(const kmp_search *search, const kmp_text *texts, size_t count) {
  kmp_evaluation row;
  kmp_start_evaluation(&row, search);
  /* With one term and one text, kmp_satisfies has already found a candidate. */
  bool has_candidate = count == 1 && row.pattern->required == search->pattern->inner;
  kmp_search each = *search;
  for (size_t i = 0; i < count && !is_sure_to_satisfy(&row); i++) {
    each.text = texts[i];
    kmp_evaluate(&row, &each, has_candidate ? 0 : kmp_first_candidate(&each).start, NULL, NULL);
  }
  kmp_end_evaluation(&row);
  return row.missing_groups == 0 && row.applying_exclusions == 0;
}
