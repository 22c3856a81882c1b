/* Glyphs: the pieces of a text between which a snippet may be cut.
 *
 * A glyph is a syllable, with two differences. Each white space character is a glyph of its own, so
 * that a snippet can leave it out. And a Thai or Lao vowel that is written before its consonant is
 * one glyph with the syllable after it. */
#ifndef KMP_TEXT_GLYPH_H
#define KMP_TEXT_GLYPH_H

#include "text/syllable.h"

/* A cursor that only moves forward, so that all its moves together take linear time. Set the first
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
