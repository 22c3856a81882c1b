/* The oracle as SQL functions. Each gives 'agrees', or a report of the first difference.
 *
 *   oracle(text, pattern, options)
 *   oracle_random(kind, seed, trials)
 *
 * The kinds are pattern, folding, lists, sparse, json, lines, segments and options.
 */
#include "kit.h"

SQLITE_EXTENSION_INIT1

static trial input;

/* Any bytes as a JSON list: the answer is a count or kmp's own error, and nothing breaks. */
static char *check_json(sqlite3 *db, const uint8_t *bytes, size_t size) {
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
  if (strcmp(kind, "options") == 0)
    return compare_options(db, bytes, size);
  if (strcmp(kind, "json") == 0) {
    char *report = check_json(db, bytes, size);
    return report ? report : compare_json(db, bytes, size);
  }
  if (strcmp(kind, "segments") == 0)
    return check_segments(db, bytes, size);
  if (!load_unicode())
    return sqlite3_mprintf("cannot read the Unicode data");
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

static void oracle_random(sqlite3_context *context, int argc, sqlite3_value **argv) {
  (void)argc;
  const char *kind = (const char *)sqlite3_value_text(argv[0]);
  uint64_t state = (uint64_t)sqlite3_value_int64(argv[1]);
  bool is_options = strcmp(kind, "options") == 0;
  char *report = NULL;
  for (int left = sqlite3_value_int(argv[2]); left > 0 && !report; left--) {
    uint8_t bytes[1500];
    size_t size = is_options ? random_byte(&state) % 6U : sizeof bytes;
    for (size_t i = 0; i < size; i++)
      bytes[i] = random_byte(&state) | (is_options && random_byte(&state) % 8 ? 0xF0 : 0);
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

/* oracle_fold(text, options): its folding, or for 'word' whether it ends inside a word. */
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

/* filler(n) is the nth filler keyword, and filler() a BLOB with a byte for each. */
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
         register_table_oracle(db) || register_probes(db);
}
