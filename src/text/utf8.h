/* Reads and writes the characters of UTF-8, in text that may be invalid.
 *
 * A character begins at the first byte and at each byte that is not a continuation, as in
 * SQLite's instr(). It is valid if its bytes, all of them, are one well-formed sequence. */
#ifndef KMP_TEXT_UTF8_H
#define KMP_TEXT_UTF8_H

#include "base/compiler.h"

enum { KMP_INVALID_CODE = 0x110000, KMP_MAX_CODE_SIZE = 4 };

KMP_INLINE bool kmp_is_continuation(uint8_t byte) {
  return (byte & 0xC0) == 0x80;
}

/* Whether a character begins at `offset`, or the text ends there. */
KMP_INLINE bool kmp_is_boundary(kmp_bytes text, size_t offset) {
  return offset == text.size || !kmp_is_continuation(text.bytes[offset]) || offset == 0;
}

/* The end of the character that holds the byte at `offset`. */
KMP_INLINE size_t kmp_character_end(kmp_bytes text, size_t offset) {
  KMP_ASSERT(offset < text.size);
  do
    offset++;
  while (offset < text.size && kmp_is_continuation(text.bytes[offset]));
  return offset;
}

/* The start of the character that holds the byte before `offset`. */
KMP_INLINE size_t kmp_character_before(kmp_bytes text, size_t offset) {
  KMP_ASSERT(offset > 0 && offset <= text.size);
  do
    offset--;
  while (offset > 0 && kmp_is_continuation(text.bytes[offset]));
  return offset;
}

/* How many bytes a code point has in UTF-8. */
KMP_INLINE size_t kmp_code_size(uint32_t code) {
  return (size_t)1 + (code >= 0x80) + (code >= 0x800) + (code >= 0x10000);
}

/* The code point of one whole character, or KMP_INVALID_CODE. */
KMP_INLINE uint32_t kmp_decode(const uint8_t *bytes, size_t size) {
  if (size == 1)
    return bytes[0] < 0x80 ? bytes[0] : KMP_INVALID_CODE;
  /* The first byte must begin with `size` ones and then a zero. */
  if (size > KMP_MAX_CODE_SIZE || (unsigned)bytes[0] >> (7 - size) != (2U << size) - 2)
    return KMP_INVALID_CODE;
  uint32_t code = bytes[0] & (0x7FU >> size);
  for (size_t i = 1; i < size; i++)
    code = code << 6 | (bytes[i] & 0x3FU);
  bool is_surrogate = code - 0xD800 < 0x800;
  if (kmp_code_size(code) != size || is_surrogate || code > KMP_INVALID_CODE)
    return KMP_INVALID_CODE;
  return code;
}

/* These two decode the character on one side of a boundary and return its other end. They take
 * constant time, so after an invalid character that end may lie inside it. */
KMP_INLINE size_t kmp_code_after(kmp_bytes text, size_t offset, uint32_t *code) {
  text.size = kmp_min(text.size, offset + KMP_MAX_CODE_SIZE + 1);
  size_t end = kmp_character_end(text, offset);
  *code = kmp_decode(text.bytes + offset, end - offset);
  return end;
}

KMP_INLINE size_t kmp_code_before(kmp_bytes text, size_t offset, uint32_t *code) {
  size_t reach = kmp_min(offset, KMP_MAX_CODE_SIZE);
  size_t size = reach - kmp_character_before(kmp_slice(text, offset - reach, offset), reach);
  *code = kmp_decode(text.bytes + offset - size, size);
  return offset - size;
}

/* Writes a code point as UTF-8, and returns its size. */
KMP_INLINE size_t kmp_encode(uint32_t code, uint8_t *bytes) {
  size_t size = kmp_code_size(code);
  for (size_t i = size - 1; i > 0; i--, code >>= 6)
    bytes[i] = (uint8_t)(0x80 | (code & 0x3F));
  bytes[0] = (uint8_t)(size == 1 ? code : 0xFF00U >> size | code);
  return size;
}

KMP_INLINE bool kmp_is_high_surrogate(uint32_t unit) {
  return unit >> 10 == 0xD800 >> 10;
}

KMP_INLINE bool kmp_is_low_surrogate(uint32_t unit) {
  return unit >> 10 == 0xDC00 >> 10;
}

KMP_INLINE uint32_t kmp_join_surrogates(uint32_t high, uint32_t low) {
  return 0x10000 + ((high & 0x3FF) << 10 | (low & 0x3FF));
}

/* How many of these bytes a message should quote: at most 40, in whole characters, and nothing
 * after the end of a line that has text. */
KMP_INLINE int kmp_quoted_size(kmp_bytes bytes) {
  enum { MOST_QUOTED = 40 };
  size_t size =
      bytes.size > MOST_QUOTED ? kmp_character_before(bytes, MOST_QUOTED + 1) : bytes.size;
  bool has_text = false;
  for (size_t at = 0; at < size; at++) {
    if (has_text && (bytes.bytes[at] == '\r' || bytes.bytes[at] == '\n'))
      return (int)at;
    has_text |= !kmp_is_ascii_space(bytes.bytes[at]);
  }
  return (int)size;
}

/* Whether the set, which is ended by 0, has the code point. */
KMP_INLINE bool kmp_is_one_of(uint32_t code, const uint32_t *set) {
  while (*set && *set != code)
    set++;
  return *set != 0;
}

#endif
