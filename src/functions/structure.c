/* kmp_period, kmp_count_aba and the table kmp_prefixes. */
#include "string/structure.h"
#include "functions/functions.h"
#include "host/options.h"
#include "host/rows.h"
#include "host/values.h"

static void sql_period(sqlite3_context *context, int argc, sqlite3_value **argv) {
  kmp_job job;
  kmp_start_job(&job, sqlite3_user_data(context));
  unsigned options = 0;
  kmp_text text;
  if (kmp_read_text(&job, argv[0], &text) &&
      (argc < 2 || kmp_read_options(&job, argv[1], &options)))
    sqlite3_result_int64(context,
                         (sqlite3_int64)kmp_shortest_period(&job, text, options & KMP_EXACT));
  kmp_end_job(context, &job);
}

static void sql_count_aba(sqlite3_context *context, int argc, sqlite3_value **argv) {
  kmp_job job;
  kmp_start_job(&job, sqlite3_user_data(context));
  int64_t k = 0;
  kmp_text text;
  if (!kmp_any_null(argc, argv) && kmp_read_whole_number(&job, argv[1], "k", 1, &k) &&
      kmp_read_text(&job, argv[0], &text)) {
    size_t length = kmp_count_units(job.kernel, text, 0, text.data.size);
    if (length > KMP_MAX_ABA_UNITS)
      kmp_refuse(&job, "the text has %,lld %s, and the limit is %,d because the time is quadratic",
                 (sqlite3_int64)length, text.is_blob ? "bytes" : "characters", KMP_MAX_ABA_UNITS);
    else
      sqlite3_result_int64(context,
                           (sqlite3_int64)kmp_count_aba_substrings(&job, text, (uint64_t)k));
  }
  kmp_end_job(context, &job);
}

typedef struct {
  kmp_cursor base;
  kmp_prefix_table table;
} prefix_cursor;

enum { PREFIX_LENGTH, BORDER, NEXT, NEXTVAL, PERIOD, LONGEST_PERIOD, PREFIX_COLUMNS };

static bool start_prefixes(kmp_cursor *cursor, sqlite3_value **arguments) {
  return kmp_read_text(&cursor->job, arguments[0], &cursor->text) &&
         kmp_build_prefixes(&cursor->job, &((prefix_cursor *)cursor)->table, cursor->text);
}

static bool next_prefix(kmp_cursor *cursor) {
  return cursor->row <= ((prefix_cursor *)cursor)->table.count;
}

static size_t prefix_value(const kmp_prefix_table *table, size_t length, int column) {
  size_t shortest = *kmp_array_at(&table->shortest_border, length);
  switch (column) {
  case PREFIX_LENGTH:
    return length;
  case BORDER:
    return *kmp_array_at(&table->longest_border, length);
  case NEXT:
    return kmp_textbook_next(table, length);
  case NEXTVAL:
    return *kmp_array_at(&table->nextval, length);
  case PERIOD:
    return length - *kmp_array_at(&table->longest_border, length);
  default:
    return shortest > 0 ? length - shortest : 0;
  }
}

static void prefix_column(kmp_cursor *cursor, sqlite3_context *context, int column) {
  const kmp_prefix_table *table = &((prefix_cursor *)cursor)->table;
  sqlite3_result_int64(context, (sqlite3_int64)prefix_value(table, (size_t)cursor->row, column));
}

static void stop_prefixes(kmp_cursor *cursor) {
  kmp_free_prefixes(&((prefix_cursor *)cursor)->table);
}

static const kmp_rows prefix_rows = {
    .schema = "CREATE TABLE x(length INTEGER, border INTEGER, next INTEGER, nextval INTEGER, "
              "period INTEGER, longest_period INTEGER, kmp_text HIDDEN, "
              "PRIMARY KEY(length, kmp_text)) WITHOUT ROWID",
    .usage = "(text)",
    .columns = PREFIX_COLUMNS,
    .ascending = 1U << PREFIX_LENGTH,
    .cursor_size = sizeof(prefix_cursor),
    .start = start_prefixes,
    .next = next_prefix,
    .column = prefix_column,
    .stop = stop_prefixes,
};

const kmp_function *kmp_structure_functions(void) {
  static const kmp_function functions[] = {{"kmp_period", 1, 2, KMP_EXACT, 0, .call = sql_period},
                                           {"kmp_prefixes", 1, 1, 0, 0, .rows = &prefix_rows},
                                           {"kmp_count_aba", 2, 2, 0, 0, .call = sql_count_aba},
                                           {0}};
  return functions;
}
