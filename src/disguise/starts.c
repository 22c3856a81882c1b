/* Rules out, more quickly than a walk could, the offsets at which no match starts. Most words leave
 * the trie within their first letters, long before the suspect that is near them. */
#include "disguise/context.h"
#include "disguise/walk.h"

/* How many of a cell's readings as a letter go on from a node. `child` is set to one of them. */
static size_t count_ways_on(const kmp_letter_trie *trie, uint32_t node, const kmp_cell *cell,
                            uint32_t *child) {
  if (!(trie->child_bits[node] & cell->letter_bits))
    return 0;
  *child = kmp_child_with(trie, node, cell->written.letters[0]);
  size_t count = *child != 0;
  uint32_t other = cell->bare.count ? kmp_child_with(trie, node, cell->bare.letters[0]) : 0;
  for (const uint32_t *each = cell->lookalikes;; each++) {
    count += other != 0;
    *child = other ? other : *child;
    if (!*each)
      return count;
    other = kmp_child_with(trie, node, kmp_letter_of_lookalike(*each));
  }
}

/* Follows the trie for as long as there is just one way. It is true only if that way ends without a
 * keyword, and before anything that could be a star, a gap or a repeat. */
static bool is_dead_end(const kmp_cell_reader *reader, const kmp_letter_trie *trie, size_t start) {
  uint32_t node = 0;
  uint64_t repeats = 0;   /* the bits of the last letter, as it is listed and as it is written */
  bool is_joined = false; /* the last two cells are part of one word */
  bool was_in_word = false;
  for (size_t at = start; at < reader->text.size;) {
    if (kmp_is_ascii_space(reader->text.bytes[at]))
      return is_joined && !kmp_child_with(trie, node, ' ');
    if (node && kmp_inner_lookalike(reader->text, at))
      return false;
    const kmp_cell *cell = kmp_peek_at_cell(reader, at, &at);
    if (!cell || cell->written.count != 1 || cell->bare.count > 1 ||
        (node ? cell->traits & (KMP_CELL_IS_STAR | KMP_CELL_IS_GAP) || cell->letter_bits & repeats
              : cell->base == '*'))
      return false;
    size_t ways = count_ways_on(trie, node, cell, &node);
    if (ways != 1 || trie->keywords[node] != KMP_NO_KEYWORD)
      return ways == 0;
    repeats = kmp_bit_of_letter(trie->letters[node]) | kmp_bit_of_letter(cell->written.letters[0]);
    is_joined = was_in_word && cell->traits & KMP_CELL_IS_WORD;
    was_in_word = cell->traits & KMP_CELL_IS_WORD;
  }
  return true;
}

/* Whether a valid Cyrillic letter is there. All from D0 80 to D1 BF are such. */
KMP_INLINE bool is_cyrillic_at(const uint8_t *bytes) {
  return (bytes[0] & 0xFE) == 0xD0 && kmp_is_continuation(bytes[1]);
}

/* Whether the byte lies inside an English or Russian word. In a name, a capital may begin one. */
KMP_INLINE bool is_inside_plain_word(kmp_bytes text, size_t at, bool is_in_name) {
  const uint8_t *bytes = text.bytes + at;
  if (bytes[0] < 0x80)
    return at > 0 && kmp_is_english_letter(bytes[0]) && kmp_is_english_letter(bytes[-1]) &&
           !(is_in_name && bytes[0] < 'a');
  return at > 1 && at + 1 < text.size && is_cyrillic_at(bytes) && is_cyrillic_at(bytes - 2) &&
         !(is_in_name && (bytes[0] == 0xD0 ? bytes[1] < 0xB0 : bytes[1] >= 0xA0));
}

size_t kmp_next_walk_start(const kmp_walker *walker, size_t from, size_t limit) {
  kmp_bytes text = walker->reader.text;
  kmp_tick(walker->reader.job, 1);
  for (size_t at = from; at < limit; at++) {
    if (!kmp_is_ascii_space(text.bytes[at]) && !kmp_is_continuation(text.bytes[at]) &&
        (walker->begins_inside_words ||
         !is_inside_plain_word(text, at, walker->options & KMP_NAMES)) &&
        !is_dead_end(&walker->reader, walker->trie, at) && kmp_begins_cell(text, at))
      return at;
  }
  return limit;
}
