/* The encodings and the lines of text files. */
#include "text/file.h"

#include "text/unicode.h"
#include "text/utf8.h"

kmp_place kmp_place_in_file(kmp_bytes text, size_t offset) {
  KMP_ASSERT(offset <= text.size);
  kmp_place place = {1, 1};
  for (size_t at = 0; at < offset; at++) {
    uint8_t byte = text.bytes[at];
    bool ends_crlf = byte == '\n' && at > 0 && text.bytes[at - 1] == '\r';
    if (byte == '\r' || byte == '\n')
      place = (kmp_place){place.line + !ends_crlf, 1};
    else
      place.column += !kmp_is_continuation(byte);
  }
  return place;
}

/* The 16 bits at `at`, in the order that the content's byte-order mark shows. */
static uint32_t utf16_unit(kmp_bytes content, size_t at) {
  size_t high = content.bytes[0] == 0xFF;
  return (uint32_t)content.bytes[at + high] << 8 | content.bytes[at + !high];
}

static bool convert_utf16(kmp_job *job, kmp_bytes content, const char *name, kmp_buffer *out) {
  size_t at = 2;
  for (; at + 2 <= content.size; at += 2) {
    uint32_t code = utf16_unit(content, at);
    if (kmp_is_high_surrogate(code) && at + 4 <= content.size &&
        kmp_is_low_surrogate(utf16_unit(content, at + 2))) {
      at += 2;
      code = kmp_join_surrogates(code, utf16_unit(content, at));
    } else if (kmp_is_high_surrogate(code) || kmp_is_low_surrogate(code)) {
      break;
    }
    if (!kmp_buffer_reserve(job, out, KMP_MAX_CODE_SIZE) || !kmp_tick(job, 1))
      return false;
    out->size += kmp_encode(code, (uint8_t *)out->data + out->size);
  }
  return at == content.size ||
         kmp_refuse(job, "%s begins as UTF-16 but is damaged in line %lld: save it again as UTF-8",
                    name, kmp_place_in_file(kmp_buffer_bytes(out), out->size).line);
}

/* The offset of the first invalid character, or the size. */
static size_t valid_prefix(kmp_job *job, kmp_bytes text) {
  size_t at = 0;
  while (at < text.size && kmp_tick(job, 1)) {
    size_t end = text.bytes[at] < 0x80 ? at + 1 : kmp_character_end(text, at);
    if (kmp_decode(text.bytes + at, end - at) == KMP_INVALID_CODE)
      break;
    at = end;
  }
  return at;
}

bool kmp_read_file(kmp_job *job, kmp_bytes content, bool is_strict, const char *name,
                   kmp_buffer *converted, kmp_bytes *text) {
  bool is_utf16 = kmp_has_prefix(content, "\xFF\xFE") || kmp_has_prefix(content, "\xFE\xFF");
  if (is_utf16 && !convert_utf16(job, content, name, converted))
    return false;
  *text = is_utf16 ? kmp_buffer_bytes(converted) : content;
  if (kmp_has_prefix(*text, "\xEF\xBB\xBF"))
    *text = kmp_slice(*text, 3, text->size);

  const uint8_t *nul = memchr(text->bytes, 0, text->size);
  if (nul)
    return kmp_refuse(job,
                      "%s has a NUL in line %lld, as UTF-16 without a byte-order mark, UTF-32 and "
                      "binary data do: save it as UTF-8",
                      name, kmp_place_in_file(*text, (size_t)(nul - text->bytes)).line);
  size_t valid = is_strict && !is_utf16 ? valid_prefix(job, *text) : text->size;
  return valid == text->size ||
         kmp_refuse(job,
                    "%s is not UTF-8 at byte %lld, in line %lld; it may be in a legacy code page "
                    "such as Windows-1252 or GBK: save it as UTF-8",
                    name, (long long)(text->bytes + valid - content.bytes) + 1,
                    kmp_place_in_file(*text, valid).line);
}

static size_t line_break_from(kmp_bytes text, size_t at) {
  while (at < text.size && text.bytes[at] != '\n' && text.bytes[at] != '\r')
    at++;
  return at;
}

/* Whether it is trimmed from a line. Files that were joined have byte-order marks inside. */
static bool is_padding(uint32_t code) {
  return kmp_traits_of(code).flags & KMP_IS_SPACE || code == 0xFEFF;
}

static void trim_line(kmp_job *job, kmp_bytes text, kmp_line *line) {
  uint32_t code = 0;
  while (line->start < line->end && kmp_tick(job, 1)) {
    size_t after = kmp_code_after(text, line->start, &code);
    if (!is_padding(code))
      break;
    line->start = after;
  }
  while (line->start < line->end && kmp_tick(job, 1)) {
    size_t before = kmp_code_before(text, line->end, &code);
    if (!is_padding(code))
      break;
    line->end = before;
  }
}

bool kmp_next_line(kmp_job *job, kmp_bytes text, kmp_line *line) {
  while (line->next < text.size && kmp_tick(job, 1)) {
    size_t end = line_break_from(text, line->next);
    bool is_crlf = end + 1 < text.size && text.bytes[end] == '\r' && text.bytes[end + 1] == '\n';
    *line = (kmp_line){line->number + 1, line->next, end, end + 1 + is_crlf};
    trim_line(job, text, line);
    if (line->start < line->end)
      return true;
  }
  return false;
}
