/* The index's own fold, which turns text into symbols. It is part of the stored format.
 *
 * One index serves all options, so its fold must be coarser than each of them: wherever a pattern
 * matches, the pattern's symbols must be a run of the text's. Characters are therefore folded as
 * under `query nopunct`. Marks with a combining class and the letter iota are then dropped as well,
 * because the options disagree about those, and so are bytes that begin no character.
 *
 * A symbol has two flags. One says that a word may start there under some options; if a word starts
 * at a character that is dropped, the flag passes to the next symbol. The other says that there is
 * a *break* before it: a space, or something else that nopunct would skip.
 *
 *   text      g e t U s e r _ I D ,   S t r a ß   e
 *   symbols   g e t u s e r   i d     s t r a s s e
 *   starts    ^     ^         ^       ^
 *   breaks                    ^       ^                */
#ifndef KMP_INDEX_SYMBOLS_H
#define KMP_INDEX_SYMBOLS_H

#include "text/unicode.h"

/* The low 16 bits stand for a folded character. Some rare characters share a value. */
typedef uint32_t kmp_symbol;

enum {
  /* One of those 16 bits. It marks a character that says much by itself, such as Han or an emoji,
   * as opposed to a letter of an alphabet or of kana. */
  KMP_IS_WIDE = 1 << 15,
  /* A word may start here. Only letters and digits of scripts with spaces get this flag: in the
   * others a word may start anywhere, so it would say nothing. */
  KMP_STARTS_WORD = 1 << 16,
  KMP_FOLLOWS_BREAK = 1 << 17
};

/* Remembers what the characters beyond ASCII fold to. All zero remembers none. */
typedef struct {
  struct kmp_known_character {
    uint32_t code;
    kmp_symbol symbol; /* see symbol_of in symbols.c */
    unsigned flags;    /* the character's own traits */
  } known[512];
} kmp_symbol_memo;

/* Reads one text. All zero, but for `memo` and `text`, is at the text's start. */
typedef struct {
  kmp_symbol_memo *memo;
  kmp_bytes text;
  size_t offset;

  /* A few currency signs fold to letters, as U+20A8 does to "rs". But nopunct without normalize
   * skips them, so they are the one thing for which no single fold is coarse enough. */
  bool skips_currency;
  bool has_seen_currency;
  bool has_seen_invalid; /* bytes that are not UTF-8 */

  bool is_in_word;       /* the last character that the word test sees was a word character */
  bool is_after_small;   /* it was a small letter */
  kmp_symbol next_flags; /* for the next symbol, from the characters since the last */
} kmp_symbol_reader;

/* The most symbols that one call reads. */
enum { KMP_MOST_SYMBOLS_READ = 256 + KMP_MAX_FOLDED_CODES };

/* Reads characters that begin before `end`, and stops early if `symbols` might not hold another's.
 * Returns how many symbols it has written. */
KMP_PRIVATE size_t kmp_read_symbols(kmp_symbol_reader *reader, size_t end, kmp_symbol *symbols);

#endif
