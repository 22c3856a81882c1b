/* Works out what a match in each visited word could be, and adds up that word's list. */
#include "index/rank/tally.h"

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
  tally->needs.size = tally->pieces.size = 0;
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
  kmp_buffer_free(&tally->sets);
  kmp_buffer_free(&tally->scratch);
}

/* The look-up of one need. */
typedef struct {
  kmp_tally *tally;
  const tally_need *need;
  kmp_piece piece;
  uint64_t *found;
} need_lookup;

/* The best that the matches in one word can be. */
typedef struct {
  unsigned fits;
  unsigned times;         /* how many matches one occurrence of the word may hold */
  unsigned places;        /* those that it has whatever its detail says */
  unsigned detail_places; /* those that it has if its detail does */
  kmp_flaw flaw;
  unsigned doubt;
} word_worth;

/* A row's score knows only the group's matches with the least flaw, and so does its tally. But a
 * question ranks no flaws, so there a worse one may earn more. */
KMP_INLINE void add_to_block(const need_lookup *self, kmp_block_tally added) {
  kmp_block_tally *known = (kmp_block_tally *)self->tally->blocks.data + added.block;
  if (!kmp_has_bit(self->found, added.block) || added.flaw < known->flaw) {
    kmp_set_bit(self->found, added.block);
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

static void add_list(const need_lookup *self, const kmp_word_cursor *cursor, const uint64_t *from,
                     word_worth worth) {
  uint64_t fits = 0;
  for (size_t fit = 0; fit < KMP_FITS; fit++)
    fits |= (uint64_t)(worth.fits >> fit & 1) << fit * KMP_FIT_BITS;
  size_t column = self->need->term->column;
  unsigned wanted = column ? kmp_detail_of_column(column - 1) >> KMP_COLUMNS_SHIFT : ALL_COLUMNS;
  /* Typos are counted in the text's own letters, so words that have lost some say little of them.
   */
  const uint64_t *inexact = worth.flaw >= KMP_ONE_TYPO ? kmp_blocks_with_dropped(cursor) : NULL;
  uint8_t flaw = self->tally->options & KMP_QUESTION ? KMP_FLAWLESS : (uint8_t)worth.flaw;
  for (kmp_block_list list = kmp_open_list(cursor); kmp_next_block(cursor, &list);) {
    unsigned columns = list.detail >> KMP_COLUMNS_SHIFT & wanted;
    if (!kmp_has_bit(from, list.block) || !columns)
      continue;
    bool is_inexact = inexact && kmp_has_bit(inexact, list.block);
    size_t count =
        is_inexact ? KMP_MOST_COUNTED
                   : kmp_min(((list.detail & KMP_MORE_TIMES) + 1) * worth.times, KMP_MOST_COUNTED);
    add_to_block(
        self, (kmp_block_tally){fits * (columns | count << KMP_COUNT_SHIFT), (uint32_t)list.block,
                                (uint16_t)(worth.places | (list.detail & worth.detail_places)),
                                flaw, is_inexact ? 0 : (uint8_t)worth.doubt});
  }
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
  if (goes_on || !self->need->cut.is_one_piece || self->need->cut.has_dropped)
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

/* A word's detail says where a match stands only if the match has no words before or after it. */
static unsigned assumed_places(const need_lookup *self, size_t offset) {
  bool is_last_word = self->need->cut.is_one_piece && !self->piece.is_in_one_word;
  return offset > 0 ? ANY_PLACE : is_last_word ? 0 : KMP_FILLS_COLUMN;
}

static void tally_word(void *context, const kmp_word_cursor *cursor, const uint64_t *from,
                       size_t offset) {
  const need_lookup *self = context;
  const tally_need *need = self->need;
  unsigned options = self->tally->options;
  kmp_bytes word = kmp_slice(cursor->word, cursor->word.bytes[0] == KMP_JOINED, cursor->word.size);
  size_t taken = self->piece.size - offset; /* of the word, if the piece is at its start */
  kmp_match best = need->like;
  if (best.typos > 0) {
    find_nearest_run(self, cursor->word, &best);
    if (best.typos > self->piece.typos)
      return;
  } else if (need->starts_word && !need->is_form) {
    best.is_partial = need->cut.is_one_piece && !self->piece.is_in_one_word && word.size > taken;
    best.doubt = best.is_spread && best.is_partial ? KMP_DOUBT_OF_WORD_START : 0;
  }
  if (best.is_partial && (options & KMP_WORD || (options & KMP_WORDSTART && need->term->is_closed)))
    return;
  word_worth worth = {kmp_fits_of(options, *need->term, &best, need->starts_word), 1,
                      .flaw = kmp_flaw_of(&best), .doubt = best.doubt};
  /* The matches at the start of a word have a need of their own. */
  if (!need->starts_word && offset == 0 && need->cut.begins_with_piece && !self->piece.starts_word)
    worth.times = count_inside(&self->piece, word);
  if (need->starts_word && !need->is_form && !need->term->is_variant && !worth.flaw) {
    worth.detail_places = ANY_PLACE;
    worth.places = assumed_places(self, offset) |
                   (!best.is_partial || kmp_is_before_number(word, taken) ? KMP_ENDS_NAME : 0U);
  }
  if (worth.times > 0)
    add_list(self, cursor, from, worth);
}

/* Gives a block the most that any could have. */
static void assume_anything(const need_lookup *self, size_t block) {
  add_to_block(self,
               (kmp_block_tally){EACH_FIT(ALL_COLUMNS | KMP_MOST_COUNTED << KMP_COUNT_SHIFT),
                                 (uint32_t)block, ANY_PLACE | KMP_ENDS_NAME, KMP_FLAWLESS, 0});
}

static void tally_reserved(const need_lookup *self, kmp_word_cursor *cursor, uint8_t word,
                           const uint64_t *among) {
  for (kmp_block_list list = kmp_find_list(cursor, (kmp_bytes){&word, 1});
       kmp_next_block(cursor, &list);) {
    if (kmp_has_bit(among, list.block))
      assume_anything(self, list.block);
  }
}

/* A need's first piece gives the details, and the others only rule blocks out. */
static void tally_one_need(need_lookup *self, kmp_word_cursor *cursor, const uint64_t *among) {
  kmp_tally *tally = self->tally;
  const kmp_piece *pieces = tally->pieces.data;
  const kmp_cut_need *cut = &self->need->cut;
  size_t words = kmp_words_for_bits(cursor->segment->count);
  if (cut->first_piece == cut->end_piece)
    return;
  for (size_t i = cut->end_piece; --i > cut->first_piece;) {
    uint64_t *left = memset((uint64_t *)tally->sets.data + i % 2 * words, 0, words * sizeof *left);
    kmp_look_up(cursor, &pieces[i], among, left, &tally->scratch);
    among = left;
  }
  self->piece = pieces[cut->first_piece];
  self->piece.typos = (uint8_t)kmp_min(self->piece.typos, kmp_typos_of(tally->worst_flaw));
  kmp_visit_words(cursor, &self->piece, among, &tally->scratch, tally_word, self);
}

bool kmp_tally_group(kmp_tally *tally, kmp_segment *segment, size_t group, const uint64_t *among,
                     uint64_t *found) {
  KMP_ASSERT(tally->counts_only_sure || !tally->has_vague_need);
  kmp_job *job = tally->job;
  size_t size = kmp_words_for_bits(segment->count) * sizeof *found;
  memset(found, 0, size);
  if (!kmp_buffer_reserve(job, &tally->blocks, segment->count * sizeof(kmp_block_tally)) ||
      !kmp_buffer_reserve(job, &tally->sets, 2 * size) || !kmp_tick(job, size / 8))
    return false;
  kmp_word_cursor cursor = {job, tally->index, segment, .word = KMP_NO_BYTES};
  need_lookup self = {tally, .found = found};
  const tally_need *needs = tally->needs.data;
  bool may_be_in_real = false;
  for (size_t i = ((const size_t *)tally->first_needs.data)[group];
       i < tally->needs.size / sizeof *needs && needs[i].term->group == group; i++) {
    self.need = &needs[i];
    may_be_in_real |= needs[i].cut.may_be_in_real;
    if (kmp_min(kmp_flaw_of(&needs[i].like), KMP_ONE_TYPO) <= tally->worst_flaw)
      tally_one_need(&self, &cursor, among);
  }
  if (tally->counts_only_sure)
    return job->status == KMP_OK;
  tally_reserved(&self, &cursor, KMP_HAS_TOO_MANY_WORDS, among);
  if (may_be_in_real)
    tally_reserved(&self, &cursor, KMP_HAS_REAL, among);
  tally_reserved(&self, &cursor, KMP_HAS_CURRENCY, among);
  return job->status == KMP_OK;
}
