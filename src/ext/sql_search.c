/* kmp_find, kmp_contains and kmp_count, and their _any twins. */
#include "ext/functions.h"
#include "ext/options.h"
#include "ext/request.h"
#include "ext/values.h"
#include "search/find.h"

void kmp_sql_find(sqlite3_context *context, int argc, sqlite3_value **argv) {
  kmp_request request;
  int64_t start = 1;
  int64_t nth = 1;
  if (kmp_open_request(&request, context, argc, argv) &&
      (request.operands < 3 ||
       kmp_read_whole_number(&request.call, argv[2], "start", INT64_MIN, &start)) &&
      (request.operands < 4 || kmp_read_whole_number(&request.call, argv[3], "nth", 1, &nth)))
    sqlite3_result_int64(context,
                         (sqlite3_int64)kmp_find_position(&request.search, start, (uint64_t)nth));
  kmp_close_request(&request);
}

void kmp_sql_contains(sqlite3_context *context, int argc, sqlite3_value **argv) {
  kmp_request request;
  if (kmp_open_request(&request, context, argc, argv))
    sqlite3_result_int(context, kmp_has_match(&request.search));
  kmp_close_request(&request);
}

void kmp_sql_count(sqlite3_context *context, int argc, sqlite3_value **argv) {
  kmp_request request;
  if (kmp_open_request(&request, context, argc, argv)) {
    bool overlap = kmp_overlaps(request.call.function, request.options);
    sqlite3_result_int64(context, (sqlite3_int64)kmp_count_matches(&request.search, overlap));
  }
  kmp_close_request(&request);
}
