/* Looks for a piece at the starts of words, inside them, or with typos. */
#include "index/vtab/lookup.h"

#include "string/literal.h"
#include "string/typos.h"

typedef struct {
  kmp_word_cursor *cursor;
  const kmp_piece *piece;
  const uint64_t *among;
  kmp_word_visitor *visit;
  void *context;
  uint64_t *reached;   /* a set of blocks for each offset in the piece, of which few are used */
  uint64_t is_reached; /* bit i is set if reached[i] has a block; the others hold anything */
  size_t set_words;
  size_t list_bytes; /* that have been met */
} piece_lookup;

/* Adds to `to` those blocks of the current word that are in `from`, and is true if there is one. */
static bool carry_blocks(const kmp_word_cursor *cursor, const uint64_t *from, uint64_t *to) {
  uint64_t any = 0;
  for (kmp_block_list list = kmp_open_list(cursor); kmp_next_block(cursor, &list);) {
    uint64_t bit = from[list.block / 64] & UINT64_C(1) << list.block % 64;
    to[list.block / 64] |= bit;
    any |= bit;
  }
  return any != 0;
}

static void end_in_word(piece_lookup *self, const uint64_t *from, size_t offset) {
  self->list_bytes += (size_t)self->cursor->list_size;
  self->visit(self->context, self->cursor, from, offset);
}

size_t kmp_decode_word(kmp_bytes word, uint32_t *codes) {
  size_t length = 0;
  for (size_t at = word.bytes[0] == KMP_JOINED; at < word.size && length < KMP_LONGEST_FORM;)
    at = kmp_code_after(word, at, &codes[length++]);
  return length;
}

/* The current word begins with the rest of the piece. If the piece is for the forms of a target and
 * the word is none, the text may still have one where the word has lost some of its letters. */
static void end_in_start_of_word(piece_lookup *self, const uint64_t *from, size_t offset) {
  const kmp_target *target = self->piece->forms_of;
  bool is_tested = target && offset == 0 && self->cursor->word.bytes[0] != KMP_JOINED;
  uint32_t codes[KMP_LONGEST_FORM];
  size_t length = is_tested ? kmp_decode_word(self->cursor->word, codes) : 0;
  if (!is_tested || kmp_is_form(target, codes, length)) {
    end_in_word(self, from, offset);
    return;
  }
  bool may_be_one =
      target->forgives & KMP_FORGIVES_FORMS && length <= target->length + (size_t)KMP_LONGEST_TAIL;
  const uint64_t *dropped = may_be_one ? kmp_blocks_with_dropped(self->cursor) : NULL;
  /* The room of reached[0] is free, since those blocks are `among`. */
  for (size_t i = 0; dropped && i < self->set_words; i++)
    self->reached[i] = from[i] & dropped[i];
  if (dropped)
    end_in_word(self, self->reached, 0);
}

/* The current word ends after `offset` bytes of the piece, in the blocks `from`. */
static void reach_offset(piece_lookup *self, const uint64_t *from, size_t offset) {
  KMP_ASSERT(offset > 0 && offset < self->piece->size);
  uint64_t *to = self->reached + offset * self->set_words;
  if (!(self->is_reached >> offset & 1))
    memset(to, 0, self->set_words * sizeof *to);
  self->list_bytes += (size_t)self->cursor->list_size;
  self->is_reached |= (uint64_t)carry_blocks(self->cursor, from, to) << offset;
}

/* Follows the piece from `offset` through the words that start there: the joined ones, or else the
 * others. The blocks `from` have reached that offset. */
static void follow_from(piece_lookup *self, const uint64_t *from, size_t offset, bool is_joined) {
  const kmp_piece *piece = self->piece;
  kmp_word_cursor *cursor = self->cursor;
  uint8_t bytes[1 + KMP_LONGEST_PIECE] = {KMP_JOINED};
  memcpy(bytes + 1, piece->bytes + offset, piece->size - offset);
  bool is_at_word = false;
  size_t end = is_joined || piece->crosses_breaks ? offset + 1 : piece->size;
  for (; end <= piece->size; end++) {
    kmp_bytes wanted = {bytes + !is_joined, end - offset + is_joined};
    if (!is_at_word || kmp_compare_words(cursor->word, wanted) < 0)
      is_at_word = kmp_seek_word(cursor, wanted);
    if (!is_at_word || !kmp_begins_with(cursor->word, wanted))
      return;
    bool is_whole = cursor->word.size == wanted.size;
    if (end < piece->size && is_whole)
      reach_offset(self, from, end);
    if (end == piece->size && (is_whole || !piece->ends_word)) {
      do
        end_in_start_of_word(self, from, offset);
      while (!piece->ends_word && kmp_next_word(cursor) && kmp_begins_with(cursor->word, wanted));
    }
  }
}

/* Finds the words of the cursor's page that hold the whole piece. */
static void search_page(piece_lookup *self, const kmp_literal *literal) {
  kmp_word_cursor *cursor = self->cursor;
  while (cursor->rest.size >= literal->size) {
    kmp_bytes rest = cursor->rest;
    kmp_block hits =
        cursor->job->kernel->find_literal(literal, rest.bytes, 0, rest.size - literal->size + 1);
    if (!hits.bits)
      return;
    const uint8_t *hit = rest.bytes + hits.base + kmp_lowest_bit(hits.bits);
    while (cursor->rest.bytes <= hit) {
      if (!kmp_next_word(cursor))
        return;
    }
    /* The kernel has compared only the head. */
    const uint8_t *end = cursor->word.bytes + cursor->word.size;
    while (end - hit >= (ptrdiff_t)literal->size && memcmp(hit, literal->bytes, literal->size) != 0)
      hit++;
    if (end - hit >= (ptrdiff_t)literal->size)
      end_in_word(self, self->among, 0);
  }
}

static void search_inside_words(piece_lookup *self) {
  kmp_word_cursor *cursor = self->cursor;
  kmp_segment *segment = cursor->segment;
  kmp_literal literal = kmp_rare_literal((kmp_bytes){self->piece->bytes, self->piece->size});
  /* It is quicker to fetch all the words at once. */
  kmp_read_chunks(cursor->job, cursor->index, &segment->chunks, segment->words_offset,
                  segment->lists_offset - segment->words_offset);
  for (size_t page = 0; page < segment->page_count && kmp_open_page(cursor, page); page++)
    search_page(self, &literal);
}

/* Finds the words that end with a start of the piece, and that it may run through. */
static void search_word_ends(piece_lookup *self) {
  const kmp_piece *piece = self->piece;
  kmp_word_cursor *cursor = self->cursor;
  uint32_t sizes_ending_in[256] = {0};
  for (size_t size = 1; size < piece->size; size++)
    sizes_ending_in[piece->bytes[size - 1]] |= UINT32_C(1) << size;
  bool has_word = kmp_seek_word(cursor, (kmp_bytes){(const uint8_t[]){KMP_JOINED}, 1});
  for (; has_word && (piece->crosses_breaks || cursor->word.bytes[0] == KMP_JOINED);
       has_word = kmp_next_word(cursor)) {
    kmp_bytes word = cursor->word;
    for (uint32_t sizes = sizes_ending_in[word.bytes[word.size - 1]]; sizes; sizes &= sizes - 1) {
      size_t size = kmp_lowest_bit(sizes);
      if (size <= word.size && word.bytes[word.size - size] == piece->bytes[0] &&
          memcmp(word.bytes + word.size - size, piece->bytes, size) == 0)
        reach_offset(self, self->among, size);
    }
  }
}

/* The letters of a piece that may have typos. */
typedef struct {
  uint32_t codes[KMP_LONGEST_PIECE];
  size_t count;
  unsigned most_typos;
  /* The places of each letter, by its lowest byte. Letters that share one only let more words pass.
   */
  uint32_t places[256];
} typed_letters;

KMP_INLINE kmp_typo_state read_letter(const typed_letters *typed, kmp_typo_state state,
                                      uint32_t code) {
  return kmp_read_for_typos(state, typed->places[code % 256]);
}

/* The letter `wrong` has made too many typos after `state`. This writes the least letter above it
 * that would not, and returns its size. Only a letter of the piece can do better. If none does, it
 * writes a byte that sorts after all letters. */
static size_t write_next_viable_letter(const typed_letters *typed, kmp_typo_state state,
                                       uint32_t wrong, uint8_t *out) {
  uint32_t least = UINT32_MAX;
  for (size_t i = 0; i < typed->count; i++) {
    uint32_t code = typed->codes[i];
    if (code > wrong && code < least &&
        kmp_may_stay_within(read_letter(typed, state, code), typed->count, typed->most_typos))
      least = code;
  }
  *out = 0xFF;
  return least == UINT32_MAX ? 1 : kmp_encode(least, out);
}

/* Tests the current word, and moves to the next one that could be near enough. */
static bool test_for_typos(piece_lookup *self, const typed_letters *typed) {
  kmp_word_cursor *cursor = self->cursor;
  kmp_bytes word = cursor->word;
  bool is_joined = word.bytes[0] == KMP_JOINED;
  kmp_typo_state state = KMP_TYPOS_AT_START;
  bool is_near = false;
  for (size_t at = is_joined; at < kmp_min(word.size, KMP_LONGEST_WORD) && !is_near;) {
    uint32_t code = word.bytes[at];
    size_t end = code < 0x80 ? at + 1 : kmp_code_after(word, at, &code);
    kmp_typo_state next = read_letter(typed, state, code);
    if (!kmp_may_stay_within(next, typed->count, typed->most_typos)) {
      uint8_t bytes[KMP_LONGEST_WORD + KMP_MAX_CODE_SIZE];
      memcpy(bytes, word.bytes, at);
      kmp_bytes target = {bytes, at + write_next_viable_letter(typed, state, code, bytes + at)};
      /* Only a damaged word can fail this test. */
      return kmp_compare_words(word, target) < 0 ? kmp_seek_word(cursor, target)
                                                 : kmp_next_word(cursor);
    }
    is_near = kmp_typos_so_far(next, typed->count) <= typed->most_typos;
    state = next;
    at = end;
  }
  /* What follows a joined word may complete it. */
  if (is_near || is_joined || word.size > KMP_LONGEST_WORD)
    end_in_word(self, self->among, 0);
  return kmp_next_word(cursor);
}

static void search_with_typos(piece_lookup *self) {
  kmp_bytes bytes = {self->piece->bytes, self->piece->size};
  typed_letters typed = {.most_typos = self->piece->typos};
  for (size_t at = 0; at < bytes.size; typed.count++) {
    at = kmp_code_after(bytes, at, &typed.codes[typed.count]);
    typed.places[typed.codes[typed.count] % 256] |= UINT32_C(1) << typed.count;
  }
  KMP_ASSERT(typed.count > typed.most_typos);
  bool has_word = kmp_seek_word(self->cursor, KMP_NO_BYTES);
  while (has_word)
    has_word = test_for_typos(self, &typed);
}

size_t kmp_visit_words(kmp_word_cursor *cursor, const kmp_piece *piece, const uint64_t *among,
                       kmp_buffer *scratch, kmp_word_visitor *visit, void *context) {
  size_t set_words = kmp_words_for_bits(cursor->segment->count);
  if (!kmp_buffer_reserve(cursor->job, scratch, piece->size * set_words * sizeof *among))
    return 0;
  piece_lookup self = {cursor,    piece, among, visit, context, scratch->data, piece->starts_word,
                       set_words, 0};
  if (piece->typos > 0) {
    search_with_typos(&self);
    return self.list_bytes;
  }
  if (!piece->starts_word) {
    search_inside_words(&self);
    search_word_ends(&self);
  }
  for (size_t offset = 0; offset < piece->size; offset++) {
    if (!(self.is_reached >> offset & 1))
      continue;
    const uint64_t *from = offset > 0 ? self.reached + offset * set_words : among;
    if (!piece->is_in_one_word)
      follow_from(&self, from, offset, true);
    follow_from(&self, from, offset, false);
  }
  return self.list_bytes;
}

static void set_found_blocks(void *found, const kmp_word_cursor *cursor, const uint64_t *from,
                             size_t offset) {
  (void)offset;
  carry_blocks(cursor, from, found);
}

size_t kmp_look_up(kmp_word_cursor *cursor, const kmp_piece *piece, const uint64_t *among,
                   uint64_t *found, kmp_buffer *scratch) {
  return kmp_visit_words(cursor, piece, among, scratch, set_found_blocks, found);
}
