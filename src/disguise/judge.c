/* Judges whether a reading that has come to the end of a keyword is a match. */
#include "disguise/readings.h"

/* With fewer letters than this, some disguises are too much like ordinary text. */
enum { ENOUGH_LETTERS = 3 };

/* Whether all its letters stand alone, as in "a*s" and "a s s". */
static bool is_spread(const cell_reading *reading) {
  return !(reading->met & (MET_JOINED | MET_UNSPACED));
}

/* Whether the stars are one line to the end of the word, as in "sc__" and "s---". It must be too
 * long for a dash. */
static bool is_line(const walk_state *self, const cell_reading *reading) {
  kmp_cell before; /* It is a star in "-rw-r---" and "%s__". */
  kmp_read_cell_before(&self->walker->reader, self->start, &before);
  return self->run == reading->stars && !(before.traits & KMP_CELL_IS_STAR) &&
         !(reading->met & MET_MISCOUNT) && !(self->next->traits & KMP_CELL_IS_WORD) &&
         !kmp_are_same_cells(self->cell, self->next) && self->run >= kmp_max(reading->letters, 2);
}

static bool has_good_stars(const walk_state *self, const cell_reading *reading) {
  uint32_t met = reading->met;
  bool is_trailing = reading->role == AS_STAR;
  if (self->start > 0 && self->walker->reader.text.bytes[self->start - 1] == '\\')
    return false; /* It is part of a regular expression, as in \s*$. */
  if (met & MET_LEADING_STAR && (reading->letters < ENOUGH_LETTERS || met & MET_UNSPACED))
    return false;
  if (reading->stars == 1 && (is_trailing || met & MET_LIGHT_STAR) &&
      reading->letters < ENOUGH_LETTERS)
    return false;
  return !is_trailing || ((self->cell->traits & KMP_CELL_IS_BOLD ? !(met & MET_LIGHT_STAR)
                                                                 : is_line(self, reading)) &&
                          !(met & MET_UNSPACED) && self->next->base != '(' &&
                          !kmp_is_emphasis(self->walker->reader.text, self->cell->end - 1, false));
}

/* A word of look-alike signs alone, such as "@$$", needs none. */
static bool has_enough_letters(const cell_reading *reading) {
  if (reading->digits > 0)
    return reading->letters >= (reading->digits > 1 ? 2 : 1);
  return reading->letters > 0 ||
         (reading->length >= ENOUGH_LETTERS && !(reading->met & (MET_STAR | MET_GAP | MET_REPEAT)));
}

/* Two letters with a gap are mostly an abbreviation, but two syllables of Korean are not. */
static bool has_good_gaps(const cell_reading *reading) {
  const uint32_t beside_initials = MET_LOOKALIKE | MET_SPACED_GAP | MET_NARROW_GAP; /* "6 A&D" */
  if ((reading->met & beside_initials) == beside_initials)
    return false;
  return !is_spread(reading) || reading->length >= ENOUGH_LETTERS ||
         (reading->met & MET_OTHER_SCRIPT && !(reading->met & MET_SPACED_GAP));
}

static bool is_convincing(const walk_state *self, const cell_reading *reading) {
  const kmp_cell_reader *reader = &self->walker->reader;
  uint32_t met = reading->met;
  if (self->walker->is_literal &&
      met & (MET_STAR | MET_REPEAT | MET_LOOKALIKE | MET_BARE | MET_PARTING))
    return false;
  if (!(met & MET_DISGUISE))
    return !(met & MET_ORDINARY);
  if (!has_enough_letters(reading) ||
      (reading->digits > 0 && kmp_is_quantity(reader, self->start, self->cell->end)))
    return false;
  if (met & (MET_GAP | MET_LIGHT_STAR) && kmp_follows_inner_apostrophe(reader, self->start))
    return false;
  return met & MET_STAR ? has_good_stars(self, reading)
                        : !(met & MET_GAP) || has_good_gaps(reading);
}

/* Few put an asterisk or a look-alike sign into a harmless word. So under `names` such a match may
 * be part of a compound, as in "megasc*m" and "k!lljoy". An @ may be part of an address. */
static bool may_be_in_compound(const walk_state *self, const cell_reading *reading,
                               kmp_edge_kind end) {
  bool begins_word = self->start_kind != KMP_INSIDE_WORD;
  const uint8_t *first = self->walker->reader.text.bytes + self->start;
  bool has_sign = reading->met & MET_SIGN_AS_LETTER && begins_word &&
                  kmp_is_english_letter(*first) &&
                  !memchr(first, '@', self->cell->end - self->start);
  return self->walker->options & KMP_NAMES && (reading->met & MET_ASTERISK || has_sign) &&
         !(reading->met & MET_LEADING_STAR) && reading->role == AS_LETTER &&
         reading->length > ENOUGH_LETTERS &&
         reading->letters + (begins_word || end != KMP_INSIDE_WORD) >= ENOUGH_LETTERS;
}

/* Whether the reading may end here at all. If so, it sets the sides that a form must have open. */
static bool judge_edges(const walk_state *self, const cell_reading *reading, unsigned *open_sides) {
  const kmp_walker *walker = self->walker;
  uint32_t met = reading->met;
  /* A match takes all of a run of stars or of repeats. */
  if (reading->role == AS_SPACE || !may_end_word(reading, self->cell) ||
      (reading->role == AS_STAR && self->next->traits & KMP_CELL_IS_BOLD) ||
      (reading->role == AS_REPEAT && kmp_are_same_cells(self->cell, self->next)))
    return false;
  kmp_edge_kind start = self->start_kind;
  kmp_edge_kind end =
      kmp_edge_between(&walker->reader, self->cell, self->next, true, walker->options);
  kmp_edge_kind least = met & MET_PARTING    ? KMP_WORD_EDGE
                        : met & MET_MISCOUNT ? KMP_NAME_EDGE
                                             : KMP_INSIDE_WORD;
  if (start < least || end < least || (reading->role == AS_REPEAT && end == KMP_INSIDE_WORD))
    return false;
  *open_sides = may_be_in_compound(self, reading, end)
                    ? 0
                    : (start == KMP_INSIDE_WORD ? KMP_OPEN_START : 0) |
                          (end == KMP_INSIDE_WORD ? KMP_OPEN_END : 0);
  if (met & (MET_STAR | MET_GAP) && is_spread(reading)) {
    bool is_spaced = met & MET_SPACED_GAP;
    *open_sides |=
        kmp_spread_goes_on(&walker->reader, self->start, false, is_spaced) ? KMP_OPEN_START : 0;
    *open_sides |=
        kmp_spread_goes_on(&walker->reader, self->cell->end, true, is_spaced) ? KMP_OPEN_END : 0;
  }
  if (walker->options & KMP_WORDSTART && !(walker->options & KMP_WORD))
    *open_sides &= ~(unsigned)KMP_OPEN_END;
  return !(*open_sides & ~(walker->forms ? walker->forms->open_sides : 0));
}

/* How well a reading fits, the best first. */
typedef enum { FITS_EXACTLY, FITS_IN_DISGUISE, FITS_STARS, FITS_MISCOUNT, FITS_NOT } reading_fit;

static reading_fit fit_of(uint32_t met) {
  if (met & MET_STAR)
    return met & MET_MISCOUNT ? FITS_MISCOUNT : FITS_STARS;
  return met & (MET_DISGUISE | MET_BARE) ? FITS_IN_DISGUISE : FITS_EXACTLY;
}

kmp_unmasked kmp_judge_readings(const walk_state *self) {
  const uint32_t *forms = self->walker->trie->keywords;
  const cell_reading *readings = self->out->data;
  kmp_unmasked best = {self->cell->end, KMP_NO_KEYWORD, false};
  reading_fit best_fit = FITS_NOT;
  for (size_t i = 0; i < self->out->size / sizeof *readings; i++) {
    const cell_reading *reading = &readings[i];
    kmp_nodes nodes = reading->nodes;
    bool has_none = nodes.end - nodes.first == 1 && forms[nodes.first] == KMP_NO_KEYWORD;
    unsigned open_sides = 0;
    if (has_none || fit_of(reading->met) > best_fit || !judge_edges(self, reading, &open_sides) ||
        !is_convincing(self, reading))
      continue;
    kmp_tick(self->walker->reader.job, nodes.end - nodes.first);
    for (uint32_t node = nodes.first; node < nodes.end; node++) {
      uint32_t keyword = kmp_keyword_of_form(self->walker->forms, forms[node], open_sides);
      if (keyword == KMP_NO_KEYWORD)
        continue;
      bool is_better = fit_of(reading->met) < best_fit;
      best.is_guess = !is_better && (best.is_guess || keyword != best.keyword);
      best.keyword = is_better || keyword < best.keyword ? keyword : best.keyword;
      best_fit = fit_of(reading->met);
    }
  }
  return best;
}
