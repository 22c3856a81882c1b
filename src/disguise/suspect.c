/* Tells suspects from plain prose, a block at a time. A rule of walk.c that sees through something
 * new needs that thing to be a suspect here.
 *
 * Bit i of a mask stands for byte i of the block. So `mask >> 1` has the bytes that come directly
 * before one of the mask's, and `mask << 1` those that come directly after. */
#include "disguise/suspect.h"

#include "disguise/context.h"

/* A byte is judged by up to so many before and after it, so blocks overlap. */
enum { BYTES_BEHIND = 2, BYTES_AHEAD = 5, JUDGED_BYTES = KMP_BLOCK - BYTES_BEHIND - BYTES_AHEAD };

/* The letters of `size` bytes that stand alone and may have a gap after them. A longer word after
 * one space, as in "a cat", shows that there is none. */
KMP_INLINE uint64_t lone_letters(const kmp_prose *prose, uint64_t letters, unsigned size) {
  uint64_t words = (prose->english & prose->english >> 1) | (prose->russian & prose->russian >> 2);
  uint64_t gaps =
      (prose->stops | prose->spaces) & ~(words >> 1 & prose->spaces) & ~(prose->pauses >> 1);
  return letters & ~(letters << size) & gaps >> size;
}

/* The second letters of those doubles that ordinary words do not have. */
KMP_INLINE uint64_t odd_doubles(const kmp_prose *prose, const uint8_t *block, uint64_t judged) {
  uint64_t seconds = (prose->english & prose->doubled) << 1 & judged;
  uint64_t odd = seconds & prose->doubled;
  for (; seconds; seconds &= seconds - 1) {
    size_t at = kmp_lowest_bit(seconds);
    bool is_usual =
        kmp_is_usual_double(block[at - 2] | 0x20U, block[at] | 0x20U, block[at + 1] | 0x20U);
    odd |= (uint64_t)!is_usual << at;
  }
  return odd;
}

/* Whether a character is a comma, a full stop, a colon, a quotation mark or a bracket. */
static bool is_plain_punctuation(const uint8_t *bytes) {
  static const char plain[][4] = {"，", "。", "’", "“",  "”",  "、", "：", "；",
                                  "（", "）", "‘", "《", "》", "«",  "»"};
  uint64_t key = kmp_load(bytes, 3) & (bytes[0] < 0xE0 ? 0xFFFF : 0xFFFFFF);
  bool is_plain = false;
  for (size_t i = 0; i < KMP_COUNT_OF(plain); i++)
    is_plain |= key == kmp_load((const uint8_t *)plain[i], sizeof plain[i]);
  return is_plain;
}

static uint64_t suspects_beyond_ascii(const kmp_prose *prose, const uint8_t *block,
                                      uint64_t judged) {
  uint64_t russian = prose->russian;
  uint64_t doubled = russian & prose->two_apart & prose->two_apart >> 1;
  /* Three equal letters have a double, or a capital after the first. */
  uint64_t found = (russian << 2 & prose->russian_capitals) |
                   ((doubled | prose->russian_capitals) & doubled >> 2) |
                   lone_letters(prose, russian, 2);
  /* These are changes of script. */
  found |= (russian & (prose->english << 1 | (prose->english | prose->han) >> 2)) |
           (prose->han & russian >> 3);
  /* Each Han letter stands alone, so any gap may follow it. */
  found |= prose->han & (prose->spaces | prose->stops) >> 3;
  for (uint64_t rest = prose->leads & ~russian & ~prose->han & judged; rest; rest &= rest - 1)
    found |= (uint64_t)!is_plain_punctuation(block + kmp_lowest_bit(rest)) << kmp_lowest_bit(rest);
  return found;
}

/* The suspects among JUDGED_BYTES bytes, which begin BYTES_BEHIND bytes into the block. */
KMP_INLINE uint64_t suspects_in_block(const kmp_kernel *kernel, const uint8_t *block) {
  uint64_t judged = kmp_low_bits(JUDGED_BYTES) << BYTES_BEHIND;
  kmp_prose prose;
  kernel->classify_prose(block, &prose);
  /* Up to three stops are plain if a space or a pause follows them, as at the end of a sentence. */
  uint64_t plain = prose.spaces | prose.pauses;
  for (size_t i = 0; i < 3; i++)
    plain |= prose.stops & plain >> 1;
  uint64_t found = ~(plain | prose.english | prose.leads | prose.continuations) |
                   lone_letters(&prose, prose.english, 1) | odd_doubles(&prose, block, judged);
  for (uint64_t rest = prose.pauses & prose.english << 1 & ~(prose.spaces >> 1); rest;
       rest &= rest - 1)
    found |= (uint64_t)(block[kmp_lowest_bit(rest)] == '(') << kmp_lowest_bit(rest);
  if (prose.leads)
    found |= suspects_beyond_ascii(&prose, block, judged);
  return (found & judged) >> BYTES_BEHIND;
}

/* Each "I" among the judged bytes that may be an l. In Turkish, any may be the dotless i. */
KMP_INLINE uint64_t capital_is(const uint8_t *block, bool has_dotless_i) {
  const uint8_t *bytes = block + BYTES_BEHIND;
  uint64_t found = 0;
  for (const uint8_t *at = bytes; (at = memchr(at, 'I', JUDGED_BYTES - (size_t)(at - bytes))); at++)
    found |= (uint64_t)(has_dotless_i || at[-1] - (unsigned)'a' < 26) << (at - bytes);
  return found;
}

/* The suspects among the JUDGED_BYTES bytes from `from` on. Spaces surround the text. */
static uint64_t suspects_from(const kmp_kernel *kernel, const kmp_letter_trie *trie, kmp_bytes text,
                              size_t from) {
  uint8_t padded[KMP_BLOCK + 2];
  const uint8_t *block = padded;
  if (from >= BYTES_BEHIND && from - BYTES_BEHIND + sizeof padded <= text.size) {
    block = text.bytes + from - BYTES_BEHIND;
  } else {
    size_t behind = kmp_min(from, BYTES_BEHIND);
    memset(padded, ' ', sizeof padded);
    memcpy(padded + BYTES_BEHIND - behind, text.bytes + from - behind,
           behind + kmp_min(text.size - from, sizeof padded - BYTES_BEHIND));
  }
  return suspects_in_block(kernel, block) | capital_is(block, trie->has_dotless_i);
}

size_t kmp_next_suspect(kmp_job *job, const kmp_letter_trie *trie, kmp_bytes text,
                        kmp_suspects *suspects) {
  kmp_block *block = &suspects->block;
  while (!block->bits) {
    if (suspects->tested_to >= text.size || !kmp_tick(job, JUDGED_BYTES))
      return text.size;
    *block = (kmp_block){suspects_from(job->kernel, trie, text, suspects->tested_to),
                         suspects->tested_to};
    suspects->tested_to += JUDGED_BYTES;
  }
  size_t suspect = block->base + kmp_lowest_bit(block->bits);
  block->bits &= block->bits - 1;
  return suspect;
}

/* Without a suspect, a match has only the spaces of its keyword, and no letter more than twice. A
 * character of three bytes is not doubled at all. */
size_t kmp_reach_of_suspect(const kmp_letter_trie *trie, kmp_bytes text, size_t floor,
                            size_t suspect) {
  size_t spaces = trie->most_spaces;
  size_t start = suspect;
  for (size_t half_letters = 0; start > floor && half_letters < 2 * trie->most_letters; start--) {
    uint8_t byte = text.bytes[start - 1];
    if (!kmp_is_ascii_space(byte))
      half_letters += (size_t)!kmp_is_continuation(byte) + (byte >= 0xE0);
    else if (!kmp_is_ascii_space(text.bytes[start]) && spaces-- == 0)
      break;
  }
  return start;
}
