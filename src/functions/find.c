/* The functions that answer with a number. */
#include "results/find.h"
#include "functions/functions.h"
#include "functions/request.h"

KMP_INLINE bool is_ruled_out(sqlite3_context *context, int argc, sqlite3_value **argv) {
  unsigned options = 0;
  const kmp_pattern *pattern = argc == 3 ? kmp_peek_constant(context, 2, &options) : NULL;
  kmp_text text;
  return pattern && kmp_peek_text(argv[KMP_TEXT_ARGUMENT], &text) &&
         text.data.size < KMP_LONG_TEXT && kmp_lacks_candidates(pattern, text.data);
}

static KMP_NOINLINE void request_find(sqlite3_context *context, int argc, sqlite3_value **argv) {
  kmp_request request;
  int64_t start = 1;
  int64_t nth = 1;
  if (kmp_open_request(&request, context, argc, argv) &&
      (request.operands < 3 ||
       kmp_read_whole_number(&request.job, argv[2], "start", INT64_MIN, &start)) &&
      (request.operands < 4 || kmp_read_whole_number(&request.job, argv[3], "nth", 1, &nth)))
    sqlite3_result_int64(context,
                         (sqlite3_int64)kmp_find_position(&request.search, start, (uint64_t)nth));
  kmp_close_request(&request);
}

static void sql_find(sqlite3_context *context, int argc, sqlite3_value **argv) {
  kmp_shortcut shortcut;
  kmp_literal room;
  size_t start = 0;
  if (is_ruled_out(context, argc, argv)) {
    sqlite3_result_int(context, 0);
    return;
  }
  if (argc > 2 || !kmp_take_shortcut(&shortcut, &room, context, argv) ||
      !kmp_shortcut_first(&shortcut, &start)) {
    request_find(context, argc, argv);
    return;
  }
  size_t position =
      start == KMP_NOWHERE ? 0 : kmp_count_units(shortcut.kernel, shortcut.text, 0, start) + 1;
  sqlite3_result_int64(context, (sqlite3_int64)position);
}

static KMP_NOINLINE void request_contains(sqlite3_context *context, int argc,
                                          sqlite3_value **argv) {
  kmp_request request;
  if (kmp_open_request(&request, context, argc, argv))
    sqlite3_result_int(context, kmp_has_match(&request.search));
  kmp_close_request(&request);
}

static void sql_contains(sqlite3_context *context, int argc, sqlite3_value **argv) {
  kmp_shortcut shortcut;
  kmp_literal room;
  size_t start = 0;
  if (argc == 2 && kmp_take_shortcut(&shortcut, &room, context, argv) &&
      kmp_shortcut_first(&shortcut, &start))
    sqlite3_result_int(context, start != KMP_NOWHERE);
  else if (is_ruled_out(context, argc, argv))
    sqlite3_result_int(context, 0);
  else
    request_contains(context, argc, argv);
}

static void sql_contains_all(sqlite3_context *context, int argc, sqlite3_value **argv) {
  kmp_request request;
  if (kmp_open_request(&request, context, argc, argv))
    sqlite3_result_int(context, kmp_has_all(&request.search, &request.search.text, 1));
  kmp_close_request(&request);
}

static KMP_NOINLINE void request_count(sqlite3_context *context, int argc, sqlite3_value **argv) {
  kmp_request request;
  if (kmp_open_request(&request, context, argc, argv))
    sqlite3_result_int64(context, (sqlite3_int64)kmp_count_matches(&request.search));
  kmp_close_request(&request);
}

KMP_INLINE bool count_by_shortcut(const kmp_shortcut *shortcut, size_t *count) {
  const kmp_literal *literal = shortcut->literal;
  const uint8_t *text = shortcut->text.data.bytes;
  if (literal->size > KMP_HEAD)
    return shortcut->limit == 0 ||
           !shortcut->kernel->find_literal(literal, text, 0, shortcut->limit).bits;
  size_t from = 0;
  *count = kmp_count_disjoint(shortcut->kernel, literal, text, &from, shortcut->limit);
  return true;
}

static void sql_count(sqlite3_context *context, int argc, sqlite3_value **argv) {
  kmp_shortcut shortcut;
  kmp_literal room;
  size_t count = 0;
  if (argc == 2 && kmp_take_shortcut(&shortcut, &room, context, argv) &&
      count_by_shortcut(&shortcut, &count))
    sqlite3_result_int64(context, (sqlite3_int64)count);
  else if (is_ruled_out(context, argc, argv))
    sqlite3_result_int(context, 0);
  else
    request_count(context, argc, argv);
}

const kmp_function *kmp_find_functions(void) {
  static const kmp_function functions[] = {
      {"kmp_find", 2, 5, KMP_MATCHING, 0, .call = sql_find},
      {"kmp_find_any", 2, 5, KMP_MATCHING, KMP_TAKES_LIST, .call = request_find},
      {"kmp_contains", 2, 3, KMP_MATCHING, 0, .call = sql_contains},
      {"kmp_contains_any", 2, 3, KMP_MATCHING, KMP_TAKES_LIST, .call = request_contains},
      {"kmp_count", 2, 3, KMP_SWEEPING, 0, .call = sql_count},
      {"kmp_count_any", 2, 3, KMP_SWEEPING, KMP_TAKES_LIST, .call = request_count},
      {"kmp_contains_all", 2, 3, KMP_MATCHING, KMP_TAKES_LIST, .call = sql_contains_all},
      {0}};
  return functions;
}
