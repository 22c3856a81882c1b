/* Compares kmp's reader of JSON lists with the host's json_each. Any bytes describe a list, in
 * which a piece is now and then replaced by a stray one, so that it may be malformed. */
#include "kit.h"

static const char *const string_pieces[] = {
    "a",   "é",       " ",       "\\n",     "\\\"",    "\\\\",    "\\/", "\\b", "\\f",  "\\r",
    "\\t", "\\u00e9", "\\u4EBA", "\\ud83d", "\\ude00", "\\u0001", ",",   "]",   "\x7F", "\xFF"};
static const char *const stray_pieces[] = {"[",  "]",   "{",    "}",    ",",  ":",  "\"",
                                           "\\", "\\u", "-",    "+",    "\t", "\n", ".",
                                           "e",  "0",   "true", "null", "\f", "'"};

typedef struct {
  const uint8_t *bytes;
  size_t left;
  sqlite3_str *json;
} writer;

/* A number below `choices`, from the next byte. */
static size_t draw(writer *self, size_t choices) {
  if (self->left == 0)
    return 0;
  self->left--;
  return *self->bytes++ % choices;
}

static void write_piece(writer *self, const char *piece) {
  if (draw(self, 128) == 127)
    piece = stray_pieces[draw(self, COUNT_OF(stray_pieces))];
  sqlite3_str_appendall(self->json, piece);
}

static void write_digits(writer *self, size_t count) {
  for (; count > 0; count--)
    write_piece(self, (char[]){(char)('0' + draw(self, 10)), '\0'});
}

/* Many numbers get 16 digits that end in 5, since ways of rounding to 15 digits differ on those. */
static void write_number(writer *self) {
  write_piece(self, draw(self, 4) ? "" : "-");
  write_piece(self, draw(self, 2) ? "1" : "9");
  size_t whole = draw(self, 2) ? 0 : draw(self, 21);
  write_digits(self, whole);
  if (draw(self, 4)) {
    write_piece(self, ".");
    write_digits(self, whole < 14 && draw(self, 2) ? 14 - whole : draw(self, 20));
    write_piece(self, "5");
  }
  if (draw(self, 2)) {
    write_piece(self, (const char *[]){"e", "E+", "e-", "e-3"}[draw(self, 4)]);
    write_digits(self, 1 + draw(self, 3));
  }
}

static void write_string(writer *self) {
  write_piece(self, "\"");
  for (size_t count = draw(self, 5); count > 0; count--)
    write_piece(self, string_pieces[draw(self, COUNT_OF(string_pieces))]);
  write_piece(self, "\"");
}

static void write_list(writer *self, bool has_numbers) {
  bool is_object = draw(self, 3) == 2;
  write_piece(self, is_object ? "{" : " [");
  for (size_t count = draw(self, 6); count > 0; count--) {
    if (is_object) {
      write_string(self);
      write_piece(self, " : ");
    }
    if (draw(self, 2) && has_numbers)
      write_number(self);
    else
      write_string(self);
    write_piece(self, count > 1 ? ",\r\n" : "");
  }
  write_piece(self, is_object ? "}\n" : "]");
}

/* The answer of a query on the JSON, or -1 for an error. */
static int ask(sqlite3 *db, const char *sql, const char *json) {
  sqlite3_stmt *query = NULL;
  sqlite3_prepare_v2(db, sql, -1, &query, NULL);
  sqlite3_bind_text(query, 1, json, -1, SQLITE_STATIC);
  int answer = sqlite3_step(query) == SQLITE_ROW ? sqlite3_column_int(query, 0) : -1;
  sqlite3_finalize(query);
  return answer;
}

char *compare_json(sqlite3 *db, const uint8_t *bytes, size_t size) {
  /* Each keyword is found whole and has its first replacement, and there are no others. */
  static const char same_keywords[] =
      "WITH entries AS ("
      "    SELECT id, CAST(CASE typeof(key) WHEN 'text' THEN key ELSE value END AS TEXT) AS word,"
      "           CAST(value AS TEXT) AS other, typeof(key) = 'text' AS maps FROM json_each(?1)),"
      "  firsts AS (SELECT min(id), * FROM entries WHERE word <> '' GROUP BY word)"
      "SELECT NOT EXISTS ("
      "    SELECT 1 FROM firsts WHERE word NOT IN (SELECT keyword FROM kmp_matches_any(word, ?1))"
      "    OR CASE WHEN maps AND (SELECT count(other) = count(*) FROM firsts)"
      "            THEN kmp_replace_map(word, ?1) <> other END)"
      "  AND NOT EXISTS ("
      "    SELECT 1 FROM kmp_matches_any(?1, ?1) WHERE keyword NOT IN (SELECT word FROM firsts))";
  static const char is_list[] =
      "SELECT CASE WHEN json_valid(?1) THEN json_type(?1) IN ('array', 'object') AND NOT EXISTS ("
      "  SELECT 1 FROM json_each(?1) WHERE type IN ('array', 'object', 'true', 'false')"
      "  OR type = 'integer' AND typeof(value) = 'real') ELSE 0 END";
  /* kmp spells numbers as SQLite 3.40.1 does on x86. Any other host is given no numbers, and its
   * keywords are not compared if they may hold a stray number or a surrogate (\ud83d). */
  bool is_reference = sqlite3_libversion_number() == 3040001 && __LDBL_MANT_DIG__ == 64;
  writer self = {bytes, size, sqlite3_str_new(NULL)};
  write_list(&self, is_reference);
  char *json = sqlite3_str_finish(self.json);
  bool is_read = ask(db, "SELECT kmp_count_any('', ?1)", json) == 0;
  bool is_comparable = is_reference || (json && !strpbrk(json, "d.e"));
  char *report = NULL;
  if (json && is_read != (ask(db, is_list, json) == 1))
    report = sqlite3_mprintf("%s was %s", json, is_read ? "accepted" : "refused");
  else if (is_read && is_comparable && ask(db, same_keywords, json) != 1)
    report = sqlite3_mprintf("%s has other keywords", json);
  sqlite3_free(json);
  return report;
}
