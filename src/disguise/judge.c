/* Judges whether a reading that has come to the end of a keyword is a match. */
#include "disguise/readings.h"

/* With fewer letters than this, some disguises are too much like ordinary text. */
enum { ENOUGH_LETTERS = 3 };

/* Whether all its letters stand alone, as in "a*s" and "a s s". */
static bool is_spread(const cell_reading *reading) {
  return !(reading->met & (MET_JOINED | MET_UNSPACED));
}

static bool is_whole_spread(const walk_state *self, const cell_reading *reading) {
  const kmp_cell_reader *reader = &self->walker->reader;
  bool is_spaced = reading->met & MET_SPACED_GAP;
  return !kmp_spread_goes_on(reader, self->start, false, is_spaced) &&
         !(self->walker->needs_word_end &&
           kmp_spread_goes_on(reader, self->cell->end, true, is_spaced));
}

static bool has_good_stars(const walk_state *self, const cell_reading *reading) {
  uint32_t met = reading->met;
  bool is_trailing = reading->role == AS_STAR;
  if (self->start > 0 && self->walker->reader.text.bytes[self->start - 1] == '\\')
    return false; /* It is part of a regular expression, as in \s*$. */
  if (met & MET_LEADING_STAR && (reading->letters < ENOUGH_LETTERS || met & MET_UNSPACED))
    return false;
  if (reading->stars == 1 && (is_trailing || met & MET_INNER_STAR) &&
      reading->letters < ENOUGH_LETTERS)
    return false;
  return !is_trailing || !(met & (MET_UNSPACED | MET_INNER_STAR) || self->next->base == '(' ||
                           kmp_closes_emphasis(self->walker->reader.text, self->cell->end));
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
  return !is_spread(reading) || reading->length >= ENOUGH_LETTERS ||
         (reading->met & MET_OTHER_SCRIPT && !(reading->met & MET_SPACED_GAP));
}

static bool is_convincing(const walk_state *self, const cell_reading *reading) {
  const kmp_cell_reader *reader = &self->walker->reader;
  uint32_t met = reading->met;
  if (reading->role == AS_SPACE || !may_end_word(reading, self->cell))
    return false;
  if ((self->walker->needs_word_end || reading->role == AS_REPEAT ||
       met & (MET_GAP | MET_INNER_STAR)) &&
      !kmp_ends_disguised_word(reader, self->cell, self->next))
    return false;
  if (!(met & MET_DISGUISE))
    return !(met & MET_ORDINARY);
  if (!has_enough_letters(reading) ||
      (reading->digits > 0 && kmp_is_quantity(reader, self->start, self->cell->end)))
    return false;
  if (met & (MET_GAP | MET_INNER_STAR) && kmp_follows_inner_apostrophe(reader, self->start))
    return false;
  if (met & (MET_STAR | MET_GAP) && is_spread(reading) && !is_whole_spread(self, reading))
    return false;
  return met & MET_STAR ? has_good_stars(self, reading)
                        : !(met & MET_GAP) || has_good_gaps(reading);
}

uint32_t kmp_best_keyword(const walk_state *self) {
  const cell_reading *readings = self->out->data;
  const uint64_t inexact = UINT64_C(1) << 32;
  uint64_t best = inexact + KMP_NO_KEYWORD;
  for (size_t i = 0; i < self->out->size / sizeof *readings; i++) {
    const cell_reading *reading = &readings[i];
    /* A match takes all of a run of stars. */
    if (reading->role == AS_STAR && self->next->traits & KMP_CELL_IS_BOLD)
      continue;
    uint32_t keyword = kmp_first_keyword_at(self->walker->trie, reading->nodes);
    kmp_tick(self->walker->reader.job, reading->nodes.end - reading->nodes.first);
    uint64_t rank = keyword + (reading->met & (MET_DISGUISE | MET_BARE) ? inexact : 0);
    if (keyword != KMP_NO_KEYWORD && rank < best && is_convincing(self, reading))
      best = rank;
  }
  return (uint32_t)best;
}
