/* The table kmp_lines. */
#include "functions/functions.h"
#include "host/rows.h"
#include "host/values.h"
#include "text/file.h"

typedef struct {
  kmp_cursor base;
  kmp_buffer converted; /* the text, if the content is UTF-16 */
  /* The size of the text. It is the end of `converted` or of the content, without a byte-order
   * mark. */
  size_t size;
  kmp_line line;
} line_cursor;

static kmp_bytes text_of(const line_cursor *self) {
  kmp_bytes whole =
      self->converted.data ? kmp_buffer_bytes(&self->converted) : self->base.text.data;
  return kmp_slice(whole, whole.size - self->size, whole.size);
}

/* All of the content is checked first, so that no statement acts on the good half of a bad file. */
static bool start_lines(kmp_cursor *cursor, sqlite3_value **arguments) {
  line_cursor *self = (line_cursor *)cursor;
  if (!kmp_read_text(&cursor->job, arguments[0], &cursor->text))
    return kmp_refuse(&cursor->job,
                      "the content is NULL, which readfile() gives for a file that is "
                      "missing or unreadable: check the path");
  kmp_bytes text;
  if (!kmp_read_file(&cursor->job, cursor->text.data, true, "the content", &self->converted, &text))
    return false;
  self->size = text.size;
  self->line = (kmp_line){0};
  return true;
}

static bool next_line_row(kmp_cursor *cursor) {
  line_cursor *self = (line_cursor *)cursor;
  return kmp_next_line(&cursor->job, text_of(self), &self->line);
}

enum { LINE_NUMBER, LINE_VALUE, LINE_COLUMNS };

static void line_column(kmp_cursor *cursor, sqlite3_context *context, int column) {
  const line_cursor *self = (line_cursor *)cursor;
  if (column == LINE_NUMBER)
    sqlite3_result_int64(context, (sqlite3_int64)self->line.number);
  else
    kmp_result_piece(context,
                     (kmp_text){kmp_slice(text_of(self), self->line.start, self->line.end), false});
}

static void stop_lines(kmp_cursor *cursor) {
  line_cursor *self = (line_cursor *)cursor;
  kmp_buffer_free(&self->converted);
  self->converted = (kmp_buffer){0};
}

const kmp_function *kmp_line_functions(void) {
  static const kmp_rows rows = {.schema = "CREATE TABLE x(line INTEGER, value TEXT, kmp_content "
                                          "HIDDEN, PRIMARY KEY(line, kmp_content)) WITHOUT ROWID",
                                .usage = "(content)",
                                .columns = LINE_COLUMNS,
                                .ascending = 1U << LINE_NUMBER,
                                .cursor_size = sizeof(line_cursor),
                                .start = start_lines,
                                .next = next_line_row,
                                .column = line_column,
                                .stop = stop_lines};
  static const kmp_function functions[] = {{"kmp_lines", 1, 1, 0, 0, .rows = &rows}, {0}};
  return functions;
}
