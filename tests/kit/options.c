/* The oracle for the options argument: which strings are valid, and what they mean.
 *
 * Any bytes describe such a string. A byte from FIRST_WORD_BYTE up stands for a whole word and a
 * separator, so that random bytes are often valid options. They are given to kmp_highlight, which
 * takes more options than any other function. */
#include "kit.h"

#include <ctype.h>

/* Option i is the bit 1 << i. The error for an unknown word lists the words that kmp takes, and
 * compare_options checks that none of those is missing here. */
static const char *const words[] = {"nocase",    "noaccent",  "normalize", "loose",     "nopunct",
                                    "word",      "wordstart", "overlap",   "nooverlap", "html",
                                    "query",     "fuzzy",     "disguised", "endings",   "names",
                                    "wildcards", "smart",     "question"};
enum {
  NOCASE = 1 << 0,
  NOACCENT = 1 << 1,
  NORMALIZE = 1 << 2,
  LOOSE = 1 << 3,
  NOPUNCT = 1 << 4,
  WORD = 1 << 5,
  WORDSTART = 1 << 6,
  OVERLAP = 1 << 7,
  NOOVERLAP = 1 << 8,
  HTML = 1 << 9,
  QUERY = 1 << 10,
  FUZZY = 1 << 11,
  DISGUISED = 1 << 12,
  /* None of these three changes what is found in the text below. */
  WITH_DISGUISED = 7 << 13,
  SMART = 1 << 16,
  QUESTION = 1 << 17,
  UNKNOWN = 1 << COUNT_OF(words)
};

/* Each option changes what is highlighted in this text. */
static const char text[] = "oe o, OE O, óe ó, ｏｅ ｏ, œ o, o.e o, xoe o, oe ox, oe oe o & more";
static const char pattern[] = "oe o";

static unsigned parse_naively(const char *given, size_t size) {
  unsigned options = 0;
  char word[MAX_STRING];
  for (size_t at = 0, length = 0; at <= size; at++) {
    if (at < size && given[at] != ',' && !isspace((unsigned char)given[at])) {
      word[length++] = (char)tolower((unsigned char)given[at]);
      continue;
    }
    unsigned option = length > 0 ? UNKNOWN : 0;
    for (size_t i = 0; i < COUNT_OF(words); i++) {
      if (length == strlen(words[i]) && memcmp(word, words[i], length) == 0)
        option = 1U << i;
    }
    options |= option;
    length = 0;
  }
  return options;
}

static bool is_valid(unsigned options) {
  if (options & (SMART | QUESTION) && (options & FUZZY || (options & SMART && options & QUESTION)))
    return false;
  options |= options & (SMART | QUESTION) ? FUZZY : 0;
  if (options & WITH_DISGUISED && (options & WORDSTART || !(options & DISGUISED)))
    return false;
  return !(options & UNKNOWN) && !(options & DISGUISED && options & (NOPUNCT | QUERY | FUZZY)) &&
         !(options & OVERLAP && options & NOOVERLAP) &&
         !(options & (QUERY | FUZZY) && options & (OVERLAP | NOOVERLAP)) &&
         !(options & FUZZY && options & (NOPUNCT | WORD));
}

static void set_string(string *target, const char *bytes) {
  target->size = strlen(bytes);
  memcpy(target->bytes, bytes, target->size);
}

static char *expected_highlight(unsigned options) {
  static trial input = {.keyword_count = 1};
  static solution solved;
  set_string(&input.text, text);
  set_string(input.keywords, pattern);
  options |= options & (SMART | QUESTION) ? FUZZY : 0;
  input.smart = options & SMART;
  input.question = options & QUESTION;
  input.fuzzy = options & FUZZY;
  input.query = options & (QUERY | FUZZY);
  input.loose = input.query || options & LOOSE;
  input.nocase = input.loose || options & NOCASE;
  input.noaccent = input.loose || options & NOACCENT;
  input.normalize = input.loose || options & NORMALIZE;
  input.nopunct = options & NOPUNCT;
  input.word = options & WORD;
  input.wordstart = options & (WORDSTART | FUZZY);
  input.disguised = false;
  if (options & DISGUISED)
    read_trial_options(&input,
                       input.wordstart && !input.word ? "disguised wordstart" : "disguised");
  solve_trial(&input, &solved);
  char others[OPTIONS_SIZE];
  sqlite3_snprintf(sizeof others, others, "%s %s", options & NOOVERLAP ? "nooverlap" : "",
                   options & HTML ? "html" : "");
  sqlite3_str *answer = sqlite3_str_new(NULL);
  write_answer(&solved, &(call){"highlight", others, 1, 1}, answer);
  return finish_string(answer);
}

/* Writes the string that the bytes describe into `given`, and returns its size. */
static size_t spell_options(const uint8_t *bytes, size_t size, char given[MAX_STRING]) {
  size_t length = 0;
  for (size_t i = 0; i < size && length + 16 < MAX_STRING; i++) {
    if (bytes[i] < FIRST_WORD_BYTE) {
      given[length++] = (char)bytes[i];
      continue;
    }
    bool is_in_capitals = bytes[i] % 3 == 0;
    for (const char *letter = words[bytes[i] % COUNT_OF(words)]; *letter; letter++)
      given[length++] = (char)(is_in_capitals ? toupper(*letter) : *letter);
    given[length++] = bytes[i] / 4 % 2 ? ' ' : ',';
  }
  return length;
}

/* Whether an error message offers an option that this file does not know. */
static bool offers_unknown_option(const char *message) {
  const char *list = strrchr(message, '(');
  size_t skipped = strlen("(options:");
  return list && strncmp(list, "(options:", skipped) == 0 &&
         parse_naively(list + skipped, strlen(list) - skipped - 1) & UNKNOWN;
}

char *compare_options(sqlite3 *db, const uint8_t *bytes, size_t size) {
  char given[MAX_STRING];
  size_t length = spell_options(bytes, size, given);
  unsigned options = parse_naively(given, length);
  sqlite3_stmt *query = NULL;
  sqlite3_prepare_v2(db, "SELECT kmp_highlight(?1, ?2, '[', ']]', ?3)", -1, &query, NULL);
  sqlite3_bind_text(query, 1, text, -1, SQLITE_STATIC);
  sqlite3_bind_text(query, 2, pattern, -1, SQLITE_STATIC);
  sqlite3_bind_text(query, 3, given, (int)length, SQLITE_STATIC);
  bool has_answer = sqlite3_step(query) == SQLITE_ROW;
  const char *actual =
      has_answer ? (const char *)sqlite3_column_text(query, 0) : sqlite3_errmsg(db);
  char *expected = is_valid(options) ? expected_highlight(options) : NULL;
  char *report = NULL;
  if (expected ? strcmp(actual, expected) != 0 : has_answer)
    report = sqlite3_mprintf("options '%.*s' gave %s, not %s", (int)length, given, actual,
                             expected ? expected : "an error");
  else if (!has_answer && offers_unknown_option(actual))
    report = sqlite3_mprintf("tests/kit/options.c lacks one of these options: %s", actual);
  sqlite3_finalize(query);
  sqlite3_free(expected);
  return report;
}
