/* Hashes grams to the bits of a signature. */
#include "index/stored/grams.h"

#define GRAM_MULTIPLIER UINT64_C(0x9E3779B97F4A7C15) /* 2^64 over the golden ratio */

KMP_INLINE uint64_t hash_gram(uint64_t gram) {
  return (gram ^ gram >> 29) * GRAM_MULTIPLIER;
}

/* The top half of the hash is scaled to the bits that grams may set. */
KMP_INLINE void set_hashed_bit(kmp_signature *signature, uint64_t hash) {
  uint64_t choices = KMP_SIGNATURE_BITS - KMP_FIRST_GRAM_BIT;
  kmp_set_bit(signature->words, KMP_FIRST_GRAM_BIT + (size_t)((hash >> 32) * choices >> 32));
}

/* `recent` holds the last four symbols, with the latest in its low 16 bits. */
KMP_INLINE uint64_t hash_last(uint64_t recent, unsigned length) {
  return hash_gram(recent & UINT64_MAX >> (64 - 16 * length));
}

/* Returns the hash for the gram's next bit. */
KMP_INLINE uint64_t set_hashed_bits(kmp_signature *signature, uint64_t hash, size_t count) {
  for (size_t i = 0; i < count; i++, hash = hash_gram(hash))
    set_hashed_bit(signature, hash);
  return hash;
}

static void add_inner_grams(kmp_signature *signature, const kmp_symbol *symbols, size_t count) {
  uint64_t recent = 0;
  size_t narrow = 0;   /* how many of the last symbols are not wide */
  size_t unbroken = 0; /* how many of them have no break between them */
  for (size_t i = 0; i < count; i++) {
    recent = recent << 16 | (uint16_t)symbols[i];
    narrow = symbols[i] & KMP_IS_WIDE ? 0 : narrow + 1;
    unbroken = symbols[i] & KMP_FOLLOWS_BREAK ? 1 : unbroken + 1;
    if (narrow >= 3)
      set_hashed_bits(signature, hash_last(recent, 3), unbroken >= 3 ? 3 : 1);
    if (narrow >= 4 && unbroken >= 4)
      set_hashed_bits(signature, hash_last(recent, 4), 1);
    if (narrow == 0)
      set_hashed_bits(signature, hash_last(recent, 1), 1);
    if (narrow < 2 && i > 0)
      set_hashed_bits(signature, hash_last(recent, 2), unbroken >= 2 ? 2 : 1);
  }
}

/* `symbols` begins at the start of a word. */
static void add_start_grams(kmp_signature *signature, const kmp_symbol *symbols, size_t count) {
  /* How many bits the first one, two, three... symbols set. The short starts set more, because a
   * pattern that short has few other grams. */
  static const uint8_t bit_counts[] = {1, 3, 2, 1};
  _Static_assert(sizeof bit_counts <= KMP_WHOLE_RUN, "a gram lies whole in one piece");
  uint64_t hash = GRAM_MULTIPLIER;
  for (size_t i = 0; i < kmp_min(count, sizeof bit_counts); i++) {
    if (i > 0 && symbols[i] & KMP_FOLLOWS_BREAK)
      return;
    hash = set_hashed_bits(signature, hash_gram(hash + (uint16_t)symbols[i]), bit_counts[i]);
  }
}

void kmp_add_grams(kmp_signature *signature, const kmp_symbol *symbols, size_t count) {
  add_inner_grams(signature, symbols, count);
  for (size_t i = 0; i < count; i++) {
    if (symbols[i] & KMP_STARTS_WORD)
      add_start_grams(signature, symbols + i, count - i);
  }
}

bool kmp_sign_text(kmp_job *job, kmp_symbol_memo *memo, kmp_bytes text, kmp_row_signatures *row) {
  enum { OVERLAP = KMP_WHOLE_RUN - 1 };
  kmp_symbol symbols[OVERLAP + KMP_MOST_SYMBOLS_READ];
  kmp_symbol_reader reader = {memo, text, .offset = 0};
  size_t count = 0;
  while (reader.offset < text.size) {
    /* Each batch of symbols begins with the last ones of the batch before. */
    size_t kept = kmp_min(count, OVERLAP);
    memmove(symbols, symbols + count - kept, kept * sizeof *symbols);
    size_t start = reader.offset;
    size_t piece = (row->size + start) / row->piece_size;
    size_t piece_end = (piece + 1) * row->piece_size - row->size;
    count = kept + kmp_read_symbols(&reader, kmp_min(piece_end, text.size), symbols + kept);
    kmp_add_grams(&row->signatures[piece], symbols, count);
    if (!kmp_tick(job, reader.offset - start))
      return false;
  }
  if (reader.has_seen_currency)
    kmp_set_bit(row->signatures->words, KMP_HAS_CURRENCY);
  row->size += text.size;
  return true;
}
