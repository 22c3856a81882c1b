/* Runs every function on one trial through SQL, and compares its result with the oracle's. */
#include "kit.h"

typedef struct {
  sqlite3 *db;
  const trial *input;
  const solution *solved;
  char *pattern; /* as SQL */
  char *report;  /* of the first difference */
} comparison;

/* The arguments between the pattern and the options, with the values that answers.c assumes. */
static char *operands_as_sql(const call *asked) {
  static const char *const operands[][2] = {
      {"replace", ", 'xy'"}, {"mask", ", '•'"}, {"highlight", ", '[', ']]'"}};
  for (size_t i = 0; i < COUNT_OF(operands); i++) {
    if (strcmp(asked->function, operands[i][0]) == 0)
      return sqlite3_mprintf("%s", operands[i][1]);
  }
  return sqlite3_mprintf(asked->start != 1 || asked->nth != 1 ? ", %d, %d" : "", asked->start,
                         asked->nth);
}

/* Arguments that have their default are left out, because such a call may take a shorter path. */
static char *call_as_sql(const comparison *self, const call *asked, bool is_table) {
  char options[OPTIONS_SIZE];
  write_trial_options(self->input, options);
  if (strcmp(asked->function, "fold") == 0)
    return sqlite3_mprintf("SELECT kmp_fold(?1, '%s')", options);
  if (strcmp(asked->function, "score") == 0)
    return sqlite3_mprintf("SELECT (s > 0) - (s < 0) FROM (SELECT kmp_score(?1, ?2, ?3) AS s)");
  /* kmp_contains_all and kmp_replace_map take a list under their own names. */
  bool is_twin = self->input->form != ONE_PATTERN && !strchr(asked->function, '_');
  return sqlite3_mprintf(*options || *asked->options ? "SELECT %s kmp_%s%s(?1, %s%z, '%s%s')"
                                                     : "SELECT %s kmp_%s%s(?1, %s%z)",
                         is_table ? "* FROM" : "", asked->function, is_twin ? "_any" : "",
                         self->pattern, operands_as_sql(asked), options, asked->options);
}

/* The oracle's answer, in the notation of write_rows. */
static char *expected_rows(const comparison *self, const call *asked, answer_type *type) {
  sqlite3_str *answer = sqlite3_str_new(NULL);
  sqlite3_str *rows = sqlite3_str_new(NULL);
  *type = write_answer(self->solved, asked, answer);
  if (*type == TEXT_ANSWER)
    write_value(rows, self->input->is_blob, (const uint8_t *)sqlite3_str_value(answer),
                (size_t)sqlite3_str_length(answer));
  else
    sqlite3_str_appendf(rows, *type == NUMBER_ANSWER ? "%s," : "%s", sqlite3_str_value(answer));
  sqlite3_free(sqlite3_str_finish(answer));
  return finish_string(rows);
}

static void compare_call(comparison *self, call asked) {
  const trial *input = self->input;
  answer_type type = NO_ANSWER;
  char *expected = expected_rows(self, &asked, &type);
  char *sql = call_as_sql(self, &asked, type == ROWS_ANSWER);
  sqlite3_str *rows = sqlite3_str_new(NULL);
  write_rows(self->db, input, sql, rows);
  char *actual = finish_string(rows);
  if (!self->report && strcmp(actual, expected) != 0) {
    sqlite3_str *report = sqlite3_str_new(NULL);
    sqlite3_str_appendf(report, "%s gave %.300s not %.300s for ", sql, actual, expected);
    write_value(report, input->is_blob, input->text.bytes, input->text.size);
    write_value(report, true, input->keywords[0].bytes, input->keywords[0].size);
    self->report = sqlite3_str_finish(report);
  }
  sqlite3_free(actual);
  sqlite3_free(expected);
  sqlite3_free(sql);
}

static void compare(comparison *self, const char *function, const char *options) {
  compare_call(self, (call){function, options, 1, 1});
}

static void compare_snippet(comparison *self, const char *overlap) {
  const trial *input = self->input;
  int most = input->start + input->nth - 1;
  char *sql =
      sqlite3_mprintf("SELECT kmp_snippet%s(?1, %s, x'fe3c', x'fe3e', x'fe7e', %d, ?3 || '%s')",
                      input->form == ONE_PATTERN ? "" : "_any", self->pattern, most, overlap);
  sqlite3_stmt *query = prepare_for_trial(self->db, input, sql);
  bool has_row = sqlite3_step(query) == SQLITE_ROW;
  const uint8_t *snippet = sqlite3_column_blob(query, 0);
  size_t size = (size_t)sqlite3_column_bytes(query, 0);
  bool may_overlap = strcmp(overlap, "nooverlap") != 0;
  match_list seen = may_overlap ? self->solved->all : self->solved->disjoint;
  const char *fault = has_row ? judge_snippet(input, seen.matches, seen.count, may_overlap,
                                              (size_t)most, snippet, size)
                              : "is missing";
  if (fault && !self->report) {
    char *expanded = sqlite3_expanded_sql(query);
    self->report =
        sqlite3_mprintf("the snippet %s: %.*s from %z", fault, (int)size, snippet, expanded);
  }
  sqlite3_finalize(query);
  sqlite3_free(sql);
}

/* kmp may build better filters for a pattern once it has searched some megabytes for it. This
 * searches that much, so that the comparisons that follow meet those filters. It takes two
 * rows, because a row too long for a filter does not count. kmp_find starts at the end of the text,
 * which makes it quick, but it takes no query. */
static void warm_up_pattern(comparison *self) {
  char *sql = sqlite3_mprintf(
      self->input->query
          ? "SELECT sum(kmp_contains%s(repeat(column1, 1100000), %s, ?3)) FROM (VALUES (8), (9))"
          : "SELECT sum(kmp_find%s(CAST(repeat(column1, 1100000) AS BLOB), %s, 1100000, ?3))"
            " FROM (VALUES (8), (9))",
      self->input->form == ONE_PATTERN ? "" : "_any", self->pattern);
  sqlite3_stmt *query = prepare_for_trial(self->db, self->input, sql);
  if (sqlite3_step(query) != SQLITE_ROW && !self->report)
    self->report = sqlite3_mprintf("%s failed: %s", sql, sqlite3_errmsg(self->db));
  sqlite3_finalize(query);
  sqlite3_free(sql);
}

/* kmp takes shortcuts for constant arguments, but may need some hundred rows to notice that they
 * are constant. So here the trial's text is the last of many rows, and the others are empty. */
static void compare_as_last_row(comparison *self, call asked) {
  enum { ROWS = 510 };
  answer_type type = NO_ANSWER;
  char *expected = expected_rows(self, &asked, &type);
  char *sql = sqlite3_mprintf(
      "WITH RECURSIVE n(i) AS (VALUES (1) UNION ALL SELECT i + 1 FROM n WHERE i < %d)"
      " SELECT kmp_%s%s(CASE i WHEN %d THEN ?1 ELSE '' END, %s%z, ?3 || '%s') FROM n",
      ROWS, asked.function, self->input->form == ONE_PATTERN ? "" : "_any", ROWS, self->pattern,
      operands_as_sql(&asked), asked.options);
  sqlite3_stmt *query = prepare_for_trial(self->db, self->input, sql);
  sqlite3_str *last = sqlite3_str_new(NULL);
  for (int row = 1; sqlite3_step(query) == SQLITE_ROW; row++) {
    if (row == ROWS)
      write_sql_value(last, sqlite3_column_value(query, 0));
  }
  char *actual = finish_string(last);
  if (!self->report && strcmp(actual, expected) != 0)
    self->report = sqlite3_mprintf("the last row of %z gave %.300s not %.300s",
                                   sqlite3_expanded_sql(query), actual, expected);
  sqlite3_finalize(query);
  sqlite3_free(actual);
  sqlite3_free(expected);
  sqlite3_free(sql);
}

static void compare_searches(comparison *self) {
  const trial *input = self->input;
  compare(self, "find", "");
  compare_call(self, (call){"find", "", -1, 1});
  compare_call(self, (call){"find", "", input->start, input->nth});
  compare_call(self, (call){"find", "", -input->start, input->nth});
  compare(self, "contains", "");
  compare(self, "count", "");
  compare(self, input->form == ONE_PATTERN ? "split" : "contains_all", "");
}

static void compare_rewrites(comparison *self) {
  const trial *input = self->input;
  compare(self, "mask", "");
  compare(self, "highlight", "");
  compare(self, "highlight", "html");
  compare(self, "replace", "");
  if (input->form != ONE_PATTERN)
    compare(self, "replace_map", "");
  if (input->word || input->wordstart)
    return;
  compare(self, "fold", "");
  if (!input->normalize && !input->nopunct && !input->allowed)
    compare(self, "censor", "");
}

static void compare_with_overlap_word(comparison *self, const char *overlap) {
  compare(self, "count", overlap);
  compare(self, "matches", overlap);
  compare(self, "mask", overlap);
  compare(self, "highlight", overlap);
  compare_snippet(self, overlap);
}

static void compare_query_functions(comparison *self) {
  compare(self, "contains", "");
  compare(self, "matches", "");
  compare(self, "highlight", "");
  compare(self, "highlight", "html");
  compare(self, "score", "");
  compare_snippet(self, "");
}

char *compare_trial(sqlite3 *db, const trial *input) {
  static solution solved;
  solve_trial(input, &solved);
  comparison self = {db, input, &solved, pattern_as_sql(input), NULL};
  if (input->is_warmed_up) {
    warm_up_pattern(&self);
    compare_as_last_row(&self, (call){"contains", "", 1, 1});
    compare_as_last_row(&self, (call){"highlight", "html", 1, 1});
  }
  if (input->query) {
    compare_query_functions(&self);
  } else {
    compare_searches(&self);
    compare_rewrites(&self);
    compare_with_overlap_word(&self, "overlap");
    compare_with_overlap_word(&self, "nooverlap");
  }
  sqlite3_free(self.pattern);
  return self.report;
}
