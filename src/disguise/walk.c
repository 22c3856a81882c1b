/* Moves the readings over the cells of a text. */
#include "disguise/readings.h"

/* ---- Reading one cell ---- */

static bool has_both(uint32_t met, uint32_t these, uint32_t those) {
  return met & these && met & those;
}

static bool mixes_disguises(uint32_t met) {
  return has_both(met, MET_STAR, MET_GAP) ||
         has_both(met, MET_STAR | MET_GAP | MET_INNER_LOOKALIKE, MET_REPEAT | MET_SIGN_AS_ITSELF) ||
         has_both(met, MET_SIGN_AS_LETTER, MET_LOOKALIKE_AS_BLANK) ||
         has_both(met, MET_JOINED, MET_WIDE_GAP);
}

static void keep_reading(const walk_state *self, const cell_reading *reading) {
  if (mixes_disguises(reading->met))
    return;
  cell_reading *kept = kmp_buffer_push(self->walker->reader.job, self->out, sizeof *kept);
  if (kept)
    *kept = *reading;
}

static bool is_reading_of(const kmp_cell *cell, kmp_cell_letter letter) {
  bool is_one = letter == cell->written.letters[0] ||
                (cell->bare.count == 1 && letter == cell->bare.letters[0]);
  for (const uint32_t *each = cell->lookalikes; *each; each++)
    is_one |= letter == kmp_letter_of_lookalike(*each);
  return is_one;
}

/* Keeps `reading` once for each way in which keywords go on from `from` with these letters. */
static void follow_letters(const walk_state *self, const cell_reading *from, cell_reading reading,
                           const kmp_cell_letter *letters, size_t count) {
  const kmp_letter_trie *trie = self->walker->trie;
  /* A cell is a repeat only if it cannot be the keyword's next letter. */
  if (count == 0 || (from->role == AS_REPEAT && is_reading_of(self->previous, letters[0])) ||
      (from->met & MET_REPEATED_CAPITAL_I && letters[0] == KMP_DOTLESS_I))
    return;
  reading.met &= ~(uint32_t)MET_REPEATED_CAPITAL_I;
  reading.length = (uint8_t)(reading.length + count);
  kmp_nodes children = kmp_children_of(trie, from->nodes);
  if (from->nodes.end - from->nodes.first == 1) {
    children.first = kmp_child_with(trie, from->nodes.first, letters[0]);
    children.end = children.first ? children.first + 1 : 0;
  }
  kmp_tick(self->walker->reader.job, children.end - children.first);
  for (uint32_t child = children.first; child < children.end; child++) {
    if (trie->letters[child] != letters[0])
      continue;
    uint32_t node = child;
    for (size_t i = 1; node && i < count; i++)
      node = kmp_child_with(trie, node, letters[i]);
    reading.nodes = (kmp_nodes){node, node + 1};
    if (node)
      keep_reading(self, &reading);
  }
}

static uint32_t script_of(const kmp_cell *cell) {
  enum { GREEK = 0x370, CYRILLIC = 0x400, ARMENIAN = 0x530 };
  kmp_cell_letter base = cell->base ? cell->base : cell->written.letters[0];
  return base < GREEK      ? MET_LATIN
         : base < CYRILLIC ? MET_GREEK
         : base < ARMENIAN ? MET_CYRILLIC
                           : MET_OTHER_SCRIPT;
}

/* The reading that follows `from` if the cell is a character of the keyword. */
static cell_reading with_character(const walk_state *self, const cell_reading *from,
                                   cell_role role) {
  cell_reading reading = *from;
  reading.role = (uint8_t)role;
  if (from->role == AS_GAP && from->width == 1 && !(self->previous->traits & KMP_CELL_IS_SPACE))
    reading.met |= MET_NARROW_GAP;
  if (kmp_is_unspaced_cell(self->cell))
    reading.met |= MET_UNSPACED;
  else if ((from->role == AS_LETTER || from->role == AS_LITERAL) &&
           !kmp_is_unspaced_cell(self->previous))
    reading.met |= MET_JOINED;
  if (self->cell->traits & KMP_CELL_IS_LETTER) {
    reading.letters++;
    reading.met |= script_of(self->cell);
  }
  return reading;
}

static void read_as_itself(const walk_state *self, const cell_reading *from) {
  const kmp_cell *cell = self->cell;
  bool is_letter = cell->traits & KMP_CELL_IS_LETTER;
  cell_reading reading = with_character(self, from, is_letter ? AS_LETTER : AS_LITERAL);
  if (is_letter) {
    reading.met |= MET_OWN_LETTER;
  } else if (!(cell->traits & KMP_CELL_IS_DIGIT)) {
    if (!may_end_word(from, self->previous))
      return;
    reading.met &= ~(uint32_t)MET_IN_WORD;
    reading.met |= cell->traits & (KMP_CELL_IS_STAR | KMP_CELL_IS_GAP) ? MET_SIGN_AS_ITSELF : 0;
  }
  follow_letters(self, from, reading, cell->written.letters, cell->written.count);
  reading.met |= MET_BARE | (cell->traits & KMP_CELL_IS_DOTLESS ? MET_ORDINARY : 0);
  follow_letters(self, from, reading, cell->bare.letters, cell->bare.count);
}

static void read_as_lookalike(const walk_state *self, const cell_reading *from) {
  const kmp_cell *cell = self->cell;
  for (const uint32_t *each = cell->lookalikes; *each; each++) {
    cell_reading reading = with_character(self, from, AS_LETTER);
    reading.met |= MET_LOOKALIKE;
    if (cell->traits & KMP_CELL_IS_LETTER)
      reading.met |= kmp_is_styled_letter(*each) ? MET_OWN_LETTER : MET_FOREIGN_LETTER;
    else if (cell->traits & KMP_CELL_IS_DIGIT)
      reading.digits++;
    else
      reading.met |= MET_SIGN_AS_LETTER;
    follow_letters(self, from, reading, &(kmp_cell_letter){kmp_letter_of_lookalike(*each)}, 1);
  }
}

static void read_as_inner_lookalike(const walk_state *self, const cell_reading *from) {
  kmp_cell_letter letter = kmp_inner_lookalike(self->walker->reader.text, self->cell->start);
  if (!letter || from->role != AS_LETTER || self->cell->written.count == 0)
    return;
  cell_reading reading = with_character(self, from, AS_LETTER);
  reading.met |= MET_LOOKALIKE | MET_INNER_LOOKALIKE | MET_OWN_LETTER;
  follow_letters(self, from, reading, &letter, 1);
}

/* Reads the keyword's space, after a word that has ended with the previous cell. */
static void read_space(const walk_state *self, const cell_reading *from, uint32_t met) {
  if (from->role == AS_NOTHING || !may_end_word(from, self->previous))
    return;
  cell_reading reading = *from;
  reading.role = AS_SPACE;
  reading.met = (reading.met & ~(uint32_t)MET_IN_WORD) | met;
  follow_letters(self, from, reading, &(kmp_cell_letter){' '}, 1);
}

static uint32_t met_as_blank(const kmp_cell *cell) {
  return cell->lookalikes[0] ? MET_LOOKALIKE_AS_BLANK : 0;
}

/* Keeps a reading in which the current star hides so many letters. */
static void hide_letters(const walk_state *self, cell_reading reading, size_t count) {
  reading.met |= count == 1 ? 0 : MET_MISCOUNT;
  reading.length = (uint8_t)(reading.length + count);
  for (; count > 0 && reading.nodes.first < reading.nodes.end; count--)
    reading.nodes = kmp_children_of(self->walker->trie, reading.nodes);
  if (reading.nodes.first < reading.nodes.end)
    keep_reading(self, &reading);
}

static void read_as_star(const walk_state *self, cell_reading reading) {
  enum { MOST_LEADING_STARS = 4, NOT_AFTER_LETTER = 128 /* a width that no run has */ };
  bool is_asterisk = self->cell->base == '*';
  if (self->turn == reading.stars) {
    if (!is_asterisk || reading.stars == MOST_LEADING_STARS || self->start_kind != KMP_WORD_EDGE)
      return;
    reading.met |= MET_LEADING_STAR;
  } else if (reading.met & MET_LEADING_STAR || (reading.role == AS_SPACE && !is_asterisk)) {
    return; /* Most of a long list would fit "*c*m", and "free $$$$$" is not "free money". */
  }
  reading.met |=
      MET_STAR | met_as_blank(self->cell) | (is_asterisk ? MET_ASTERISK : 0) |
      (self->cell->traits & KMP_CELL_IS_BOLD || reading.role == AS_STAR ? 0 : MET_LIGHT_STAR);
  reading.width = reading.role == AS_STAR ? reading.width + 1
                  : self->previous->traits & KMP_CELL_IS_LETTER && reading.role == AS_LETTER
                      ? 1
                      : NOT_AFTER_LETTER;
  reading.role = AS_STAR;
  reading.stars++;
  hide_letters(self, reading, 1);
  if (reading.met & MET_MISCOUNT) {
    if (reading.width == 3 && self->run == 3 && self->cell->base == '.')
      hide_letters(self, reading, 0); /* An ellipsis may hide a single letter. */
    return;
  }
  /* A miscount is put down to the second of equal stars, so that a run has only three readings. */
  bool is_second = reading.width == 2 && self->run == 2;
  if (is_second)
    hide_letters(self, reading, 0);
  if (is_second || (reading.width == 1 && is_asterisk && self->next->traits & KMP_CELL_IS_LETTER))
    hide_letters(self, reading, 2);
}

static void read_as_gap(const walk_state *self, cell_reading reading) {
  bool is_space = self->cell->traits & KMP_CELL_IS_SPACE;
  uint32_t met = MET_GAP | met_as_blank(self->cell);
  if (reading.length == 1 && self->previous->base == '!')
    return; /* That one has ended a sentence. */
  if (reading.role == AS_LETTER ||
      (reading.role == AS_LITERAL && self->previous->traits & KMP_CELL_IS_DIGIT)) {
    if (!is_space)
      read_space(self, &reading, met);
    reading.width = 0;
  } else if (reading.role != AS_GAP || reading.width == KMP_MOST_GAP_CELLS) {
    return;
  }
  reading.role = AS_GAP;
  reading.width++;
  reading.met |=
      met | (is_space || reading.width > 1 ? MET_WIDE_GAP : 0) | (is_space ? MET_SPACED_GAP : 0);
  keep_reading(self, &reading);
}

/* Whether the cell is the last letter again, where one of the two is no letter, as in "sc4am". */
static bool respells_letter(const walk_state *self, const cell_reading *from) {
  return from->role == AS_LETTER && from->length > 1 &&
         !(self->cell->traits & self->previous->traits & KMP_CELL_IS_LETTER) &&
         self->previous->bare.count <= 1 && self->previous->written.count == 1 &&
         self->cell->written.count == 1 && !(self->previous->traits & KMP_CELL_HAS_FILLER) &&
         is_reading_of(self->cell, self->walker->trie->letters[from->nodes.first]);
}

static void read_as_repeat(const walk_state *self, cell_reading reading) {
  const kmp_cell *cell = self->cell;
  /* Inside a word, a walk may start anywhere in a run, so it must not read on through that run. */
  if ((reading.role != AS_LETTER && reading.role != AS_REPEAT) || kmp_is_unspaced_cell(cell) ||
      cell->bare.count > 1 || (self->run > self->turn && self->start_kind != KMP_WORD_EDGE))
    return;
  bool is_usual =
      self->run == 2 && kmp_is_usual_double(self->before_run, cell->base, self->next->base);
  reading.role = AS_REPEAT;
  reading.met |= MET_REPEAT | (is_usual ? MET_ORDINARY : MET_UNUSUAL);
  reading.met |= cell->bare.letters[0] == KMP_DOTLESS_I ? MET_REPEATED_CAPITAL_I : 0;
  reading.letters += (cell->traits & KMP_CELL_IS_LETTER) != 0;
  reading.digits += (cell->traits & KMP_CELL_IS_DIGIT) != 0;
  keep_reading(self, &reading);
}

static void read_in_every_way(const walk_state *self, const cell_reading *from) {
  uint32_t traits = self->cell->traits;
  if (traits & KMP_CELL_IS_SPACE) {
    read_space(self, from, 0);
  } else if (from->nodes.end - from->nodes.first > 1 ||
             self->walker->trie->child_bits[from->nodes.first] & self->cell->letter_bits) {
    read_as_itself(self, from);
    read_as_lookalike(self, from);
  }
  read_as_inner_lookalike(self, from);
  if (traits & KMP_CELL_IS_STAR)
    read_as_star(self, *from);
  if (traits & (KMP_CELL_IS_GAP | KMP_CELL_IS_SPACE))
    read_as_gap(self, *from);
  if (self->run > 1 || respells_letter(self, from))
    read_as_repeat(self, *from);
}

/* ---- The walk ---- */

/* Adds a match, in place of any shorter one of the same keyword. */
static void add_unmasked(kmp_job *job, kmp_buffer *found, kmp_unmasked match) {
  kmp_unmasked *matches = found->data;
  size_t kept = 0;
  for (size_t i = 0; i < found->size / sizeof match; i++) {
    if (matches[i].keyword != match.keyword)
      matches[kept++] = matches[i];
  }
  found->size = kept * sizeof match;
  kmp_buffer_append(job, found, &match, sizeof match);
}

/* Lets each reading take the current cell's filler for a space too. */
static void read_filler(const walk_state *self) {
  walk_state after = *self;
  after.previous = self->cell;
  for (size_t i = 0, count = self->out->size / sizeof(cell_reading); i < count; i++) {
    cell_reading reading = ((const cell_reading *)self->out->data)[i];
    read_space(&after, &reading, 0);
  }
}

size_t kmp_walk_disguises(const kmp_walker *walker, size_t start, kmp_buffer *found) {
  static const cell_reading at_root = {.nodes = {0, 1}};
  kmp_job *job = walker->reader.job;
  kmp_cell cells[3];
  walk_state self = {walker, start, .previous = cells, .cell = cells + 1, .next = cells + 2};
  kmp_read_cell_before(&walker->reader, start, self.previous);
  kmp_read_cell(&walker->reader, start, self.cell);
  const cell_reading *readings = &at_root;
  self.start_kind =
      kmp_edge_between(&walker->reader, self.previous, self.cell, false, walker->options);
  size_t count = (self.start_kind != KMP_INSIDE_WORD || walker->begins_inside_words) &&
                 (self.cell->base != '*' || !kmp_is_emphasis(walker->reader.text, start, true));
  found->size = 0;
  for (; count > 0 && self.cell->start < self.cell->end; self.turn++) {
    kmp_read_cell(&walker->reader, self.cell->end, self.next);
    self.run = kmp_are_same_cells(self.previous, self.cell) ? self.run + 1 : 1;
    self.before_run = self.run == 1 ? self.previous->base : self.before_run;
    self.out = &walker->spare[self.turn % 2];
    self.out->size = 0;
    for (size_t i = 0; i < count; i++)
      read_in_every_way(&self, &readings[i]);
    kmp_unmasked match = kmp_judge_readings(&self);
    if (match.keyword != KMP_NO_KEYWORD)
      add_unmasked(job, found, match);
    if (self.cell->traits & KMP_CELL_HAS_FILLER)
      read_filler(&self);
    readings = self.out->data;
    count = kmp_tick(job, count) && job->status == KMP_OK ? self.out->size / sizeof *readings : 0;
    kmp_cell *oldest = self.previous;
    self.previous = self.cell;
    self.cell = self.next;
    self.next = oldest;
  }
  return self.cell->end;
}
