/* Passes a text's matches through a query's terms and groups. */
#include "query/evaluation.h"

#include "fuzzy/rules.h"

/* A byte of `found` is one of these two, or else the grade of the best match: a number from
 * LOWEST_GRADE up, in which a lesser flaw counts most, and then less doubt. */
enum { NOT_FOUND, WAS_EXCLUDED };
enum {
  GRADES_OF_A_FLAW = KMP_MOST_DOUBT + 1,
  LOWEST_GRADE = UINT8_MAX + 1 - (KMP_TWO_TYPOS + 1) * GRADES_OF_A_FLAW
};

static uint8_t grade_of(const kmp_match *match) {
  KMP_ASSERT(match->typos <= KMP_MOST_TYPOS && match->doubt <= KMP_MOST_DOUBT);
  kmp_flaw flaw = kmp_flaw_of(match);
  return (uint8_t)(UINT8_MAX - flaw * GRADES_OF_A_FLAW - (flaw ? match->doubt : 0));
}

static kmp_flaw flaw_in(uint8_t grade) {
  return grade < LOWEST_GRADE ? KMP_FLAWLESS : (kmp_flaw)((UINT8_MAX - grade) / GRADES_OF_A_FLAW);
}

static uint8_t best_grade(const kmp_evaluation *row, size_t group) {
  return row->found.size > 0 ? ((const uint8_t *)row->found.data)[group] : NOT_FOUND;
}

bool kmp_has_group(const kmp_evaluation *row, size_t group) {
  return best_grade(row, group) >= LOWEST_GRADE;
}

kmp_flaw kmp_least_flaw(const kmp_evaluation *row, size_t group) {
  return flaw_in(best_grade(row, group));
}

unsigned kmp_least_doubt(const kmp_evaluation *row, size_t group) {
  uint8_t grade = best_grade(row, group);
  return grade < LOWEST_GRADE ? 0 : (UINT8_MAX - (unsigned)grade) % GRADES_OF_A_FLAW;
}

static void note_term(kmp_evaluation *row, kmp_query_term term, uint8_t grade) {
  uint8_t *best = (uint8_t *)row->found.data + term.group;
  if (term.kind == KMP_EXCLUDED)
    grade = WAS_EXCLUDED;
  if (grade <= *best)
    return;
  if (term.kind == KMP_WANTED) {
    row->missing_groups -= *best == NOT_FOUND && row->missing_groups > 0;
    row->has_improved |= flaw_in(grade) < flaw_in(*best);
  } else if (term.kind == KMP_EXCLUDED) {
    row->applying_exclusions++;
  } else if (*best < LOWEST_GRADE) {
    row->undecided_exclusions--;
    row->applying_exclusions -= *best == WAS_EXCLUDED;
  }
  *best = grade;
}

/* Notes an occurrence of a distinct term, and of its repeats if it is the best so far. */
static void note_with_repeats(kmp_evaluation *row, const kmp_match *match, uint32_t distinct) {
  const kmp_query_pattern *pattern = row->pattern;
  uint8_t *best = (uint8_t *)row->found.data + pattern->query.group_count + distinct;
  uint8_t grade = grade_of(match);
  if (grade <= *best)
    return;
  if (!match->is_forgiven)
    *best = grade;
  for (uint32_t i = distinct; i != KMP_NO_KEYWORD; i = kmp_next_repeat(pattern, match, i))
    note_term(row, pattern->query.terms[i], grade);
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
  for (kmp_match match; !(row->stops_when_sure && is_sure_to_satisfy(row)) &&
                        kmp_next_query_keyword(&stream, &match) &&
                        (row->found.size > 0 || make_room_for_terms(search->job, row));) {
    for (uint32_t distinct = match.keyword; distinct != KMP_NO_KEYWORD;
         distinct = kmp_next_distinct(pattern, &match, distinct)) {
      kmp_query_term term = pattern->query.terms[distinct];
      if ((term.column && row->column && term.column != row->column) ||
          !kmp_is_occurrence(search, term, &match) ||
          (row->counts_only_shown && !kmp_is_shown(search, term, &match)))
        continue;
      note_with_repeats(row, &match, distinct);
      if (visit && term.kind != KMP_EXCLUDED &&
          kmp_flaw_of(&match) <= kmp_least_flaw(row, term.group))
        visit(context, &stream, &match, distinct);
    }
  }
  kmp_close_stream(&stream);
}

bool kmp_has_query_terms(const kmp_search *search, const kmp_text *texts, size_t count) {
  kmp_evaluation row;
  kmp_start_evaluation(&row, search);
  row.stops_when_sure = true;
  /* With one term and one text, kmp_satisfies has already found a candidate. */
  bool has_candidate = count == 1 && row.pattern->required == search->pattern->inner;
  kmp_search each = *search;
  for (size_t i = 0; i < count && !is_sure_to_satisfy(&row); i++) {
    each.text = texts[i];
    row.column = search->options & KMP_IN_INDEX ? i + 1 : 0;
    kmp_evaluate(&row, &each, has_candidate ? 0 : kmp_first_candidate(&each).start, NULL, NULL);
  }
  kmp_end_evaluation(&row);
  return kmp_is_satisfied(&row);
}
