/* Folds characters to symbols, and asks text/word.h where words start. */
#include "index/stored/symbols.h"

/* Returns the symbol of a folded code point. For one that is dropped, it returns KMP_FOLLOWS_BREAK
 * if that is a break, and otherwise 0. */
static kmp_symbol symbol_of(uint32_t code) {
  kmp_traits traits = kmp_traits_of(code);
  if (traits.flags & KMP_IS_SKIPPED)
    return KMP_FOLLOWS_BREAK;
  if (traits.combining_class || code == KMP_IOTA)
    return 0;
  return traits.flags & KMP_IS_WORD ? code : code | KMP_IS_SINGLE;
}

/* Notes whether a word starts at the character just read, which begins at `offset` and has these
 * traits. A query sees every edge that other searches see. The test is spared where it could add
 * nothing: after a break, and between two letters or digits unless the second is a capital or has a
 * stray byte after it. */
KMP_INLINE void note_word_start(kmp_symbol_reader *self, size_t offset, bool is_alphanumeric,
                                bool is_capital) {
  is_alphanumeric &= kmp_is_boundary(self->text, self->offset);
  unsigned is_in_word = self->is_after_alphanumeric & is_alphanumeric & !is_capital;
  if (KMP_UNLIKELY((is_in_word + self->next_flags) == 0) &&
      kmp_is_word_edge(self->job, &self->edges, self->text, offset))
    self->next_flags = KMP_STARTS_WORD;
  self->is_after_alphanumeric = is_alphanumeric;
}

/* Takes a result of symbol_of, and returns how many symbols it has written. */
KMP_INLINE size_t put_symbol(kmp_symbol_reader *self, kmp_symbol symbol, kmp_symbol *out) {
  if (kmp_code_of(symbol) == 0) {
    self->next_flags |= symbol;
    self->has_dropped |= !symbol;
    return 0;
  }
  *out = symbol | self->next_flags;
  self->next_flags = 0;
  return 1;
}

/* It seldom branches, since the end of each word would be mispredicted. */
KMP_INLINE size_t read_ascii(kmp_symbol_reader *self, kmp_symbol *out) {
  unsigned byte = self->text.bytes[self->offset];
  bool is_capital = byte - 'A' < 26;
  bool is_alphanumeric = is_capital | (byte - 'a' < 26) | (byte - '0' < 10);
  kmp_symbol own_break = (kmp_symbol)!is_alphanumeric * KMP_FOLLOWS_BREAK;
  self->next_flags |= own_break;
  note_word_start(self, self->offset++, is_alphanumeric, is_capital);
  *out = (byte | 0x20) | self->next_flags;
  self->next_flags = own_break;
  return is_alphanumeric;
}

/* Folds a character that the memo lacks, and remembers it if it folds to at most one code point. */
static KMP_NOINLINE size_t read_unknown(kmp_symbol_reader *self, uint32_t code, unsigned flags,
                                        struct kmp_known_character *known, kmp_symbol *out) {
  uint32_t folded[KMP_MAX_FOLDED_CODES];
  size_t folded_count = kmp_fold_code(code, kmp_fold_for(KMP_LOOSE_FOLDS | KMP_QUERY), folded);
  size_t count = 0;
  for (size_t i = 0; i < folded_count; i++)
    count += put_symbol(self, symbol_of(folded[i]), out + count);
  if (count > 0 && flags & KMP_IS_SKIPPED) {
    self->has_seen_currency = true;
    return self->skips_currency ? 0 : count;
  }
  self->has_dropped |= folded_count == 0;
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
  size_t start = self->offset;
  uint32_t code = decode_beyond_ascii(self);
  if (code == KMP_INVALID_CODE) {
    self->has_seen_invalid = true;
    return put_symbol(self, KMP_FOLLOWS_BREAK, out);
  }
  /* No fold changes these, and they are too many for the memo. */
  if (code >= FIRST_HAN && code < HAN_END) {
    self->is_after_alphanumeric = false;
    return put_symbol(self, code | KMP_IS_SINGLE, out);
  }
  struct kmp_known_character *known = &self->memo->known[code % KMP_COUNT_OF(self->memo->known)];
  unsigned flags = known->code == code ? known->flags : kmp_traits_of(code).flags;
  /* A single is a word by itself anyway. */
  if (known->code == code && known->symbol & KMP_IS_SINGLE)
    self->is_after_alphanumeric = false;
  else
    note_word_start(self, start,
                    (flags & (KMP_IS_WORD | KMP_IS_MARK | KMP_IS_FORMAT)) == KMP_IS_WORD,
                    flags & KMP_IS_CAPITAL);
  return known->code == code ? put_symbol(self, known->symbol, out)
                             : read_unknown(self, code, flags, known, out);
}

size_t kmp_read_symbols(kmp_symbol_reader *reader, kmp_symbol *symbols) {
  reader->edges.is_for_query = true;
  size_t count = 0;
  size_t end = kmp_pause_before(reader->offset, reader->text.size);
  while (reader->offset < end && count + KMP_MAX_FOLDED_CODES <= KMP_MOST_SYMBOLS_READ) {
    if (reader->text.bytes[reader->offset] < 0x80)
      count += read_ascii(reader, symbols + count);
    else
      count += read_beyond_ascii(reader, symbols + count);
  }
  return count;
}
