/* Moves the readings over the cells, and judges those that have come to the end of a keyword. */
#include "disguise/walk.h"

#include "disguise/context.h"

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
  MET_INNER_STAR = 1 << 9, /* one that is not bold */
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
  uint8_t gap_width; /* of the gap that the last cell is in */
} cell_reading;

typedef struct {
  const kmp_walker *walker;
  size_t start;
  kmp_cell *previous, *cell, *next;
  size_t run;          /* how many equal cells end with `cell` */
  uint32_t before_run; /* the base of the cell before those */
  kmp_buffer *out;     /* the readings that include `cell` */
} walk_state;

/* ---- Reading one cell ---- */

static bool has_both(uint32_t met, uint32_t these, uint32_t those) {
  return met & these && met & those;
}

static bool mixes_disguises(uint32_t met) {
  return has_both(met, MET_STAR, MET_GAP) ||
         has_both(met, MET_STAR | MET_GAP, MET_REPEAT | MET_SIGN_AS_ITSELF) ||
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

/* Whether a word of the keyword may end here, with the cell `last`. */
static bool may_end_word(const cell_reading *reading, const kmp_cell *last) {
  uint32_t scripts = reading->met & MET_SCRIPTS;
  /* A word that is all in one script is not read as a word of another. */
  if (reading->met & MET_FOREIGN_LETTER &&
      !(reading->met & MET_OWN_LETTER && scripts & (scripts - 1)))
    return false;
  if (reading->role == AS_STAR)
    return last->traits & KMP_CELL_IS_BOLD && reading->letters > 0;
  if (reading->role == AS_LETTER || reading->role == AS_REPEAT)
    return last->base != '!' && last->base != '|';
  return reading->role != AS_GAP;
}

/* The reading that follows `from` if the cell is a character of the keyword. */
static cell_reading with_character(const walk_state *self, const cell_reading *from,
                                   cell_role role) {
  cell_reading reading = *from;
  reading.role = (uint8_t)role;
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

/* Reads the keyword's space, for which the cell `last` has ended a word. */
static void read_space(const walk_state *self, const cell_reading *from, const kmp_cell *last,
                       uint32_t met) {
  if (from->role == AS_NOTHING || !may_end_word(from, last))
    return;
  cell_reading reading = *from;
  reading.role = AS_SPACE;
  reading.met = (reading.met & ~(uint32_t)MET_IN_WORD) | met;
  follow_letters(self, from, reading, &(kmp_cell_letter){' '}, 1);
}

static uint32_t met_as_blank(const kmp_cell *cell) {
  return cell->lookalikes[0] ? MET_LOOKALIKE_AS_BLANK : 0;
}

static void read_as_star(const walk_state *self, cell_reading reading) {
  enum { MOST_LEADING_STARS = 2 };
  if (reading.length == reading.stars) {
    if (self->cell->base != '*' || reading.stars == MOST_LEADING_STARS)
      return;
    reading.met |= MET_LEADING_STAR;
  } else if (reading.met & MET_LEADING_STAR) {
    return; /* Most of a long list would fit. */
  }
  reading.met |= MET_STAR | met_as_blank(self->cell) |
                 (self->cell->traits & KMP_CELL_IS_BOLD ? 0 : MET_INNER_STAR);
  reading.role = AS_STAR;
  reading.length++;
  reading.stars++;
  reading.nodes = kmp_children_of(self->walker->trie, reading.nodes);
  if (reading.nodes.first < reading.nodes.end)
    keep_reading(self, &reading);
}

static void read_as_gap(const walk_state *self, cell_reading reading) {
  bool is_space = self->cell->traits & KMP_CELL_IS_SPACE;
  uint32_t met = MET_GAP | met_as_blank(self->cell);
  if (reading.length == 1 && self->previous->base == '!')
    return; /* That one has ended a sentence. */
  if (reading.role == AS_LETTER ||
      (reading.role == AS_LITERAL && self->previous->traits & KMP_CELL_IS_DIGIT)) {
    if (!is_space)
      read_space(self, &reading, self->previous, met);
    reading.gap_width = 0;
  } else if (reading.role != AS_GAP || reading.gap_width == KMP_MOST_GAP_CELLS) {
    return;
  }
  reading.role = AS_GAP;
  reading.gap_width++;
  reading.met |= met | (is_space || reading.gap_width > 1 ? MET_WIDE_GAP : 0) |
                 (is_space ? MET_SPACED_GAP : 0);
  keep_reading(self, &reading);
}

static void read_as_repeat(const walk_state *self, cell_reading reading) {
  const kmp_cell *cell = self->cell;
  if ((reading.role != AS_LETTER && reading.role != AS_REPEAT) || kmp_is_unspaced_cell(cell) ||
      cell->bare.count > 1)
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
    read_space(self, from, self->previous, 0);
  } else if (from->nodes.end - from->nodes.first > 1 ||
             self->walker->trie->child_bits[from->nodes.first] & self->cell->letter_bits) {
    read_as_itself(self, from);
    read_as_lookalike(self, from);
  }
  if (traits & KMP_CELL_IS_STAR)
    read_as_star(self, *from);
  if (traits & (KMP_CELL_IS_GAP | KMP_CELL_IS_SPACE))
    read_as_gap(self, *from);
  if (self->run > 1)
    read_as_repeat(self, *from);
}

/* ---- Judging a reading that ends with the current cell ---- */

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

/* The keyword that ends with the current cell: one that is spelled exactly, or else the first. */
static uint32_t best_keyword(const walk_state *self) {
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

/* ---- The walk ---- */

/* Lets each reading take the current cell's filler for a space too. */
static void read_filler(const walk_state *self) {
  walk_state after = *self;
  after.previous = self->cell;
  for (size_t i = 0, count = self->out->size / sizeof(cell_reading); i < count; i++) {
    cell_reading reading = ((const cell_reading *)self->out->data)[i];
    read_space(&after, &reading, self->cell, 0);
  }
}

size_t kmp_walk_disguises(const kmp_walker *walker, size_t start, kmp_buffer *found) {
  static const cell_reading at_root = {.nodes = {0, 1}};
  kmp_job *job = walker->reader.job;
  kmp_cell cells[3];
  walk_state self = {walker, start, cells, cells + 1, cells + 2, .run = 0};
  kmp_read_cell_before(&walker->reader, start, self.previous);
  kmp_read_cell(&walker->reader, start, self.cell);
  const cell_reading *readings = &at_root;
  size_t count = kmp_may_begin_disguise(&walker->reader, self.previous, self.cell);
  found->size = 0;
  for (size_t turn = 0; count > 0 && self.cell->start < self.cell->end; turn++) {
    kmp_read_cell(&walker->reader, self.cell->end, self.next);
    self.run = kmp_are_same_cells(self.previous, self.cell) ? self.run + 1 : 1;
    self.before_run = self.run == 1 ? self.previous->base : self.before_run;
    self.out = &walker->spare[turn % 2];
    self.out->size = 0;
    for (size_t i = 0; i < count; i++)
      read_in_every_way(&self, &readings[i]);
    uint32_t keyword = best_keyword(&self);
    if (keyword != KMP_NO_KEYWORD)
      add_unmasked(job, found, (kmp_unmasked){self.cell->end, keyword});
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
