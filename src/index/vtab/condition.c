/* Reads a search's arguments, and tests rows. */
#include "index/vtab/condition.h"

#include "cache/cache.h"
#include "host/options.h"
#include "results/find.h"

void kmp_open_condition(kmp_condition *condition, kmp_job *job, const kmp_index *index) {
  *condition = (kmp_condition){index, *index->binding->function,
                               .binding = {&condition->function, index->binding->connection},
                               .search = {.job = job}};
  kmp_start_job(job, &condition->binding);
  kmp_hold_cache(kmp_cache_of(job));
}

void kmp_close_condition(kmp_condition *condition) {
  kmp_end_loan(condition->search.job, &condition->loan, NULL);
  kmp_buffer_free(&condition->column_weights);
  kmp_buffer_free(&condition->texts);
  kmp_unhold_cache(kmp_cache_of(condition->search.job));
}

void kmp_replace_pattern(kmp_condition *condition, kmp_pattern *pattern) {
  kmp_end_loan(condition->search.job, &condition->loan, NULL);
  condition->loan.pattern = condition->search.pattern = pattern;
  condition->loan.debt = pattern ? KMP_OWES_RELEASE : KMP_OWES_NOTHING;
}

bool kmp_set_condition(kmp_condition *condition, sqlite3_value *pattern, sqlite3_value *options) {
  kmp_search *search = &condition->search;
  kmp_job *job = search->job;
  kmp_replace_pattern(condition, NULL);
  search->options = 0;
  condition->weights = (kmp_weights){0};
  kmp_bytes words = KMP_NO_BYTES;
  if ((options && !(kmp_read_options(job, options, &search->options) &&
                    kmp_read_bytes(job, options, &words))) ||
      !kmp_read_column_weights(condition, words))
    return false;
  search->options |= KMP_IN_INDEX;
  condition->function.traits = search->options & (KMP_ANY | KMP_ALL) ? KMP_TAKES_LIST : 0;
  /* The pattern will be used on many rows, so it is asked for as if for a long text. */
  if (pattern && !(search->options & KMP_KNOWS_TABLE) &&
      !(kmp_begin_loan(job, &condition->loan, NULL, pattern) &&
        kmp_borrow_pattern(job, &condition->loan, NULL, pattern, search->options, KMP_LONG_TEXT)))
    return false;
  search->pattern = condition->loan.pattern;
  return kmp_buffer_reserve(job, &condition->texts,
                            condition->index->column_count * sizeof(kmp_text));
}

bool kmp_read_row_texts(kmp_condition *condition, sqlite3_stmt *row) {
  kmp_text *texts = condition->texts.data;
  bool has_text = false;
  for (size_t i = 0; i < condition->index->column_count; i++) {
    if (kmp_read_text(condition->search.job, sqlite3_column_value(row, (int)i + 1), &texts[i]))
      has_text = true;
    else
      texts[i] = (kmp_text){KMP_NO_BYTES, false};
  }
  return has_text;
}

bool kmp_row_matches(kmp_condition *condition, sqlite3_stmt *row) {
  kmp_search *search = &condition->search;
  size_t count = condition->index->column_count;
  if (!search->pattern)
    return true;
  if (search->options & KMP_QUERY)
    return kmp_read_row_texts(condition, row) &&
           kmp_satisfies(search, condition->texts.data, count);
  if (search->options & KMP_ALL)
    return kmp_read_row_texts(condition, row) && kmp_has_all(search, condition->texts.data, count);
  for (int column = 1; column <= (int)count; column++) {
    if (kmp_read_text(search->job, sqlite3_column_value(row, column), &search->text) &&
        kmp_has_match(search))
      return true;
  }
  return false;
}

double kmp_score_row(kmp_condition *condition, sqlite3_stmt *row, bool *is_match) {
  kmp_search *search = &condition->search;
  if (is_match)
    *is_match = false;
  if (!search->pattern || !(search->options & KMP_QUERY)) {
    kmp_refuse(search->job, "the column kmp_score needs a search with the option 'query'");
    return 0;
  }
  if (!kmp_read_row_texts(condition, row))
    return 0;
  return kmp_score_texts(search, &condition->weights, condition->texts.data,
                         condition->index->column_count, is_match);
}
