/* Finds the keywords that a text spells from one start, in any disguise.
 *
 * It reads one cell after another, and keeps every *reading* of them that some keyword begins with.
 * With the keywords "kill" and "kilo":
 *
 *   cell   readings
 *   k      k
 *   1      ki            as a look-alike; no keyword begins with "kl"
 *   *      kil           as a star
 *          ki            as a gap
 *   l      kill          a match
 *          kil
 *
 * The rules are such that one keyword fits a text in only a few ways. So the readings do not
 * multiply on a row of stars or signs. docs/disguises.md states the rules. */
#ifndef KMP_DISGUISE_WALK_H
#define KMP_DISGUISE_WALK_H

#include "disguise/forms.h"
#include "disguise/letter_trie.h"

/* A match, whose start the caller knows. */
typedef struct {
  size_t end;
  uint32_t keyword;
  bool is_guess; /* another keyword fits as well */
} kmp_unmasked;

typedef struct {
  kmp_cell_reader reader;
  const kmp_letter_trie *trie;
  const kmp_keyword_forms *forms; /* NULL, unless the trie holds these in place of keywords */
  unsigned options;
  bool begins_inside_words; /* a match may, even where a name has no edge */
  bool is_literal;   /* as for allowed phrases, the only disguise is a sign in place of a space */
  kmp_buffer *spare; /* two buffers for the readings */
} kmp_walker;

/* The first offset from `from` on that is worth a walk, or else `limit`. A cell begins there. */
KMP_PRIVATE size_t kmp_next_walk_start(const kmp_walker *walker, size_t from, size_t limit);

/* Fills `found` with a kmp_unmasked for each match that begins with the cell at `start`, the
 * shortest first. Returns how far it has read the text. */
KMP_PRIVATE size_t kmp_walk_disguises(const kmp_walker *walker, size_t start, kmp_buffer *found);

#endif
