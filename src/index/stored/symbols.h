/* The index's own fold, which turns text into symbols. It is part of the stored format.
 *
 * One index serves all options, so its fold must be coarser than each of them: wherever a pattern
 * matches, the pattern's symbols must be a run of the text's. Characters are therefore folded as
 * under `query nopunct`. Marks with a combining class and the letter iota are then dropped as well,
 * because the options disagree about those, and so are bytes that begin no character.
 *
 * A symbol may have a *break* before it: a space, or something else that nopunct would skip. Where
 * it has none, it may be marked as the start of a word under some options. If a word starts at a
 * character that is dropped, that mark passes to the next symbol.
 *
 *   text      g e t U s e r _ I D ,   S t r a ß   e
 *   symbols   g e t u s e r   i d     s t r a s s e
 *   starts    ^     ^
 *   breaks                    ^       ^                */
#ifndef KMP_INDEX_SYMBOLS_H
#define KMP_INDEX_SYMBOLS_H

#include "text/unicode.h"
#include "text/word.h"

/* A folded code point, and these flags. */
typedef uint32_t kmp_symbol;

enum {
  /* It is no word character, but Han, kana, Thai, an emoji or the like. */
  KMP_IS_SINGLE = 1 << 21,
  KMP_STARTS_WORD = 1 << 22, /* a single need not have this */
  KMP_FOLLOWS_BREAK = 1 << 23
};

KMP_INLINE uint32_t kmp_code_of(kmp_symbol symbol) {
  return symbol % KMP_IS_SINGLE;
}

/* Remembers what the characters beyond ASCII fold to. All zero remembers none. */
typedef struct {
  struct kmp_known_character {
    uint32_t code;
    kmp_symbol symbol; /* see symbol_of in symbols.c */
    unsigned flags;    /* the character's own traits */
  } known[512];
} kmp_symbol_memo;

/* Reads one text. All zero, but for the first three members, is at the text's start. */
typedef struct {
  kmp_job *job;
  kmp_symbol_memo *memo;
  kmp_bytes text;
  size_t offset;

  /* A few currency signs fold to letters, as U+20A8 does to "rs". But nopunct without normalize
   * skips them, so they are the one thing for which no single fold is coarse enough. */
  bool skips_currency;
  bool has_seen_currency;
  bool has_dropped;      /* a mark, an iota or an invisible character */
  bool has_seen_invalid; /* bytes that are not UTF-8 */

  bool is_after_alphanumeric;
  kmp_symbol next_flags; /* for the next symbol, from the characters since the last */
  kmp_word_memo edges;   /* the caller frees it */
} kmp_symbol_reader;

enum { KMP_MOST_SYMBOLS_READ = 256 + KMP_MAX_FOLDED_CODES };

/* Reads on, and returns how many symbols it has written. It stops when `symbols` might not hold
 * another character's, or when it is time to look for an interrupt. */
KMP_PRIVATE size_t kmp_read_symbols(kmp_symbol_reader *reader, kmp_symbol *symbols);

#endif
