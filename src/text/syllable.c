/* The boundaries of syllables and of glyphs. */
#include "text/syllable.h"

/* Whether a consonant at `offset` is stacked on an earlier one: rule GB9c of UAX #29. To take
 * constant time, it looks back over no more marks than stream-safe text has in a row (UAX #15). */
static bool is_stacked(kmp_bytes text, size_t offset) {
  enum { MOST_MARKS = 30 };
  bool has_virama = false;
  for (size_t marks = 0; offset > 0 && marks <= MOST_MARKS; marks++) {
    uint32_t code = 0;
    offset = kmp_code_before(text, offset, &code);
    kmp_traits traits = kmp_traits_of(code);
    if (!(traits.flags & KMP_MAY_BE_IN_STACK))
      return has_virama && traits.role == KMP_CONSONANT;
    has_virama |= traits.role == KMP_VIRAMA;
  }
  return false;
}

bool kmp_continues_syllable(kmp_bytes text, size_t offset) {
  kmp_traits traits = kmp_traits_at(text, offset);
  return traits.flags & KMP_IS_MARK || traits.role == KMP_VOWEL_AM ||
         (traits.role == KMP_CONSONANT && is_stacked(text, offset));
}

size_t kmp_finish_syllable(kmp_job *job, kmp_folder *folder, kmp_bytes text, size_t offset) {
  KMP_ASSERT(folder->fold.normalize);
  while (kmp_is_inside_syllable(text, offset) && kmp_tick(job, 1))
    offset = kmp_cluster_end(job, folder, text, offset);
  return offset;
}

/* An offset up to `offset` at which a syllable certainly begins. As with kmp_sure_cluster, later
 * syllables may begin before `offset` too. */
static size_t sure_syllable(kmp_job *job, kmp_folder *folder, kmp_bytes text, size_t offset) {
  size_t at = kmp_sure_cluster(job, folder, text, offset);
  while (kmp_is_inside_syllable(text, at) && kmp_tick(job, 1))
    at = kmp_sure_cluster(job, folder, text, at - 1);
  return at;
}

size_t kmp_syllable_start(kmp_job *job, kmp_folder *folder, kmp_bytes text, size_t offset) {
  KMP_ASSERT(offset < text.size);
  size_t start = sure_syllable(job, folder, text, offset);
  for (size_t end = start; end <= offset && kmp_tick(job, 1);) {
    start = end;
    end = kmp_finish_syllable(job, folder, text, kmp_cluster_end(job, folder, text, start));
  }
  return start;
}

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
  size_t at = sure_syllable(cursor->job, cursor->folder, rest, offset - cursor->end);
  while (at > 0 && kmp_tick(cursor->job, 1)) {
    size_t before = sure_syllable(cursor->job, cursor->folder, rest, at - 1);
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
