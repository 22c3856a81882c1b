/* Builds the sieve of a string's spellings, by going through its characters in turn.
 *
 * In a usual spelling, each character is at the offset that it has in the folded string: "kilo",
 * "KILO". Bucket 0 accepts those. A character of another size, such as the Kelvin sign for "k",
 * shifts all that follows, and such a spelling is said to stray. Those that first stray at
 * character n go into bucket n + 1, so that their shifted bytes do not make the usual bucket accept
 * more. */
#include "string/literal.h"
#include "text/unicode.h"

enum {
  REACH = 24,              /* only this many bytes of a spelling are considered */
  FOLDED_REACH = REACH * 3 /* folding at most triples a size */
};

typedef struct {
  kmp_bytes pattern;
  kmp_fold fold;
  size_t at;             /* the character being spelled, as an offset in the pattern */
  size_t size;           /* and its size there */
  uint8_t stray_bucket;  /* for the spellings that first stray at this character */
  uint8_t usual_buckets; /* for the spellings that stray only later, or never */
  size_t shortest;       /* the size of the shortest whole spelling, or REACH */
  /* strays[p][s] is the set of buckets that have a stray spelling, s bytes long, of the first p
   * bytes of the pattern. */
  uint8_t strays[FOLDED_REACH][REACH];
  /* A sieve's tables for every offset. The best four become its probes. */
  uint8_t low[REACH][16], high[REACH][16];
  uint8_t varying[REACH]; /* the bits in which usual spellings differ from the pattern */
  /* For the pre-test: the range of the first bytes of the characters that stray at each offset. */
  uint8_t lowest_lead[REACH], highest_lead[REACH];
} speller;

static void accept_bytes(speller *self, size_t offset, kmp_bytes spelling, uint8_t buckets) {
  for (size_t i = 0; i < spelling.size && offset + i < REACH; i++) {
    self->low[offset + i][spelling.bytes[i] & 15] |= buckets;
    self->high[offset + i][spelling.bytes[i] >> 4] |= buckets;
  }
}

/* Lets `spelling` stand for the next `covered` bytes of the pattern. */
static void add_spelling(speller *self, kmp_bytes spelling, size_t covered) {
  bool is_usual = covered == self->size && spelling.size == covered;
  if (is_usual)
    accept_bytes(self, self->at, spelling, self->usual_buckets);
  for (size_t i = 0; is_usual && i < spelling.size && self->at + i < REACH; i++)
    self->varying[self->at + i] |= spelling.bytes[i] ^ self->pattern.bytes[self->at + i];
  if (!is_usual && self->at < REACH) {
    uint8_t *lowest = &self->lowest_lead[self->at];
    *lowest = *lowest && *lowest < spelling.bytes[0] ? *lowest : spelling.bytes[0];
    self->highest_lead[self->at] =
        (uint8_t)kmp_max(self->highest_lead[self->at], spelling.bytes[0]);
  }
  for (size_t offset = 0; offset < REACH; offset++) {
    uint8_t buckets = self->strays[self->at][offset];
    if (offset == self->at && !is_usual)
      buckets |= self->stray_bucket;
    if (!buckets)
      continue;
    accept_bytes(self, offset, spelling, buckets);
    size_t end = offset + spelling.size;
    if (self->at + covered == self->pattern.size)
      self->shortest = kmp_min(self->shortest, end);
    else if (end < REACH)
      self->strays[self->at + covered][end] |= buckets;
  }
}

/* Adds a character as a spelling, if the pattern goes on with what it folds to. */
static void add_code(void *context, uint32_t code) {
  speller *self = context;
  uint8_t bytes[KMP_MAX_CODE_SIZE];
  kmp_bytes spelling = {bytes, kmp_encode(code, bytes)};
  uint32_t codes[KMP_MAX_FOLDED_CODES];
  uint8_t folded[KMP_MAX_FOLDED_SIZE];
  size_t size = 0;
  for (size_t i = 0, count = kmp_fold_code(code, self->fold, codes); i < count; i++)
    size += kmp_encode(codes[i], folded + size);
  if (size <= self->pattern.size - self->at &&
      memcmp(folded, self->pattern.bytes + self->at, size) == 0)
    add_spelling(self, spelling, size);
}

/* Adds every spelling of the current character, and under noaccent every mark that may come before
 * it. */
static void add_character(speller *self) {
  if (self->fold.noaccent && self->at > 0) {
    /* A sieve sees only half-bytes, and every seventh mark is enough to bring in all of those. */
    for (uint32_t mark = KMP_FIRST_MARK; mark <= KMP_LAST_MARK; mark += 7)
      add_code(self, mark);
  }
  kmp_bytes character = {self->pattern.bytes + self->at, self->size};
  uint32_t code = kmp_decode(character.bytes, character.size);
  if (code == KMP_INVALID_CODE)
    add_spelling(self, character, character.size);
  else
    kmp_visit_spellings(code, self->fold, add_code, self);
}

void kmp_sieve_for_spellings(kmp_sieve *sieve, kmp_bytes folded, kmp_fold fold) {
  /* Only the first characters are probed. Further on, the stray spellings have so many sizes that
   * nearly every byte is accepted. That happens sooner under noaccent, where marks may stand
   * anywhere. */
  size_t probed_characters = fold.noaccent ? KMP_SIEVE_PROBES : KMP_BUCKETS;
  size_t probed_size = 0;
  speller self = {.pattern = folded, .fold = fold, .shortest = kmp_min(folded.size, REACH)};
  for (size_t index = 0; self.at < kmp_min(folded.size, FOLDED_REACH); index++) {
    self.size = kmp_character_end(folded, self.at) - self.at;
    self.stray_bucket = (uint8_t)(1U << kmp_min(index + 1, KMP_BUCKETS - 1));
    self.usual_buckets = (uint8_t)(1U | 0xFFU << kmp_min(index + 2, KMP_BUCKETS - 1));
    add_character(&self);
    self.at += self.size;
    if (index < probed_characters)
      probed_size = self.at;
  }

  size_t span = kmp_min(self.shortest, probed_size);
  KMP_ASSERT(span > 0);
  kmp_literal rarest = kmp_rare_literal((kmp_bytes){folded.bytes, span});
  for (size_t probe = 0; probe < KMP_SIEVE_PROBES; probe++) {
    uint32_t offset = rarest.probes[probe];
    sieve->offsets[probe] = offset;
    memcpy(sieve->low[probe], self.low[offset], sizeof sieve->low[probe]);
    memcpy(sieve->high[probe], self.high[offset], sizeof sieve->high[probe]);
    sieve->loose_bits[probe] = self.varying[offset];
    sieve->usual[probe] = folded.bytes[offset] & (uint8_t)~self.varying[offset];
  }
  size_t lowest = UINT8_MAX;
  size_t highest = 0;
  for (size_t offset = 0; offset < span; offset++) {
    lowest = self.lowest_lead[offset] ? kmp_min(lowest, self.lowest_lead[offset]) : lowest;
    highest = kmp_max(highest, self.highest_lead[offset]);
  }
  sieve->first_odd = (uint8_t)lowest;
  sieve->odd_count = (uint8_t)(highest ? highest + 1 - lowest : 0);
  sieve->span = (uint32_t)span;
}
