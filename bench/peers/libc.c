/* The benchmark's clock, and the contestants that need only libc: the floor (the cost of handing a
 * row to a function), textbook KMP and memmem. */
#define _GNU_SOURCE
#include "peer.h"

#include <stdlib.h>
#include <time.h>

SQLITE_EXTENSION_INIT1

/* The CPU time of this process. Unlike a wall clock, it stops while other programs have the CPU. */
static void cpu_milliseconds(sqlite3_context *context, UNUSED int argc,
                             UNUSED sqlite3_value **argv) {
  struct timespec now;
  if (clock_gettime(CLOCK_PROCESS_CPUTIME_ID, &now) != 0)
    abort();
  sqlite3_result_double(context, (double)now.tv_sec * 1e3 + (double)now.tv_nsec / 1e6);
}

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

int sqlite3_extension_init(sqlite3 *db, UNUSED char **error, const sqlite3_api_routines *api) {
  SQLITE_EXTENSION_INIT2(api)
  return add_function(db, "cpu_milliseconds", cpu_milliseconds) ||
         add_function(db, "row_floor", row_floor) || ADD_SEARCHES(db, memmem) ||
         ADD_SEARCHES(db, textbook);
}
