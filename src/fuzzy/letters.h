/* Reads a text from the start of a word as the code points that it folds to. `fuzzy` compares
 * these one by one, whereas the matcher compares bytes. They are read only as they are needed. */
#ifndef KMP_FUZZY_LETTERS_H
#define KMP_FUZZY_LETTERS_H

#include "string/typos.h"
#include "text/fold.h"
#include "text/word.h"

typedef enum {
  KMP_WORD_PART, /* a letter, a digit or a mark, of a script that is written with spaces */
  KMP_SIGN,      /* punctuation or white space */
  KMP_NEITHER    /* anything else, and the end of the text */
} kmp_code_kind;

/* A term may be spread out by this many signs between two of its letters. */
enum { KMP_WIDEST_GAP = 3 };

typedef struct {
  uint32_t code;
  uint8_t kind;        /* a kmp_code_kind */
  bool ends_character; /* it is the last code point of its character's folding */
  size_t end;          /* of that character in the text, with what vanishes after it */
} kmp_letter;

typedef struct {
  kmp_job *job;
  kmp_folder *folder;
  kmp_word_memo *words;
  kmp_bytes text;
  size_t at;    /* the offset of the first character that has not been read */
  size_t count; /* of `letters` */
  kmp_letter letters[(KMP_LONGEST_WITH_TYPOS + 1) * (KMP_WIDEST_GAP + 1) + KMP_MAX_FOLDED_CODES];
} kmp_letters;

KMP_PRIVATE kmp_code_kind kmp_kind_of_code(uint32_t code);

/* Begins to read at `start`. It is false unless a word starts there. */
KMP_PRIVATE bool kmp_start_letters(kmp_letters *text, size_t start);

/* The part of kmp_letter_at that reads on. It adds at least one code point. */
KMP_PRIVATE void kmp_read_letters(kmp_letters *text);

/* The code point with this index, counted from the word's start. */
KMP_INLINE const kmp_letter *kmp_letter_at(kmp_letters *text, size_t index) {
  while (text->count <= index)
    kmp_read_letters(text);
  return &text->letters[index];
}

/* The end of the character that holds the last of the first `count` code points. */
KMP_INLINE size_t kmp_end_of_letters(kmp_letters *text, size_t count) {
  KMP_ASSERT(count > 0);
  kmp_letter_at(text, count); /* Only the next one shows that nothing more vanishes. */
  return text->letters[count - 1].end;
}

/* Whether a word ends after the first `count` code points. */
KMP_INLINE bool kmp_letters_end_word(kmp_letters *text, size_t count) {
  size_t end = kmp_end_of_letters(text, count);
  return text->letters[count - 1].ends_character &&
         kmp_is_word_edge(text->job, text->words, text->text, end);
}

#endif
