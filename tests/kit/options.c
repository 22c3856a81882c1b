/* The oracle for the options argument. Bytes from 0xF0 up stand for whole words, so that random
 * bytes are often valid options. */
#include "kit.h"

#include <ctype.h>

static const char *const words[] = {"nocase", "noaccent", "word", "overlap", "nooverlap"};
enum { NOCASE = 1, NOACCENT = 2, WORD = 4, OVERLAP = 8, NOOVERLAP = 16, UNKNOWN = 32 };

/* In this text "a a" has a different count under each valid set of options. */
static const char text[] = "a a,A A,A A,á á,á á,á á,á á,xa a,xa a,xa a,xa a,xa a,xa a,xa a,xa a,"
                           "a a a a a a a a a a a a a a a a a a a a a a a a a a a a a a a a";

static int expected_count(unsigned options) {
  if (options & UNKNOWN || (options & OVERLAP && options & NOOVERLAP))
    return -1;
  return 1 + (options & NOCASE ? 2 : 0) + (options & NOACCENT ? 4 : 0) + (options & WORD ? 0 : 8) +
         (options & OVERLAP ? 31 : 16);
}

static unsigned parse_naively(const char *given, size_t size) {
  unsigned options = 0;
  char word[MAX_STRING];
  for (size_t at = 0, length = 0; at <= size; at++) {
    if (at < size && given[at] != ',' && !isspace((unsigned char)given[at])) {
      word[length++] = (char)tolower((unsigned char)given[at]);
      continue;
    }
    unsigned option = length > 0 ? UNKNOWN : 0;
    for (size_t i = 0; i < COUNT_OF(words); i++) {
      if (length == strlen(words[i]) && memcmp(word, words[i], length) == 0)
        option = 1U << i;
    }
    options |= option;
    length = 0;
  }
  return options;
}

char *compare_options(sqlite3 *db, const uint8_t *bytes, size_t size) {
  char given[MAX_STRING];
  size_t length = 0;
  for (size_t i = 0; i < size && length + 16 < sizeof given; i++) {
    if (bytes[i] < 0xF0) {
      given[length++] = (char)bytes[i];
      continue;
    }
    for (const char *letter = words[bytes[i] % COUNT_OF(words)]; *letter; letter++)
      given[length++] = (char)(bytes[i] % 3 ? *letter : toupper(*letter));
    given[length++] = bytes[i] % 2 ? ' ' : ',';
  }
  sqlite3_stmt *query = NULL;
  sqlite3_prepare_v2(db, "SELECT kmp_count(?1, 'a a', ?2)", -1, &query, NULL);
  sqlite3_bind_text(query, 1, text, -1, SQLITE_STATIC);
  sqlite3_bind_text(query, 2, given, (int)length, SQLITE_STATIC);
  int actual = sqlite3_step(query) == SQLITE_ROW ? sqlite3_column_int(query, 0) : -1;
  sqlite3_finalize(query);
  int expected = expected_count(parse_naively(given, length));
  if (actual == expected)
    return NULL;
  return sqlite3_mprintf("options '%.*s' gave %d, not %d", (int)length, given, actual, expected);
}
