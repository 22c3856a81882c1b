/* Works out what each of kmp's functions should answer, from the occurrences that naive.c finds. */
#include "kit.h"

#include <stdlib.h>

static match_list without_overlaps(match_list all) {
  match_list kept = {malloc((all.count + 1) * sizeof *all.matches), 0};
  if (!kept.matches)
    abort();
  for (size_t i = 0; i < all.count; i++) {
    if (kept.count == 0 || all.matches[i].start >= kept.matches[kept.count - 1].end)
      kept.matches[kept.count++] = all.matches[i];
  }
  return kept;
}

void solve_trial(const trial *input, solution *solved) {
  free(solved->all.matches);
  free(solved->disjoint.matches);
  solved->input = input;
  if (input->query)
    solved->verdict = solve_query(input, &solved->all);
  else
    solved->all.count = find_all(input, &solved->all.matches);
  solved->disjoint = without_overlaps(solved->all);
  solved->distinct_keywords = count_keywords(input);
  solved->position[0] = 1;
  for (size_t at = 0; at < input->text.size; at++)
    solved->position[at + 1] =
        solved->position[at] + (input->is_blob || at == 0 || input->text.bytes[at] / 64 != 2);
}

/* `functions` has a space on both sides of each name. */
static bool is_one_of(const call *asked, const char *functions) {
  char spaced[32];
  sqlite3_snprintf(sizeof spaced, spaced, " %s ", asked->function);
  return strstr(functions, spaced);
}

bool sees_overlaps(const call *asked) {
  return strstr(asked->options, "overlap") ? !strstr(asked->options, "nooverlap")
                                           : is_one_of(asked, " matches mask highlight snippet ");
}

/* What kmp_find gives. The empty pattern is found at every position. */
static size_t find_position(const solution *solved, int start, int nth) {
  const trial *input = solved->input;
  int length = (int)solved->position[input->text.size] - 1;
  bool is_everywhere = input->form == ONE_PATTERN && solved->distinct_keywords == 0;
  static bool begins[MAX_STRING + 2];
  memset(begins, 0, input->text.size + 2);
  for (size_t i = 0; i < solved->all.count; i++)
    begins[solved->position[solved->all.matches[i].start]] = true;
  for (int at = start > 0 ? start : length + start + 1; at >= 1 && at <= length + 1;
       at += start > 0 ? 1 : -1) {
    if ((is_everywhere || begins[at]) && --nth == 0)
      return (size_t)at;
  }
  return 0;
}

/* A padded set has filler keywords, which never occur. */
static bool has_every_keyword(const solution *solved) {
  bool is_seen[MAX_KEYWORDS] = {false};
  size_t distinct = 0;
  for (size_t i = 0; i < solved->all.count; i++) {
    distinct += !is_seen[solved->all.matches[i].keyword];
    is_seen[solved->all.matches[i].keyword] = true;
  }
  return solved->input->form != PADDED_SET && distinct == solved->distinct_keywords;
}

static answer_type write_number(sqlite3_str *out, size_t number) {
  sqlite3_str_appendf(out, "%d", (int)number);
  return NUMBER_ANSWER;
}

static answer_type write_bytes(sqlite3_str *out, const uint8_t *bytes, size_t size) {
  sqlite3_str_append(out, (const char *)bytes, (int)size);
  return TEXT_ANSWER;
}

static answer_type write_matches(const solution *solved, match_list seen, sqlite3_str *out) {
  const trial *input = solved->input;
  for (size_t i = 0; i < seen.count; i++) {
    const occurrence *match = &seen.matches[i];
    sqlite3_str_appendf(out, "%d,%d,", (int)solved->position[match->start],
                        (int)(solved->position[match->end] - solved->position[match->start]));
    write_value(out, input->is_blob, input->text.bytes + match->start, match->end - match->start);
    sqlite3_str_appendf(out, "%d,", (int)i + 1);
    if (input->form != ONE_PATTERN)
      write_value(out, input->form != JSON_LIST, input->keywords[match->keyword].bytes,
                  input->keywords[match->keyword].size);
  }
  return ROWS_ANSWER;
}

static answer_type write_parts(const solution *solved, match_list seen, sqlite3_str *out) {
  const trial *input = solved->input;
  for (size_t part = 0; part <= seen.count; part++) {
    size_t start = part == 0 ? 0 : seen.matches[part - 1].end;
    size_t end = part == seen.count ? input->text.size : seen.matches[part].start;
    sqlite3_str_appendf(out, "%d,", (int)part + 1);
    write_value(out, input->is_blob, input->text.bytes + start, end - start);
    sqlite3_str_appendf(out, "%d,", (int)solved->position[start]);
  }
  return ROWS_ANSWER;
}

const char *entity_for(uint8_t byte) {
  static const char special[] = "&<>\"'";
  static const char *const entities[] = {"&amp;", "&lt;", "&gt;", "&quot;", "&#39;"};
  const char *found = byte ? strchr(special, byte) : NULL;
  return found ? entities[found - special] : NULL;
}

typedef enum { REPLACE, MAP, MASK, HIGHLIGHT } edit;

/* The part of the text that is edited for a match. After the last, it is beyond the text. */
static occurrence edited_part(const solution *solved, match_list seen, edit kind, size_t index) {
  if (index == seen.count)
    return (occurrence){SIZE_MAX, SIZE_MAX, 0};
  occurrence match = seen.matches[index];
  return kind == MASK || kind == HIGHLIGHT ? shown_part(solved->input, match) : match;
}

static answer_type write_edit(const solution *solved, match_list seen, edit kind, bool is_html,
                              sqlite3_str *out) {
  static const char *const before_match[] = {"xy", "<%d>", "", "["};
  const string *text = &solved->input->text;
  occurrence part = edited_part(solved, seen, kind, 0);
  for (size_t at = 0, next = 0, covered_to = 0; at < text->size; at++) {
    if (at >= covered_to && part.start == at)
      sqlite3_str_appendf(out, before_match[kind], (int)part.keyword);
    for (; part.start == at; part = edited_part(solved, seen, kind, ++next))
      covered_to = part.end > covered_to ? part.end : covered_to;
    if (is_html && entity_for(text->bytes[at]))
      sqlite3_str_appendall(out, entity_for(text->bytes[at]));
    else if (at >= covered_to || kind == HIGHLIGHT)
      write_bytes(out, text->bytes + at, 1);
    else if (kind == MASK && solved->position[at + 1] > solved->position[at])
      sqlite3_str_appendall(out, "•");
    if (kind == HIGHLIGHT && at + 1 == covered_to)
      sqlite3_str_appendall(out, "]]");
  }
  return TEXT_ANSWER;
}

static answer_type write_folded(const trial *input, sqlite3_str *out) {
  static uint8_t folded[MAX_FOLDED];
  return write_bytes(out, folded, fold_stretch(input, &input->text, 0, input->text.size, folded));
}

static answer_type write_censored(const trial *input, sqlite3_str *out) {
  static string kept;
  censor_naively(input, &kept);
  return write_bytes(out, kept.bytes, kept.size);
}

answer_type write_answer(const solution *solved, const call *asked, sqlite3_str *out) {
  const char *function = asked->function;
  match_list seen = sees_overlaps(asked) ? solved->all : solved->disjoint;
  if (strcmp(function, "find") == 0)
    return write_number(out, find_position(solved, asked->start, asked->nth));
  if (strcmp(function, "contains") == 0)
    return write_number(out, solved->input->query ? solved->verdict.is_satisfied
                                                  : find_position(solved, 1, 1) > 0);
  if (strcmp(function, "score") == 0)
    return write_number(out, solved->verdict.has_term);
  if (strcmp(function, "guesses") == 0)
    return write_number(out, count_guesses(solved->input));
  if (strcmp(function, "typos") == 0)
    return write_number(out, solved->verdict.typos);
  if (strcmp(function, "contains_all") == 0)
    return write_number(out, has_every_keyword(solved));
  if (strcmp(function, "count") == 0)
    return write_number(out, seen.count);
  if (strcmp(function, "matches") == 0)
    return write_matches(solved, seen, out);
  if (strcmp(function, "split") == 0)
    return write_parts(solved, seen, out);
  if (strcmp(function, "replace") == 0)
    return write_edit(solved, seen, REPLACE, false, out);
  if (strcmp(function, "replace_map") == 0)
    return write_edit(solved, seen, MAP, false, out);
  if (strcmp(function, "mask") == 0)
    return write_edit(solved, seen, MASK, false, out);
  if (strcmp(function, "highlight") == 0)
    return write_edit(solved, seen, HIGHLIGHT, strstr(asked->options, "html"), out);
  if (strcmp(function, "fold") == 0)
    return write_folded(solved->input, out);
  if (strcmp(function, "censor") == 0)
    return write_censored(solved->input, out);
  return NO_ANSWER;
}
