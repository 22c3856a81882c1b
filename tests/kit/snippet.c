/* Many snippets are right, so this checks each promise of the manual, and not one answer. */
#include "query.h"

#include <stdlib.h>

typedef struct {
  const trial *input;
  const occurrence *matches;
  size_t count, size;
  match_list counted;  /* those by which it is chosen; at each place only the longest can be one */
  bool is_choice_open; /* since the rules do not say which group some match counts for */
  bool may_overlap;
  occurrence richest;
  size_t most; /* distinct keywords in it; 0 without a match */
  string shown;
  char marks[MAX_STRING + 1]; /* before each byte: 1 opens, 2 closes */
  bool is_cut[2];
  size_t start, end; /* where in the text it is thought to be */
} snippet_trial;

static size_t units(const trial *input, size_t from, size_t to) {
  size_t count = 0;
  for (; from < to; from++)
    count += input->is_blob || from == 0 || input->text.bytes[from] / 64 != 2;
  return count;
}

static const character *character_at(const trial *input, size_t at) {
  return &characters[code_at(&input->text, at)];
}

/* Whether a snippet must not be cut at `at`. */
static bool is_inside_glyph(const trial *input, size_t at) {
  static const trial normalize = {.normalize = true};
  const string *text = &input->text;
  if (at == 0 || at == text->size)
    return false;
  if (text->bytes[at] / 64 == 2)
    return true;
  size_t before = character_start(text, at);
  if (character_at(input, before)->is_space || character_at(input, at)->is_space)
    return false;
  size_t visible = before;
  while (visible > 0 && vanishes(&normalize, text, visible))
    visible = character_start(text, visible);
  if (character_at(input, visible)->is_space)
    return vanishes(&normalize, text, at) || character_at(input, at)->category[0] == 'M' ||
           code_at(text, at) == 0xE33 || code_at(text, at) == 0xEB3;
  if (is_inside_syllable(&normalize, text, at))
    return true;
  while (is_inside_syllable(&normalize, text, before))
    before = character_start(text, before);
  uint32_t first = code_at(text, before);
  return (first >= 0xE40 && first <= 0xE44) || (first >= 0xEC0 && first <= 0xEC4);
}

static size_t cut_up_to(const trial *input, size_t at) {
  while (is_inside_glyph(input, at))
    at--;
  return at;
}

static size_t cut_from(const trial *input, size_t at) {
  while (is_inside_glyph(input, at))
    at++;
  return at;
}

static bool has_right_marks(const snippet_trial *self) {
  char marks[MAX_STRING + 1] = {0};
  /* A match that starts after the snippet is not marked, even if it is a mark on white space that
   * the snippet ends in. */
  for (size_t i = 0; i < self->count && self->matches[i].start < self->end;) {
    occurrence span = shown_part(self->input, self->matches[i]);
    for (; i < self->count && self->matches[i].start < span.end; i++) {
      if (self->matches[i].end > span.end)
        span.end = shown_part(self->input, self->matches[i]).end;
    }
    if (span.end > self->start && span.start < self->end) {
      marks[span.start > self->start ? span.start - self->start : 0] |= 1;
      marks[(span.end < self->end ? span.end : self->end) - self->start] |= 2;
    }
  }
  return memcmp(marks, self->marks, self->shown.size + 1) == 0;
}

/* How many keywords, or groups of a query, have a match inside a stretch. */
static size_t distinct_between(const snippet_trial *self, size_t start, size_t end) {
  bool is_seen[MAX_KEYWORDS] = {false};
  size_t distinct = 0;
  for (size_t i = 0; i < self->counted.count && self->counted.matches[i].start < end; i++) {
    const occurrence *match = &self->counted.matches[i];
    if (match->start >= start && match->end <= end) {
      distinct += !is_seen[match->keyword];
      is_seen[match->keyword] = true;
    }
  }
  return distinct;
}

/* The first stretch that fits and has the most keywords, or the first match if none has two. */
static occurrence find_richest(const snippet_trial *self, size_t *most) {
  const trial *input = self->input;
  occurrence best = self->counted.matches[0];
  *most = 1;
  for (size_t i = 0, start = 0;
       i < self->counted.count && (input->keyword_count > 1 || input->query); i++) {
    if (i > 0 && cut_from(input, start + 1) > self->counted.matches[i].start)
      continue;
    start = cut_up_to(input, self->counted.matches[i].start);
    size_t end = start;
    for (size_t used = 0; end < input->text.size; end++) {
      used += units(input, end, end + 1);
      if (used > self->size)
        break;
    }
    end = cut_up_to(input, end);
    if (distinct_between(self, start, end) > *most) {
      *most = distinct_between(self, start, end);
      best = (occurrence){start, end, 0};
    }
  }
  return best;
}

static bool shows_the_best(const snippet_trial *self) {
  if (self->is_choice_open)
    return true;
  if (self->counted.count == 0)
    return self->start == 0;
  if (self->most == 1)
    return self->start <= self->richest.start && self->richest.end <= self->end;
  size_t end = self->end < self->richest.end ? self->end : self->richest.end;
  return distinct_between(self, self->start, end) == self->most;
}

static bool is_just(const snippet_trial *self, occurrence match) {
  return self->start == cut_up_to(self->input, match.start) &&
         self->end == cut_from(self->input, match.end);
}

/* Only one match with the rest of its glyphs may be longer than the size. */
static bool is_too_long(const snippet_trial *self) {
  bool is_one_match = self->most == 1 && is_just(self, self->richest);
  for (size_t i = 0; i < self->count && self->is_choice_open; i++)
    is_one_match |= is_just(self, self->matches[i]);
  return units(self->input, self->start, self->end) > self->size && !is_one_match;
}

/* Whether there is no place to cut between the stretch's ends and its outermost marks. */
static bool is_all_core(const snippet_trial *self, bool is_end) {
  for (size_t step = 0; step <= self->shown.size; step++) {
    size_t at = is_end ? self->shown.size - step : step;
    if (self->marks[at])
      return true;
    bool is_plain = self->input->text.bytes[self->start + at] < 0x80;
    if (step > 0 && at > 0 && is_plain && self->shown.bytes[at - 1] < 0x80)
      return false;
  }
  return false;
}

static const char *judge_place(const snippet_trial *self) {
  const trial *input = self->input;
  if (!has_right_marks(self))
    return "has wrong marks";
  if (!shows_the_best(self))
    return "shows the wrong stretch";
  if (is_too_long(self))
    return "is too long";
  if (is_inside_glyph(input, self->start) || is_inside_glyph(input, self->end))
    return "cuts a letter";
  if (self->shown.size > 0 &&
      ((self->is_cut[0] && character_at(input, self->start)->is_space &&
        !is_all_core(self, false)) ||
       (self->is_cut[1] &&
        character_at(input, character_start(&input->text, self->end))->is_space &&
        !is_all_core(self, true))))
    return "has white space beside an ellipsis";
  return NULL;
}

const char *judge_snippet(const trial *input, const occurrence *matches, size_t count,
                          bool may_overlap, size_t size, const uint8_t *snippet,
                          size_t snippet_size) {
  static snippet_trial self;
  self = (snippet_trial){input, matches, count, size, .may_overlap = may_overlap};
  self.counted.matches = malloc((count + 1) * sizeof *matches);
  if (!self.counted.matches)
    abort();
  for (size_t i = 0; i < count; i++) {
    self.is_choice_open |= matches[i].keyword == ONE_OF_SEVERAL_GROUPS;
    if (matches[i].keyword < NO_GROUP && (i == 0 || matches[i - 1].start < matches[i].start))
      self.counted.matches[self.counted.count++] = matches[i];
  }
  if (self.counted.count > 0)
    self.richest = find_richest(&self, &self.most);
  for (size_t at = 0; at < snippet_size; at++) {
    if (snippet[at] != FILLER_MARK)
      self.shown.bytes[self.shown.size++] = snippet[at];
    else if (snippet[++at] == '~')
      self.is_cut[at + 1 == snippet_size] = true;
    else
      self.marks[self.shown.size] |= snippet[at] == '<' ? 1 : 2;
  }
  const char *fault = "is no part of the text, or has wrong ellipses";
  for (self.end = self.shown.size; fault && self.end <= input->text.size;
       self.start++, self.end++) {
    if (self.is_cut[0] == (self.start > 0) && self.is_cut[1] == (self.end < input->text.size) &&
        memcmp(input->text.bytes + self.start, self.shown.bytes, self.shown.size) == 0)
      fault = judge_place(&self);
  }
  free(self.counted.matches);
  return fault;
}
