/* The tables over the match stream: kmp_matches, kmp_matches_any and kmp_split. */
#include "cache/cache.h"
#include "functions/functions.h"
#include "host/options.h"
#include "host/rows.h"
#include "host/values.h"
#include "search/stream.h"

typedef struct {
  kmp_cursor base;
  kmp_compiled *compiled; /* NULL unless the stream is open */
  kmp_match span;         /* of this row: a match, or the part between two */
  size_t next_part;       /* its offset; past the text after the last part */
  /* Positions are counted on from row to row, and only if someone asks. */
  size_t counted_to, units_before;
  kmp_search search;
  kmp_stream stream;
} match_cursor;

static kmp_compiled *compile_argument(kmp_cursor *cursor, sqlite3_value *value, unsigned variant) {
  kmp_text source;
  if (!kmp_read_text(&cursor->call, value, &source))
    return NULL;
  kmp_compiled *compiled = kmp_find_compiled(&cursor->call, cursor->large, source.data, variant);
  if (compiled)
    return compiled;
  compiled = kmp_compile_source(&cursor->call, source, variant);
  if (compiled && kmp_is_large(compiled))
    kmp_cache_for_statement(cursor->large, compiled);
  return compiled;
}

static bool start_matches(kmp_cursor *cursor, sqlite3_value **arguments) {
  match_cursor *self = (match_cursor *)cursor;
  kmp_call *call = &cursor->call;
  unsigned options = 0;
  kmp_set *set = NULL;
  if (!kmp_has_pattern(call, arguments[1], &set) ||
      !kmp_read_text(call, arguments[0], &cursor->text) ||
      (arguments[2] && !kmp_read_options(call, arguments[2], &options)))
    return false;
  unsigned variant = kmp_variant_for(call, options);
  self->compiled = set ? kmp_compile_set(&call->job, set, variant)
                       : compile_argument(cursor, arguments[1], variant);
  if (!self->compiled)
    return false;
  self->next_part = self->counted_to = self->units_before = 0;
  self->search =
      (kmp_search){&call->job, &self->compiled->pattern, cursor->text, options & KMP_WORD};
  kmp_sweep sweep = kmp_overlaps(call->function, options) ? KMP_EVERY_MATCH : KMP_DISJOINT;
  kmp_open_stream(&self->stream, &self->search, sweep, 0, cursor->text.data.size);
  return true;
}

static void stop_matches(kmp_cursor *cursor) {
  match_cursor *self = (match_cursor *)cursor;
  if (!self->compiled)
    return;
  kmp_close_stream(&self->stream);
  kmp_release_compiled(self->compiled);
  self->compiled = NULL;
}

static bool next_match_row(kmp_cursor *cursor) {
  match_cursor *self = (match_cursor *)cursor;
  self->search.text = cursor->text;
  return kmp_next_match(&self->stream, &self->span);
}

static bool next_part_row(kmp_cursor *cursor) {
  match_cursor *self = (match_cursor *)cursor;
  size_t size = cursor->text.data.size;
  size_t start = self->next_part;
  if (start > size)
    return false;
  bool has_separator = next_match_row(cursor);
  self->next_part = has_separator ? self->span.end : size + 1;
  self->span = (kmp_match){.start = start, .end = has_separator ? self->span.start : size};
  return true;
}

static void result_position(match_cursor *self, sqlite3_context *context) {
  self->units_before += kmp_count_units(self->base.call.job.kernel, self->base.text,
                                        self->counted_to, self->span.start);
  self->counted_to = self->span.start;
  sqlite3_result_int64(context, (sqlite3_int64)self->units_before + 1);
}

static void result_span(const match_cursor *self, sqlite3_context *context) {
  kmp_text text = self->base.text;
  text.data = (kmp_bytes){text.data.bytes + self->span.start, self->span.end - self->span.start};
  kmp_result_text(context, text);
}

enum { MATCH_POSITION, MATCH_LENGTH, MATCHED, OCCURRENCE, KEYWORD };

static void match_column(kmp_cursor *cursor, sqlite3_context *context, int column) {
  match_cursor *self = (match_cursor *)cursor;
  if (column == MATCH_POSITION) {
    result_position(self, context);
  } else if (column == MATCH_LENGTH) {
    size_t length =
        kmp_count_units(cursor->call.job.kernel, cursor->text, self->span.start, self->span.end);
    sqlite3_result_int64(context, (sqlite3_int64)length);
  } else if (column == MATCHED) {
    result_span(self, context);
  } else if (column == OCCURRENCE) {
    sqlite3_result_int64(context, (sqlite3_int64)cursor->row);
  } else {
    const kmp_list *list = &self->compiled->list->list;
    kmp_text keyword = {kmp_string_at(&list->keywords, self->span.keyword),
                        kmp_keyword_has(list, self->span.keyword, KMP_KEYWORD_IS_BLOB)};
    kmp_result_text(context, keyword);
  }
}

enum { PART, PART_VALUE, PART_POSITION, PART_COLUMNS };

static void part_column(kmp_cursor *cursor, sqlite3_context *context, int column) {
  if (column == PART)
    sqlite3_result_int64(context, (sqlite3_int64)cursor->row);
  else if (column == PART_VALUE)
    result_span((match_cursor *)cursor, context);
  else
    result_position((match_cursor *)cursor, context);
}

/* The members that all three tables have alike. `number` is the column that counts the rows. */
#define OVER_MATCHES(declarations, number, pattern)                                                \
  .schema = "CREATE TABLE x(" declarations ", kmp_text HIDDEN, kmp_" pattern " HIDDEN, "           \
            "kmp_options HIDDEN, PRIMARY KEY(" number ", kmp_text, kmp_" pattern ", "              \
            "kmp_options)) WITHOUT ROWID",                                                         \
  .usage = "(text, " pattern " [, options])", .cursor_size = sizeof(match_cursor),                 \
  .start = start_matches, .stop = stop_matches

#define MATCH_DECLARATIONS "position INTEGER, length INTEGER, matched, occurrence INTEGER"

const kmp_rows *kmp_matches_rows(const kmp_function *function) {
  enum { ASCENDING = 1U << MATCH_POSITION | 1U << OCCURRENCE };
  static const kmp_rows of_string = {OVER_MATCHES(MATCH_DECLARATIONS, "occurrence", "pattern"),
                                     .columns = KEYWORD, .ascending = ASCENDING,
                                     .next = next_match_row, .column = match_column};
  static const kmp_rows of_list = {
      OVER_MATCHES(MATCH_DECLARATIONS ", keyword", "occurrence", "keywords"),
      .columns = KEYWORD + 1, .ascending = ASCENDING, .next = next_match_row,
      .column = match_column};
  return function->traits & KMP_TAKES_LIST ? &of_list : &of_string;
}

const kmp_rows *kmp_split_rows(const kmp_function *function) {
  (void)function;
  static const kmp_rows rows = {
      OVER_MATCHES("part INTEGER, value, position INTEGER", "part", "separator"),
      .columns = PART_COLUMNS, .ascending = 1U << PART | 1U << PART_POSITION, .next = next_part_row,
      .column = part_column};
  return &rows;
}
