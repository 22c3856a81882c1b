#include "index/grams.h"

/* A symbol is 16 bits that stand for a character. Some characters share one, and 0 is none. */
enum { WIDE = 0x8000, CHUNK = 256 };

typedef struct {
  kmp_signer *signer;
  kmp_signature *signature;
  bool skips_currency;
  bool is_numeric;   /* all so far could be part of a REAL */
  uint64_t recent;   /* symbols, the latest lowest */
  size_t narrow_run; /* how many of them are not wide */
  size_t count;
  uint16_t symbols[CHUNK + KMP_MAX_FOLDED_CODES];
} gram_reader;

static uint16_t symbol_of(uint32_t code) {
  bool is_kana = code >= 0x3040 && code < 0x3100;
  uint32_t low = (code ^ code >> 15) % WIDE;
  return (uint16_t)(code >= 0x2190 && !is_kana ? low | WIDE : low);
}

static KMP_NOINLINE void read_anew(gram_reader *self, uint32_t code, size_t slot) {
  uint32_t codes[KMP_MAX_FOLDED_CODES];
  size_t before = self->count;
  for (size_t i = 0, count = kmp_fold_code(code, KMP_LOOSE_FOLDS, codes); i < count; i++) {
    kmp_traits traits = kmp_traits_of(codes[i]);
    if (!(traits.flags & KMP_IS_SKIPPED) && !traits.combining_class && codes[i] != KMP_IOTA)
      self->symbols[self->count++] = symbol_of(codes[i]);
  }
  if (self->count > before && kmp_traits_of(code).flags & KMP_IS_SKIPPED) {
    kmp_set_bit(self->signature->words, KMP_HAS_CURRENCY);
    self->count = self->skips_currency ? before : self->count;
  } else if (self->count <= before + 1) {
    self->signer->memo[slot].code = code;
    self->signer->memo[slot].symbol = self->count > before ? self->symbols[before] : 0;
  }
}

/* Reads the character at `at`, whatever follows it, or else one byte. Returns how many bytes. */
KMP_INLINE size_t read_beyond_ascii(gram_reader *self, kmp_bytes text, size_t at) {
  const uint8_t *bytes = text.bytes + at;
  size_t size = (size_t)2 + (bytes[0] >= 0xE0) + (bytes[0] >= 0xF0);
  for (size_t i = 1; i < size; i++) {
    if (at + i == text.size || !kmp_is_continuation(bytes[i]))
      return 1;
  }
  uint32_t code = kmp_decode(bytes, size);
  if (code == KMP_INVALID_CODE)
    return 1;
  size_t slot = code % KMP_COUNT_OF(self->signer->memo);
  bool is_han = code >= 0x4E00 && code < 0xA000; /* which no fold changes */
  if (is_han || self->signer->memo[slot].code == code) {
    self->symbols[self->count] = is_han ? symbol_of(code) : self->signer->memo[slot].symbol;
    self->count += self->symbols[self->count] != 0;
  } else {
    read_anew(self, code, slot);
  }
  return size;
}

KMP_INLINE void add_gram(kmp_signature *signature, uint64_t recent, unsigned length) {
  uint64_t gram = recent << (64 - 16 * length) >> (64 - 16 * length);
  uint64_t hash = (gram ^ gram >> 29) * UINT64_C(0x9E3779B97F4A7C15) >> 32;
  kmp_set_bit(signature->words, 2 + (size_t)(hash * (KMP_SIGNATURE_BITS - 2) >> 32));
}

static void add_grams(gram_reader *self) {
  uint64_t recent = self->recent;
  size_t narrow_run = self->narrow_run;
  for (size_t i = 0; i < self->count; i++) {
    recent = recent << 16 | self->symbols[i];
    narrow_run = recent & WIDE ? 0 : narrow_run + 1;
    if (narrow_run >= 4)
      add_gram(self->signature, recent, 4);
    if (narrow_run >= 3)
      add_gram(self->signature, recent, 3);
    if (narrow_run == 0)
      add_gram(self->signature, recent, 1);
    if (narrow_run < 2 && (uint16_t)(recent >> 16))
      add_gram(self->signature, recent, 2);
  }
  for (size_t i = 0; i < self->count && self->is_numeric; i++)
    self->is_numeric = self->symbols[i] < 0x80 && strchr("0123456789einf", self->symbols[i]);
  self->recent = recent;
  self->narrow_run = narrow_run;
}

static bool read_grams(kmp_job *job, gram_reader *self, kmp_bytes text) {
  self->recent = self->narrow_run = 0;
  for (size_t at = 0; at < text.size;) {
    size_t pause = kmp_min(text.size, at + CHUNK);
    size_t count = 0;
    while (at < pause && count < CHUNK) {
      unsigned byte = text.bytes[at];
      if (byte < 0x80) {
        /* Without a branch, which the end of each word would mispredict. */
        self->symbols[count] = (uint16_t)(byte | 0x20);
        count += ((byte | 0x20) - 'a' < 26) | (byte - '0' < 10);
        at++;
      } else {
        self->count = count;
        at += read_beyond_ascii(self, text, at);
        count = self->count;
      }
    }
    self->count = count;
    add_grams(self);
    if (!kmp_tick(job, CHUNK))
      return false;
  }
  return true;
}

bool kmp_sign_text(kmp_job *job, kmp_signer *signer, kmp_bytes text, kmp_signature *signature) {
  gram_reader reader;
  reader.signer = signer;
  reader.signature = signature;
  reader.skips_currency = reader.is_numeric = false;
  return read_grams(job, &reader, text);
}

static bool add_term(kmp_job *job, kmp_signer *signer, kmp_bytes string, unsigned fold,
                     kmp_buffer *terms) {
  enum { ENOUGH = 256 }; /* bytes of a string to rule out all that more could */
  kmp_signature signature = {0};
  gram_reader reader = {signer, &signature, .is_numeric = true};
  reader.skips_currency = (fold & (KMP_NOPUNCT | KMP_NORMALIZE)) == KMP_NOPUNCT;
  if (!read_grams(job, &reader, kmp_slice(string, 0, kmp_min(string.size, ENOUGH))))
    return false;
  kmp_term term = {.excuses = (uint16_t)(reader.is_numeric << KMP_HAS_REAL |
                                         reader.skips_currency << KMP_HAS_CURRENCY)};
  signature.words[0] &= ~(UINT64_C(1) << KMP_HAS_CURRENCY);
  for (size_t word = 0; word < KMP_SIGNATURE_WORDS; word++) {
    for (uint64_t bits = signature.words[word]; bits && term.count < KMP_MOST_GRAMS;
         bits &= bits - 1)
      term.grams[term.count++] = (uint16_t)(word * 64 + kmp_lowest_bit(bits));
  }
  return kmp_buffer_append(job, terms, &term, sizeof term);
}

bool kmp_make_terms(kmp_job *job, const kmp_pattern *pattern, kmp_buffer *terms) {
  enum { MOST_TERMS = 2048 };
  kmp_signer signer = {0};
  const kmp_dictionary *dictionary = kmp_dictionary_of(pattern);
  if (!dictionary)
    return add_term(job, &signer, pattern->source, kmp_fold_of(pattern), terms);
  const kmp_strings *keywords = &dictionary->list->keywords;
  for (size_t i = 0, added = 0; i < kmp_strings_count(keywords); i++) {
    if (dictionary->backward.endings[i].size == 0)
      continue;
    if (added++ == MOST_TERMS)
      return add_term(job, &signer, KMP_NO_BYTES, 0, terms);
    if (!add_term(job, &signer, kmp_string_at(keywords, i), kmp_fold_of(pattern), terms))
      return false;
  }
  return true;
}
