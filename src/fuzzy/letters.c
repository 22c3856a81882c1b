/* Folds a text one character at a time, and tells letters from signs. */
#include "fuzzy/letters.h"

kmp_code_kind kmp_kind_of_code(uint32_t code) {
  unsigned flags = kmp_traits_of(code).flags;
  if (flags & (KMP_IS_PUNCTUATION | KMP_IS_SPACE))
    return KMP_SIGN;
  return flags & KMP_IS_WORD ? KMP_WORD_PART : KMP_NEITHER;
}

static void add_letter(kmp_letters *text, uint32_t code, kmp_code_kind kind, bool ends_character) {
  if (code == ' ' && text->count > 0 && text->letters[text->count - 1].code == ' ')
    text->count--; /* A run of white space is one sign. */
  KMP_ASSERT(text->count < KMP_COUNT_OF(text->letters));
  text->letters[text->count++] = (kmp_letter){code, (uint8_t)kind, ends_character, text->at};
}

/* Reads one character, which adds no letter if it vanishes. */
static void read_text_character(kmp_letters *text) {
  const kmp_folded *folded =
      kmp_fold_character(text->job, text->folder, text->text, text->at, &text->at);
  if (folded->is_invalid) {
    add_letter(text, KMP_INVALID_CODE, KMP_NEITHER, true);
    return;
  }
  if (folded->size == 0 && text->count > 0)
    text->letters[text->count - 1].end = text->at;
  kmp_bytes bytes = {folded->bytes, folded->size};
  for (size_t at = 0; at < bytes.size;) {
    uint32_t code = 0;
    at = kmp_code_after(bytes, at, &code);
    add_letter(text, code, kmp_kind_of_code(code), at == bytes.size);
  }
}

/* Reads one character if it is a letter that needs no table: of ASCII, or a small one of Russian.
 */
KMP_INLINE bool read_easy_letter(kmp_letters *text) {
  const uint8_t *bytes = text->text.bytes + text->at;
  uint32_t code = bytes[0] | 0x20U;
  size_t end = text->at + 1;
  if (code - 'a' >= 26) {
    code = end < text->text.size && kmp_is_continuation(bytes[1]) ? kmp_decode(bytes, 2) : 0;
    if (code < U'а' || code > U'я' || code == U'й')
      return false;
    end++;
  }
  if (!kmp_is_boundary(text->text, end))
    return false;
  text->at = end;
  add_letter(text, code, KMP_WORD_PART, true);
  return true;
}

void kmp_read_letters(kmp_letters *text) {
  for (size_t count = text->count; text->count == count;) {
    if (text->at == text->text.size || !kmp_tick(text->job, 4))
      add_letter(text, KMP_INVALID_CODE, KMP_NEITHER, true);
    else if (!read_easy_letter(text))
      read_text_character(text);
  }
}

bool kmp_start_letters(kmp_letters *text, size_t start) {
  KMP_ASSERT(start < text->text.size);
  if (!kmp_is_word_edge(text->job, text->words, text->text, start))
    return false;
  text->at = start;
  text->count = 0;
  if (read_easy_letter(text))
    return true;
  read_text_character(text);
  return text->count > 0 && text->letters[0].kind == KMP_WORD_PART &&
         !(kmp_traits_of(text->letters[0].code).flags & KMP_IS_MARK);
}
