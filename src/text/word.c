#include "text/word.h"

#include "text/unicode.h"
#include "text/utf8.h"

static bool is_word_character(kmp_bytes text, size_t start, size_t end) {
  return kmp_is_word_code(kmp_decode(text.bytes + start, end - start));
}

bool kmp_is_word_edge(kmp_bytes text, size_t offset) {
  if (offset == 0 || offset == text.size)
    return true;
  if (kmp_is_continuation(text.bytes[offset]))
    return false;

  /* A character longer than this is invalid, however far its continuation bytes go on. */
  size_t reach = KMP_MAX_CODE_SIZE + 1;
  size_t before = kmp_min(offset, reach);
  kmp_bytes around = {text.bytes + offset - before, before + kmp_min(text.size - offset, reach)};
  return !is_word_character(around, kmp_character_before(around, before), before) ||
         !is_word_character(around, before, kmp_character_end(around, before));
}
