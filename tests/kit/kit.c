/* The kit's entry point, and the SQL functions that compare kmp with the oracle. Each of these two
 * gives 'agrees', or a report of the first difference:
 *
 *   oracle(text, pattern, options)     calls every function on this input. With the word `list`
 *                                      among the options, the pattern is a list of one keyword.
 *   oracle_random(kind, seed, trials)  does the like for random inputs of one kind.
 *
 * The kinds, which the fuzzers have too:
 *
 *   pattern   one pattern without options      json      a list in JSON, or nearly one
 *   folding   one pattern with options         lines     a file for kmp_lines
 *   lists     a list of keywords               options   the options argument
 *   sparse    a list of thousands of keywords  segments  a damaged index
 *   query     what is typed into a search box
 *   fuzzy     the same with that option; likewise smart and question
 *   disguised one pattern or a list, in disguises
 */
#include "kit.h"

SQLITE_EXTENSION_INIT1

static trial input;

/* Gives kmp the bytes themselves as a list. It must answer with a count, or with its own error. */
static char *check_raw_json(sqlite3 *db, const uint8_t *bytes, size_t size) {
  sqlite3_stmt *query = NULL;
  sqlite3_prepare_v2(db, "SELECT kmp_count_any('abc', ?1)", -1, &query, NULL);
  sqlite3_bind_blob(query, 1, size ? (const void *)bytes : "", (int)size, SQLITE_STATIC);
  bool is_answered = sqlite3_step(query) == SQLITE_ROW
                         ? sqlite3_column_int(query, 0) <= 3
                         : strncmp(sqlite3_errmsg(db), "kmp_count_any: ", 15) == 0;
  char *report = is_answered ? NULL : sqlite3_mprintf("a raw list gave: %s", sqlite3_errmsg(db));
  sqlite3_finalize(query);
  return report;
}

char *check_input(sqlite3 *db, const char *kind, const uint8_t *bytes, size_t size) {
  if (strcmp(kind, "json") == 0) {
    char *report = check_raw_json(db, bytes, size);
    return report ? report : compare_json(db, bytes, size);
  }
  if (strcmp(kind, "segments") == 0)
    return check_segments(db, bytes, size);
  if (!load_unicode())
    return sqlite3_mprintf("cannot read the Unicode data");
  if (strcmp(kind, "options") == 0)
    return compare_options(db, bytes, size);
  if (strcmp(kind, "lines") == 0)
    return compare_lines(db, bytes, size);
  if (!generate_trial(kind, bytes, size, &input))
    return sqlite3_mprintf("unknown kind of trial: %s", kind);
  return compare_trial(db, &input);
}

static void result_report(sqlite3_context *context, char *report) {
  sqlite3_result_text(context, report ? report : "agrees", -1, SQLITE_TRANSIENT);
  sqlite3_free(report);
}

static uint8_t random_byte(uint64_t *state) {
  *state = *state * UINT64_C(6364136223846793005) + 1;
  return (uint8_t)(*state >> 56);
}

/* A few bytes, of which most stand for whole words. Returns their number. */
static size_t random_options(uint64_t *state, uint8_t *bytes) {
  size_t size = random_byte(state) % 6U;
  for (size_t i = 0; i < size; i++)
    bytes[i] = random_byte(state) | (random_byte(state) % 8 ? FIRST_WORD_BYTE : 0);
  return size;
}

static size_t random_bytes(uint64_t *state, uint8_t *bytes, size_t size) {
  for (size_t i = 0; i < size; i++)
    bytes[i] = random_byte(state);
  return size;
}

static void oracle_random(sqlite3_context *context, int argc, sqlite3_value **argv) {
  (void)argc;
  const char *kind = (const char *)sqlite3_value_text(argv[0]);
  uint64_t state = (uint64_t)sqlite3_value_int64(argv[1]);
  bool is_options = strcmp(kind, "options") == 0;
  char *report = NULL;
  for (int left = sqlite3_value_int(argv[2]); left > 0 && !report; left--) {
    uint8_t bytes[1500];
    size_t size =
        is_options ? random_options(&state, bytes) : random_bytes(&state, bytes, sizeof bytes);
    report = check_input(sqlite3_context_db_handle(context), kind, bytes, size);
  }
  result_report(context, report);
}

static void oracle(sqlite3_context *context, int argc, sqlite3_value **argv) {
  (void)argc;
  const char *options = (const char *)sqlite3_value_text(argv[2]);
  input.form = strstr(options, "list") ? SET_LIST : ONE_PATTERN;
  input.keyword_count = 1;
  input.allowed = NULL;
  input.is_blob = sqlite3_value_type(argv[0]) == SQLITE_BLOB;
  read_trial_options(&input, options);
  input.start = input.nth = 2;
  input.is_warmed_up = false;
  if (load_unicode() && read_string(argv[0], &input.text) && read_string(argv[1], input.keywords))
    result_report(context, compare_trial(sqlite3_context_db_handle(context), &input));
  else
    sqlite3_result_error(context, "oracle: no Unicode data, or too long a value", -1);
}

/* oracle_fold(text, options) gives the folded text. With the option `word` it gives instead whether
 * the place before the text's last character is inside a word. */
static void oracle_fold(sqlite3_context *context, int argc, sqlite3_value **argv) {
  (void)argc;
  const char *options = (const char *)sqlite3_value_text(argv[1]);
  read_trial_options(&input, options);
  if (!load_unicode() || !read_string(argv[0], &input.text))
    return;
  static uint8_t folded[MAX_FOLDED];
  if (input.word)
    sqlite3_result_int(context, is_inside_word(&input, &input.text,
                                               character_start(&input.text, input.text.size)));
  else
    sqlite3_result_text(context, (const char *)folded,
                        (int)fold_stretch(&input, &input.text, 0, input.text.size, folded),
                        SQLITE_TRANSIENT);
}

/* filler(n) gives the nth of the keywords that pad a list (see FILLER_COUNT). filler() gives a BLOB
 * with a byte for each, so that kmp_prefixes(filler()) has a row for each n. */
static void filler(sqlite3_context *context, int argc, sqlite3_value **argv) {
  int n = argc > 0 ? sqlite3_value_int(argv[0]) - 1 : 0;
  uint8_t keyword[FILLER_SIZE] = {(uint8_t)(n / 256), (uint8_t)n, FILLER_MARK, (uint8_t)n,
                                  (uint8_t)(n / 256)};
  if (argc > 0)
    sqlite3_result_blob(context, keyword, FILLER_SIZE, SQLITE_TRANSIENT);
  else
    sqlite3_result_zeroblob(context, FILLER_COUNT);
}

__attribute__((visibility("default"))) int sqlite3_kit_init(sqlite3 *db, char **error,
                                                            const sqlite3_api_routines *api) {
  (void)error;
  SQLITE_EXTENSION_INIT2(api)
  return sqlite3_create_function(db, "oracle_random", 3, SQLITE_UTF8, NULL, oracle_random, NULL,
                                 NULL) ||
         sqlite3_create_function(db, "oracle", 3, SQLITE_UTF8, NULL, oracle, NULL, NULL) ||
         sqlite3_create_function(db, "oracle_fold", 2, SQLITE_UTF8, NULL, oracle_fold, NULL,
                                 NULL) ||
         sqlite3_create_function(db, "filler", -1, SQLITE_UTF8, NULL, filler, NULL, NULL) ||
         register_table_oracle(db) || register_like_oracle(db) || register_probes(db);
}
