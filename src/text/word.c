/* Finds the characters on either side of an offset that decide whether it is a word edge. */
#include "text/word.h"

#include "text/unicode.h"

/* The ways to look for a neighbour. All pass over format characters, and the last over marks. */
typedef enum { AHEAD, BACK, BACK_TO_BASE } word_direction;

/* What is found. HAS_EDGE_CASE is a capital ahead or a small letter behind, for a query only. */
typedef enum { NOT_KNOWN, NOT_IN_WORD, IN_WORD_ANY_CASE, HAS_EDGE_CASE } word_neighbour;

/* The memo has a byte for each block of the text. It holds two bits for each direction: the
 * neighbour that is found by a run which enters the block in that direction. */
enum { MEMO_BLOCK = 64, NEIGHBOUR_BITS = 2, NEIGHBOUR_MASK = 3 };

/* Moves `*offset` past one character. Returns NOT_KNOWN if that one is to be passed over. */
KMP_INLINE word_neighbour step_over(const kmp_word_memo *memo, kmp_bytes text, size_t *offset,
                                    word_direction way) {
  size_t at = *offset;
  if (at == (way == AHEAD ? text.size : 0))
    return NOT_IN_WORD;
  uint32_t code = KMP_INVALID_CODE;
  *offset = way == AHEAD ? kmp_code_after(text, at, &code) : kmp_code_before(text, at, &code);
  unsigned flags = kmp_traits_of(code).flags;
  if (flags & (way == BACK_TO_BASE ? KMP_IS_FORMAT | KMP_IS_MARK : KMP_IS_FORMAT))
    return NOT_KNOWN;
  if (!(flags & KMP_IS_WORD) || (code == '_' && (memo->is_for_query || memo->parts_at_underscore)))
    return NOT_IN_WORD;
  return memo->is_for_query && flags & (way == AHEAD ? KMP_IS_CAPITAL : KMP_IS_SMALL)
             ? HAS_EDGE_CASE
             : IN_WORD_ANY_CASE;
}

/* Notes what is found from the blocks `first` up to `end`. A run that enters only one block is
 * cheap to cross again, so the memo is not allocated for it. */
static void remember_neighbour(kmp_job *job, kmp_word_memo *memo, kmp_bytes text, size_t first,
                               size_t end, unsigned bits) {
  memo->crossed += (end - first) * MEMO_BLOCK;
  if (!memo->blocks && end - first > 1) {
    memo->blocks = kmp_allocate(job, text.size / MEMO_BLOCK + 1, 1);
    if (memo->blocks)
      memset(memo->blocks, 0, text.size / MEMO_BLOCK + 1);
  }
  for (size_t block = first; memo->blocks && block < end; block++)
    memo->blocks[block] |= (uint8_t)bits;
}

static KMP_NOINLINE word_neighbour neighbour_beyond_run(kmp_job *job, kmp_word_memo *memo,
                                                        kmp_bytes text, size_t offset,
                                                        word_direction way) {
  unsigned shift = NEIGHBOUR_BITS * way;
  size_t own_block = offset / MEMO_BLOCK;
  size_t block = own_block; /* the last that the run has entered */
  word_neighbour found = NOT_KNOWN;
  while (found == NOT_KNOWN && kmp_tick(job, 1)) {
    found = step_over(memo, text, &offset, way);
    if (found == NOT_KNOWN && offset / MEMO_BLOCK != block) {
      block = offset / MEMO_BLOCK;
      found = memo->blocks ? memo->blocks[block] >> shift & NEIGHBOUR_MASK : NOT_KNOWN;
    }
  }
  if (way == AHEAD)
    remember_neighbour(job, memo, text, own_block + 1, block + 1, found << shift);
  else
    remember_neighbour(job, memo, text, block, own_block, found << shift);
  return found;
}

unsigned kmp_flags_of_base(kmp_bytes text, size_t *offset, bool is_ahead) {
  enum { MOST_MARKS = 30 };
  for (size_t marks = 0; marks <= MOST_MARKS && *offset != (is_ahead ? text.size : 0); marks++) {
    uint32_t code = 0;
    *offset =
        is_ahead ? kmp_code_after(text, *offset, &code) : kmp_code_before(text, *offset, &code);
    unsigned flags = kmp_traits_of(code).flags;
    if (!(flags & (KMP_IS_MARK | KMP_IS_FORMAT)))
      return flags;
  }
  return 0;
}

/* Whether the offset lies between two capitals, of which the second has two small letters after it,
 * as in HTTPServer. One small letter is more often a plural, as in URLs. */
static bool follows_acronym(kmp_bytes text, size_t offset) {
  size_t before = offset;
  return kmp_flags_of_base(text, &before, false) & KMP_IS_CAPITAL &&
         kmp_flags_of_base(text, &offset, true) & KMP_IS_CAPITAL &&
         kmp_flags_of_base(text, &offset, true) & KMP_IS_SMALL &&
         kmp_flags_of_base(text, &offset, true) & KMP_IS_SMALL;
}

bool kmp_is_word_edge_slowly(kmp_job *job, kmp_word_memo *memo, kmp_bytes text, size_t offset) {
  KMP_ASSERT(offset > 0 && offset < text.size);
  if (kmp_is_continuation(text.bytes[offset]))
    return false;
  size_t end = offset;
  word_neighbour after = step_over(memo, text, &end, AHEAD);
  if (after == NOT_KNOWN)
    after = neighbour_beyond_run(job, memo, text, offset, AHEAD);
  if (after == NOT_IN_WORD)
    return true;
  /* A mark on either side of the offset sits on the base before it, so that base decides. */
  size_t start = offset;
  word_neighbour before = step_over(memo, text, &start, BACK_TO_BASE);
  if (before == NOT_KNOWN) {
    /* The marks of scripts without spaces are no word characters, whatever they sit on. */
    if (neighbour_beyond_run(job, memo, text, offset, BACK) == NOT_IN_WORD)
      return true;
    before = neighbour_beyond_run(job, memo, text, offset, BACK_TO_BASE);
  }
  return before == NOT_IN_WORD ||
         (after == HAS_EDGE_CASE && (before == HAS_EDGE_CASE || follows_acronym(text, offset)));
}
