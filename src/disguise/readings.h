/* The state of a walk, which walk.c moves on and judge.c judges. */
#ifndef KMP_DISGUISE_READINGS_H
#define KMP_DISGUISE_READINGS_H

#include "disguise/context.h"
#include "disguise/walk.h"

/* What a cell has been read as. */
typedef enum {
  AS_NOTHING, /* no cell has been read yet */
  AS_LETTER,  /* a letter as itself, or any look-alike */
  AS_LITERAL, /* a digit or a sign as itself */
  AS_SPACE,   /* the space between two words of a keyword */
  AS_REPEAT,
  AS_STAR,
  AS_GAP
} cell_role;

/* What a reading has met. */
enum {
  /* A reading has at most one of these three. */
  MET_STAR = 1 << 0,
  MET_GAP = 1 << 1,
  MET_REPEAT = 1 << 2,

  MET_LOOKALIKE = 1 << 3,
  MET_BARE = 1 << 4,     /* a letter that has lost its marks */
  MET_UNUSUAL = 1 << 5,  /* a repeat that ordinary words do not have */
  MET_ORDINARY = 1 << 6, /* a difference that they do have, so it needs another beside it */
  MET_UNSPACED = 1 << 7,
  MET_LEADING_STAR = 1 << 8,
  MET_LIGHT_STAR = 1 << 9, /* one that is not bold, and follows no star */
  MET_JOINED = 1 << 10,    /* two letters without a gap between them */
  MET_WIDE_GAP = 1 << 11,  /* one of several cells, or of white space */
  MET_SPACED_GAP = 1 << 12,

  /* A sign that could be a star or a gap is read in one way throughout. Otherwise "a@a@a@" would
   * fit the keyword "aaaaaa" in eight ways. */
  MET_SIGN_AS_ITSELF = 1 << 13,
  MET_SIGN_AS_LETTER = 1 << 14,
  MET_LOOKALIKE_AS_BLANK = 1 << 15,

  /* These are about the current word of the keyword. */
  MET_LATIN = 1 << 16,
  MET_GREEK = 1 << 17,
  MET_CYRILLIC = 1 << 18,
  MET_OTHER_SCRIPT = 1 << 19,
  MET_OWN_LETTER = 1 << 20,
  MET_FOREIGN_LETTER = 1 << 21,

  /* Since the last letter, a repeat was "I", which unlike "i" could have been the dotless i. */
  MET_REPEATED_CAPITAL_I = 1 << 22,

  MET_NARROW_GAP = 1 << 23, /* one of a single sign, between two letters of one word */
  MET_ASTERISK = 1 << 24,
  MET_MISCOUNT = 1 << 25,        /* a run of stars hides one letter more or fewer than it has */
  MET_INNER_LOOKALIKE = 1 << 26, /* see kmp_inner_lookalike */

  /* What ordinary text also has between words, so that the match must be a whole word. */
  MET_PARTING = MET_NARROW_GAP | MET_WIDE_GAP | MET_LIGHT_STAR,
  MET_SCRIPTS = MET_LATIN | MET_GREEK | MET_CYRILLIC | MET_OTHER_SCRIPT,
  MET_IN_WORD = MET_SCRIPTS | MET_OWN_LETTER | MET_FOREIGN_LETTER,
  MET_DISGUISE = MET_STAR | MET_GAP | MET_LOOKALIKE | MET_UNUSUAL
};

typedef struct {
  kmp_nodes nodes; /* more than one only directly after a star */
  uint32_t met;
  uint32_t letters, digits; /* how many cells were letters, and how many digits stood for one */
  uint8_t role;             /* the cell_role of the last cell */
  uint8_t length;           /* how many of the keyword's letters have been read */
  uint8_t stars;
  uint8_t width; /* the cells so far of the current gap or run of stars */
} cell_reading;

typedef struct {
  const kmp_walker *walker;
  size_t start;
  kmp_edge_kind start_kind;
  size_t turn; /* how many cells lie between the start and `cell` */
  kmp_cell *previous, *cell, *next;
  size_t run;          /* how many equal cells end with `cell` */
  uint32_t before_run; /* the base of the cell before those */
  kmp_buffer *out;     /* the readings that include `cell` */
} walk_state;

/* Whether a word of the keyword may end here, with the cell `last`. */
KMP_INLINE bool may_end_word(const cell_reading *reading, const kmp_cell *last) {
  uint32_t scripts = reading->met & MET_SCRIPTS;
  /* A word that is all in one script is not read as a word of another. */
  if (reading->met & MET_FOREIGN_LETTER &&
      !(reading->met & MET_OWN_LETTER && scripts & (scripts - 1)))
    return false;
  if (reading->role == AS_STAR)
    return (last->traits & KMP_CELL_IS_BOLD || last->base == '_' ||
            (last->base == '-' && reading->letters == 1 && reading->stars >= 3 &&
             reading->width == reading->stars)) &&
           reading->letters > 0;
  if (reading->role == AS_LETTER || reading->role == AS_REPEAT)
    return last->base != '!' && last->base != '|' && last->base != '(';
  return reading->role != AS_GAP;
}

/* The best match that ends with the current cell, or else one whose keyword is KMP_NO_KEYWORD. */
KMP_PRIVATE kmp_unmasked kmp_judge_readings(const walk_state *self);

#endif
