/* Chooses each pattern's plan. The table of strategies in docs/design.md says what each
 * one gains. */
#include "search/planner.h"

#include "search/disguised.h"
#include "search/except.h"
#include "search/folded.h"
#include "search/fuzzy.h"
#include "search/list.h"
#include "search/needs.h"
#include "search/query.h"

/* ---- The plan for a pattern that cannot match, such as the empty list ---- */

static kmp_candidate no_candidate(const kmp_search *search, const kmp_pattern *pattern) {
  (void)search;
  (void)pattern;
  return KMP_NO_CANDIDATE;
}

static void open_nothing(kmp_stream *stream, kmp_pattern *pattern) {
  (void)stream;
  (void)pattern;
}

static bool next_nothing(kmp_stream *stream, kmp_match *match) {
  (void)stream;
  (void)match;
  return false;
}

static const kmp_plan nothing_plan = {
    .first_candidate = no_candidate, .open = open_nothing, .next = next_nothing};

/* ---- Choosing ---- */

/* A sieve or an anchor takes time to build, which would be lost on a pattern that is used only
 * once. So a folded string starts without, and gets one when about as much time has gone into
 * searching. These are numbers of bytes, and each call counts as CALL_COST more than its
 * text has. */
enum { WORTH_A_SIEVE = 2048, WORTH_AN_ANCHOR = 2 << 20, CALL_COST = 128 };

static bool suits_a_sieve(kmp_pattern *pattern) {
  kmp_fold fold = kmp_fold_of(pattern);
  /* To a sieve, the marks that noaccent skips look too much like the letters of other alphabets. */
  bool is_latin = kmp_matcher_of(pattern)->string.bytes[0] < 0x80;
  return !kmp_folds_beyond_letters(fold) && (!fold.noaccent || is_latin);
}

/* How many bytes a folded string searches in windows before it gets a better plan, or 0 if it never
 * gets one. */
static size_t bytes_before_filter(const kmp_kernel *kernel, kmp_pattern *pattern) {
  if (!kernel->find_sieve || kmp_fold_of(pattern).nopunct)
    return 0;
  return suits_a_sieve(pattern) ? WORTH_A_SIEVE : WORTH_AN_ANCHOR;
}

static const kmp_plan *first_plan(const kmp_pattern *pattern) {
  if (pattern->longest == 0)
    return &nothing_plan;
  switch (pattern->kind) {
  case KMP_PLAIN_STRING:
    return kmp_plain_plan_for(pattern->longest);
  case KMP_FOLDED_STRING:
    return pattern->longest <= KMP_SHORT_IN_WINDOWS ? &kmp_short_window_plan
                                                    : &kmp_long_window_plan;
  default:
    KMP_ASSERT(pattern->kind == KMP_KEYWORD_LIST);
    return pattern->folder ? &kmp_folded_list_plan : &kmp_plain_list_plan;
  }
}

void kmp_replan(kmp_pattern *pattern, size_t text_size) {
  KMP_ASSERT(pattern->kind == KMP_FOLDED_STRING && pattern->bytes_to_replan > 0);
  /* An anchor serves only the first candidate, which is not looked for in so long a text. */
  if (text_size > KMP_SLICE && !suits_a_sieve(pattern))
    return;
  pattern->bytes_to_replan -= kmp_min(pattern->bytes_to_replan, text_size + CALL_COST);
  if (pattern->bytes_to_replan > 0)
    return;
  if (suits_a_sieve(pattern)) {
    kmp_add_sieve(pattern);
    pattern->plan =
        pattern->longest <= KMP_SHORT_FOR_SIEVE ? &kmp_short_sieve_plan : &kmp_long_sieve_plan;
  } else if (kmp_add_anchor(pattern)) {
    pattern->plan =
        pattern->longest <= KMP_SHORT_IN_WINDOWS ? &kmp_short_anchor_plan : &kmp_long_anchor_plan;
  }
}

kmp_candidate kmp_first_staged_candidate(const kmp_search *search, kmp_pattern *pattern) {
  while (pattern->inner && !pattern->stage->first_candidate)
    pattern = pattern->inner;
  kmp_candidate first = pattern->inner ? pattern->stage->first_candidate(search, pattern)
                                       : kmp_first_planned_candidate(search, pattern);
  return (kmp_candidate){first.start, false};
}

/* Finishes a new pattern, which may be NULL after a failure. */
static kmp_pattern *with_plan(kmp_job *job, kmp_pattern *pattern, unsigned variant) {
  if (!pattern)
    return NULL;
  pattern->variant = variant;
  pattern->is_caseless = variant & KMP_FOLDS && !pattern->folder;
  pattern->plan = pattern->inner ? NULL : first_plan(pattern);
  if (pattern->kind == KMP_FOLDED_STRING && pattern->longest > 0)
    pattern->bytes_to_replan = bytes_before_filter(job->kernel, pattern);
  return pattern;
}

/* ---- Compiling ---- */

/* Whether nocase changes nothing in how the string compares, as for Chinese, Arabic or numbers. */
static bool has_no_case(kmp_job *job, kmp_bytes string) {
  for (size_t at = 0; at < string.size && kmp_tick(job, 8);) {
    uint32_t code = 0;
    at = kmp_code_after(string, at, &code);
    if (code == KMP_INVALID_CODE || (code < 0x80 ? (code | 0x20) - 'a' < 26 : kmp_has_case(code)))
      return false;
  }
  return job->status == KMP_OK;
}

/* A censor joins bytes that were apart, so it needs the fold even for a pattern without case. */
static bool may_be_caseless(unsigned variant) {
  return (variant & (KMP_FOLDS | KMP_FOR_CENSOR)) == KMP_NOCASE;
}

/* Finishes a new string or list, which under `disguised` becomes the inner pattern of another. */
static kmp_pattern *with_disguises(kmp_job *job, kmp_pattern *written, unsigned variant) {
  if (!with_plan(job, written, variant) || !(variant & KMP_DISGUISED) || written->longest == 0)
    return written;
  kmp_pattern *pattern = kmp_new_disguised_pattern(job, written);
  kmp_release_pattern(written);
  return with_plan(job, pattern, variant);
}

kmp_pattern *kmp_compile_string(kmp_job *job, kmp_bytes source, unsigned variant) {
  KMP_ASSERT(!(variant & KMP_AS_LIST));
  bool is_caseless = may_be_caseless(variant) && has_no_case(job, source);
  kmp_fold fold = is_caseless ? KMP_NO_FOLD : kmp_fold_for(variant);
  return with_disguises(job,
                        kmp_changes_text(fold) ? kmp_new_folded_pattern(job, source, fold)
                                               : kmp_new_plain_pattern(job, source),
                        variant);
}

kmp_pattern *kmp_compile_list(kmp_job *job, kmp_bytes source, kmp_list *list, unsigned variant) {
  bool is_caseless = may_be_caseless(variant);
  for (size_t i = 0; is_caseless && i < kmp_strings_count(&list->keywords); i++)
    is_caseless = has_no_case(job, kmp_string_at(&list->keywords, i));
  kmp_fold fold = is_caseless ? KMP_NO_FOLD : kmp_fold_for(variant);
  return with_disguises(
      job, kmp_new_list_pattern(job, source, list, fold, variant & KMP_FOR_CENSOR), variant);
}

kmp_pattern *kmp_add_exceptions(kmp_job *job, kmp_pattern *base, kmp_pattern *allowed) {
  return with_plan(job, kmp_new_except_pattern(job, base, allowed), base->variant);
}

/* Looks among a query's needs for the term that is likeliest to rule a text out: the longest that
 * has no alternative. It must be short enough for windows, since only they let a term end inside a
 * cluster. */
typedef struct {
  unsigned options;
  kmp_need best, latest; /* `latest` is empty unless it could still become the best */
} term_chooser;

static bool consider_need(void *context, const kmp_need *need) {
  term_chooser *self = context;
  if (!need->is_alternative && self->latest.folded_size > self->best.folded_size)
    self->best = self->latest;
  bool is_suitable = !need->is_alternative && need->options == self->options && !need->typos &&
                     need->folded_size <= KMP_SHORT_IN_WINDOWS;
  self->latest = is_suitable ? *need : (kmp_need){0};
  return true;
}

/* It is empty if no term is suitable. */
static kmp_bytes best_required_term(kmp_job *job, const kmp_pattern *query, unsigned options) {
  term_chooser self = {options, .best.string = KMP_NO_BYTES};
  kmp_each_need(job, query, options, consider_need, &self);
  consider_need(&self, &(kmp_need){0}); /* This ends the last set. */
  return self.best.string;
}

/* Under `fuzzy`, few terms must occur as they were typed. This chooses among those that are
 * forgiven in the same way, and is KMP_EVERY_TERM if none is suitable. */
static uint32_t best_forgiven_term(const kmp_query_pattern *pattern) {
  const kmp_query *query = &pattern->query;
  const kmp_target *targets = pattern->targets.data;
  uint32_t best = KMP_EVERY_TERM;
  size_t best_size = 0;
  for (size_t i = 0; i < pattern->targets.size / sizeof *targets; i++) {
    uint32_t term = targets[i].term;
    uint32_t group = query->terms[term].group;
    size_t size = kmp_string_at(&query->folded, term).size;
    bool has_alternative = (term > 0 && query->terms[term - 1].group == group) ||
                           (term + 1 < query->term_count && query->terms[term + 1].group == group);
    if (!has_alternative && size > best_size && size <= KMP_SHORT_IN_WINDOWS) {
      best = term;
      best_size = size;
    }
  }
  return best;
}

/* Puts the stage of `fuzzy` over `terms`, which may be NULL, and gives up the reference to that. */
static kmp_pattern *with_fuzzy(kmp_job *job, const kmp_query_pattern *query, uint32_t term,
                               kmp_pattern *terms) {
  kmp_pattern *pattern = terms ? kmp_new_fuzzy_pattern(job, query, term, terms) : NULL;
  kmp_release_pattern(terms);
  return pattern;
}

/* The pattern that finds a query's terms as they were typed. */
static kmp_pattern *compile_terms(kmp_job *job, const kmp_query *query, kmp_pattern *required,
                                  unsigned variant) {
  if (query->term_count != 1 || kmp_string_at(&query->folded, 0).size > KMP_SHORT_IN_WINDOWS)
    return kmp_compile_list(job, KMP_NO_BYTES, query->list, variant);
  return required ? kmp_share(required)
                  : kmp_compile_string(job, kmp_string_at(&query->list->keywords, 0), variant);
}

kmp_pattern *kmp_compile_query(kmp_job *job, kmp_bytes typed, unsigned variant) {
  KMP_ASSERT(variant & KMP_QUERY && variant == (variant & KMP_COMPILED_OPTIONS));
  kmp_pattern *pattern = kmp_new_query_pattern(job, typed, variant);
  if (!pattern)
    return NULL;
  const kmp_query_pattern *query = kmp_as_query(pattern);
  unsigned exact = variant & ~(unsigned)KMP_FUZZY;
  kmp_bytes term = best_required_term(job, pattern, exact);
  kmp_pattern *required = term.size > 0 ? kmp_compile_string(job, term, exact) : NULL;
  kmp_pattern *inner = compile_terms(job, &query->query, required, exact);
  if (variant & KMP_FUZZY) {
    inner = with_fuzzy(job, query, KMP_EVERY_TERM, inner);
    uint32_t best =
        required || query->query.term_count == 1 ? KMP_EVERY_TERM : best_forgiven_term(query);
    if (best != KMP_EVERY_TERM)
      required = with_fuzzy(
          job, query, best,
          kmp_compile_string(job, kmp_string_at(&query->query.list->keywords, best), exact));
  }
  bool is_compiled =
      job->status == KMP_OK && kmp_finish_query_pattern(job, pattern, inner, required);
  kmp_release_pattern(required);
  kmp_release_pattern(inner);
  if (is_compiled)
    return with_plan(job, pattern, variant);
  kmp_release_pattern(pattern);
  return NULL;
}
