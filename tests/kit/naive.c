/* The rules of matching, done the slow and obvious way: try every keyword at every place. */
#include "kit.h"

#include <stdlib.h>

/* The trial's keywords as they are compared: folded, with empty ones and repeats of size 0. */
static struct {
  size_t size;
  uint8_t bytes[3 * MAX_STRING];
} wanted[MAX_KEYWORDS];

/* With an option, matches are made of whole characters; without, of bytes. */
static bool reads_characters(const trial *input) {
  return input->nocase || input->noaccent || input->word;
}

static size_t piece_end(const trial *input, const string *text, size_t start) {
  return reads_characters(input) ? character_end(text, start) : start + 1;
}

static size_t piece_start(const trial *input, const string *text, size_t end) {
  size_t start = end - 1;
  while (reads_characters(input) && start > 0 && text->bytes[start] / 64 == 2)
    start--;
  return start;
}

static size_t fold_piece(const trial *input, const string *text, size_t start, uint8_t *folded) {
  return fold_character(text->bytes + start, piece_end(input, text, start) - start, input, folded);
}

/* Returns the longest size. */
static size_t fold_keywords(const trial *input) {
  size_t longest = 0;
  for (size_t k = 0; k < input->keyword_count; k++) {
    const string *keyword = &input->keywords[k];
    size_t size = 0;
    for (size_t at = 0; at < keyword->size; at = piece_end(input, keyword, at))
      size += fold_piece(input, keyword, at, wanted[k].bytes + size);
    for (size_t earlier = 0; earlier < k; earlier++) {
      if (wanted[earlier].size == size && !memcmp(wanted[earlier].bytes, wanted[k].bytes, size))
        size = 0;
    }
    wanted[k].size = size;
    longest = size > longest ? size : longest;
  }
  return longest;
}

bool folds_to_nothing(const trial *input) {
  return fold_keywords(input) == 0;
}

static size_t skip_marks(const trial *input, const string *text, size_t at) {
  uint8_t folded[MAX_STRING];
  while (at < text->size && fold_piece(input, text, at, folded) == 0)
    at = piece_end(input, text, at);
  return at;
}

static bool splits_a_word(const trial *input, const string *text, size_t at) {
  if (!input->word || at == 0 || at == text->size)
    return false;
  size_t before = piece_start(input, text, at);
  return is_word_character(text->bytes + before, at - before) &&
         is_word_character(text->bytes + at, character_end(text, at) - at);
}

/* The end of the keyword's match at `start`, or 0. */
static size_t match_end(const trial *input, const string *text, size_t start, size_t keyword) {
  bool is_inside_character = start > 0 && text->bytes[start] / 64 == 2;
  if (wanted[keyword].size == 0 ||
      (is_inside_character && (reads_characters(input) || !input->is_blob)))
    return 0;
  size_t at = start;
  for (size_t matched = 0; matched < wanted[keyword].size; at = piece_end(input, text, at)) {
    if (at == text->size)
      return 0;
    uint8_t folded[MAX_STRING];
    size_t size = fold_piece(input, text, at, folded);
    if ((size == 0 && at == start) || size > wanted[keyword].size - matched ||
        memcmp(folded, wanted[keyword].bytes + matched, size) != 0)
      return 0;
    matched += size;
  }
  at = skip_marks(input, text, at);
  return splits_a_word(input, text, start) || splits_a_word(input, text, at) ? 0 : at;
}

static int by_start_then_longest(const void *left, const void *right) {
  const occurrence *a = left;
  const occurrence *b = right;
  return a->start != b->start ? (int)a->start - (int)b->start : (int)b->end - (int)a->end;
}

size_t find_all(const trial *input, occurrence **found) {
  fold_keywords(input);
  *found = malloc((input->text.size * input->keyword_count + 1) * sizeof **found);
  if (!*found)
    abort();
  size_t count = 0;
  for (size_t start = 0; start < input->text.size; start++) {
    for (size_t keyword = 0; keyword < input->keyword_count; keyword++) {
      size_t end = match_end(input, &input->text, start, keyword);
      if (end > 0)
        (*found)[count++] = (occurrence){start, end, keyword};
    }
  }
  qsort(*found, count, sizeof **found, by_start_then_longest);
  return count;
}

/* The start of the longest keyword in which `kept` ends, or its size. */
static size_t final_keyword(const trial *input, const string *kept, size_t longest) {
  uint8_t folded[MAX_STRING];
  size_t best = kept->size;
  for (size_t start = kept->size, covered = 0; start > 0 && covered < longest;) {
    start = piece_start(input, kept, start);
    covered += fold_piece(input, kept, start, folded);
    for (size_t keyword = 0; keyword < input->keyword_count; keyword++) {
      if (wanted[keyword].size == covered && match_end(input, kept, start, keyword) == kept->size)
        best = start;
    }
  }
  return best;
}

void censor_naively(const trial *input, string *kept) {
  size_t longest = fold_keywords(input);
  const string *text = &input->text;
  kept->size = 0;
  for (size_t at = 0; at < text->size;) {
    bool is_mark = skip_marks(input, text, at) > at;
    for (size_t end = piece_end(input, text, at); at < end; at++)
      kept->bytes[kept->size++] = text->bytes[at];
    size_t cut = is_mark ? kept->size : final_keyword(input, kept, longest);
    if (cut < kept->size)
      at = skip_marks(input, text, at);
    kept->size = cut;
  }
}
