/* Reads the weights of columns, such as title=5, among the options of a search. */
#include "host/options.h"
#include "index/vtab/condition.h"

/* Beyond these, one column's part of a score would be lost in the rounding of another's. */
static const double least_weight = 1e-6, greatest_weight = 1e6;

/* Takes the digits from `at` on as a whole number, and multiplies `scale` by ten for each. */
static double read_digits(kmp_bytes text, size_t *at, double *scale) {
  double number = 0;
  for (; *at < text.size && text.bytes[*at] - (unsigned)'0' < 10 && *scale < 1e100; *scale *= 10)
    number = 10 * number + (text.bytes[(*at)++] - '0');
  return number;
}

static bool skip_one_of(kmp_bytes text, size_t *at, const char *bytes) {
  bool is_there = *at < text.size && text.bytes[*at] && strchr(bytes, text.bytes[*at]);
  *at += is_there;
  return is_there;
}

/* Reads a number as programs print one, whatever the locale is. Anything else gives 0. */
static double read_weight(kmp_bytes text) {
  size_t at = 0;
  double number = read_digits(text, &at, &(double){1});
  double scale = 1;
  double fraction = skip_one_of(text, &at, ".") ? read_digits(text, &at, &scale) : 0;
  number += fraction / scale;
  if (skip_one_of(text, &at, "eE")) {
    bool is_negative = skip_one_of(text, &at, "+-") && text.bytes[at - 1] == '-';
    scale = 1;
    double exponent = read_digits(text, &at, &scale);
    for (int i = 0; i < 400 && i < exponent; i++)
      number = is_negative ? number / 10 : number * 10;
    number = scale > 1 ? number : 0;
  }
  return at == text.size ? number : 0;
}

/* The column of a name that may be in double quotes, from 1, or 0 if there is none. */
static size_t find_weighed_column(kmp_job *job, const kmp_index *index, kmp_bytes name) {
  kmp_buffer bare = {0};
  bool is_quoted = name.size >= 2 && name.bytes[0] == '"' && name.bytes[name.size - 1] == '"';
  for (size_t at = is_quoted; at < name.size - is_quoted;
       at += 1U + (is_quoted && name.bytes[at] == '"'))
    kmp_buffer_append(job, &bare, name.bytes + at, 1);
  kmp_column_names columns = kmp_columns_of(index);
  size_t column = kmp_column_named(&columns, kmp_buffer_bytes(&bare));
  kmp_buffer_free(&bare);
  return column;
}

static bool set_weight(kmp_condition *condition, kmp_bytes word, double *weights) {
  kmp_job *job = condition->search.job;
  size_t end = word.size;
  while (word.bytes[--end] != '=')
    continue;
  size_t column = find_weighed_column(job, condition->index, kmp_slice(word, 0, end));
  double weight = read_weight(kmp_slice(word, end + 1, word.size));
  const char *problem = !(condition->search.options & KMP_QUERY) ? "needs a search that has a score"
                        : !column                                ? "names no indexed column"
                        : weight < least_weight * 0.999 || weight > greatest_weight
                            ? "is not a number from 0.000001 to 1000000"
                            : NULL;
  if (problem)
    return kmp_refuse(job, "the weight '%.*s' %s", kmp_quoted_size(word), word.bytes, problem);
  weights[column - 1] = weight;
  return true;
}

bool kmp_read_column_weights(kmp_condition *condition, kmp_bytes options) {
  size_t count = condition->index->column_count;
  if (!kmp_buffer_reserve(condition->search.job, &condition->column_weights,
                          count * sizeof(double)))
    return false;
  double *weights = condition->column_weights.data;
  condition->weights.columns = weights;
  /* By default the first of several is a title, which counts for little in answering a question.
   * The others weigh about 1, and each less than the one before. */
  weights[0] = count == 1 ? 1 : condition->search.options & KMP_QUESTION ? 1.1 : 1.5;
  for (size_t i = 1; i < count; i++)
    weights[i] = 20 / (19 + (double)i);
  for (kmp_bytes word; kmp_next_option(&options, &word);) {
    if (kmp_is_weight(word) && !set_weight(condition, word, weights))
      return false;
  }
  for (size_t i = 1; i < count; i++)
    condition->weights.skips_names |= weights[i] > weights[0];
  return true;
}
