/* The functions that return a changed text, and their _any twins. */
#include "results/rewrite.h"
#include "functions/functions.h"
#include "functions/request.h"
#include "results/censor.h"
#include "results/snippet.h"

/* A result up to this size is built on the stack, and SQLite copies it into memory it reuses. */
enum { SHORT_RESULT = 4096 };

enum { SHORT_ROW = 256 };

KMP_INLINE bool lacks_plain_match(sqlite3_context *context, sqlite3_value **argv, kmp_text *text) {
  kmp_shortcut shortcut;
  kmp_literal room;
  size_t start = 0;
  if (!kmp_take_shortcut(&shortcut, &room, context, argv) || shortcut.limit > SHORT_ROW)
    return false;
  *text = shortcut.text;
  return kmp_shortcut_first(&shortcut, &start) && start == KMP_NOWHERE;
}

static bool lacks_match_and_markup(sqlite3_context *context, int last, sqlite3_value **argv,
                                   kmp_text *text) {
  unsigned options = 0;
  const kmp_pattern *pattern = kmp_peek_constant(context, last, &options);
  if (!pattern || !kmp_peek_text(argv[KMP_TEXT_ARGUMENT], text) || text->data.size > SHORT_ROW)
    return false;
  uint64_t marks[SHORT_ROW / KMP_BLOCK] = {0};
  if (options & KMP_HTML)
    pattern->kernel->mark_markup(text->data, marks);
  return !(marks[0] | marks[1] | marks[2] | marks[3]) && kmp_lacks_candidates(pattern, text->data);
}

/* Most short rows have no match, and setting up a rewrite would be most of their cost. */
KMP_INLINE bool returns_unchanged(sqlite3_context *context, int argc, sqlite3_value **argv,
                                  int fewest) {
  kmp_text text;
  if (!(argc == fewest ? lacks_plain_match(context, argv, &text)
                       : lacks_match_and_markup(context, fewest, argv, &text)) ||
      kmp_any_null(fewest - 2, argv + 2))
    return false;
  kmp_result_text(context, text);
  return true;
}

static void return_result(kmp_request *request, kmp_buffer *result, bool is_changed) {
  if (is_changed)
    kmp_result_buffer(request->context, result, request->search.text.is_blob);
  else if (request->job.status == KMP_OK)
    kmp_result_text(request->context, request->search.text);
  kmp_buffer_free(result);
}

static bool has_all_replacements(kmp_request *request) {
  const kmp_dictionary *dictionary = request->search.pattern->dictionary;
  if (dictionary->unmapped == KMP_NO_KEYWORD)
    return true;
  kmp_bytes keyword = kmp_string_at(&dictionary->list->keywords, dictionary->unmapped);
  return kmp_refuse(&request->job,
                    "the keyword '%.*s' has no replacement: give a JSON object such as "
                    "'{\"cat\":\"pet\"}', or (SELECT kmp_set(word, replacement) FROM words)",
                    kmp_quoted_size(keyword), keyword.bytes);
}

static bool read_snippet_operands(kmp_request *request, sqlite3_value **argv, kmp_edit *edit) {
  int64_t size = 0;
  if (!kmp_read_bytes(&request->job, argv[4], &edit->ellipsis) ||
      !kmp_read_whole_number(&request->job, argv[5], "size", 1, &size))
    return false;
  edit->shown = kmp_choose_snippet(&request->search,
                                   kmp_borrow_folder(&request->job, KMP_NORMALIZE), (uint64_t)size);
  return request->job.status == KMP_OK;
}

/* After the pattern come, as far as the function has them: two pieces, an ellipsis and a size. */
static bool read_operands(kmp_request *request, sqlite3_value **argv, kmp_edit *edit) {
  edit->shown.end = request->search.text.data.size;
  edit->longest_result = kmp_longest_result(&request->job);
  if (edit->kind == KMP_REPLACE_BY_MAP)
    return has_all_replacements(request);
  return kmp_read_bytes(&request->job, argv[2], &edit->first) &&
         (request->operands < 4 || kmp_read_bytes(&request->job, argv[3], &edit->second)) &&
         (request->operands < 6 || read_snippet_operands(request, argv, edit));
}

static void edit_text(sqlite3_context *context, int argc, sqlite3_value **argv,
                      kmp_edit_kind kind) {
  kmp_edit edit = {.kind = kind};
  kmp_request request;
  if (kmp_open_request(&request, context, argc, argv) && read_operands(&request, argv, &edit)) {
    uint8_t room[SHORT_RESULT];
    kmp_buffer result;
    kmp_buffer_start(&result, room, sizeof room);
    return_result(&request, &result, kmp_rewrite(&request.search, &edit, &result));
  }
  kmp_close_request(&request);
}

static void sql_replace(sqlite3_context *context, int argc, sqlite3_value **argv) {
  if (!returns_unchanged(context, argc, argv, 3))
    edit_text(context, argc, argv, KMP_REPLACE);
}

static void sql_replace_map(sqlite3_context *context, int argc, sqlite3_value **argv) {
  edit_text(context, argc, argv, KMP_REPLACE_BY_MAP);
}

static void sql_mask(sqlite3_context *context, int argc, sqlite3_value **argv) {
  if (!returns_unchanged(context, argc, argv, 3))
    edit_text(context, argc, argv, KMP_MASK);
}

static void sql_highlight(sqlite3_context *context, int argc, sqlite3_value **argv) {
  if (!returns_unchanged(context, argc, argv, 4))
    edit_text(context, argc, argv, KMP_HIGHLIGHT);
}

static void sql_snippet(sqlite3_context *context, int argc, sqlite3_value **argv) {
  edit_text(context, argc, argv, KMP_HIGHLIGHT);
}

static void sql_censor(sqlite3_context *context, int argc, sqlite3_value **argv) {
  if (returns_unchanged(context, argc, argv, 2))
    return;
  kmp_request request;
  if (kmp_open_request(&request, context, argc, argv)) {
    uint8_t room[SHORT_RESULT];
    kmp_buffer result;
    kmp_buffer_start(&result, room, sizeof room);
    return_result(&request, &result, kmp_censor_text(&request.search, &result));
  }
  kmp_close_request(&request);
}

static void sql_fold(sqlite3_context *context, int argc, sqlite3_value **argv) {
  kmp_job job;
  kmp_start_job(&job, sqlite3_user_data(context));
  kmp_text text;
  unsigned fold = 0;
  if (kmp_read_text(&job, argv[0], &text) &&
      kmp_read_call_options(&job, context, argc - 1, argv, &fold)) {
    uint8_t room[SHORT_RESULT];
    kmp_buffer result;
    kmp_buffer_start(&result, room, sizeof room);
    if (kmp_fold_append(&job, kmp_borrow_folder(&job, fold), &result, text.data,
                        kmp_longest_result(&job), KMP_RESULT_TOO_BIG))
      kmp_result_buffer(context, &result, text.is_blob);
    kmp_buffer_free(&result);
  }
  kmp_end_job(context, &job);
}

const kmp_function *kmp_rewrite_functions(void) {
  static const kmp_function functions[] = {
      KMP_WITH_ANY("kmp_censor", 2, 3, KMP_LETTER_FOLDS, KMP_CENSORS, .call = sql_censor),
      KMP_WITH_ANY("kmp_replace", 3, 4, KMP_MATCHING, 0, .call = sql_replace),
      KMP_WITH_ANY("kmp_mask", 3, 4, KMP_SWEEPING, KMP_OVERLAPS, .call = sql_mask),
      KMP_WITH_ANY("kmp_highlight", 4, 5, KMP_SWEEPING | KMP_HTML, KMP_OVERLAPS,
                   .call = sql_highlight),
      KMP_WITH_ANY("kmp_snippet", 6, 7, KMP_SWEEPING | KMP_HTML, KMP_OVERLAPS, .call = sql_snippet),
      {"kmp_replace_map", 2, 3, KMP_MATCHING, KMP_TAKES_LIST, .call = sql_replace_map},
      {"kmp_fold", 2, 2, KMP_FOLDS, 0, .call = sql_fold},
      {0}};
  return functions;
}
