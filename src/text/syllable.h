/* Syllables: what people see as one character. Highlights and masks never split one.
 *
 * A syllable is one or more clusters (see cluster.h). A cluster continues the syllable before it if
 * it begins with a mark, with the Thai or Lao vowel AM, or with a consonant that a virama stacks on
 * the consonant before. So the Hindi word "namaste" has the syllables NA, MA and SA + virama + TA +
 * E, and the last of them has three clusters.
 *
 * The folder that these functions take must be one for normalize or a wider fold. */
#ifndef KMP_TEXT_SYLLABLE_H
#define KMP_TEXT_SYLLABLE_H

#include "text/cluster.h"

/* The part of kmp_is_inside_syllable that looks characters up. */
KMP_PRIVATE bool kmp_continues_syllable(kmp_bytes text, size_t offset);

/* Whether `offset`, which lies between clusters, lies inside a syllable. It takes constant time. */
KMP_INLINE bool kmp_is_inside_syllable(kmp_bytes text, size_t offset) {
  KMP_ASSERT(offset <= text.size && kmp_is_boundary(text, offset));
  return offset > 0 && offset < text.size && text.bytes[offset] >= 0x80 &&
         kmp_continues_syllable(text, offset);
}

/* Moves `offset`, which lies between clusters, on to the end of the syllable that it is inside. An
 * offset between syllables stays where it is. */
KMP_PRIVATE size_t kmp_finish_syllable(kmp_job *job, kmp_folder *folder, kmp_bytes text,
                                       size_t offset);

/* The start of the syllable that holds the byte at `offset`. It may read back to the start of the
 * text, so a caller that asks often passes only the text after the last syllable that it knows. */
KMP_PRIVATE size_t kmp_syllable_start(kmp_job *job, kmp_folder *folder, kmp_bytes text,
                                      size_t offset);

/* Glyphs are the pieces of a text between which a snippet may be cut.
 *
 * A glyph is a syllable, with two differences. Each white space character is a glyph of its own, so
 * that a snippet can leave it out. And a Thai or Lao vowel that is written before its consonant is
 * one glyph with the syllable after it.
 *
 * This cursor only moves forward, so that all its moves together take linear time. Set the first
 * three fields and leave the others zero. */
typedef struct {
  kmp_job *job;
  kmp_folder *folder; /* for normalize */
  kmp_bytes text;
  size_t start, end; /* the glyph that the cursor is on */
} kmp_glyph_cursor;

/* Moves the cursor to the glyph that holds the byte at `offset`, and returns that glyph's start.
 * The end of the text counts as an empty glyph. */
KMP_PRIVATE size_t kmp_seek_glyph(kmp_glyph_cursor *cursor, size_t offset);

#endif
