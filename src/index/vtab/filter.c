/* Gathers a search's needs as pieces, and combines what their look-ups find. */
#include "index/vtab/filter.h"

enum {
  /* Beyond these, looking up would take about as long as reading the rows. */
  MOST_NEEDS = 2048,
  MOST_COSTLY_PIECES = 128,
  /* A costly piece is looked up only while more than one block in so many is undecided. */
  FEW_BLOCKS = 256
};

typedef struct {
  size_t first_need, end_need;
  bool is_costly;
} filter_set;

typedef struct {
  kmp_job *job;
  kmp_filter *filter;
  filter_set set;      /* the one that is being filled */
  bool is_set_useless; /* one of its needs rules nothing out, or is missing */
  uint32_t set_number; /* as the needs give it */
  size_t costly_count;
} filter_filler;

static void end_set(filter_filler *self) {
  if (!self->is_set_useless && self->set.end_need > self->set.first_need)
    kmp_buffer_append(self->job, &self->filter->sets, &self->set, sizeof self->set);
  self->set = (filter_set){self->set.end_need, self->set.end_need, false};
  self->is_set_useless = false;
}

static bool add_need(void *context, const kmp_need *need) {
  filter_filler *self = context;
  kmp_filter *filter = self->filter;
  if (need->is_only_for_score)
    return true;
  if (need->set != self->set_number)
    end_set(self);
  self->set_number = need->set;
  if (self->set.end_need == MOST_NEEDS || self->costly_count > MOST_COSTLY_PIECES) {
    self->is_set_useless = true;
    return false;
  }
  kmp_cut_need added = kmp_cut(self->job, &filter->memo, need, &filter->pieces);
  for (size_t i = added.first_piece; i < added.end_piece; i++) {
    bool is_costly = kmp_is_costly((const kmp_piece *)filter->pieces.data + i);
    self->costly_count += is_costly;
    self->set.is_costly |= is_costly;
  }
  self->is_set_useless |= added.end_piece == added.first_piece;
  self->set.end_need++;
  return kmp_buffer_append(self->job, &filter->needs, &added, sizeof added);
}

bool kmp_fill_filter(kmp_filter *filter, const kmp_search *search) {
  filter->sets.size = filter->needs.size = filter->pieces.size = 0;
  filter_filler filler = {.job = search->job, .filter = filter};
  if (search->pattern)
    kmp_each_need(search->job, search->pattern, search->options, add_need, &filler);
  end_set(&filler);
  return search->job->status == KMP_OK;
}

void kmp_free_filter(kmp_filter *filter) {
  kmp_buffer_free(&filter->sets);
  kmp_buffer_free(&filter->needs);
  kmp_buffer_free(&filter->pieces);
  kmp_buffer_free(&filter->blocks);
  kmp_buffer_free(&filter->scratch);
}

/* What is needed to test one segment. Each set of blocks has `words` words. */
typedef struct {
  kmp_filter *filter;
  kmp_word_cursor cursor;
  size_t words;
  uint64_t *passed; /* the blocks that have passed the current set */
  uint64_t *left;   /* the others, as far as they may still meet the current need */
  uint64_t *found;
  size_t list_bytes; /* that the look-ups have read */
} filter_pass;

static void pass_reserved(filter_pass *self, uint8_t word, const uint64_t *among) {
  kmp_piece piece = {
      {word}, .size = 1, .starts_word = true, .ends_word = true, .is_in_one_word = true};
  kmp_look_up(&self->cursor, &piece, among, self->passed, &self->filter->scratch);
}

static bool has_few_blocks(const filter_pass *self, const uint64_t *blocks) {
  return kmp_count_set_bits(blocks, self->words) <= self->cursor.segment->count / FEW_BLOCKS;
}

/* Many needs may share a common piece, whose list is then read for each. A *budget* is as many
 * bytes of lists as take about half as long to read as the segment's rows. After the first budget
 * only each need's longest piece is looked up, and after the second nothing is. */
static bool has_spent(const filter_pass *self, size_t budgets) {
  const kmp_segment *segment = self->cursor.segment;
  return self->list_bytes / budgets > (size_t)segment->chunks.entry.size / 2 + 8 * segment->count;
}

/* The first piece is the one that may be costly, so it comes last. */
static void pass_need(filter_pass *self, const kmp_cut_need *need, const uint64_t *among) {
  const kmp_piece *pieces = self->filter->pieces.data;
  size_t size = self->words * sizeof *among;
  for (size_t word = 0; word < self->words; word++)
    self->left[word] = among[word] & ~self->passed[word];
  size_t longest = need->first_piece;
  for (size_t i = longest; i < need->end_piece; i++)
    longest = pieces[i].size > pieces[longest].size ? i : longest;
  for (size_t i = need->end_piece; i-- > need->first_piece;) {
    if (kmp_find_bit(self->left, 0, 64 * self->words, true) == 64 * self->words)
      break;
    if ((i != longest && has_spent(self, 1)) ||
        (kmp_is_costly(&pieces[i]) && has_few_blocks(self, self->left)))
      continue;
    self->list_bytes += kmp_look_up(&self->cursor, &pieces[i], self->left,
                                    memset(self->found, 0, size), &self->filter->scratch);
    memcpy(self->left, self->found, size);
  }
  for (size_t word = 0; word < self->words; word++)
    self->passed[word] |= self->left[word];
}

static void apply_set(filter_pass *self, const filter_set *set, uint64_t *blocks) {
  const kmp_cut_need *needs = self->filter->needs.data;
  bool may_be_in_real = false;
  bool may_span_currency = false;
  memset(self->passed, 0, self->words * sizeof *blocks);
  pass_reserved(self, KMP_HAS_TOO_MANY_WORDS, blocks);
  for (size_t i = set->first_need; i < set->end_need; i++) {
    if (has_spent(self, 2))
      return;
    pass_need(self, &needs[i], blocks);
    may_be_in_real |= needs[i].may_be_in_real;
    may_span_currency |= needs[i].may_span_currency;
  }
  if (may_be_in_real)
    pass_reserved(self, KMP_HAS_REAL, blocks);
  if (may_span_currency)
    pass_reserved(self, KMP_HAS_CURRENCY, blocks);
  memcpy(blocks, self->passed, self->words * sizeof *blocks);
}

bool kmp_apply_filter(kmp_job *job, kmp_index *index, kmp_segment *segment, kmp_filter *filter,
                      uint64_t *blocks) {
  KMP_ASSERT(kmp_may_rule_out(filter));
  size_t words = kmp_words_for_bits(segment->count);
  if (!kmp_buffer_reserve(job, &filter->blocks, 3 * words * sizeof *blocks))
    return false;
  uint64_t *room = filter->blocks.data;
  filter_pass self = {filter,
                      {job, index, segment, .word = KMP_NO_BYTES},
                      words,
                      room,
                      room + words,
                      room + 2 * words,
                      0};
  const filter_set *sets = filter->sets.data;
  /* The cheap sets come first, since they may leave too few blocks to be worth the others. */
  for (int is_costly = false; is_costly <= true; is_costly++) {
    for (size_t i = 0; i < filter->sets.size / sizeof *sets && job->status == KMP_OK; i++) {
      if (sets[i].is_costly == is_costly && !(is_costly && has_few_blocks(&self, blocks)))
        apply_set(&self, &sets[i], blocks);
    }
  }
  return job->status == KMP_OK;
}
