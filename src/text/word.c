#include "text/word.h"

#include "text/unicode.h"

/* The ways to look for a neighbour. A block's byte in the memo has two bits for each: whether it
 * is known for those who pass into the block, and whether they find a word character. */
typedef enum { AHEAD, BACK, BACK_TO_BASE } look;
enum { MEMO_BLOCK = 64, IS_KNOWN = 2 };

/* The flags of the character on one side of `*offset`, which moves past it. */
KMP_INLINE unsigned step_over(kmp_bytes text, size_t *offset, look way) {
  size_t at = *offset;
  if (at == (way == AHEAD ? text.size : 0))
    return 0;
  uint32_t code = KMP_INVALID_CODE;
  *offset = way == AHEAD ? kmp_code_after(text, at, &code) : kmp_code_before(text, at, &code);
  return kmp_traits_of(code).flags;
}

static KMP_NOINLINE bool is_word_beyond_run(kmp_job *job, kmp_word_memo *memo, kmp_bytes text,
                                            size_t offset, look way) {
  unsigned clear = way == BACK_TO_BASE ? KMP_IS_FORMAT | KMP_IS_MARK : KMP_IS_FORMAT;
  size_t at = offset;
  size_t block = offset / MEMO_BLOCK; /* the last that the run reaches into */
  unsigned flags = 0;
  while ((flags = step_over(text, &at, way)) & clear && kmp_tick(job, 1)) {
    if (at / MEMO_BLOCK == block)
      continue;
    block = at / MEMO_BLOCK;
    flags = memo->blocks ? memo->blocks[block] >> 2 * way : 0;
    if (flags & IS_KNOWN)
      break;
  }
  bool is_word = flags & KMP_IS_WORD;
  size_t first = kmp_min(block, offset / MEMO_BLOCK) + (way == AHEAD);
  size_t end = kmp_max(block, offset / MEMO_BLOCK) + (way == AHEAD);
  memo->crossed += (end - first) * MEMO_BLOCK;
  if (!memo->blocks && end - first > 1) {
    memo->blocks = kmp_allocate(job, text.size / MEMO_BLOCK + 1, 1);
    if (memo->blocks)
      memset(memo->blocks, 0, text.size / MEMO_BLOCK + 1);
  }
  for (; memo->blocks && first < end; first++)
    memo->blocks[first] |= (uint8_t)((IS_KNOWN | is_word) << 2 * way);
  return is_word;
}

bool kmp_is_word_edge_slowly(kmp_job *job, kmp_word_memo *memo, kmp_bytes text, size_t offset) {
  if (kmp_is_continuation(text.bytes[offset]))
    return false;
  size_t end = offset;
  unsigned after = step_over(text, &end, AHEAD);
  if (after & KMP_IS_FORMAT ? !is_word_beyond_run(job, memo, text, offset, AHEAD)
                            : !(after & KMP_IS_WORD))
    return true;
  size_t start = offset;
  unsigned before = step_over(text, &start, BACK);
  if (!(before & (KMP_IS_FORMAT | KMP_IS_MARK)))
    return !(before & KMP_IS_WORD);
  /* A mark after the offset sits on the same base, so this settles it too. */
  return !is_word_beyond_run(job, memo, text, offset, BACK) ||
         !is_word_beyond_run(job, memo, text, offset, BACK_TO_BASE);
}
