/* Chooses each pattern's plan. The table of strategies in docs/design.md says what each
 * one gains. */
#include "search/planner.h"

#include "search/folded.h"
#include "search/list.h"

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
  pattern->plan = first_plan(pattern);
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

kmp_pattern *kmp_compile_string(kmp_job *job, kmp_bytes source, unsigned variant) {
  KMP_ASSERT(!(variant & KMP_AS_LIST));
  bool is_caseless = may_be_caseless(variant) && has_no_case(job, source);
  kmp_fold fold = is_caseless ? KMP_NO_FOLD : kmp_fold_for(variant);
  return with_plan(job,
                   kmp_changes_text(fold) ? kmp_new_folded_pattern(job, source, fold)
                                          : kmp_new_plain_pattern(job, source),
                   variant);
}

kmp_pattern *kmp_compile_list(kmp_job *job, kmp_bytes source, kmp_list *list, unsigned variant) {
  bool is_caseless = may_be_caseless(variant);
  for (size_t i = 0; is_caseless && i < kmp_strings_count(&list->keywords); i++)
    is_caseless = has_no_case(job, kmp_string_at(&list->keywords, i));
  kmp_fold fold = is_caseless ? KMP_NO_FOLD : kmp_fold_for(variant);
  return with_plan(job, kmp_new_list_pattern(job, source, list, fold, variant & KMP_FOR_CENSOR),
                   variant);
}
