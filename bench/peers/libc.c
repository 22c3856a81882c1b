/* The contestants that need only libc: the floor, textbook KMP, memmem, and towlower. */
#define _GNU_SOURCE
#include "peer.h"

#include <locale.h>
#include <stdlib.h>
#include <wchar.h>
#include <wctype.h>

SQLITE_EXTENSION_INIT1

/* Takes the row and does nothing with it. */
static void row_floor(sqlite3_context *context, UNUSED int argc, sqlite3_value **argv) {
  sqlite3_result_int(context, read_span(argv[0]).size == 0);
}

DEFINE_SEARCHES(memmem, memmem(text.bytes, text.size, pattern.bytes, pattern.size))

static size_t advance(const char *pattern, const unsigned *borders, size_t matched, char byte) {
  while (matched > 0 && pattern[matched] != byte)
    matched = borders[matched];
  return pattern[matched] == byte ? matched + 1 : 0;
}

static void run_textbook(sqlite3_context *context, sqlite3_value **argv, bool counts) {
  span text = read_span(argv[0]);
  span pattern = read_span(argv[1]);
  unsigned *borders = sqlite3_get_auxdata(context, 1);
  bool is_new = !borders;
  if (is_new) {
    borders = calloc(pattern.size + 1, sizeof *borders);
    if (!borders)
      abort();
    for (size_t i = 1; i < pattern.size; i++)
      borders[i + 1] = (unsigned)advance(pattern.bytes, borders, borders[i], pattern.bytes[i]);
  }
  int count = 0;
  for (size_t i = 0, matched = 0; i < text.size; i++) {
    matched = advance(pattern.bytes, borders, matched, text.bytes[i]);
    if (matched == pattern.size) {
      count++;
      matched = 0;
      if (!counts)
        break;
    }
  }
  sqlite3_result_int(context, count);
  if (is_new)
    sqlite3_set_auxdata(context, 1, borders, free);
}

static void textbook_contains(sqlite3_context *context, UNUSED int argc, sqlite3_value **argv) {
  run_textbook(context, argv, false);
}

static void textbook_count(sqlite3_context *context, UNUSED int argc, sqlite3_value **argv) {
  run_textbook(context, argv, true);
}

static wchar_t *lowered(span text) {
  wchar_t *wide = malloc((text.size + 1) * sizeof *wide);
  if (!wide)
    abort();
  size_t count = 0;
  for (size_t at = 0; at < text.size; count++) {
    mbstate_t state = {0};
    size_t size = mbrtowc(&wide[count], text.bytes + at, text.size - at, &state);
    bool is_valid = size > 0 && size <= text.size;
    wide[count] = is_valid ? (wchar_t)towlower((wint_t)wide[count]) : L'\uFFFD';
    at += is_valid ? size : 1;
  }
  wide[count] = L'\0';
  return wide;
}

/* The usual way to ignore case beyond ASCII, and the check on kmp where LIKE cannot be one. */
static void towlower_contains(sqlite3_context *context, UNUSED int argc, sqlite3_value **argv) {
  wchar_t *text = lowered(read_span(argv[0]));
  wchar_t *pattern = lowered(read_span(argv[1]));
  sqlite3_result_int(context, wcsstr(text, pattern) != NULL);
  free(pattern);
  free(text);
}

int sqlite3_extension_init(sqlite3 *db, UNUSED char **error, const sqlite3_api_routines *api) {
  SQLITE_EXTENSION_INIT2(api)
  return !setlocale(LC_CTYPE, "C.UTF-8") || add_function(db, "row_floor", row_floor) ||
         ADD_SEARCHES(db, memmem) || ADD_SEARCHES(db, textbook) ||
         add_function(db, "towlower_contains", towlower_contains);
}
