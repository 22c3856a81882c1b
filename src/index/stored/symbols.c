/* Folds characters to symbols, and follows where words may start. */
#include "index/stored/symbols.h"

KMP_INLINE kmp_symbol wide_symbol(uint32_t code) {
  return (code ^ code >> 15) % KMP_IS_WIDE | KMP_IS_WIDE;
}

KMP_INLINE bool is_dropped(kmp_symbol symbol) {
  return (uint16_t)symbol == 0;
}

/* Returns the symbol of a folded code point, with KMP_STARTS_WORD if it can have that flag. For one
 * that is dropped, it returns KMP_FOLLOWS_BREAK if that is a break, and otherwise 0. */
static kmp_symbol symbol_of(uint32_t code) {
  enum { FIRST_WIDE = 0x2190, FIRST_KANA = 0x3040, KANA_END = 0x3100 };
  kmp_traits traits = kmp_traits_of(code);
  if (traits.flags & KMP_IS_SKIPPED)
    return KMP_FOLLOWS_BREAK;
  if (traits.combining_class || code == KMP_IOTA)
    return 0;
  if (code >= FIRST_WIDE && (code < FIRST_KANA || code >= KANA_END))
    return wide_symbol(code);
  return traits.flags & KMP_IS_WORD ? code | KMP_STARTS_WORD : code;
}

/* Notes whether a word edge may lie before a character with these traits. This finds every edge
 * that text/word.c finds, for a query or not. */
KMP_INLINE void follow_words(kmp_symbol_reader *self, unsigned flags) {
  if (flags & KMP_IS_FORMAT)
    return;
  bool is_word = flags & KMP_IS_WORD;
  if (!is_word || !self->is_in_word || (self->is_after_small && flags & KMP_IS_CAPITAL))
    self->next_flags |= KMP_STARTS_WORD;
  /* A mark belongs to the character that it sits on. */
  self->is_in_word = is_word && (self->is_in_word || !(flags & KMP_IS_MARK));
  if (!(flags & KMP_IS_MARK))
    self->is_after_small = flags & KMP_IS_SMALL;
}

/* Takes a result of symbol_of, and returns how many symbols it has written. */
KMP_INLINE size_t put_symbol(kmp_symbol_reader *self, kmp_symbol symbol, kmp_symbol *out) {
  if (is_dropped(symbol)) {
    self->next_flags |= symbol;
    return 0;
  }
  *out = (uint16_t)symbol | (self->next_flags & (symbol | KMP_FOLLOWS_BREAK));
  self->next_flags = 0;
  return 1;
}

/* Does for ASCII what follow_words and put_symbol do, but without a branch, which the end of each
 * word would mispredict. Here `_` is no word character, as in a query. */
KMP_INLINE size_t read_ascii(kmp_symbol_reader *self, unsigned byte, kmp_symbol *out) {
  bool is_small = byte - 'a' < 26;
  bool is_capital = byte - 'A' < 26;
  bool is_word = is_small | is_capital | (byte - '0' < 10);
  bool is_at_edge = (!self->is_in_word) | (self->is_after_small & is_capital);
  *out = (byte | 0x20) | self->next_flags | (kmp_symbol)is_at_edge * KMP_STARTS_WORD;
  self->next_flags = (kmp_symbol)!is_word * (KMP_STARTS_WORD | KMP_FOLLOWS_BREAK);
  self->is_in_word = is_word;
  self->is_after_small = is_small;
  return is_word;
}

/* Folds a character that the memo lacks, and remembers it if it folds to at most one code point. */
static KMP_NOINLINE size_t read_unknown(kmp_symbol_reader *self, uint32_t code,
                                        struct kmp_known_character *known, kmp_symbol *out) {
  uint32_t folded[KMP_MAX_FOLDED_CODES];
  size_t folded_count = kmp_fold_code(code, kmp_fold_for(KMP_LOOSE_FOLDS | KMP_QUERY), folded);
  unsigned flags = kmp_traits_of(code).flags;
  follow_words(self, flags);
  size_t count = 0;
  for (size_t i = 0; i < folded_count; i++)
    count += put_symbol(self, symbol_of(folded[i]), out + count);
  if (count > 0 && flags & KMP_IS_SKIPPED) {
    self->has_seen_currency = true;
    return self->skips_currency ? 0 : count;
  }
  if (folded_count <= 1)
    *known = (struct kmp_known_character){code, folded_count ? symbol_of(folded[0]) : 0, flags};
  return count;
}

/* Decodes the character at the offset even if stray continuation bytes follow it, because a search
 * without options can match its bytes. Anything else that is invalid is passed a byte at a time. */
KMP_INLINE uint32_t decode_beyond_ascii(kmp_symbol_reader *self) {
  const uint8_t *bytes = self->text.bytes + self->offset;
  size_t size = (size_t)2 + (bytes[0] >= 0xE0) + (bytes[0] >= 0xF0);
  bool is_whole = size <= self->text.size - self->offset;
  for (size_t i = 1; is_whole && i < size; i++)
    is_whole = kmp_is_continuation(bytes[i]);
  uint32_t code = is_whole ? kmp_decode(bytes, size) : KMP_INVALID_CODE;
  self->offset += code == KMP_INVALID_CODE ? 1 : size;
  return code;
}

KMP_INLINE size_t read_beyond_ascii(kmp_symbol_reader *self, kmp_symbol *out) {
  enum { FIRST_HAN = 0x4E00, HAN_END = 0xA000 };
  uint32_t code = decode_beyond_ascii(self);
  if (code == KMP_INVALID_CODE) {
    self->has_seen_invalid = true;
    follow_words(self, 0);
    return put_symbol(self, KMP_FOLLOWS_BREAK, out);
  }
  /* No fold changes these, and they are too many for the memo. */
  if (code >= FIRST_HAN && code < HAN_END) {
    follow_words(self, 0);
    return put_symbol(self, wide_symbol(code), out);
  }
  struct kmp_known_character *known = &self->memo->known[code % KMP_COUNT_OF(self->memo->known)];
  if (known->code != code)
    return read_unknown(self, code, known, out);
  follow_words(self, known->flags);
  return put_symbol(self, known->symbol, out);
}

size_t kmp_read_symbols(kmp_symbol_reader *reader, size_t end, kmp_symbol *symbols) {
  KMP_ASSERT(end <= reader->text.size);
  size_t count = 0;
  while (reader->offset < end && count + KMP_MAX_FOLDED_CODES <= KMP_MOST_SYMBOLS_READ) {
    if (reader->text.bytes[reader->offset] < 0x80)
      count += read_ascii(reader, reader->text.bytes[reader->offset++], symbols + count);
    else
      count += read_beyond_ascii(reader, symbols + count);
  }
  return count;
}
