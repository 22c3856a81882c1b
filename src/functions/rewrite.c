/* The functions that return a changed text, and their _any twins. */
#include "results/rewrite.h"
#include "functions/direct.h"
#include "functions/functions.h"
#include "host/options.h"
#include "results/censor.h"

/* A result up to this size is built on the stack, and SQLite copies it into memory it reuses. */
enum { SHORT_RESULT = 4096 };

/* Most short rows have no match, and setting up a rewrite would be most of their cost. */
KMP_INLINE bool returns_unchanged(sqlite3_context *context, int argc, sqlite3_value **argv,
                                  int fewest) {
  enum { SHORT_ROW = 256 };
  kmp_direct direct;
  kmp_needle quick;
  size_t start = 0;
  if (argc > fewest || !kmp_go_direct(&direct, &quick, context, argv) || direct.limit > SHORT_ROW ||
      !kmp_direct_first(&direct, &start) || start != KMP_NOWHERE ||
      kmp_any_null(argc - 2, argv + 2))
    return false;
  kmp_result_text(context, direct.text);
  return true;
}

static void return_result(kmp_request *request, kmp_buffer *result, bool is_changed) {
  if (is_changed)
    kmp_result_buffer(request->context, result, request->search.text.is_blob);
  else if (request->call.job.status == KMP_OK)
    kmp_result_text(request->context, request->search.text);
  kmp_buffer_free(result);
}

static bool has_all_replacements(kmp_request *request) {
  const kmp_dictionary *dictionary = request->search.pattern->dictionary;
  if (dictionary->unmapped == KMP_NO_KEYWORD)
    return true;
  kmp_bytes keyword = kmp_string_at(&dictionary->list->keywords, dictionary->unmapped);
  return kmp_refuse(&request->call,
                    "the keyword '%.*s' has no replacement: give a JSON object such as "
                    "'{\"cat\":\"pet\"}', or (SELECT kmp_set(word, replacement) FROM words)",
                    kmp_quoted_size(keyword), keyword.bytes);
}

static void edit_text(sqlite3_context *context, int argc, sqlite3_value **argv,
                      kmp_edit_kind kind) {
  kmp_edit edit = {.kind = kind};
  kmp_request request;
  if (kmp_open_request(&request, context, argc, argv) &&
      (edit.kind == KMP_REPLACE_BY_MAP ? has_all_replacements(&request)
                                       : kmp_read_bytes(&request.call, argv[2], &edit.first)) &&
      (edit.kind != KMP_HIGHLIGHT || kmp_read_bytes(&request.call, argv[3], &edit.second))) {
    edit.overlap = kmp_overlaps(request.call.function, request.options);
    edit.longest_result =
        (size_t)sqlite3_limit(request.call.connection->db, SQLITE_LIMIT_LENGTH, -1);
    uint8_t room[SHORT_RESULT];
    kmp_buffer result;
    kmp_buffer_start(&result, room, sizeof room);
    return_result(&request, &result, kmp_rewrite(&request.search, &edit, &result));
  }
  kmp_close_request(&request);
}

void kmp_sql_replace(sqlite3_context *context, int argc, sqlite3_value **argv) {
  if (!returns_unchanged(context, argc, argv, 3))
    edit_text(context, argc, argv, KMP_REPLACE);
}

void kmp_sql_replace_map(sqlite3_context *context, int argc, sqlite3_value **argv) {
  edit_text(context, argc, argv, KMP_REPLACE_BY_MAP);
}

void kmp_sql_mask(sqlite3_context *context, int argc, sqlite3_value **argv) {
  if (!returns_unchanged(context, argc, argv, 3))
    edit_text(context, argc, argv, KMP_MASK);
}

void kmp_sql_highlight(sqlite3_context *context, int argc, sqlite3_value **argv) {
  if (!returns_unchanged(context, argc, argv, 4))
    edit_text(context, argc, argv, KMP_HIGHLIGHT);
}

void kmp_sql_censor(sqlite3_context *context, int argc, sqlite3_value **argv) {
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
