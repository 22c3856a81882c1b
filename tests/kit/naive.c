/* The rules of matching, done the slow and obvious way: try every keyword at every place. */
#include "kit.h"

#include <stdlib.h>

/* The trial's keywords as they are compared: folded, with empty ones and repeats of size 0. */
static struct {
  size_t size;
  uint8_t bytes[MAX_FOLDED];
} wanted[MAX_KEYWORDS];

/* With an option, matches are made of whole characters; without, of bytes. */
static bool reads_characters(const trial *input) {
  return input->nocase || input->noaccent || input->normalize || input->nopunct || input->word ||
         input->wordstart;
}

static size_t piece_end(const trial *input, const string *text, size_t start) {
  if (!reads_characters(input))
    return start + 1;
  size_t end = character_end(text, start);
  while (end < text->size && is_tied(input, text, end))
    end = character_end(text, end);
  return end;
}

static size_t piece_start(const trial *input, const string *text, size_t end) {
  return reads_characters(input) ? character_start(text, end) : end - 1;
}

static uint8_t folded[MAX_FOLDED];

static size_t fold_piece(const trial *input, const string *text, size_t start) {
  folded[0] = text->bytes[start];
  return reads_characters(input)
             ? fold_stretch(input, text, start, piece_end(input, text, start), folded)
             : 1;
}

/* Returns the longest size. */
static size_t fold_keywords(const trial *input) {
  size_t longest = 0;
  for (size_t k = 0; k < input->keyword_count; k++) {
    const string *keyword = &input->keywords[k];
    size_t size = fold_stretch(input, keyword, 0, keyword->size, wanted[k].bytes);
    for (size_t earlier = 0; earlier < k; earlier++) {
      if (wanted[earlier].size == size && !memcmp(wanted[earlier].bytes, wanted[k].bytes, size))
        size = 0;
    }
    wanted[k].size = size;
    longest = size > longest ? size : longest;
  }
  return longest;
}

size_t count_keywords(const trial *input) {
  fold_keywords(input);
  size_t count = 0;
  for (size_t k = 0; k < input->keyword_count; k++)
    count += wanted[k].size > 0;
  return count;
}

static size_t skip_marks(const trial *input, const string *text, size_t at) {
  while (input->noaccent && at < text->size && vanishes(input, text, at))
    at = character_end(text, at);
  return at;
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
    size_t size = fold_piece(input, text, at);
    if ((size == 0 && at == start) || size > wanted[keyword].size - matched ||
        memcmp(folded, wanted[keyword].bytes + matched, size) != 0)
      return 0;
    matched += size;
  }
  at = skip_marks(input, text, at);
  return ((input->word || input->wordstart) && is_inside_word(input, text, start)) ||
                 (input->word && is_inside_word(input, text, at))
             ? 0
             : at;
}

static int by_start_then_longest(const void *left, const void *right) {
  const occurrence *a = left;
  const occurrence *b = right;
  return a->start != b->start ? (int)a->start - (int)b->start : (int)b->end - (int)a->end;
}

size_t find_keywords(const trial *input, occurrence **found) {
  fold_keywords(input);
  *found = malloc((input->text.size * input->keyword_count + 1) * sizeof **found);
  if (!*found)
    abort();
  size_t count = 0;
  for (size_t start = 0; start < input->text.size; start++) {
    if (input->text.bytes[start] / 64 != 2 && is_tied(input, &input->text, start))
      continue;
    for (size_t keyword = 0; keyword < input->keyword_count; keyword++) {
      size_t end = match_end(input, &input->text, start, keyword);
      if (end > 0)
        (*found)[count++] = (occurrence){start, end, keyword};
    }
  }
  qsort(*found, count, sizeof **found, by_start_then_longest);
  return count;
}

static size_t find_listed(const trial *input, bool is_allowed, occurrence **found) {
  static string parted;
  if (!input->disguised)
    return find_keywords(input, found);
  /* An underscore ends an allowed phrase, as NUL does, which no allowed phrase there has. */
  parted = input->text;
  for (size_t at = 0; at < parted.size; at++)
    parted.bytes[at] = parted.bytes[at] == '_' ? 0 : parted.bytes[at];
  match_list all = find_disguised(input, is_allowed ? &parted : NULL);
  qsort(all.matches, all.count, sizeof **found, by_start_then_longest);
  *found = all.matches;
  return all.count;
}

size_t find_all(const trial *input, occurrence **found) {
  size_t count = find_listed(input, false, found);
  occurrence *allowed = NULL;
  size_t allowed_count = input->allowed ? find_listed(input->allowed, true, &allowed) : 0;
  size_t kept = 0;
  for (const occurrence *match = *found; match < *found + count; match++) {
    size_t i = 0;
    while (i < allowed_count && (allowed[i].start > match->start || allowed[i].end < match->end))
      i++;
    if (i == allowed_count)
      (*found)[kept++] = *match;
  }
  free(allowed);
  return kept;
}

occurrence shown_part(const trial *input, occurrence match) {
  while (input->normalize && is_inside_syllable(input, &input->text, match.start))
    match.start = character_start(&input->text, match.start);
  while (input->normalize && is_inside_syllable(input, &input->text, match.end))
    match.end = character_end(&input->text, match.end);
  return match;
}

static bool is_emoji_sequence(const string *text, size_t start, size_t end) {
  const character *first = &characters[code_at(text, start)];
  for (size_t at = character_end(text, start); at < end; at = character_end(text, at)) {
    if (code_at(text, at) == 0x20E3)
      return true;
  }
  return first->is_picture || strcmp(first->grapheme_break, "Reg") == 0;
}

enum { LONGEST_SYLLABLE = 128 };

/* The end of the last piece that a term takes from `start` on, or 0. It sets `is_inside` if the
 * term takes only the beginning of that piece. */
static size_t end_of_pieces(const trial *input, const string *term, size_t start, bool *is_inside) {
  static uint8_t typed[MAX_FOLDED];
  const string *text = &input->text;
  size_t size = fold_stretch(input, term, 0, term->size, typed);
  size_t at = start;
  for (size_t matched = 0; matched < size; at = piece_end(input, text, at)) {
    if (at == text->size)
      return 0;
    size_t piece = fold_piece(input, text, at);
    *is_inside = piece > size - matched;
    size_t used = *is_inside ? size - matched : piece;
    if ((piece == 0 && at == start) || memcmp(folded, typed + matched, used) != 0)
      return 0;
    if (*is_inside && (folded[used] / 64 == 2 || piece > LONGEST_SYLLABLE ||
                       is_emoji_sequence(text, at, piece_end(input, text, at))))
      return 0;
    matched += used;
  }
  return size > 0 ? at : 0;
}

size_t term_end(const trial *input, const string *term, bool is_closed, size_t start) {
  const string *text = &input->text;
  if ((start > 0 && text->bytes[start] / 64 == 2) || is_tied(input, text, start))
    return 0;
  bool is_inside = false;
  size_t at = end_of_pieces(input, term, start, &is_inside);
  size_t end = shown_part(input, (occurrence){at, at, 0}).end;
  bool must_end_word = input->word || (input->wordstart && is_closed);
  if (at == 0 || ((is_inside || end > at) && (is_closed || input->word)) ||
      ((input->word || input->wordstart) && is_inside_word(input, text, start)) ||
      (must_end_word && is_inside_word(input, text, end)))
    return 0;
  return end - at <= LONGEST_SYLLABLE ? end : at;
}

/* The start of the longest keyword in which `kept` ends, or its size. */
static size_t final_keyword(const trial *input, const string *kept, size_t longest) {
  size_t best = kept->size;
  for (size_t start = kept->size, covered = 0; start > 0 && covered < longest;) {
    start = piece_start(input, kept, start);
    covered += fold_piece(input, kept, start);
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
