/* Reads a text as cells, which are what a reader sees as one character each.
 *
 * A cell is a character with the marks and invisible characters that follow it, or a run of white
 * space. It lists what it can be read as. For example:
 *
 *   cell   written   bare   look-alikes
 *   Ä      ä         a      the Cyrillic and the Greek a
 *   1      1                i, l and the Greek i
 *   ß      s s
 */
#ifndef KMP_DISGUISE_CELL_H
#define KMP_DISGUISE_CELL_H

#include "base/job.h"
#include "text/unicode.h"

/* One character of a keyword, without case: a code point and up to two marks, of 21 bits each. A
 * Hangul syllable is one letter too. */
typedef uint64_t kmp_cell_letter;

/* Each English letter has a bit of its own, which no letter of another alphabet shares. */
KMP_INLINE uint64_t kmp_bit_of_letter(kmp_cell_letter letter) {
  return UINT64_C(1) << (letter % 32 + (letter - 'a' < 26 ? 0 : 32));
}

enum { KMP_DOTLESS_I = 0x131 };

/* The letters of a cell. There are none if it is invalid, or has too many letters or marks. */
typedef struct {
  kmp_cell_letter letters[3];
  size_t count;
} kmp_cell_spelling;

/* The traits of a cell. One that has none of the first three is a sign. */
enum {
  KMP_CELL_IS_SPACE = 1 << 0,
  KMP_CELL_IS_LETTER = 1 << 1,
  KMP_CELL_IS_DIGIT = 1 << 2,
  KMP_CELL_IS_WORD = 1 << 3,    /* a letter or digit of a script that has spaces */
  KMP_CELL_IS_STAR = 1 << 4,    /* it can stand for a letter inside a word */
  KMP_CELL_IS_BOLD = 1 << 5,    /* it can do so at the end of a word too */
  KMP_CELL_IS_GAP = 1 << 6,     /* it can stand between two letters */
  KMP_CELL_HAS_FILLER = 1 << 7, /* it has an invisible character that may be meant as a space */
  KMP_CELL_IS_DOTLESS = 1 << 8  /* it is the Turkish i without a dot */
};

/* One that is all zero but for its offsets stands for what lies beyond an end of the text. */
typedef struct {
  size_t start, end;
  kmp_cell_spelling written; /* under nocase and normalize */
  kmp_cell_spelling bare;    /* under loose; it has no letters if they would be the same */
  uint32_t base;             /* its code point under loose, if that leaves just one; otherwise 0 */
  uint32_t traits;
  uint64_t letter_bits; /* the kmp_bit_of_letter of each letter that a reading of it begins with */
  uint32_t lookalikes[KMP_MOST_LOOKALIKES + 1]; /* from kmp_lookalikes_of, ended by 0 */
} kmp_cell;

enum { KMP_KNOWN_CELLS = 256 };

/* Remembers cells of one character, in a hash table in which a new entry replaces the old. */
typedef struct {
  uint32_t codes[KMP_KNOWN_CELLS];
  kmp_cell cells[KMP_KNOWN_CELLS];
} kmp_cell_memo;

typedef struct {
  kmp_job *job;
  kmp_cell_memo *memo;
  kmp_bytes text;
} kmp_cell_reader;

KMP_PRIVATE void kmp_start_cell_memo(kmp_cell_memo *memo);

/* These two read the cell on one side of an offset at which a cell begins or the text ends. */
KMP_PRIVATE void kmp_read_cell(const kmp_cell_reader *reader, size_t start, kmp_cell *cell);
KMP_PRIVATE void kmp_read_cell_before(const kmp_cell_reader *reader, size_t end, kmp_cell *cell);

/* Whether a cell that is not white space begins with the character at `offset`. */
KMP_PRIVATE bool kmp_begins_cell(kmp_bytes text, size_t offset);

/* The part of kmp_peek_at_cell for all but ASCII that is in the memo. */
KMP_PRIVATE const kmp_cell *kmp_peek_slowly(const kmp_cell_reader *reader, size_t start,
                                            size_t *end);

/* Describes the cell at `start` without its offsets, and sets `end`. The result lasts until the
 * reader's next use. It is NULL for white space, and for a cell of several characters. */
KMP_INLINE const kmp_cell *kmp_peek_at_cell(const kmp_cell_reader *reader, size_t start,
                                            size_t *end) {
  const uint8_t *bytes = reader->text.bytes + start;
  if (start + 1 >= reader->text.size || (bytes[0] | bytes[1]) >= 0x80 ||
      reader->memo->codes[bytes[0]] != bytes[0])
    return kmp_peek_slowly(reader, start, end);
  *end = start + 1;
  return &reader->memo->cells[bytes[0]];
}

/* Whether `b` repeats `a`, which is the cell before it, but for case. */
KMP_INLINE bool kmp_are_same_cells(const kmp_cell *a, const kmp_cell *b) {
  return a->written.count == 1 && b->written.count == 1 && !(a->traits & KMP_CELL_HAS_FILLER) &&
         a->written.letters[0] == b->written.letters[0];
}

/* Whether it is a letter of a script without spaces. */
KMP_INLINE bool kmp_is_unspaced_cell(const kmp_cell *cell) {
  return (cell->traits & (KMP_CELL_IS_LETTER | KMP_CELL_IS_WORD)) == KMP_CELL_IS_LETTER;
}

KMP_INLINE bool kmp_is_english_letter(uint8_t byte) {
  return (byte | 0x20U) - 'a' < 26;
}

/* Whether a code point is one of some ASCII characters. */
KMP_INLINE bool kmp_is_among(uint32_t code, const char *characters) {
  return code > 0 && code < 0x80 && strchr(characters, (int)code);
}

#endif
