/* Parses the options argument, and words the errors about it. */
#include "host/options.h"

#include "host/values.h"

#define OPTION_WORD(name, word) word,
static const char *const option_words[] = {KMP_EACH_OPTION(OPTION_WORD)};

static unsigned option_named(kmp_bytes word) {
  for (size_t i = 0; i < KMP_COUNT_OF(option_words); i++) {
    if (kmp_spells(word, option_words[i]))
      return 1U << i;
  }
  return 0;
}

static bool refuse_option(kmp_job *job, kmp_bytes word, bool is_known) {
  char taken[KMP_OPTION_COUNT * 16] = "";
  for (size_t i = 0; i < KMP_COUNT_OF(option_words); i++) {
    size_t used = strlen(taken);
    if (kmp_function_of(job)->options & 1U << i)
      sqlite3_snprintf((int)(sizeof taken - used), taken + used, "%s%s", used ? ", " : "",
                       option_words[i]);
  }
  return kmp_refuse(job,
                    is_known ? "does not take the option '%.*s' (options: %s%s)"
                             : "unknown option '%.*s' (options: %s%s)",
                    kmp_quoted_size(word), word.bytes, taken,
                    kmp_function_of(job)->module ? ", column=weight" : "");
}

static bool is_separator(uint8_t byte) {
  return byte == ',' || kmp_is_ascii_space(byte);
}

static bool check_combination(kmp_job *job, unsigned options) {
  static const unsigned contradictions[][2] = {
      {KMP_OVERLAP, KMP_NOOVERLAP},
      {KMP_ANY, KMP_ALL},
      {KMP_SMART, KMP_FUZZY | KMP_QUESTION},
      {KMP_QUESTION, KMP_FUZZY},
      {KMP_FUZZY | KMP_KNOWS_TABLE,
       KMP_NOPUNCT | KMP_WORD | KMP_OVERLAP | KMP_NOOVERLAP | KMP_ANY | KMP_ALL | KMP_DISGUISED},
      {KMP_QUERY, KMP_OVERLAP | KMP_NOOVERLAP | KMP_ANY | KMP_ALL},
      {KMP_DISGUISED, KMP_NOPUNCT | KMP_QUERY},
      {KMP_WORDSTART, KMP_FORM_OPTIONS}};
  if (options & KMP_DISGUISES && !(options & KMP_DISGUISED))
    return kmp_refuse(job, "takes the option '%s' only with 'disguised'",
                      option_words[kmp_lowest_bit(options & KMP_DISGUISES)]);
  for (size_t i = 0; i < KMP_COUNT_OF(contradictions); i++) {
    const unsigned *pair = contradictions[i];
    if (options & pair[0] && options & pair[1])
      return kmp_refuse(job, "the options '%s' and '%s' contradict each other: give one",
                        option_words[kmp_lowest_bit(options & pair[0])],
                        option_words[kmp_lowest_bit(options & pair[1])]);
  }
  return true;
}

bool kmp_next_option(kmp_bytes *rest, kmp_bytes *word) {
  size_t start = 0;
  while (start < rest->size && is_separator(rest->bytes[start]))
    start++;
  size_t end = start;
  for (bool is_quoted = false; end < rest->size && (is_quoted || !is_separator(rest->bytes[end]));)
    is_quoted ^= rest->bytes[end++] == '"';
  *word = kmp_slice(*rest, start, end);
  *rest = kmp_slice(*rest, end, rest->size);
  return word->size > 0;
}

bool kmp_read_options(kmp_job *job, sqlite3_value *value, unsigned *options) {
  kmp_bytes text;
  if (!kmp_read_bytes(job, value, &text))
    return false;
  /* One string of options can serve a whole statement, so `html` goes with any query. */
  unsigned own = kmp_function_of(job)->options;
  unsigned taken = own & KMP_QUERY ? own | KMP_HTML : own;
  *options = 0;
  for (kmp_bytes word; kmp_next_option(&text, &word);) {
    unsigned option = option_named(word);
    if (!kmp_is_weight(word) && !(option & taken))
      return refuse_option(job, word, option != 0);
    if (!option && !kmp_function_of(job)->module)
      return kmp_refuse(job, "takes no weight such as '%.*s': those are for an index search",
                        kmp_quoted_size(word), word.bytes);
    *options |= option;
  }
  if (!check_combination(job, *options))
    return false;
  if (*options & KMP_KNOWS_TABLE)
    *options |= KMP_FUZZY;
  if (*options & KMP_FUZZY)
    *options |= KMP_QUERY | KMP_WORDSTART;
  if (*options & (KMP_LOOSE | KMP_QUERY))
    *options |= KMP_LOOSE_FOLDS;
  if (*options & KMP_DISGUISED)
    *options = (*options & ~(unsigned)KMP_LOOSE_FOLDS) | KMP_WRITTEN_FOLDS |
               (*options & KMP_WORDSTART ? 0 : KMP_WORD);
  if (*options & KMP_FORM_OPTIONS)
    *options &= ~(unsigned)KMP_WORD; /* Their stage tests the edges. */
  if (*options & ~own & KMP_HTML && !(*options & KMP_QUERY))
    return kmp_refuse(job, "writes no text, so it takes the option 'html' only with a query");
  return true;
}
