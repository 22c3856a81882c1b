/* Reads a search's arguments, lists the strings that a row must hold, and tests rows. */
#include "index/condition.h"

#include "cache/cache.h"
#include "host/options.h"
#include "results/find.h"
#include "search/list.h"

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

/* Exceptions only take matches away, so the filter may ignore them. */
static bool add_keywords(const kmp_search *search, const kmp_dictionary *dictionary,
                         kmp_filter *filter) {
  const kmp_strings *keywords = &dictionary->list->keywords;
  bool is_alternative = false;
  for (size_t i = 0; i < kmp_strings_count(keywords) && !filter->is_full; i++) {
    /* A keyword has no ending if it folds to nothing, or repeats another. */
    if (dictionary->backward.endings[i].size == 0)
      continue;
    if (!kmp_add_to_filter(search->job, filter, kmp_string_at(keywords, i), search->options,
                           is_alternative))
      return false;
    is_alternative = search->options & KMP_ANY;
  }
  return true;
}

bool kmp_fill_filter(const kmp_condition *condition, kmp_filter *filter) {
  const kmp_search *search = &condition->search;
  kmp_clear_filter(filter);
  if (!search->pattern)
    return true;
  const kmp_dictionary *dictionary = kmp_dictionary_of(search->pattern);
  return dictionary ? add_keywords(search, dictionary, filter)
                    : kmp_add_to_filter(search->job, filter, search->pattern->source,
                                        search->options, false);
}

bool kmp_row_matches(kmp_condition *condition, sqlite3_stmt *row) {
  kmp_search *search = &condition->search;
  if (!search->pattern)
    return true;
  kmp_text *texts = condition->texts.data;
  size_t count = 0;
  for (int column = 1; column <= (int)condition->index->column_count; column++) {
    if (!kmp_read_text(search->job, sqlite3_column_value(row, column), &search->text))
      continue;
    if (search->options & KMP_ALL)
      texts[count++] = search->text;
    else if (kmp_has_match(search))
      return true;
  }
  return count > 0 && kmp_has_all(search, texts, count);
}
