/* Runs every function on a trial through SQL, and works out from the oracle's occurrences what it
 * should give. */
#include "kit.h"

#include <stdlib.h>

typedef struct {
  sqlite3 *db;
  const trial *input;
  const occurrence *matches; /* those that the function being checked should see */
  size_t count;
  char *pattern;                   /* as SQL */
  size_t position[MAX_STRING + 1]; /* of each offset */
  sqlite3_str *expected;
  char *report;
} comparison;

/* Compares `SELECT <name>(text, pattern<more>, options)` with what has been expected. */
static void check(comparison *self, const char *name, const char *more, const char *overlap) {
  const trial *input = self->input;
  bool has_twin = input->form != ONE_PATTERN && !strstr(name, "_map") && !strstr(name, "_all");
  /* Defaults are left out, because a call without them may take a shorter path. */
  char options[OPTIONS_SIZE];
  write_trial_options(input, options);
  bool is_fold = strcmp(name, "kmp_fold") == 0;
  char *sql = is_fold ? sqlite3_mprintf("SELECT kmp_fold(?1, '%s')", options)
                      : sqlite3_mprintf(*options || *overlap ? "SELECT %s%s(?1, %s%s, '%s%s')"
                                                             : "SELECT %s%s(?1, %s%s)",
                                        name, has_twin ? "_any" : "", self->pattern, more, options,
                                        overlap);
  sqlite3_str *actual = sqlite3_str_new(NULL);
  write_rows(self->db, input, sql, actual);
  sqlite3_str_appendall(actual, ".");
  sqlite3_str_appendall(self->expected, ".");
  if (!self->report && strcmp(sqlite3_str_value(actual), sqlite3_str_value(self->expected)) != 0) {
    sqlite3_str *report = sqlite3_str_new(NULL);
    sqlite3_str_appendf(report, "%s gave %.300s not %.300s for ", sql, sqlite3_str_value(actual),
                        sqlite3_str_value(self->expected));
    write_value(report, input->is_blob, input->text.bytes, input->text.size);
    write_value(report, true, input->keywords[0].bytes, input->keywords[0].size);
    self->report = sqlite3_str_finish(report);
  }
  sqlite3_free(sqlite3_str_finish(actual));
  sqlite3_str_reset(self->expected);
  sqlite3_free(sql);
}

static void expect_number(comparison *self, size_t number) {
  sqlite3_str_appendf(self->expected, "%d,", (int)number);
}

static void expect_text(comparison *self, size_t start, size_t end) {
  write_value(self->expected, self->input->is_blob, self->input->text.bytes + start, end - start);
}

static void check_find(comparison *self, int start, int nth) {
  const trial *input = self->input;
  int length = (int)self->position[input->text.size] - 1;
  bool is_everywhere = input->form == ONE_PATTERN && count_keywords(input) == 0;
  bool begins[MAX_STRING + 2] = {false};
  for (size_t i = 0; i < self->count; i++)
    begins[self->position[self->matches[i].start]] = true;
  int found = 0;
  int left = nth;
  for (int at = start > 0 ? start : length + start + 1; left > 0 && at >= 1 && at <= length + 1;
       at += start > 0 ? 1 : -1) {
    if ((is_everywhere || begins[at]) && --left == 0)
      found = at;
  }
  char more[32] = "";
  if (start != 1 || nth != 1)
    sqlite3_snprintf(sizeof more, more, ", %d, %d", start, nth);
  expect_number(self, (size_t)found);
  check(self, "kmp_find", more, "");
  if (start == 1 && nth == 1) {
    expect_number(self, found > 0);
    check(self, "kmp_contains", "", "");
  }
}

static void check_rows(comparison *self, const char *overlap) {
  const trial *input = self->input;
  expect_number(self, self->count);
  check(self, "kmp_count", "", overlap);
  for (size_t i = 0; i < self->count; i++) {
    const occurrence *match = &self->matches[i];
    const string *keyword = &input->keywords[match->keyword];
    expect_number(self, self->position[match->start]);
    expect_number(self, self->position[match->end] - self->position[match->start]);
    expect_text(self, match->start, match->end);
    expect_number(self, i + 1);
    if (input->form != ONE_PATTERN)
      write_value(self->expected, input->form != JSON_LIST, keyword->bytes, keyword->size);
  }
  check(self, "* FROM kmp_matches", "", overlap);
}

static void check_split(comparison *self) {
  for (size_t part = 0, start = 0; part <= self->count; part++) {
    bool is_last = part == self->count;
    expect_number(self, part + 1);
    expect_text(self, start, is_last ? self->input->text.size : self->matches[part].start);
    expect_number(self, self->position[start]);
    start = is_last ? 0 : self->matches[part].end;
  }
  check(self, "* FROM kmp_split", "", "");
}

typedef enum { REPLACE, MAP, MASK, HIGHLIGHT } edit;

static void expect_piece(comparison *self, const char *piece) {
  write_hex(self->expected, (const uint8_t *)piece, strlen(piece));
}

static void check_edit(comparison *self, edit kind, const char *overlap) {
  static const char *const calls[][2] = {{"kmp_replace", ", 'xy'"},
                                         {"kmp_replace_map", ""},
                                         {"kmp_mask", ", '•'"},
                                         {"kmp_highlight", ", '[', ']]'"}};
  static const char special[] = "&<>\"'";
  static const char *const entities[] = {"&amp;", "&lt;", "&gt;", "&quot;", "&#39;"};
  const string *text = &self->input->text;
  sqlite3_str_appendall(self->expected, self->input->is_blob ? "b" : "t");
  for (size_t at = 0, next = 0, covered_to = 0; at < text->size; at++) {
    char mapped[16];
    if (at >= covered_to && next < self->count && self->matches[next].start == at) {
      sqlite3_snprintf(sizeof mapped, mapped, "<%d>", (int)self->matches[next].keyword);
      expect_piece(self, (const char *[]){"xy", mapped, "", "["}[kind]);
    }
    for (; next < self->count && self->matches[next].start == at; next++)
      covered_to = self->matches[next].end > covered_to ? self->matches[next].end : covered_to;
    const char *markup =
        strstr(overlap, "html") && text->bytes[at] ? strchr(special, text->bytes[at]) : NULL;
    if (markup)
      expect_piece(self, entities[markup - special]);
    else if (at >= covered_to || kind == HIGHLIGHT)
      write_hex(self->expected, text->bytes + at, 1);
    else if (kind == MASK && self->position[at + 1] > self->position[at])
      expect_piece(self, "•");
    if (kind == HIGHLIGHT && at + 1 == covered_to)
      expect_piece(self, "]]");
  }
  sqlite3_str_appendall(self->expected, ",");
  check(self, calls[kind][0], calls[kind][1], overlap);
}

static void check_snippet(comparison *self, const char *overlap) {
  const trial *input = self->input;
  char *sql =
      sqlite3_mprintf("SELECT kmp_snippet%s(?1, %s, x'fe3c', x'fe3e', x'fe7e', %d, ?3 || '%s')",
                      input->form == ONE_PATTERN ? "" : "_any", self->pattern,
                      input->start + input->nth - 1, overlap);
  sqlite3_stmt *query = prepare_for_trial(self->db, input, sql);
  const char *fault = sqlite3_step(query) == SQLITE_ROW ? NULL : "is missing";
  const uint8_t *snippet = sqlite3_column_blob(query, 0);
  size_t size = (size_t)sqlite3_column_bytes(query, 0);
  fault = fault ? fault
                : judge_snippet(input, self->matches, self->count, *overlap == 'o',
                                (size_t)input->start + (size_t)input->nth - 1, snippet, size);
  if (fault && !self->report) {
    char *expanded = sqlite3_expanded_sql(query);
    self->report =
        sqlite3_mprintf("the snippet %s: %.*s from %z", fault, (int)size, snippet, expanded);
  }
  sqlite3_finalize(query);
  sqlite3_free(sql);
}

/* Constant options are remembered within a few hundred rows, and then take a shorter path. */
static void check_many_rows(comparison *self) {
  enum { ROWS = 510 };
  char *sql = sqlite3_mprintf(
      "WITH RECURSIVE n(i) AS (VALUES (1) UNION ALL SELECT i + 1 FROM n WHERE i < %d)"
      "SELECT kmp_contains(t, ?2, ?3), kmp_highlight(t, ?2, 1, 2, ?3 || 'html') IS t"
      " FROM (SELECT CASE i WHEN %d THEN ?1 ELSE '' END AS t FROM n)",
      ROWS, ROWS);
  sqlite3_stmt *query = prepare_for_trial(self->db, self->input, sql);
  int last = -1;
  while (sqlite3_step(query) == SQLITE_ROW)
    last = sqlite3_column_int(query, 0) + 2 * sqlite3_column_int(query, 1);
  bool stays = self->count == 0;
  for (size_t at = 0; at < self->input->text.size; at++)
    stays &= !self->input->text.bytes[at] || !strchr("&<>\"'", self->input->text.bytes[at]);
  if (!self->report && last != (self->count > 0 || count_keywords(self->input) == 0) + 2 * stays)
    self->report = sqlite3_mprintf("the last row of %z gave %d", sqlite3_expanded_sql(query), last);
  sqlite3_finalize(query);
  sqlite3_free(sql);
}

static void check_contains_all(comparison *self) {
  bool is_seen[MAX_KEYWORDS] = {false};
  size_t distinct = 0;
  for (size_t i = 0; i < self->count; i++) {
    distinct += !is_seen[self->matches[i].keyword];
    is_seen[self->matches[i].keyword] = true;
  }
  expect_number(self, self->input->form != PADDED_SET && distinct == count_keywords(self->input));
  check(self, "kmp_contains_all", "", "");
}

static void check_sweep(comparison *self, const char *overlap) {
  check_rows(self, overlap);
  check_snippet(self, overlap);
  check_edit(self, MASK, overlap);
  check_edit(self, HIGHLIGHT, overlap);
}

static size_t drop_overlaps(occurrence *matches, size_t count) {
  size_t kept = 0;
  for (size_t i = 0; i < count; i++) {
    if (kept == 0 || matches[i].start >= matches[kept - 1].end)
      matches[kept++] = matches[i];
  }
  return kept;
}

char *compare_trial(sqlite3 *db, const trial *input) {
  static comparison self;
  occurrence *matches = NULL;
  size_t count = find_all(input, &matches);
  self = (comparison){db,  input, matches, count, pattern_as_sql(input), {1}, sqlite3_str_new(NULL),
                      NULL};
  for (size_t at = 0; at < input->text.size; at++)
    self.position[at + 1] =
        self.position[at] + (input->is_blob || at == 0 || input->text.bytes[at] / 64 != 2);

  /* A pattern gets its best filters only once it has seen some text. */
  if (input->form == ONE_PATTERN && input->nth % 2 && input->start % 4 == 1) {
    expect_number(&self, 1);
    check(&self, "0 <= kmp_find(zeroblob(2200000), ?2, 2200000, ?3) + 0 * kmp_count", "", "");
    check_many_rows(&self);
  }
  check_find(&self, 1, 1);
  check_find(&self, -1, 1);
  check_find(&self, input->start, input->nth);
  check_find(&self, -input->start, input->nth);
  check_sweep(&self, "overlap");
  check_edit(&self, MASK, "");
  check_edit(&self, HIGHLIGHT, "");
  check_edit(&self, HIGHLIGHT, "html");
  if (input->form != ONE_PATTERN)
    check_contains_all(&self);
  self.count = drop_overlaps(matches, count);
  check_sweep(&self, "nooverlap");
  expect_number(&self, self.count);
  check(&self, "kmp_count", "", "");
  check_edit(&self, REPLACE, "");
  if (input->form == ONE_PATTERN)
    check_split(&self);
  else
    check_edit(&self, MAP, "");
  if (!input->word && !input->wordstart) {
    static uint8_t folded[MAX_FOLDED];
    write_value(self.expected, input->is_blob, folded,
                fold_stretch(input, &input->text, 0, input->text.size, folded));
    check(&self, "kmp_fold", "", "");
  }
  if (!input->word && !input->wordstart && !input->normalize && !input->nopunct &&
      !input->allowed) {
    static string kept;
    censor_naively(input, &kept);
    write_value(self.expected, input->is_blob, kept.bytes, kept.size);
    check(&self, "kmp_censor", "", "");
  }
  sqlite3_free(sqlite3_str_finish(self.expected));
  sqlite3_free(self.pattern);
  free(matches);
  return self.report;
}
