/* The test kit: a second extension, with the brute-force oracle and what SQL cannot do alone.
 * It shares no code with kmp, and reads the Unicode Character Database itself. */
#ifndef TESTS_KIT_H
#define TESTS_KIT_H

#include <sqlite3ext.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <string.h>

SQLITE_EXTENSION_INIT3

#define COUNT_OF(array) (sizeof(array) / sizeof((array)[0]))

enum { MAX_STRING = 12000, MAX_KEYWORDS = 40 };

typedef struct {
  size_t size;
  uint8_t bytes[MAX_STRING];
} string;

/* One input on which every function is compared with the oracle. */
typedef struct {
  string text;
  string keywords[MAX_KEYWORDS]; /* the first is the pattern, unless `form` makes a list */
  size_t keyword_count;
  enum { ONE_PATTERN, JSON_LIST, SET_LIST, PADDED_SET } form;
  bool is_blob, nocase, noaccent, word;
  int start, nth;
} trial;

/* unicode.c */
bool load_unicode(void);
/* The end of the character that begins at `start`. */
size_t character_end(const string *text, size_t start);
/* Writes the character's folding, at most 12 bytes or its own size, and returns the size. */
size_t fold_character(const uint8_t *bytes, size_t size, const trial *options, uint8_t *folded);
bool is_word_character(const uint8_t *bytes, size_t size);

/* naive.c */
typedef struct {
  size_t start, end, keyword;
} occurrence;
/* Every occurrence, by start and then longest first. The caller frees them. */
size_t find_all(const trial *input, occurrence **found);
void censor_naively(const trial *input, string *kept);
bool folds_to_nothing(const trial *input);

/* generate.c: any bytes describe a trial of a kind. False for an unknown kind. */
bool generate_trial(const char *kind, const uint8_t *bytes, size_t size, trial *input);
/* The filler that makes a PADDED_SET too large for full rows; no text holds it. */
enum { FILLER_COUNT = 24 * 256, FILLER_SIZE = 5, FILLER_MARK = 0xFE };

/* compare.c, options.c and json.c: NULL if kmp agrees, or a report for sqlite3_free. */
char *compare_trial(sqlite3 *db, const trial *input);
char *compare_options(sqlite3 *db, const uint8_t *bytes, size_t size);
char *compare_json(sqlite3 *db, const uint8_t *bytes, size_t size);

/* kit.c: checks the input that `bytes` describe, in the same way. */
char *check_input(sqlite3 *db, const char *kind, const uint8_t *bytes, size_t size);
int sqlite3_kit_init(sqlite3 *db, char **error, const sqlite3_api_routines *api);

/* probes.c */
int register_probes(sqlite3 *db);

#endif
