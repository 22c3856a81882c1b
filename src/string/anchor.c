/* Builds the two sieves of an anchor, by going through every character that a fold changes. */
#include "string/anchor.h"

#include "string/literal.h"
#include "text/unicode.h"

/* The word has at most 24 bytes, and lies in the first 256 of the string. */
enum { LONGEST_ANCHOR = 24, FARTHEST_ANCHOR = 256 };

typedef struct {
  kmp_anchor *anchor;
  kmp_fold fold;
  kmp_bytes word;
  /* The code of each character of the word, at its offset. The other entries are
   * KMP_INVALID_CODE. */
  uint32_t codes[LONGEST_ANCHOR];
} anchor_maker;

/* Whether a character may be part of the word. Some have no fixed offset in a text: spaces come in
 * runs, marks in any order, and Hangul letters inside syllables. The iota may come from a mark. */
static bool can_anchor(uint32_t code) {
  kmp_traits traits = kmp_traits_of(code);
  return code != KMP_INVALID_CODE && code != ' ' && code != KMP_IOTA && !traits.combining_class &&
         !(traits.role >= KMP_HANGUL_L && traits.role <= KMP_HANGUL_LVT);
}

static kmp_bytes longest_word(kmp_bytes folded) {
  kmp_bytes longest = KMP_NO_BYTES;
  for (size_t start = 0, at = 0, end = 0; at < kmp_min(folded.size, FARTHEST_ANCHOR); at = end) {
    end = kmp_character_end(folded, at);
    if (!can_anchor(kmp_decode(folded.bytes + at, end - at)))
      start = end;
    else if (end - start > longest.size && end - start <= LONGEST_ANCHOR)
      longest = kmp_slice(folded, start, end);
  }
  return longest;
}

/* Accepts `spelling` for the character at `offset` in the word, which has the same size. */
static void add_usual(anchor_maker *self, size_t offset, kmp_bytes spelling) {
  kmp_sieve *sieve = &self->anchor->usual;
  for (size_t probe = 0; probe < KMP_SIEVE_PROBES; probe++) {
    if (sieve->offsets[probe] < offset || sieve->offsets[probe] >= offset + spelling.size)
      continue;
    size_t at = sieve->offsets[probe] - offset;
    uint8_t own = self->word.bytes[sieve->offsets[probe]];
    kmp_sieve_accept(sieve, probe, spelling.bytes[at], 1);
    sieve->loose_bits[probe] |= spelling.bytes[at] ^ own;
    sieve->usual[probe] = own & (uint8_t)~sieve->loose_bits[probe];
  }
}

/* The sieve for odd characters, before any is added. It probes the first three bytes of a
 * character, and its spare fourth probe repeats the third.
 *
 * No odd character is ASCII, so its pre-test need only skip ASCII. A pre-test has two ways to pass
 * a position (see kmp_sieve). The range of odd bytes is set to C0 to FF, with which all other
 * characters begin. The comparison with `usual` is not wanted and has no switch, so it is made to
 * fail always: it clears all the bits of a byte, and then compares the byte with 1. */
static kmp_sieve empty_odd_sieve(void) {
  return (kmp_sieve){.offsets = {0, 1, 2, 2},
                     .first_odd = 0xC0,
                     .odd_count = 0x40,
                     .span = 1,
                     .loose_bits = {0xFF},
                     .usual = {1}};
}

/* The buckets of the sieve for odd characters that accept these three bytes. */
static unsigned buckets_for(const kmp_sieve *sieve, const uint8_t *bytes) {
  return kmp_sieve_buckets(sieve, 0, bytes[0]) & kmp_sieve_buckets(sieve, 1, bytes[1]) &
         kmp_sieve_buckets(sieve, 2, bytes[2]);
}

/* How many of the common punctuation marks of three bytes the sieve mistakes for odd characters. */
static size_t punctuation_passed(const kmp_sieve *sieve) {
  static const uint8_t common[] = "’“”‘–—…•、。《》「」，：；？！（）─│";
  size_t count = 0;
  for (size_t at = 0; common[at]; at += 3)
    count += buckets_for(sieve, common + at) != 0;
  return count;
}

static void accept_odd(kmp_sieve *sieve, kmp_bytes spelling, unsigned bucket) {
  for (size_t probe = 0; probe < KMP_SIEVE_PROBES; probe++) {
    if (sieve->offsets[probe] < spelling.size)
      kmp_sieve_accept(sieve, probe, spelling.bytes[sieve->offsets[probe]],
                       (uint8_t)(1U << bucket));
    else
      kmp_sieve_accept_any(sieve, probe, (uint8_t)(1U << bucket));
  }
}

/* Adds an odd character. A bucket accepts every mix of the half-bytes of its characters, so they
 * are shared out with care. Those of two bytes take buckets 0 to 2 by their first byte, and those
 * of four take bucket 3. One of three bytes takes whichever other bucket then passes the least
 * punctuation. */
static void add_odd(kmp_sieve *sieve, kmp_bytes spelling) {
  uint8_t first = spelling.bytes[0];
  if (spelling.size != 3) {
    accept_odd(sieve, spelling, spelling.size == 4 ? 3 : first >= 0xD0 ? 2 : first >= 0xC3 ? 1 : 0);
    return;
  }
  if (buckets_for(sieve, spelling.bytes))
    return;
  unsigned best = 0;
  size_t least = SIZE_MAX;
  for (unsigned bucket = 4; bucket < KMP_BUCKETS; bucket++) {
    kmp_sieve tried = *sieve;
    accept_odd(&tried, spelling, bucket);
    size_t passed = punctuation_passed(&tried);
    best = passed < least ? bucket : best;
    least = kmp_min(least, passed);
  }
  accept_odd(sieve, spelling, best);
}

/* Adds a character that the fold changes to the sieve in which it belongs, if to any. */
static void add_to_anchor(void *context, uint32_t code) {
  anchor_maker *self = context;
  uint8_t bytes[KMP_MAX_CODE_SIZE];
  kmp_bytes spelling = {bytes, kmp_encode(code, bytes)};
  uint32_t folded[KMP_MAX_FOLDED_CODES];
  size_t count = kmp_fold_code(code, self->fold, folded);
  bool is_odd = count == 0;
  for (size_t i = 0; i < count; i++) {
    for (size_t offset = 0; offset < self->word.size; offset++) {
      bool is_usual = count == 1 && kmp_code_size(folded[i]) == spelling.size;
      if (self->codes[offset] == folded[i] && is_usual)
        add_usual(self, offset, spelling);
      is_odd |= self->codes[offset] == folded[i] && !is_usual;
    }
  }
  if (is_odd)
    add_odd(&self->anchor->odd, spelling);
}

bool kmp_make_anchor(kmp_anchor *anchor, kmp_bytes folded, kmp_fold fold) {
  KMP_ASSERT(!fold.nopunct);
  anchor_maker self = {anchor, fold, .word = longest_word(folded)};
  if (self.word.size == 0)
    return false;
  kmp_literal rarest = kmp_rare_literal(self.word);
  *anchor = (kmp_anchor){.usual.span = (uint32_t)self.word.size, .odd = empty_odd_sieve()};
  memcpy(anchor->usual.offsets, rarest.probes, sizeof anchor->usual.offsets);
  for (size_t at = 0; at < self.word.size; at++) {
    size_t end = kmp_character_end(self.word, at);
    self.codes[at] = kmp_decode(self.word.bytes + at, end - at);
    if (self.codes[at] != KMP_INVALID_CODE)
      add_usual(&self, at, kmp_slice(self.word, at, end));
  }
  kmp_visit_changed(add_to_anchor, &self);
  return true;
}
