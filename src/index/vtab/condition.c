/* Reads a search's arguments, and tests rows. */
#include "index/vtab/condition.h"

#include "cache/cache.h"
#include "host/options.h"
#include "query/evaluation.h"
#include "query/score.h"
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
  kmp_buffer_free(&condition->texts);
  kmp_unhold_cache(kmp_cache_of(condition->search.job));
}

bool kmp_set_condition(kmp_condition *condition, sqlite3_value *pattern, sqlite3_value *options) {
  kmp_search *search = &condition->search;
  kmp_job *job = search->job;
  kmp_end_loan(job, &condition->loan, NULL);
  *search = (kmp_search){.job = job};
  if (options && !kmp_read_options(job, options, &search->options))
    return false;
  condition->function.traits = search->options & (KMP_ANY | KMP_ALL) ? KMP_TAKES_LIST : 0;
  /* The pattern will be used on many rows, so it is asked for as if for a long text. */
  if (pattern &&
      !(kmp_begin_loan(job, &condition->loan, NULL, pattern) &&
        kmp_borrow_pattern(job, &condition->loan, NULL, pattern, search->options, KMP_LONG_TEXT)))
    return false;
  search->pattern = condition->loan.pattern;
  return kmp_buffer_reserve(job, &condition->texts,
                            condition->index->column_count * sizeof(kmp_text));
}

/* Reads the indexed columns into `texts`, with NULL as empty. It is false if all are NULL. */
KMP_INLINE bool read_row_texts(kmp_condition *condition, sqlite3_stmt *row) {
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
    return read_row_texts(condition, row) && kmp_satisfies(search, condition->texts.data, count);
  if (search->options & KMP_ALL)
    return read_row_texts(condition, row) && kmp_has_all(search, condition->texts.data, count);
  for (int column = 1; column <= (int)count; column++) {
    if (kmp_read_text(search->job, sqlite3_column_value(row, column), &search->text) &&
        kmp_has_match(search))
      return true;
  }
  return false;
}

double kmp_score_row(kmp_condition *condition, sqlite3_stmt *row) {
  kmp_search *search = &condition->search;
  if (!search->pattern || !(search->options & KMP_QUERY)) {
    kmp_refuse(search->job, "the column kmp_score needs a search with the option 'query'");
    return 0;
  }
  read_row_texts(condition, row);
  return kmp_score_texts(search, condition->texts.data, condition->index->column_count);
}
