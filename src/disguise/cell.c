/* Finds the ends of cells, and works out what each can be read as. */
#include "disguise/cell.h"

enum { CODE_BITS = 21, INVERTED_EXCLAMATION_MARK = 0xA1, ZERO_WIDTH_JOINER = 0x200D };

void kmp_start_cell_memo(kmp_cell_memo *memo) {
  memset(memo->codes, 0xFF, sizeof memo->codes);
}

static bool continues_letter(kmp_traits traits) {
  return traits.flags & KMP_IS_MARK || traits.role == KMP_HANGUL_V || traits.role == KMP_HANGUL_T;
}

/* Whether the character at `offset`, which is not the first, is part of the cell before it. Runs of
 * white space are left to the caller. */
static bool joins_cell(kmp_bytes text, size_t offset) {
  enum { VOICED = 0xFF9E, SEMI_VOICED = 0xFF9F }; /* halfwidth letters that fold to marks */
  /* These are the first bytes of ASCII, Russian and most of Han. */
  uint8_t byte = text.bytes[offset];
  if (byte < 0xC2 || byte == 0xD0 || byte == 0xD1 || (byte >= 0xE4 && byte <= 0xE9))
    return false;
  uint32_t code = 0;
  kmp_code_after(text, offset, &code);
  kmp_traits traits = kmp_traits_of(code);
  if (traits.role == KMP_PICTURE) {
    kmp_code_before(text, offset, &code);
    return code == ZERO_WIDTH_JOINER;
  }
  return continues_letter(traits) || traits.flags & KMP_IS_INVISIBLE || traits.role == KMP_TONE ||
         code == VOICED || code == SEMI_VOICED;
}

static bool begins_white_space(kmp_bytes text, size_t offset) {
  return text.bytes[offset] < 0x80 && kmp_is_boundary(text, offset + 1)
             ? kmp_is_ascii_space(text.bytes[offset])
             : kmp_traits_at(text, offset).flags & KMP_IS_SPACE;
}

/* Adds a folded code point to the letters. It is false if there is no room for it. */
static bool add_to_spelling(kmp_cell_spelling *to, uint32_t code) {
  kmp_traits traits = kmp_traits_of(code);
  if (to->count == 0 || !continues_letter(traits)) {
    if (to->count == KMP_COUNT_OF(to->letters))
      return false;
    to->letters[to->count++] = code;
    return true;
  }
  kmp_cell_letter *letter = &to->letters[to->count - 1];
  if (*letter >> 2 * CODE_BITS)
    return false;
  kmp_cell_letter mark = *letter >> CODE_BITS;
  *letter &= kmp_low_bits(CODE_BITS);
  /* Two marks are put in canonical order. */
  bool goes_first =
      !mark || (traits.combining_class &&
                traits.combining_class < kmp_traits_of((uint32_t)mark).combining_class);
  *letter |= (goes_first ? mark << CODE_BITS | code : (kmp_cell_letter)code << CODE_BITS | mark)
             << CODE_BITS;
  return true;
}

static kmp_cell_spelling letters_under(kmp_job *job, kmp_bytes bytes, unsigned options) {
  kmp_cell_spelling result = {0};
  for (size_t at = 0; at < bytes.size && kmp_tick(job, 1);) {
    uint32_t code = 0;
    at = kmp_code_after(bytes, at, &code);
    uint32_t codes[KMP_MAX_FOLDED_CODES];
    size_t count = kmp_fold_code(code, kmp_fold_for(options), codes);
    for (size_t i = 0; i < count; i++) {
      if (!add_to_spelling(&result, codes[i]))
        return (kmp_cell_spelling){0};
    }
  }
  return result;
}

/* The traits of a cell that is no letter or digit. `code` is its first character as it stands. */
static unsigned traits_of_sign(uint32_t code, uint32_t base) {
  enum { MIDDLE_DOT = 0xB7, EM_DASH = 0x2014, BULLET = 0x2022, KANA_DOT = 0x30FB };
  bool is_gap = base < 0x80 ? kmp_is_among(base, ".-_*+/\\|~^#@$%&") && code != EM_DASH
                            : !(kmp_traits_of(base).flags & KMP_IS_PUNCTUATION) ||
                                  base == MIDDLE_DOT || base == BULLET || base == KANA_DOT;
  return (is_gap ? KMP_CELL_IS_GAP : 0) |
         (kmp_is_among(base, "*#@$%") ? KMP_CELL_IS_STAR | KMP_CELL_IS_BOLD : 0) |
         (kmp_is_among(base, "-_.+!?^&") || (is_gap && base >= 0x80) ? KMP_CELL_IS_STAR : 0);
}

/* Sets the base, the look-alikes and the traits, which the first character decides. */
static void describe_first(kmp_cell *cell, uint32_t code) {
  uint32_t loose[KMP_MAX_FOLDED_CODES];
  size_t count = kmp_fold_code(code, kmp_fold_for(KMP_LOOSE_FOLDS), loose);
  if (count == 0)
    return;
  cell->base = count == 1 ? loose[0] : 0;
  kmp_lookalikes_of(cell->base == INVERTED_EXCLAMATION_MARK ? '!' : cell->base, cell->lookalikes);
  unsigned flags = kmp_traits_of(count == 1 ? loose[0] : code).flags;
  if (kmp_is_styled_letter(cell->lookalikes[0]))
    flags = KMP_IS_LETTER | KMP_IS_WORD;
  if (flags & KMP_IS_LETTER)
    cell->traits = KMP_CELL_IS_LETTER | (flags & KMP_IS_WORD ? KMP_CELL_IS_WORD : 0) |
                   (code == KMP_DOTLESS_I ? KMP_CELL_IS_DOTLESS : 0);
  else if (flags & KMP_IS_WORD && cell->base != '_')
    cell->traits = KMP_CELL_IS_DIGIT | KMP_CELL_IS_WORD;
  else
    cell->traits = traits_of_sign(code, cell->base);
}

/* Describes a cell that is not white space. `code` is its first character. */
static void describe_cell(kmp_job *job, kmp_bytes bytes, uint32_t code, kmp_cell *cell) {
  enum { AFTER_CYRILLIC = 0x530, FIRST_HAN = 0x4E00, LAST_HAN = 0x9FFF };
  *cell = (kmp_cell){0};
  /* Han has too many letters for the memo, and no fold changes them. */
  if (code >= FIRST_HAN && code <= LAST_HAN && bytes.size == kmp_code_size(code)) {
    *cell = (kmp_cell){.written = {{code}, 1},
                       .base = code,
                       .letter_bits = kmp_bit_of_letter(code),
                       .traits = KMP_CELL_IS_LETTER};
    return;
  }
  /* Half a flag means nothing, and which half it is depends on all the flags before it. */
  if (code == KMP_INVALID_CODE || kmp_traits_of(code).role == KMP_FLAG_HALF)
    return;
  describe_first(cell, code);
  cell->written = letters_under(job, bytes, KMP_WRITTEN_FOLDS);
  /* A Latin, Greek or Cyrillic letter loses all its marks, and not only those that loose drops. */
  if (cell->traits & KMP_CELL_IS_LETTER && cell->base > 0 && cell->base < AFTER_CYRILLIC)
    cell->bare =
        (kmp_cell_spelling){{code == 'I' && bytes.size == 1 ? KMP_DOTLESS_I : cell->base}, 1};
  else
    cell->bare = letters_under(job, bytes, KMP_LOOSE_FOLDS);
  if (cell->bare.count == cell->written.count &&
      memcmp(cell->bare.letters, cell->written.letters, sizeof cell->bare.letters) == 0)
    cell->bare.count = 0;
  cell->letter_bits =
      kmp_bit_of_letter(cell->written.letters[0]) | kmp_bit_of_letter(cell->bare.letters[0]);
  for (const uint32_t *each = cell->lookalikes; *each; each++)
    cell->letter_bits |= kmp_bit_of_letter(kmp_letter_of_lookalike(*each));
}

/* Whether an invisible character is one that people use in place of a space: a Hangul filler, which
 * Unicode calls a letter, or the zero-width space. */
static bool is_filler_at(kmp_bytes text, size_t offset) {
  enum { ZERO_WIDTH_SPACE = 0x200B };
  uint32_t code = 0;
  kmp_code_after(text, offset, &code);
  unsigned flags = kmp_traits_of(code).flags;
  return code == ZERO_WIDTH_SPACE || (flags & KMP_IS_INVISIBLE && flags & KMP_IS_LETTER);
}

/* Reads a cell of several characters, or of white space. Returns its end. */
static size_t read_long_cell(const kmp_cell_reader *reader, size_t start, kmp_cell *cell) {
  kmp_bytes text = reader->text;
  bool is_space = begins_white_space(text, start);
  bool has_filler = false;
  size_t end = kmp_character_end(text, start);
  uint32_t code = kmp_decode(text.bytes + start, end - start);
  while (end < text.size &&
         (joins_cell(text, end) || (is_space && begins_white_space(text, end))) &&
         kmp_tick(reader->job, 1)) {
    has_filler |= is_filler_at(text, end);
    end = kmp_character_end(text, end);
  }
  if (is_space) {
    *cell = (kmp_cell){.written = {{' '}, 1}, .base = ' ', .traits = KMP_CELL_IS_SPACE};
  } else {
    describe_cell(reader->job, kmp_slice(text, start, end), code, cell);
    cell->traits |= has_filler ? KMP_CELL_HAS_FILLER : 0;
  }
  return end;
}

const kmp_cell *kmp_peek_slowly(const kmp_cell_reader *reader, size_t start, size_t *end) {
  kmp_bytes text = reader->text;
  *end = kmp_character_end(text, start);
  if (*end < text.size && joins_cell(text, *end))
    return NULL;
  uint32_t code = kmp_decode(text.bytes + start, *end - start);
  /* ASCII has the first half of the memo to itself. */
  size_t slot = (code < 0x80 ? code : code | 0x80) % KMP_KNOWN_CELLS;
  kmp_cell *known = &reader->memo->cells[slot];
  if (reader->memo->codes[slot] != code) {
    if (kmp_traits_of(code).flags & KMP_IS_SPACE)
      return NULL;
    describe_cell(reader->job, kmp_slice(text, start, *end), code, known);
    /* After an interruption, the description may be incomplete. */
    reader->memo->codes[slot] = reader->job->status == KMP_OK ? code : UINT32_MAX;
  }
  return known;
}

void kmp_read_cell(const kmp_cell_reader *reader, size_t start, kmp_cell *cell) {
  KMP_ASSERT(start <= reader->text.size);
  size_t end = start;
  const kmp_cell *known =
      start < reader->text.size ? kmp_peek_at_cell(reader, start, &end) : &(kmp_cell){0};
  if (known)
    *cell = *known;
  else
    end = read_long_cell(reader, start, cell);
  cell->start = start;
  cell->end = end;
}

bool kmp_begins_cell(kmp_bytes text, size_t offset) {
  return !begins_white_space(text, offset) && (offset == 0 || !joins_cell(text, offset));
}

/* The start of the character before `end`, or else of the one that this character has joined. */
static size_t start_of_base(const kmp_cell_reader *reader, size_t end) {
  size_t start = kmp_character_before(reader->text, end);
  while (start > 0 && joins_cell(reader->text, start) && kmp_tick(reader->job, 1))
    start = kmp_character_before(reader->text, start);
  return start;
}

void kmp_read_cell_before(const kmp_cell_reader *reader, size_t end, kmp_cell *cell) {
  if (end == 0) {
    *cell = (kmp_cell){0};
    return;
  }
  size_t start = start_of_base(reader, end);
  while (start > 0 && begins_white_space(reader->text, start) && kmp_tick(reader->job, 1)) {
    size_t earlier = start_of_base(reader, start);
    if (!begins_white_space(reader->text, earlier))
      break;
    start = earlier;
  }
  kmp_read_cell(reader, start, cell);
}
