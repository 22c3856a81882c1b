#include "text/fold.h"

size_t kmp_fold_beyond_ascii(kmp_bytes text, size_t offset, unsigned fold, kmp_folded *folded) {
  size_t end = kmp_character_end(text, offset);
  folded->bytes = text.bytes + offset;
  folded->size = end - offset;
  uint32_t code = kmp_decode(folded->bytes, folded->size);
  if (code == KMP_INVALID_CODE)
    return end;

  uint32_t codes[KMP_MAX_FOLDED_CODES];
  size_t count = kmp_fold_code(code, fold, codes);
  if (count == 1 && codes[0] == code)
    return end;
  folded->bytes = folded->room;
  folded->size = 0;
  for (size_t i = 0; i < count; i++)
    folded->size += kmp_encode(codes[i], folded->room + folded->size);
  return end;
}

size_t kmp_skip_marks(kmp_job *job, kmp_bytes text, size_t offset, unsigned fold) {
  while (fold & KMP_NOACCENT && text.size - offset >= 2 && kmp_tick(job, 1)) {
    const uint8_t *bytes = text.bytes + offset;
    uint32_t code = kmp_decode(bytes, 2);
    if (code < KMP_FIRST_MARK || code > KMP_LAST_MARK || !kmp_is_continuation(bytes[1]) ||
        !kmp_is_boundary(text, offset + 2))
      break;
    offset += 2;
  }
  return offset;
}

bool kmp_fold_append(kmp_job *job, kmp_buffer *buffer, kmp_bytes text, unsigned fold) {
  for (size_t offset = 0; offset < text.size;) {
    kmp_folded folded;
    offset = kmp_fold_character(text, offset, fold, &folded);
    if (!kmp_buffer_append(job, buffer, folded.bytes, folded.size) || !kmp_tick(job, 1))
      return false;
  }
  return true;
}
