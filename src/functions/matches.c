/* The tables over the match stream: kmp_matches, kmp_matches_any and kmp_split. */
#include "cache/loan.h"
#include "functions/functions.h"
#include "host/options.h"
#include "host/rows.h"
#include "host/values.h"
#include "search/list.h"

typedef struct {
  kmp_cursor base;
  kmp_loan loan;    /* it has a pattern exactly while the stream is open */
  kmp_match span;   /* the current row: a match, or the part between two */
  size_t next_part; /* where the next part starts; beyond the text after the last one */
  /* Characters are counted only when a position is read, going on from the last one that was. */
  size_t counted_to, units_before;
  kmp_buffer milestones; /* for the lengths of long matches */
  kmp_search search;
  kmp_stream stream;
} match_cursor;

/* It is false if there are no rows. A text without a match has none, but it is still one part. */
KMP_INLINE bool start_search(kmp_cursor *cursor, sqlite3_value **arguments, bool yields_parts) {
  match_cursor *self = (match_cursor *)cursor;
  kmp_job *job = &cursor->job;
  sqlite3_value *pattern = arguments[KMP_PATTERN_ARGUMENT];
  unsigned options = 0;
  if (!kmp_begin_loan(job, &self->loan, NULL, pattern) ||
      !kmp_read_text(job, arguments[KMP_TEXT_ARGUMENT], &cursor->text) ||
      (arguments[2] && !kmp_read_options(job, arguments[2], &options)) ||
      !kmp_borrow_pattern(job, &self->loan, NULL, pattern, options, cursor->text.data.size))
    return false;
  self->next_part = self->counted_to = self->units_before = 0;
  options = kmp_with_defaults(kmp_function_of(job), options);
  self->search = (kmp_search){job, self->loan.pattern, cursor->text, options};
  size_t from = kmp_first_candidate(&self->search).start;
  if (from == KMP_NOWHERE && !yields_parts) {
    kmp_end_loan(job, &self->loan, NULL);
    return false;
  }
  kmp_open_stream(&self->stream, &self->search,
                  options & KMP_OVERLAP ? KMP_EVERY_MATCH : KMP_DISJOINT,
                  kmp_min(from, cursor->text.data.size), cursor->text.data.size);
  return true;
}

static bool start_matches(kmp_cursor *cursor, sqlite3_value **arguments) {
  return start_search(cursor, arguments, false);
}

static bool start_parts(kmp_cursor *cursor, sqlite3_value **arguments) {
  return start_search(cursor, arguments, true);
}

static void stop_matches(kmp_cursor *cursor) {
  match_cursor *self = (match_cursor *)cursor;
  if (!self->loan.pattern)
    return;
  kmp_close_stream(&self->stream);
  kmp_buffer_free(&self->milestones);
  self->milestones = (kmp_buffer){0};
  kmp_end_loan(&cursor->job, &self->loan, NULL);
}

static void hold_cache(kmp_connection *connection, bool is_opening) {
  if (is_opening)
    kmp_hold_cache(connection->cache);
  else
    kmp_unhold_cache(connection->cache);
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
  self->units_before +=
      kmp_count_units(self->base.job.kernel, self->base.text, self->counted_to, self->span.start);
  self->counted_to = self->span.start;
  sqlite3_result_int64(context, (sqlite3_int64)self->units_before + 1);
}

static void result_span(const match_cursor *self, sqlite3_context *context) {
  kmp_text text = self->base.text;
  text.data = (kmp_bytes){text.data.bytes + self->span.start, self->span.end - self->span.start};
  kmp_result_piece(context, text);
}

enum {
  MATCH_POSITION,
  MATCH_LENGTH,
  MATCHED,
  OCCURRENCE,
  KEYWORD,
  IS_GUESS = KEYWORD + 1 + KMP_MOST_TABLE_ARGUMENTS
};

static void match_column(kmp_cursor *cursor, sqlite3_context *context, int column) {
  match_cursor *self = (match_cursor *)cursor;
  if (column == MATCH_POSITION) {
    result_position(self, context);
  } else if (column == MATCH_LENGTH) {
    size_t length = kmp_count_units_often(&cursor->job, &self->milestones, cursor->text,
                                          self->span.start, self->span.end);
    sqlite3_result_int64(context, (sqlite3_int64)length);
  } else if (column == MATCHED) {
    result_span(self, context);
  } else if (column == OCCURRENCE) {
    sqlite3_result_int64(context, (sqlite3_int64)cursor->row);
  } else if (column == IS_GUESS) {
    sqlite3_result_int(context, self->search.options & KMP_DISGUISED && self->span.doubt);
  } else {
    const kmp_list *list = kmp_dictionary_of(self->loan.pattern)->list;
    kmp_text keyword = {kmp_string_at(&list->keywords, self->span.keyword),
                        kmp_keyword_has(list, self->span.keyword, KMP_KEYWORD_IS_BLOB)};
    kmp_result_piece(context, keyword);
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

/* The members that all three tables have alike. `number` is the column that counts the rows, and
 * `hidden` declares any that follow the arguments. */
#define OVER_MATCHES(declarations, number, pattern, hidden)                                        \
  .schema = "CREATE TABLE x(" declarations ", kmp_text HIDDEN, kmp_" pattern " HIDDEN, "           \
            "kmp_options HIDDEN, " hidden "PRIMARY KEY(" number ", kmp_text, kmp_" pattern ", "    \
            "kmp_options)) WITHOUT ROWID",                                                         \
  .usage = "(text, " pattern " [, options])", .cursor_size = sizeof(match_cursor),                 \
  .stop = stop_matches, .opens_or_closes = hold_cache

#define MATCH_DECLARATIONS "position INTEGER, length INTEGER, matched, occurrence INTEGER"

enum { MATCH_ORDER = 1U << MATCH_POSITION | 1U << OCCURRENCE };

static const kmp_rows string_rows = {OVER_MATCHES(MATCH_DECLARATIONS, "occurrence", "pattern", ""),
                                     .columns = KEYWORD,
                                     .ascending = MATCH_ORDER,
                                     .start = start_matches,
                                     .next = next_match_row,
                                     .column = match_column};
static const kmp_rows keyword_rows = {OVER_MATCHES(MATCH_DECLARATIONS ", keyword", "occurrence",
                                                   "keywords", "kmp_is_guess INTEGER HIDDEN, "),
                                      .columns = KEYWORD + 1,
                                      .ascending = MATCH_ORDER,
                                      .start = start_matches,
                                      .next = next_match_row,
                                      .column = match_column};
static const kmp_rows part_rows = {
    OVER_MATCHES("part INTEGER, value, position INTEGER", "part", "separator", ""),
    .columns = PART_COLUMNS,
    .ascending = 1U << PART | 1U << PART_POSITION,
    .start = start_parts,
    .next = next_part_row,
    .column = part_column};

const kmp_function *kmp_match_functions(void) {
  static const kmp_function functions[] = {
      {"kmp_matches", 2, 3, KMP_SWEEPING | KMP_QUERIES, KMP_OVERLAPS, .rows = &string_rows},
      {"kmp_matches_any", 2, 3, KMP_SWEEPING, KMP_OVERLAPS | KMP_TAKES_LIST, .rows = &keyword_rows},
      {"kmp_split", 2, 3, KMP_MATCHING, 0, .rows = &part_rows},
      {0}};
  return functions;
}
