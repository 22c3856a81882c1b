/* The oracle's answers as SQL values, so that a test can hold them in a table beside its rows.
 *
 *   oracle_answer(text, keywords, allowed, options, function [, start, nth])
 *   oracle_snippet(text, keywords, allowed, options, function, size, snippet)
 *   written(value, ...)
 *
 * `function` is kmp's name, such as 'kmp_mask_any'. `keywords` is its pattern, or its list with a
 * keyword on each line, and `allowed` is NULL or the lines of the list's exceptions.
 *
 * oracle_answer gives what the function should, for the operands that write_answer assumes. For a
 * table function it gives the rows in one string, each as `written` gives its columns.
 * oracle_snippet gives the snippet back if it keeps the manual's promises, and else fails.
 */
#include "kit.h"

#include <stdlib.h>

static bool is_same_string(const string *a, const string *b) {
  return a->size == b->size && memcmp(a->bytes, b->bytes, a->size) == 0;
}

/* Reads an argument into `target`, and notes whether that changed it. */
static bool read_argument(sqlite3_value *value, string *target, bool *is_changed) {
  static string given;
  if (!read_string(value, &given))
    return false;
  *is_changed |= !is_same_string(&given, target);
  target->size = given.size;
  memcpy(target->bytes, given.bytes, given.size);
  return true;
}

static bool split_keywords(const string *lines, trial *input) {
  input->keyword_count = 1;
  input->keywords[0].size = 0;
  for (size_t at = 0; at < lines->size; at++) {
    string *keyword = &input->keywords[input->keyword_count - 1];
    if (lines->bytes[at] != '\n' || input->form == ONE_PATTERN)
      keyword->bytes[keyword->size++] = lines->bytes[at];
    else if (input->keyword_count < MAX_KEYWORDS)
      input->keywords[input->keyword_count++].size = 0;
    else
      return false;
  }
  return true;
}

/* Turns a name such as "kmp_mask_any" into "mask". Returns whether the function takes a list. */
static bool read_function(const char *name, char *function, int room) {
  const char *twin = strstr(name, "_any");
  sqlite3_snprintf(room, function, "%.*s", (int)(twin ? (size_t)(twin - name) : strlen(name)) - 4,
                   name + 4);
  return twin || strchr(function, '_');
}

/* Solves the trial in the first five arguments. A table asks many questions in turn about one
 * trial, so the last solution is kept. NULL if the trial is too large. */
static const solution *solve_arguments(sqlite3_value **argv, call *asked) {
  static trial input;
  static trial allowed;
  static string keywords;
  static string phrases;
  static solution solved;
  static char function[32];
  static char last_kind[OPTIONS_SIZE + 16];
  bool is_list =
      read_function((const char *)sqlite3_value_text(argv[4]), function, sizeof function);
  *asked = (call){function, (const char *)sqlite3_value_text(argv[3]), 1, 1};
  input.form = is_list ? JSON_LIST : ONE_PATTERN;
  input.is_blob = sqlite3_value_type(argv[0]) == SQLITE_BLOB;
  input.allowed = sqlite3_value_type(argv[2]) == SQLITE_NULL ? NULL : &allowed;
  read_trial_options(&input, asked->options);

  char options[OPTIONS_SIZE];
  char kind[sizeof last_kind];
  write_trial_options(&input, options);
  sqlite3_snprintf(sizeof kind, kind, "%s%d%d%d", options, is_list, input.is_blob, !input.allowed);
  bool is_changed = strcmp(kind, last_kind) != 0;
  last_kind[0] = '\0';
  if (!load_unicode() || !read_argument(argv[0], &input.text, &is_changed) ||
      !read_argument(argv[1], &keywords, &is_changed) ||
      !read_argument(argv[2], &phrases, &is_changed))
    return NULL;
  if (is_changed) {
    allowed.form = JSON_LIST;
    allowed.is_blob = input.is_blob;
    read_trial_options(&allowed, asked->options);
    if (!read_string(argv[0], &allowed.text) || !split_keywords(&keywords, &input) ||
        !split_keywords(&phrases, &allowed))
      return NULL;
    solve_trial(&input, &solved);
  }
  memcpy(last_kind, kind, sizeof kind);
  return &solved;
}

static void result_string(sqlite3_context *context, sqlite3_str *built, bool is_blob) {
  int size = sqlite3_str_length(built);
  const char *bytes = size > 0 ? sqlite3_str_value(built) : "";
  if (is_blob)
    sqlite3_result_blob(context, bytes, size, SQLITE_TRANSIENT);
  else
    sqlite3_result_text(context, bytes, size, SQLITE_TRANSIENT);
}

static void oracle_answer(sqlite3_context *context, int argc, sqlite3_value **argv) {
  if (sqlite3_value_type(argv[0]) == SQLITE_NULL)
    return;
  call asked;
  const solution *solved = solve_arguments(argv, &asked);
  if (argc == 7) {
    asked.start = sqlite3_value_int(argv[5]);
    asked.nth = sqlite3_value_int(argv[6]);
  }
  sqlite3_str *answer = sqlite3_str_new(NULL);
  answer_type type = solved ? write_answer(solved, &asked, answer) : NO_ANSWER;
  if (type == NO_ANSWER)
    sqlite3_result_error(context, "oracle_answer: an unknown function, or too large a trial", -1);
  else if (type == NUMBER_ANSWER)
    sqlite3_result_int64(context, strtol(sqlite3_str_value(answer), NULL, 10));
  else if (type == TEXT_ANSWER || sqlite3_str_length(answer) > 0)
    result_string(context, answer, type == TEXT_ANSWER && solved->input->is_blob);
  sqlite3_free(sqlite3_str_finish(answer));
}

/* Turns the entities in a snippet back into characters. False if it has one of those unescaped. */
static bool unescape_snippet(string *snippet) {
  size_t kept = 0;
  for (size_t at = 0; at < snippet->size;) {
    uint8_t byte = snippet->bytes[at];
    bool is_mark = kept > 0 && snippet->bytes[kept - 1] == FILLER_MARK;
    size_t size = is_mark || !entity_for(byte) ? 1 : 0;
    for (const char *special = "&<>\"'"; *special && size == 0; special++) {
      const char *entity = entity_for((uint8_t)*special);
      if (strlen(entity) <= snippet->size - at &&
          memcmp(snippet->bytes + at, entity, strlen(entity)) == 0) {
        byte = (uint8_t)*special;
        size = strlen(entity);
      }
    }
    if (size == 0)
      return false;
    snippet->bytes[kept++] = byte;
    at += size;
  }
  snippet->size = kept;
  return true;
}

static void oracle_snippet(sqlite3_context *context, int argc, sqlite3_value **argv) {
  (void)argc;
  sqlite3_result_value(context, argv[6]);
  if (sqlite3_value_type(argv[0]) == SQLITE_NULL)
    return;
  call asked;
  const solution *solved = solve_arguments(argv, &asked);
  static string snippet;
  const char *fault = NULL;
  if (!solved || !read_string(argv[6], &snippet)) {
    fault = "is of too large a trial";
  } else if (strstr(asked.options, "html") && !unescape_snippet(&snippet)) {
    fault = "is not escaped";
  } else {
    match_list seen = sees_overlaps(&asked) ? solved->all : solved->disjoint;
    fault = judge_snippet(solved->input, seen.matches, seen.count, sees_overlaps(&asked),
                          (size_t)sqlite3_value_int(argv[5]), snippet.bytes, snippet.size);
  }
  if (fault) {
    char *message =
        sqlite3_mprintf("the snippet %Q %s: %s(%.300Q, %Q, %Q)", sqlite3_value_text(argv[6]), fault,
                        sqlite3_value_text(argv[4]), sqlite3_value_text(argv[0]),
                        sqlite3_value_text(argv[1]), asked.options);
    sqlite3_result_error(context, message, -1);
    sqlite3_free(message);
  }
}

static void written(sqlite3_context *context, int argc, sqlite3_value **argv) {
  sqlite3_str *row = sqlite3_str_new(NULL);
  for (int i = 0; i < argc; i++)
    write_sql_value(row, argv[i]);
  result_string(context, row, false);
  sqlite3_free(sqlite3_str_finish(row));
}

int register_table_oracle(sqlite3 *db) {
  return sqlite3_create_function(db, "oracle_answer", 5, SQLITE_UTF8, NULL, oracle_answer, NULL,
                                 NULL) ||
         sqlite3_create_function(db, "oracle_answer", 7, SQLITE_UTF8, NULL, oracle_answer, NULL,
                                 NULL) ||
         sqlite3_create_function(db, "oracle_snippet", 7, SQLITE_UTF8, NULL, oracle_snippet, NULL,
                                 NULL) ||
         sqlite3_create_function(db, "written", -1, SQLITE_UTF8, NULL, written, NULL, NULL);
}
