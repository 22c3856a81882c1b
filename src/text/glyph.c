/* The boundaries of glyphs. */
#include "text/syllable.h"

static bool is_space_at(kmp_bytes text, size_t offset) {
  return kmp_traits_at(text, offset).flags & KMP_IS_SPACE;
}

static bool is_leading_vowel_at(kmp_bytes text, size_t offset) {
  return kmp_traits_at(text, offset).role == KMP_LEADING_VOWEL;
}

/* The end of the glyph that begins at `at`. */
static size_t glyph_end(const kmp_glyph_cursor *cursor, size_t at) {
  kmp_bytes text = cursor->text;
  /* Nothing in ASCII joins the character before it. */
  if (at + 1 < text.size && (text.bytes[at] | text.bytes[at + 1]) < 0x80)
    return at + 1;
  if (is_space_at(text, at))
    return kmp_character_end(text, at);
  bool is_leading = false;
  do {
    is_leading = is_leading_vowel_at(text, at);
    at = kmp_cluster_end(cursor->job, cursor->folder, text, at);
    at = kmp_finish_syllable(cursor->job, cursor->folder, text, at);
  } while (is_leading && at < text.size && !is_space_at(text, at) && kmp_tick(cursor->job, 1));
  return at;
}

/* An offset from the end of the cursor's glyph up to `offset` at which a glyph certainly begins. */
static size_t sure_glyph(const kmp_glyph_cursor *cursor, size_t offset) {
  kmp_bytes rest = kmp_slice(cursor->text, cursor->end, cursor->text.size);
  size_t at = kmp_sure_syllable(cursor->job, cursor->folder, rest, offset - cursor->end);
  while (at > 0 && kmp_tick(cursor->job, 1)) {
    size_t before = kmp_sure_syllable(cursor->job, cursor->folder, rest, at - 1);
    if (!is_leading_vowel_at(rest, before))
      break;
    at = before;
  }
  return cursor->end + at;
}

size_t kmp_seek_glyph(kmp_glyph_cursor *cursor, size_t offset) {
  KMP_ASSERT(cursor->start <= offset && offset <= cursor->text.size);
  if (offset == cursor->text.size)
    return cursor->start = cursor->end = offset;
  if (offset > cursor->end)
    cursor->end = sure_glyph(cursor, offset);
  while (cursor->end <= offset) {
    cursor->start = cursor->end;
    cursor->end = kmp_tick(cursor->job, 1) ? glyph_end(cursor, cursor->start) : cursor->text.size;
  }
  return cursor->start;
}
