/* The functions that answer with a number. */
#include "results/find.h"
#include "functions/functions.h"
#include "functions/request.h"
#include "query/evaluation.h"
#include "query/score.h"

static void sql_find(sqlite3_context *context, int argc, sqlite3_value **argv) {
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

static void sql_contains(sqlite3_context *context, int argc, sqlite3_value **argv) {
  kmp_request request;
  if (kmp_open_request(&request, context, argc, argv))
    sqlite3_result_int(context, request.search.options & KMP_QUERY
                                    ? kmp_satisfies(&request.search, &request.search.text, 1)
                                    : kmp_has_match(&request.search));
  kmp_close_request(&request);
}

static void sql_contains_all(sqlite3_context *context, int argc, sqlite3_value **argv) {
  kmp_request request;
  if (kmp_open_request(&request, context, argc, argv))
    sqlite3_result_int(context, kmp_has_all(&request.search, &request.search.text, 1));
  kmp_close_request(&request);
}

static void sql_count(sqlite3_context *context, int argc, sqlite3_value **argv) {
  kmp_request request;
  if (kmp_open_request(&request, context, argc, argv))
    sqlite3_result_int64(context, (sqlite3_int64)kmp_count_matches(&request.search));
  kmp_close_request(&request);
}

static void sql_score(sqlite3_context *context, int argc, sqlite3_value **argv) {
  kmp_request request;
  if (kmp_open_request_with(&request, context, argc, argv, KMP_QUERY | KMP_LOOSE_FOLDS))
    sqlite3_result_double(context, kmp_score_texts(&request.search, &(kmp_weights){0},
                                                   &request.search.text, 1, NULL));
  else if (!kmp_any_null(argc - 1, argv + 1))
    sqlite3_result_double(context, 0); /* A NULL column must not make a sum of scores NULL. */
  kmp_close_request(&request);
}

const kmp_function *kmp_find_functions(void) {
  static const kmp_function functions[] = {
      KMP_WITH_ANY("kmp_find", 2, 5, KMP_MATCHING, 0, .call = sql_find),
      KMP_WITH_ANY("kmp_contains", 2, 3, KMP_MATCHING | KMP_QUERIES, 0, .call = sql_contains),
      KMP_WITH_ANY("kmp_count", 2, 3, KMP_SWEEPING, 0, .call = sql_count),
      {"kmp_contains_all", 2, 3, KMP_MATCHING, KMP_TAKES_LIST, .call = sql_contains_all},
      /* Its formula may change, so it must stay out of indexes and generated columns. */
      {"kmp_score", 2, 3, KMP_FOLDS | KMP_WORD_TESTS | KMP_HTML | KMP_QUERIES,
       KMP_NOT_DETERMINISTIC, .call = sql_score},
      {0}};
  return functions;
}
