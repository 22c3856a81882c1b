/* The functions that return a changed text, and their _any twins. */
#include "results/rewrite.h"
#include "functions/functions.h"
#include "functions/request.h"
#include "results/writer.h"
#include "search/list.h"

/* A result up to this size is built on the stack, and SQLite copies it into memory it reuses. */
enum { SHORT_RESULT = 4096 };

KMP_INLINE void return_result(kmp_request *request, kmp_buffer *result, bool is_changed) {
  if (is_changed)
    kmp_result_buffer(request->context, result, request->search.text.is_blob);
  else if (request->job.status == KMP_OK)
    kmp_result_text(request->context, request->search.text);
  kmp_buffer_free(result);
}

static bool has_all_replacements(kmp_request *request) {
  const kmp_dictionary *dictionary = kmp_dictionary_of(request->search.pattern);
  if (dictionary->unmapped == KMP_NO_KEYWORD)
    return true;
  kmp_bytes keyword = kmp_string_at(&dictionary->list->keywords, dictionary->unmapped);
  return kmp_refuse(&request->job,
                    "the keyword '%.*s' has no replacement: give a JSON object such as "
                    "'{\"cat\":\"pet\"}', or (SELECT kmp_set(word, replacement) FROM words)",
                    kmp_quoted_size(keyword), keyword.bytes);
}

/* Reads the replacement, the mask, or the two marks, which follow the pattern. */
static bool read_pieces(kmp_request *request, sqlite3_value **argv, kmp_edit *edit) {
  return (request->operands < 3 || kmp_read_bytes(&request->job, argv[2], &edit->first)) &&
         (request->operands < 4 || kmp_read_bytes(&request->job, argv[3], &edit->second));
}

static KMP_NOINLINE void return_edited(kmp_request *request, sqlite3_value **argv, kmp_edit *edit) {
  edit->longest_result = kmp_longest_result(&request->job);
  if (!read_pieces(request, argv, edit))
    return;
  uint8_t room[SHORT_RESULT];
  kmp_buffer result;
  kmp_buffer_start(&result, room, sizeof room);
  return_result(request, &result, kmp_rewrite(&request->search, edit, &result));
}

static void edit_whole_text(sqlite3_context *context, int argc, sqlite3_value **argv,
                            kmp_edit_kind kind) {
  kmp_request request;
  if (kmp_open_request(&request, context, argc, argv) &&
      (kind != KMP_REPLACE_BY_MAP || has_all_replacements(&request))) {
    size_t size = request.search.text.data.size;
    size_t first = kmp_first_candidate(&request.search).start;
    if (first == KMP_NOWHERE &&
        !(request.search.options & KMP_HTML &&
          kmp_may_need_escaping(request.job.kernel, request.search.text.data)))
      kmp_result_text(context, request.search.text);
    else
      return_edited(&request, argv, &(kmp_edit){kind, .shown = {0, size, kmp_min(first, size)}});
  }
  kmp_close_request(&request);
}

static void sql_replace(sqlite3_context *context, int argc, sqlite3_value **argv) {
  edit_whole_text(context, argc, argv, KMP_REPLACE);
}

static void sql_replace_map(sqlite3_context *context, int argc, sqlite3_value **argv) {
  edit_whole_text(context, argc, argv, KMP_REPLACE_BY_MAP);
}

static void sql_mask(sqlite3_context *context, int argc, sqlite3_value **argv) {
  edit_whole_text(context, argc, argv, KMP_MASK);
}

static void sql_highlight(sqlite3_context *context, int argc, sqlite3_value **argv) {
  edit_whole_text(context, argc, argv, KMP_HIGHLIGHT);
}

static void sql_snippet(sqlite3_context *context, int argc, sqlite3_value **argv) {
  kmp_request request;
  kmp_job *job = &request.job;
  kmp_edit edit = {.kind = KMP_HIGHLIGHT};
  int64_t size = 0;
  if (kmp_open_request(&request, context, argc, argv) &&
      kmp_read_bytes(job, argv[4], &edit.ellipsis) &&
      kmp_read_whole_number(job, argv[5], "size", 1, &size)) {
    edit.shown = kmp_choose_snippet(
        &request.search, kmp_borrow_folder(job, kmp_fold_for(KMP_NORMALIZE)), (uint64_t)size);
    if (job->status == KMP_OK)
      return_edited(&request, argv, &edit);
  }
  kmp_close_request(&request);
}

static void sql_censor(sqlite3_context *context, int argc, sqlite3_value **argv) {
  kmp_request request;
  if (kmp_open_request(&request, context, argc, argv)) {
    uint8_t room[SHORT_RESULT];
    kmp_buffer result;
    kmp_buffer_start(&result, room, sizeof room);
    return_result(&request, &result,
                  kmp_first_candidate(&request.search).start != KMP_NOWHERE &&
                      kmp_censor_text(&request.search, &result));
  }
  kmp_close_request(&request);
}

static void sql_fold(sqlite3_context *context, int argc, sqlite3_value **argv) {
  kmp_job job;
  kmp_start_job(&job, sqlite3_user_data(context));
  kmp_text text;
  unsigned options = 0;
  if (kmp_read_text(&job, argv[0], &text) &&
      (kmp_recall_options(context, argc - 1, &options) ||
       kmp_read_and_keep_options(&job, context, argc - 1, argv, &options))) {
    uint8_t room[SHORT_RESULT];
    kmp_buffer result;
    kmp_buffer_start(&result, room, sizeof room);
    if (kmp_fold_append(&job, kmp_borrow_folder(&job, kmp_fold_for(options)), &result, text.data,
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
      KMP_WITH_ANY("kmp_highlight", 4, 5, KMP_SWEEPING | KMP_HTML | KMP_QUERIES, KMP_OVERLAPS,
                   .call = sql_highlight),
      KMP_WITH_ANY("kmp_snippet", 6, 7, KMP_SWEEPING | KMP_HTML | KMP_QUERIES, KMP_OVERLAPS,
                   .call = sql_snippet),
      {"kmp_replace_map", 2, 3, KMP_MATCHING, KMP_TAKES_LIST, .call = sql_replace_map},
      {"kmp_fold", 2, 2, KMP_FOLDS, 0, .call = sql_fold},
      {0}};
  return functions;
}
