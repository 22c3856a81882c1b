/* Reads the lines of a synonym file, and finds their left sides in what was typed. A line without
 * an arrow has all its phrases on both sides. */
#include "query/synonyms.h"

#include "query/marked.h"
#include "search/planner.h"
#include "text/file.h"

/* A line's right side, as a range of `rights`. */
typedef struct {
  uint32_t first, end;
} right_side;

typedef struct {
  kmp_pattern pattern;
  kmp_pattern *lefts; /* a list of the phrases on all left sides */
  kmp_strings rights;
  kmp_buffer sides; /* a right_side for each keyword of `lefts` */
} synonyms_pattern;

/* ---- Compiling ---- */

static void free_synonym_parts(kmp_pattern *pattern) {
  synonyms_pattern *self = (synonyms_pattern *)pattern;
  kmp_release_pattern(self->lefts);
  kmp_strings_free(&self->rights);
  kmp_buffer_free(&self->sides);
}

bool kmp_join_synonym_lines(kmp_job *job, const kmp_list *list, kmp_buffer *lines) {
  for (size_t i = 0;
       i < kmp_strings_count(&list->keywords) && job->status == KMP_OK && kmp_tick(job, 16); i++) {
    kmp_bytes entry = kmp_string_at(&list->keywords, i);
    if (kmp_keyword_has(list, i, KMP_KEYWORD_HAS_REPLACEMENT))
      return kmp_refuse(job, "takes a list of lines, not a map: write '%.*s => ...'",
                        kmp_quoted_size(entry), entry.bytes);
    /* A BLOB may be a whole file. */
    kmp_buffer converted = {0};
    if ((!kmp_keyword_has(list, i, KMP_KEYWORD_IS_BLOB) ||
         kmp_read_file(job, entry, true, "an entry", &converted, &entry)) &&
        kmp_buffer_append(job, lines, entry.bytes, entry.size))
      kmp_buffer_append(job, lines, "\n", 1);
    kmp_buffer_free(&converted);
  }
  return job->status == KMP_OK;
}

typedef struct {
  kmp_job *job;
  synonyms_pattern *pattern;
  kmp_list *lefts;
  kmp_bytes line;
  kmp_buffer phrase;
} synonym_reader;

static bool refuse_synonym_line(const synonym_reader *self, const char *problem) {
  return kmp_refuse(self->job, "the line '%.*s' %s", kmp_quoted_size(self->line), self->line.bytes,
                    problem);
}

/* A backslash makes text of the byte after it. At the end of a line it is text itself. */
static bool has_backslash_at(kmp_bytes text, size_t at) {
  return text.bytes[at] == '\\' && at + 1 < text.size;
}

/* The offset of the first separator from `at` on that is not escaped, or else the text's size. */
static size_t find_unescaped(kmp_job *job, kmp_bytes text, size_t at, const char *separator) {
  while (at < text.size && !kmp_has_prefix(kmp_slice(text, at, text.size), separator) &&
         kmp_tick(job, 1))
    at += 1U + has_backslash_at(text, at);
  return at;
}

static kmp_bytes trim_phrase(kmp_job *job, kmp_bytes text) {
  kmp_line line = {0};
  return kmp_next_line(job, text, &line) ? kmp_slice(text, line.start, line.end) : KMP_NO_BYTES;
}

/* A phrase without its backslashes, and without the quotes that a spreadsheet puts around it. */
static kmp_bytes read_synonym(synonym_reader *self, kmp_bytes written) {
  kmp_bytes bare = trim_phrase(self->job, written);
  if (bare.size > 1 && bare.bytes[0] == '"') {
    if (bare.bytes[bare.size - 1] != '"')
      refuse_synonym_line(self, "has a phrase that opens a quote and does not end with it: "
                                "write \\, for a comma inside one");
    written = kmp_slice(bare, 1, bare.size - 1);
  }
  self->phrase.size = 0;
  if (!kmp_buffer_reserve(self->job, &self->phrase, written.size))
    return KMP_NO_BYTES;
  for (size_t at = 0; at < written.size; at++) {
    at += has_backslash_at(written, at);
    ((uint8_t *)self->phrase.data)[self->phrase.size++] = written.bytes[at];
  }
  return trim_phrase(self->job, kmp_buffer_bytes(&self->phrase));
}

/* Adds the phrases of one side of the line, and returns how many there are. */
static size_t add_side(synonym_reader *self, kmp_bytes side, bool is_left) {
  kmp_job *job = self->job;
  size_t count = 0;
  for (size_t at = 0, end = 0; at < side.size && job->status == KMP_OK; at = end + 1) {
    end = find_unescaped(job, side, at, ",");
    kmp_bytes phrase = read_synonym(self, kmp_slice(side, at, end));
    if (phrase.size == 0 || job->status != KMP_OK)
      continue;
    if (phrase.size > KMP_LONGEST_SYNONYM)
      refuse_synonym_line(self, "has a phrase of over 256 bytes");
    else if (is_left)
      kmp_list_add(job, self->lefts, phrase, KMP_NO_BYTES, 0);
    else
      kmp_strings_add(job, &self->pattern->rights, phrase, KMP_MAX_KEYWORD_BYTES);
    count++;
  }
  return count;
}

/* The first three of these were surely meant as an arrow. The others may belong to a phrase, unless
 * it is the line's only one, which would do nothing. */
static bool has_wrong_separator(kmp_job *job, kmp_bytes line, size_t phrases) {
  static const char *const wrong[] = {" -> ", " → ", " = ", ";",  "\t", "|",
                                      "=",    "->",  "→",   "，", "、"};
  for (size_t i = 0; i < (phrases == 1 ? KMP_COUNT_OF(wrong) : 3); i++) {
    if (find_unescaped(job, line, 0, wrong[i]) < line.size)
      return true;
  }
  return false;
}

static bool read_synonym_line(synonym_reader *self) {
  kmp_job *job = self->job;
  kmp_bytes line = self->line;
  size_t arrow = find_unescaped(job, line, 0, "=>");
  bool has_arrow = arrow < line.size;
  if (has_arrow && find_unescaped(job, line, arrow + 2, "=>") < line.size)
    return refuse_synonym_line(self, "has more than one =>");
  right_side side = {.first = (uint32_t)kmp_strings_count(&self->pattern->rights)};
  size_t lefts = add_side(self, kmp_slice(line, 0, arrow), true);
  size_t rights = add_side(self, kmp_slice(line, has_arrow ? arrow + 2 : 0, line.size), false);
  if (has_arrow && (lefts == 0 || rights == 0))
    return refuse_synonym_line(self, "needs a phrase on each side of =>");
  bool has_longer_arrow = has_arrow && arrow > 0 && kmp_is_one_of(line.bytes[arrow - 1], U"<=");
  if (has_arrow ? has_longer_arrow : has_wrong_separator(job, line, lefts))
    return refuse_synonym_line(self, "has a wrong separator: put , or => between phrases");
  side.end = side.first + (uint32_t)rights;
  for (; lefts > 0 && job->status == KMP_OK; lefts--)
    kmp_buffer_append(job, &self->pattern->sides, &side, sizeof side);
  return job->status == KMP_OK;
}

kmp_pattern *kmp_compile_synonyms(kmp_job *job, kmp_bytes source, kmp_bytes lines,
                                  unsigned variant) {
  synonyms_pattern *self =
      kmp_new_pattern(job, KMP_SYNONYM_LINES, sizeof *self, source, KMP_NO_FOLD);
  if (!self)
    return NULL;
  self->pattern.free_parts = free_synonym_parts;
  self->pattern.variant = variant;
  synonym_reader reader = {job, self, .lefts = kmp_new_list(job)};
  for (kmp_line line = {0}; job->status == KMP_OK && kmp_next_line(job, lines, &line);) {
    reader.line = kmp_slice(lines, line.start, line.end);
    if (reader.line.bytes[0] != '#')
      read_synonym_line(&reader);
  }
  if (job->status == KMP_OK)
    self->lefts =
        kmp_compile_list(job, KMP_NO_BYTES, reader.lefts, KMP_AS_LIST | KMP_SYNONYM_FOLDS);
  kmp_release_list(reader.lefts);
  kmp_buffer_free(&reader.phrase);
  if (!self->lefts) {
    kmp_release_pattern(self);
    return NULL;
  }
  self->pattern.memory += self->lefts->memory + self->rights.bytes.capacity +
                          self->rights.ends.capacity + self->sides.capacity;
  return &self->pattern;
}

/* ---- Writing the synonyms of a query ---- */

typedef struct {
  kmp_job *job;
  const synonyms_pattern *pattern;
  kmp_folder *folder;
  size_t room; /* for so many more synonyms */
  /* The rest is about one left side that was typed. */
  kmp_strings folded; /* that left side, and then each of the chosen */
  uint32_t chosen[KMP_MOST_SYNONYMS];
  size_t count;
  bool keeps_typed;
} synonym_writer;

/* Folds a phrase onto the end of `folded`, without making a string of it yet. */
static kmp_bytes fold_phrase(synonym_writer *self, kmp_bytes phrase) {
  kmp_buffer *bytes = &self->folded.bytes;
  size_t start = bytes->size;
  kmp_fold_append(self->job, self->folder, bytes, phrase, KMP_MAX_KEYWORD_BYTES, KMP_LIST_TOO_BIG);
  return kmp_slice(kmp_buffer_bytes(bytes), start, bytes->size);
}

/* Chooses a phrase of a right side, unless it is the left side or is chosen already. It is false if
 * there is no room for it. Then what was typed stays, since its replacements are incomplete. */
static bool choose_synonym(synonym_writer *self, uint32_t right) {
  kmp_bytes folded = fold_phrase(self, kmp_string_at(&self->pattern->rights, right));
  size_t same = 0;
  while (same <= self->count && !kmp_are_equal(kmp_string_at(&self->folded, same), folded))
    same++;
  bool is_new = same > self->count && folded.size > 0;
  self->keeps_typed |= same == 0 || (is_new && self->count == self->room);
  if (!is_new || self->count == self->room) {
    self->folded.bytes.size -= folded.size;
    return !is_new && kmp_tick(self->job, same);
  }
  self->chosen[self->count++] = right;
  return kmp_strings_end(self->job, &self->folded);
}

/* Chooses from all the lines that have this left side. */
static void choose_synonyms(synonym_writer *self, uint32_t left) {
  const kmp_dictionary *lefts = self->pattern->lefts->dictionary;
  const right_side *sides = self->pattern->sides.data;
  self->count = self->folded.bytes.size = self->folded.ends.size = 0;
  self->keeps_typed = false;
  fold_phrase(self, kmp_string_at(&lefts->list->keywords, left));
  if (!kmp_strings_end(self->job, &self->folded))
    return;
  /* The lines come in order, so one that has the left side twice is read once. */
  for (uint32_t right = 0; left != KMP_NO_KEYWORD; left = kmp_next_alike(lefts, left)) {
    for (right = (uint32_t)kmp_max(right, sides[left].first); right < sides[left].end; right++) {
      if (!choose_synonym(self, right))
        return;
    }
  }
}

static void write_matches(synonym_writer *self, kmp_bytes typed, kmp_buffer *out) {
  kmp_search search = {self->job, self->pattern->lefts, {typed, false}, KMP_LOOSE_FOLDS | KMP_WORD};
  kmp_stream stream;
  kmp_open_stream(&stream, &search, KMP_DISJOINT, 0, typed.size);
  /* A left side may read many lines and add nothing, so their number has a limit too. */
  kmp_match match;
  for (size_t i = 0; i < KMP_MOST_SYNONYMS && self->room > 0 && kmp_next_match(&stream, &match);
       i++) {
    choose_synonyms(self, match.keyword);
    kmp_record record = {self->keeps_typed ? KMP_SYNONYM : KMP_REPLACEMENT, match.start, match.end,
                         KMP_NO_BYTES};
    for (size_t j = 0; j < self->count; j++) {
      record.text = kmp_string_at(&self->pattern->rights, self->chosen[j]);
      kmp_write_record(self->job, out, record);
    }
    self->room -= self->count;
  }
  kmp_close_stream(&stream);
}

bool kmp_write_synonyms(kmp_job *job, const kmp_pattern *synonyms, kmp_folder *folder,
                        kmp_bytes query, kmp_buffer *out) {
  KMP_ASSERT(synonyms->kind == KMP_SYNONYM_LINES && out->size == 0);
  kmp_outline outline = kmp_outline_of(job, query);
  synonym_writer self = {job, (const synonyms_pattern *)synonyms, folder,
                         .room = KMP_MOST_SYNONYMS - outline.synonyms};
  if (outline.is_marked) {
    kmp_buffer_append(job, out, query.bytes, query.size);
  } else {
    kmp_write_mark(job, out);
    kmp_write_record(job, out, (kmp_record){KMP_TYPED_TEXT, 0, 0, query});
  }
  if (job->status == KMP_OK && self.pattern->lefts->longest > 0)
    write_matches(&self, outline.typed, out);
  kmp_strings_free(&self.folded);
  return job->status == KMP_OK;
}
