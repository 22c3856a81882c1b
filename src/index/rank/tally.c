/* Works out what a match in each visited word could be, and adds up that word's list. */
#include "index/rank/tally.h"

#include "base/heap.h"
#include "fuzzy/rules.h"

#define EACH_FIT(bits) (UINT64_C(0x0001000100010001) * (bits))

enum {
  ALL_COLUMNS = (1 << KMP_COLUMN_BITS) - 1,
  ANY_PLACE = KMP_BEGINS_FIRST | KMP_BEGINS_COLUMN | KMP_FILLS_COLUMN
};

typedef struct {
  kmp_cut_need cut;
  const kmp_query_term *term;
  kmp_match like;
  bool starts_word;
  bool is_form;
} tally_need;

static bool add_tally_need(void *context, const kmp_need *need) {
  kmp_tally *self = context;
  tally_need added = {kmp_cut(self->job, &self->memo, need, &self->pieces), need->term, need->like,
                      need->options & KMP_WORD_TESTS, need->forms_of != NULL};
  self->has_vague_need |= added.cut.first_piece == added.cut.end_piece;
  size_t *first = (size_t *)self->first_needs.data + need->term->group;
  *first = kmp_min(*first, self->needs.size / sizeof added);
  return kmp_buffer_append(self->job, &self->needs, &added, sizeof added);
}

bool kmp_prepare_tally(kmp_tally *tally, const kmp_search *search) {
  tally->options = search->options;
  tally->query = kmp_query_of(search->pattern);
  tally->has_vague_need = false;
  tally->needs.size = tally->pieces.size = tally->waiting.size = 0;
  size_t size = (tally->query->group_count + 1) * sizeof(size_t);
  if (!kmp_buffer_reserve(tally->job, &tally->first_needs, size))
    return false;
  memset(tally->first_needs.data, 0xFF, size);
  kmp_each_need(tally->job, search->pattern, search->options, add_tally_need, tally);
  return tally->job->status == KMP_OK;
}

void kmp_free_tally(kmp_tally *tally) {
  kmp_buffer_free(&tally->needs);
  kmp_buffer_free(&tally->pieces);
  kmp_buffer_free(&tally->first_needs);
  kmp_buffer_free(&tally->blocks);
  kmp_buffer_free(&tally->waiting);
  kmp_buffer_free(&tally->sets);
  kmp_buffer_free(&tally->scratch);
}

/* The best that the matches in one word can be. */
typedef struct {
  uint64_t list_offset, list_size;
  uint16_t places;        /* those that it has whatever its detail says */
  uint16_t detail_places; /* those that it has if its detail does */
  uint8_t fits, columns;
  uint8_t times; /* how many matches one occurrence of the word may hold */
  uint8_t flaw, doubt;
  bool has_typos;
} word_worth;

/* The look-ups for one group in one segment. */
typedef struct {
  kmp_tally *tally;
  kmp_word_cursor cursor;
  const uint64_t *among;
  uint64_t *found;
  size_t work_left; /* in bytes of lists; once it is 0, reading the rows is quicker */
  bool are_waiting_sorted;
  /* The current need, and its piece that gives the details. */
  const tally_need *need;
  kmp_piece piece;
} need_lookup;

/* These take about as long as reading so many bytes of lists. */
enum { WORK_OF_A_ROW = 600, WORK_OF_A_WORD = 16, SEGMENT_OVER_TYPO_WALK = 32 };

static bool spend_work(need_lookup *self, size_t work) {
  self->work_left -= kmp_min(self->work_left, work);
  return self->work_left > 0;
}

/* A row's score knows only the group's matches with the least flaw, and so does its tally. */
KMP_INLINE void add_to_block(kmp_block_tally *blocks, uint64_t *found, kmp_block_tally added) {
  kmp_block_tally *known = blocks + added.block;
  if (!kmp_has_bit(found, added.block) || added.flaw < known->flaw) {
    kmp_set_bit(found, added.block);
    *known = added;
  } else if (added.flaw == known->flaw) {
    uint64_t counts = added.fits & EACH_FIT(0xF << KMP_COUNT_SHIFT);
    uint64_t sum = (known->fits | (added.fits ^ counts)) + counts;
    /* A count of 8 or more becomes one from 4 to 7, so that the next sum cannot overflow. */
    uint64_t eights = sum & EACH_FIT(8 << KMP_COUNT_SHIFT);
    known->fits = (sum ^ eights) | eights >> 1;
    known->places |= added.places;
    known->doubt = (uint8_t)kmp_min(known->doubt, added.doubt);
  }
}

static void add_list(need_lookup *self, const uint64_t *from, word_worth worth) {
  kmp_word_cursor cursor = self->cursor;
  cursor.list_offset = worth.list_offset;
  cursor.list_size = worth.list_size;
  kmp_block_tally *blocks = self->tally->blocks.data;
  uint64_t *found = self->found;
  uint64_t fits = 0;
  for (size_t fit = 0; fit < KMP_FITS; fit++)
    fits |= (uint64_t)(worth.fits >> fit & 1) << fit * KMP_FIT_BITS;
  /* Where the stored words lack letters of the text, their doubt and their count may be too poor.
   */
  const uint64_t *inexact = worth.has_typos ? kmp_blocks_with_dropped(&cursor) : NULL;
  for (kmp_block_list list = kmp_open_list(&cursor); kmp_next_block(&cursor, &list);) {
    unsigned columns = list.detail >> KMP_COLUMNS_SHIFT & worth.columns;
    if (!kmp_has_bit(from, list.block) || !columns)
      continue;
    bool is_inexact = inexact && kmp_has_bit(inexact, list.block);
    size_t count = is_inexact ? KMP_MOST_COUNTED
                              : kmp_min((size_t)((list.detail & KMP_MORE_TIMES) + 1) * worth.times,
                                        KMP_MOST_COUNTED);
    add_to_block(blocks, found,
                 (kmp_block_tally){fits * (columns | count << KMP_COUNT_SHIFT),
                                   (uint32_t)list.block,
                                   (uint16_t)(worth.places | (list.detail & worth.detail_places)),
                                   worth.flaw, is_inexact ? 0 : worth.doubt});
  }
}

static bool is_earlier_word(void *context, const void *word, const void *other) {
  (void)context;
  const word_worth *a = word;
  const word_worth *b = other;
  return a->list_offset != b->list_offset ? a->list_offset < b->list_offset : a->flaw < b->flaw;
}

/* Several needs of a term may visit one word, as "stone" is both `stone` and a form of it. Their
 * matches start at the same place, and so count once. Such words wait in a heap to be merged. */
static void wait_with_word(need_lookup *self, word_worth worth) {
  kmp_buffer *waiting = &self->tally->waiting;
  if (waiting->size > 0)
    self->are_waiting_sorted &=
        is_earlier_word(NULL, (uint8_t *)waiting->data + waiting->size - sizeof worth, &worth);
  kmp_heap_push(self->tally->job, waiting, &worth, sizeof worth, is_earlier_word, NULL);
}

static void add_waiting_words(need_lookup *self) {
  kmp_buffer *waiting = &self->tally->waiting;
  const word_worth *words = waiting->data;
  for (size_t i = 0;
       self->are_waiting_sorted && self->work_left > 0 && i < waiting->size / sizeof *words; i++) {
    if (i > 0 && words[i].list_offset == words[i - 1].list_offset)
      continue; /* with a worse flaw */
    add_list(self, self->among, words[i]);
  }
  while (!self->are_waiting_sorted && self->work_left > 0 && waiting->size > 0) {
    word_worth merged;
    kmp_heap_pop(waiting, &merged, sizeof merged, is_earlier_word, NULL);
    for (word_worth next; waiting->size > 0 && words->list_offset == merged.list_offset;) {
      kmp_heap_pop(waiting, &next, sizeof next, is_earlier_word, NULL);
      if (next.flaw > merged.flaw)
        continue;
      merged.fits |= next.fits;
      merged.places |= next.places;
      merged.detail_places |= next.detail_places;
      merged.doubt = (uint8_t)kmp_min(merged.doubt, next.doubt);
      merged.has_typos |= next.has_typos;
    }
    add_list(self, self->among, merged);
  }
  waiting->size = 0;
  self->are_waiting_sorted = true;
}

/* Sets the typos and the doubt of `match` to the least that a run at the word's start can have. */
static void find_nearest_run(const need_lookup *self, kmp_bytes word, kmp_match *match) {
  uint32_t typed[KMP_LONGEST_FORM];
  uint32_t codes[KMP_LONGEST_FORM];
  kmp_letter letters[KMP_LONGEST_FORM];
  kmp_part part = {typed, kmp_decode_word((kmp_bytes){self->piece.bytes, self->piece.size}, typed),
                   0, false};
  size_t length = kmp_decode_word(word, codes);
  kmp_typo_state state = KMP_TYPOS_AT_START;
  match->typos = KMP_MOST_TYPOS + 1;
  for (size_t end = 1; end <= length; end++) {
    letters[end - 1].code = codes[end - 1];
    state = kmp_read_for_typos(state, kmp_places_in_part(part, codes[end - 1]));
    unsigned typos = kmp_typos_so_far(state, part.length);
    if (typos > kmp_min(match->typos, KMP_MOST_TYPOS))
      continue;
    unsigned doubt =
        kmp_doubt_of_typos(part, letters, end) + (end < length ? KMP_DOUBT_OF_WORD_START : 0);
    match->doubt = (uint8_t)(typos < match->typos ? doubt : kmp_min(doubt, match->doubt));
    match->typos = (uint8_t)typos;
  }
  /* What follows a joined word may bring it nearer. */
  bool goes_on = word.bytes[0] == KMP_JOINED && !self->tally->counts_only_sure;
  while (goes_on && match->typos > 1 && kmp_may_stay_within(state, part.length, match->typos - 1U))
    match->typos--;
  if (goes_on || match->typos == 0 || !self->need->cut.is_one_piece || self->need->cut.has_dropped)
    match->doubt = 0;
  match->typos = (uint8_t)kmp_max(match->typos, 1);
}

/* How often the piece stands in a word, other than at its start. */
static unsigned count_inside(const kmp_piece *piece, kmp_bytes word) {
  unsigned count = 0;
  for (size_t at = 1; at + piece->size <= word.size; at++)
    count += memcmp(word.bytes + at, piece->bytes, piece->size) == 0;
  return count;
}

static void note_times_and_places(const need_lookup *self, kmp_bytes word, size_t offset,
                                  const kmp_match *best, word_worth *worth) {
  const tally_need *need = self->need;
  /* The matches at the start of a word have a need of their own. */
  if (!need->starts_word && offset == 0 && need->cut.begins_with_piece && !self->piece.starts_word)
    worth->times = (uint8_t)count_inside(&self->piece, word);
  /* The later terms of a name may go on inside a word, as in `note book` for "notebook". */
  if (!need->starts_word && need->term->group > 0)
    worth->places = KMP_ENDS_NAME;
  if (!need->starts_word || need->is_form || need->term->is_variant || kmp_flaw_of(best))
    return;
  /* The detail describes this word. A match of several words may begin or fill a column without it.
   */
  bool is_last_word = need->cut.is_one_piece && !self->piece.is_in_one_word;
  worth->detail_places = ANY_PLACE;
  worth->places = offset > 0 ? ANY_PLACE : is_last_word ? 0 : KMP_FILLS_COLUMN;
  /* A match may take the rest of a syllable, and so reach a digit beyond the piece's end. */
  size_t end = self->piece.size - offset;
  while (best->is_partial && end < word.size && word.bytes[end] >= 0x80)
    end++;
  if (!best->is_partial || kmp_is_before_number(word, end))
    worth->places |= KMP_ENDS_NAME;
}

static void tally_word(void *context, const kmp_word_cursor *cursor, const uint64_t *from,
                       size_t offset) {
  need_lookup *self = context;
  const tally_need *need = self->need;
  unsigned options = self->tally->options;
  kmp_bytes word = kmp_slice(cursor->word, cursor->word.bytes[0] == KMP_JOINED, cursor->word.size);
  kmp_match best = need->like;
  if (best.typos > 0) {
    find_nearest_run(self, cursor->word, &best);
    if (best.typos > self->piece.typos)
      return;
  } else if (need->starts_word && !need->is_form) {
    best.is_partial = need->cut.is_one_piece && !self->piece.is_in_one_word &&
                      word.size > self->piece.size - offset;
    best.doubt = best.is_spread && best.is_partial ? KMP_DOUBT_OF_WORD_START : 0;
  }
  if (best.is_partial && (options & KMP_WORD || (options & KMP_WORDSTART && need->term->is_closed)))
    return;
  size_t column = need->term->column;
  word_worth worth = {
      cursor->list_offset, cursor->list_size, .times = 1,
      .fits = (uint8_t)kmp_fits_of(options, *need->term, &best, need->starts_word),
      .columns =
          (uint8_t)(column ? kmp_detail_of_column(column - 1) >> KMP_COLUMNS_SHIFT : ALL_COLUMNS),
      /* A question ranks no flaws, so there a worse one may earn more. */
      .flaw = (uint8_t)(options & KMP_QUESTION ? KMP_FLAWLESS : kmp_flaw_of(&best)),
      .doubt = best.doubt, .has_typos = best.typos > 0};
  note_times_and_places(self, word, offset, &best, &worth);
  if (worth.times == 0 || !spend_work(self, WORK_OF_A_WORD + (size_t)worth.list_size))
    return;
  if (from == self->among && offset == 0 && need->starts_word)
    wait_with_word(self, worth);
  else
    add_list(self, from, worth);
}

static void assume_anything(const need_lookup *self, size_t block) {
  kmp_block_tally anything = kmp_tally_of_anything();
  anything.block = (uint32_t)block;
  add_to_block(self->tally->blocks.data, self->found, anything);
}

static void tally_reserved(need_lookup *self, uint8_t word) {
  for (kmp_block_list list = kmp_find_list(&self->cursor, (kmp_bytes){&word, 1});
       kmp_next_block(&self->cursor, &list);) {
    if (kmp_has_bit(self->among, list.block))
      assume_anything(self, list.block);
  }
}

/* A need's first piece gives the details, and the others only rule blocks out. */
static void tally_one_need(need_lookup *self) {
  kmp_tally *tally = self->tally;
  const kmp_piece *pieces = tally->pieces.data;
  const kmp_cut_need *cut = &self->need->cut;
  const kmp_segment *segment = self->cursor.segment;
  size_t words = kmp_words_for_bits(segment->count);
  const uint64_t *among = self->among;
  if (cut->first_piece == cut->end_piece)
    return;
  self->piece = pieces[cut->first_piece];
  self->piece.typos = (uint8_t)kmp_min(self->piece.typos, kmp_typos_of(tally->worst_flaw));
  size_t walk = (size_t)segment->chunks.entry.size / SEGMENT_OVER_TYPO_WALK;
  if (!spend_work(self, kmp_is_costly(&self->piece) ? walk : 0))
    return;
  for (size_t i = cut->end_piece; --i > cut->first_piece;) {
    uint64_t *left = memset((uint64_t *)tally->sets.data + i % 2 * words, 0, words * sizeof *left);
    kmp_look_up(&self->cursor, &pieces[i], among, left, &tally->scratch);
    among = left;
  }
  kmp_visit_words(&self->cursor, &self->piece, among, &tally->scratch, tally_word, self);
}

/* Whether one term is the start of another, as a stem is, or that term itself. Then their matches
 * in one word start at the same place, which those of `.net OR net` do not. */
static bool is_start_of_term(const kmp_query *query, const kmp_query_term *start,
                             const kmp_query_term *term) {
  return start->column == term->column &&
         kmp_begins_with(kmp_string_at(&query->folded, (size_t)(term - query->terms)),
                         kmp_string_at(&query->folded, (size_t)(start - query->terms)));
}

/* Looks up a group's needs, and is true if one of them could be met by the text of a REAL. */
static bool tally_needs(need_lookup *self, size_t group) {
  const kmp_tally *tally = self->tally;
  const tally_need *needs = tally->needs.data;
  bool may_be_in_real = false;
  for (size_t i = ((const size_t *)tally->first_needs.data)[group];
       i < tally->needs.size / sizeof *needs && needs[i].term->group == group; i++) {
    if (self->need && !is_start_of_term(tally->query, needs[i].term, self->need->term))
      add_waiting_words(self);
    self->need = &needs[i];
    may_be_in_real |= needs[i].cut.may_be_in_real;
    if (kmp_min(kmp_flaw_of(&needs[i].like), KMP_ONE_TYPO) <= tally->worst_flaw)
      tally_one_need(self);
  }
  add_waiting_words(self);
  return may_be_in_real;
}

bool kmp_tally_group(kmp_tally *tally, kmp_segment *segment, size_t group, const uint64_t *among,
                     uint64_t *found) {
  KMP_ASSERT(tally->counts_only_sure || !tally->has_vague_need);
  kmp_job *job = tally->job;
  size_t words = kmp_words_for_bits(segment->count);
  memset(found, 0, words * sizeof *found);
  if (!kmp_buffer_reserve(job, &tally->blocks, segment->count * sizeof(kmp_block_tally)) ||
      !kmp_buffer_reserve(job, &tally->sets, 2 * words * sizeof *found) || !kmp_tick(job, words))
    return false;
  size_t left = tally->counts_only_sure ? segment->count : kmp_count_set_bits(among, words);
  need_lookup self = {tally,
                      {job, tally->index, segment, .word = KMP_NO_BYTES},
                      among,
                      found,
                      left < segment->count / 64 ? left * WORK_OF_A_ROW : SIZE_MAX,
                      .are_waiting_sorted = true};
  bool may_be_in_real = tally_needs(&self, group);
  if (self.work_left == 0) {
    for (size_t block = 0;
         (block = kmp_find_bit(among, block, segment->count, true)) < segment->count; block++)
      assume_anything(&self, block);
  } else if (!tally->counts_only_sure) {
    tally_reserved(&self, KMP_HAS_TOO_MANY_WORDS);
    if (may_be_in_real)
      tally_reserved(&self, KMP_HAS_REAL);
    tally_reserved(&self, KMP_HAS_CURRENCY);
  }
  return job->status == KMP_OK;
}

kmp_block_tally kmp_tally_of_anything(void) {
  return (kmp_block_tally){EACH_FIT(ALL_COLUMNS | KMP_MOST_COUNTED << KMP_COUNT_SHIFT), 0,
                           ANY_PLACE | KMP_ENDS_NAME, KMP_FLAWLESS, 0};
}
