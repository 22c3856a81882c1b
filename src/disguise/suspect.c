/* Tells suspects from plain prose. A rule of walk.c that sees through something new needs that
 * thing to be a suspect here. */
#include "disguise/suspect.h"

#include "disguise/context.h"

/* These three give a space, or 0, beyond either end of the text. An offset before the text has
 * wrapped around, and so lies beyond it too. */
KMP_INLINE uint8_t byte_or_space(kmp_bytes text, size_t offset) {
  return offset < text.size ? text.bytes[offset] : ' ';
}

/* The English letter at an offset, without case. */
KMP_INLINE uint32_t english_at(kmp_bytes text, size_t offset) {
  uint32_t small = byte_or_space(text, offset) | 0x20U;
  return small - 'a' < 26 ? small : 0;
}

/* The Russian letter at an offset, without case. The one with a breve does not count. */
KMP_INLINE uint32_t russian_at(kmp_bytes text, size_t offset) {
  enum { CAPITAL_A = 0x410, SMALL_A = 0x430, LETTERS = 32, SHORT_I = 0x439 };
  uint32_t lead = byte_or_space(text, offset) - 0xD0U;
  uint32_t trail = byte_or_space(text, offset + 1) - 0x80U;
  uint32_t index = 0x400 + (lead << 6) + trail - CAPITAL_A;
  uint32_t small = SMALL_A + index % LETTERS;
  return lead < 2 && trail < 64 && index < 2 * LETTERS && small != SHORT_I ? small : 0;
}

/* Whether a letter that stands alone is followed by a longer word, as in "a cat". */
static bool precedes_word(kmp_bytes text, size_t end) {
  return byte_or_space(text, end) == ' ' &&
         ((english_at(text, end + 1) && english_at(text, end + 2)) ||
          (russian_at(text, end + 1) && russian_at(text, end + 3)));
}

static bool is_suspect_ascii(kmp_bytes text, size_t offset) {
  uint32_t letter = english_at(text, offset);
  uint8_t byte = text.bytes[offset];
  if (!letter) {
    return !(kmp_is_ascii_space(byte) || kmp_is_among(byte, ",'\"():;[]{}<>=`") ||
             (kmp_is_among(byte, ".!?-") && kmp_is_ascii_space(byte_or_space(text, offset + 1))));
  }
  uint32_t before = english_at(text, offset - 1);
  uint32_t after = english_at(text, offset + 1);
  if (letter == before)
    return letter == after || !kmp_is_usual_double(english_at(text, offset - 2), letter, after);
  return !before && !after && !precedes_word(text, offset + 1);
}

KMP_INLINE bool is_suspect_russian(kmp_bytes text, size_t offset, uint32_t letter) {
  uint32_t before = russian_at(text, offset - 2);
  uint32_t after = russian_at(text, offset + 2);
  if (before && after)
    return letter == before && letter == after;
  /* This finds a change of script, to English or to Han. */
  return english_at(text, offset - 1) || english_at(text, offset + 2) ||
         byte_or_space(text, offset + 2) >= 0xE4 ||
         (!before && !after && !precedes_word(text, offset + 2));
}

/* Sets `end` to the end of the character, which is neither ASCII nor Russian. */
static bool is_suspect_other(kmp_bytes text, size_t offset, size_t *end) {
  enum { FIRST_HAN = 0x4E00, LAST_HAN = 0x9FFF };
  /* These are commas, full stops, colons, quotation marks and brackets. */
  static const uint16_t plain[] = {0xFF0C, 0x3002, 0x2019, 0x201C, 0x201D, 0x3001, 0xFF1A, 0xFF1B,
                                   0xFF08, 0xFF09, 0x2018, 0xAB,   0xBB,   0x300A, 0x300B};
  uint32_t code = 0;
  *end = kmp_code_after(text, offset, &code);
  /* Each Han letter stands alone, so any gap may follow it. */
  if (code >= FIRST_HAN && code <= LAST_HAN)
    return *end < text.size && (kmp_is_ascii_space(text.bytes[*end]) ||
                                kmp_is_among(text.bytes[*end], ".-") || russian_at(text, *end));
  for (size_t i = 0; i < KMP_COUNT_OF(plain); i++) {
    if (code == plain[i])
      return false;
  }
  return true;
}

/* Sets the top bit of each byte that is an English letter. The other bits mean nothing. */
KMP_INLINE uint64_t flag_english(uint64_t word) {
  uint64_t small = (word | KMP_EVERY_BYTE(0x20)) & KMP_EVERY_BYTE(0x7F);
  return (small + KMP_EVERY_BYTE(0x80 - 'a')) & ~(small + KMP_EVERY_BYTE(0x7F - 'z')) & ~word;
}

/* Passes over spaces, and over English letters that neither stand alone nor repeat, eight bytes at
 * a time. It stops at any other byte, or somewhat before `limit`. */
KMP_INLINE size_t skip_plain_english(const uint8_t *bytes, size_t offset, size_t limit) {
  for (; offset > 0 && offset + 9 <= limit; offset += 8) {
    uint64_t before = kmp_load(bytes + offset - 1, 8);
    uint64_t word = kmp_load(bytes + offset, 8);
    uint64_t plain = flag_english(word) &
                     (flag_english(before) | flag_english(kmp_load(bytes + offset + 1, 8))) &
                     kmp_flag_nonzero_bytes((word ^ before) & ~KMP_EVERY_BYTE(0x20));
    uint64_t others =
        ~plain & kmp_flag_nonzero_bytes(word ^ KMP_EVERY_BYTE(' ')) & KMP_EVERY_BYTE(0x80);
    if (others)
      return offset + kmp_lowest_bit(others) / 8;
  }
  return offset;
}

/* Returns the first suspect before `limit`, or else an offset from `limit` on. */
static size_t find_suspect(kmp_bytes text, size_t offset, size_t limit) {
  for (size_t end = 0; offset < limit; offset = end) {
    if (text.bytes[offset] < 0x80)
      offset = skip_plain_english(text.bytes, offset, limit);
    if (text.bytes[offset] < 0x80) {
      end = offset + 1;
      if (is_suspect_ascii(text, offset))
        break;
      continue;
    }
    uint32_t letter = russian_at(text, offset);
    end = offset + 2;
    if (letter ? is_suspect_russian(text, offset, letter) : is_suspect_other(text, offset, &end))
      break;
  }
  return offset;
}

size_t kmp_next_suspect(kmp_job *job, const kmp_letter_trie *trie, kmp_bytes text, size_t from) {
  /* The Turkish capital of that letter is the plain "I", so then any word may be a match. */
  if (trie->has_dotless_i)
    return from;
  while (from < text.size) {
    size_t pause = kmp_pause_before(from, text.size);
    size_t found = find_suspect(text, from, pause);
    if (!kmp_tick(job, found - from))
      break;
    if (found < pause)
      return found;
    from = found;
  }
  return text.size;
}

/* Without a suspect, a match has only the spaces of its keyword, and no letter more than twice. */
size_t kmp_reach_of_suspect(const kmp_letter_trie *trie, kmp_bytes text, size_t floor,
                            size_t suspect) {
  size_t spaces = trie->most_spaces;
  size_t characters = 2 * trie->most_letters;
  size_t start = suspect;
  for (; start > floor && characters > 0; start--) {
    uint8_t byte = text.bytes[start - 1];
    if (!kmp_is_ascii_space(byte))
      characters -= !kmp_is_continuation(byte);
    else if ((start == suspect || !kmp_is_ascii_space(text.bytes[start])) && spaces-- == 0)
      break;
  }
  return start;
}
