/* kmp_find, kmp_contains and kmp_count, and their _any twins. */
#include "results/find.h"
#include "functions/direct.h"
#include "functions/functions.h"
#include "host/options.h"

static KMP_NOINLINE void request_find(sqlite3_context *context, int argc, sqlite3_value **argv) {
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

void kmp_sql_find(sqlite3_context *context, int argc, sqlite3_value **argv) {
  kmp_direct direct;
  kmp_needle quick;
  size_t start = 0;
  if (argc > 2 || !kmp_go_direct(&direct, &quick, context, argv) ||
      !kmp_direct_first(&direct, &start)) {
    request_find(context, argc, argv);
    return;
  }
  size_t position =
      start == KMP_NOWHERE ? 0 : kmp_count_units(direct.kernel, direct.text, 0, start) + 1;
  sqlite3_result_int64(context, (sqlite3_int64)position);
}

static KMP_NOINLINE void request_contains(sqlite3_context *context, int argc,
                                          sqlite3_value **argv) {
  kmp_request request;
  if (kmp_open_request(&request, context, argc, argv))
    sqlite3_result_int(context, kmp_has_match(&request.search));
  kmp_close_request(&request);
}

void kmp_sql_contains(sqlite3_context *context, int argc, sqlite3_value **argv) {
  kmp_direct direct;
  kmp_needle quick;
  size_t start = 0;
  if (argc == 2 && kmp_go_direct(&direct, &quick, context, argv) &&
      kmp_direct_first(&direct, &start))
    sqlite3_result_int(context, start != KMP_NOWHERE);
  else
    request_contains(context, argc, argv);
}

static KMP_NOINLINE void request_count(sqlite3_context *context, int argc, sqlite3_value **argv) {
  kmp_request request;
  if (kmp_open_request(&request, context, argc, argv)) {
    bool overlap = kmp_overlaps(request.call.function, request.options);
    sqlite3_result_int64(context, (sqlite3_int64)kmp_count_matches(&request.search, overlap));
  }
  kmp_close_request(&request);
}

/* The kernel counts every head. If matches may overlap, that is the answer only for one or none,
 * which a long row is too unlikely to have to be counted twice. */
KMP_INLINE bool count_directly(const kmp_direct *direct, size_t *count) {
  const kmp_needle *needle = direct->needle;
  const uint8_t *text = direct->text.data.bytes;
  if (needle->may_overlap && direct->limit >= KMP_BLOCK)
    return direct->kernel->first_needle(needle, text, direct->limit) == KMP_NOWHERE;
  *count = direct->kernel->count_needle(needle, text, 0, direct->limit);
  return !needle->may_overlap || *count <= (needle->size <= KMP_HEAD);
}

void kmp_sql_count(sqlite3_context *context, int argc, sqlite3_value **argv) {
  kmp_direct direct;
  kmp_needle quick;
  size_t count = 0;
  if (argc == 2 && kmp_go_direct(&direct, &quick, context, argv) && count_directly(&direct, &count))
    sqlite3_result_int64(context, (sqlite3_int64)count);
  else
    request_count(context, argc, argv);
}
