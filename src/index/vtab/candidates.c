/* Narrows a segment to the wanted keys, filters its blocks, and turns those left into ranges. */
#include "index/vtab/candidates.h"

/* The blocks of a segment that hold wanted keys. */
typedef struct {
  kmp_range wanted;
  size_t first, end;
  bool skips_last_row; /* of the table's last block, only the keys after its own are wanted */
} wanted_blocks;

static wanted_blocks find_wanted_blocks(kmp_candidates *self, kmp_range wanted) {
  kmp_job *job = self->job;
  kmp_segment *segment = &self->segment;
  kmp_range covered = segment->range;
  wanted_blocks blocks = {wanted, 0, segment->count, false};
  self->reaches_low = covered.low.size == 0;
  self->reaches_high = covered.high.size == 0;
  if (wanted.low.size > 0) {
    int order = self->reaches_low ? 1 : kmp_compare_keys(job, self->index, wanted.low, covered.low);
    self->reaches_low = order >= 0;
    if (order > 0)
      blocks.first = kmp_block_of(job, self->index, segment, wanted.low, false);
  }
  if (wanted.high.size > 0) {
    int order =
        self->reaches_high ? -1 : kmp_compare_keys(job, self->index, wanted.high, covered.high);
    self->reaches_high = order < 0 || (order == 0 && !wanted.includes_high);
    if (order < 0) {
      size_t last = kmp_block_of(job, self->index, segment, wanted.high, !wanted.includes_high);
      blocks.end = kmp_max(blocks.first, last) + 1;
    }
  }
  return blocks;
}

static bool add_range_end(kmp_candidates *self, kmp_bytes key) {
  return kmp_strings_add(self->job, &self->ends, key, KMP_MAX_ALLOCATION);
}

static bool add_block_key(kmp_candidates *self, size_t block, bool is_left_out) {
  return kmp_read_block_key(self->job, self->index, &self->segment, block, &self->key) &&
         (!is_left_out ||
          kmp_set_integer_key(self->job, &self->key,
                              kmp_integer_of_key(kmp_buffer_bytes(&self->key)) + 1)) &&
         add_range_end(self, kmp_buffer_bytes(&self->key));
}

/* Adds the wanted keys of the blocks from `first` up to `end` as a range. */
static bool add_key_range(kmp_candidates *self, const wanted_blocks *blocks, size_t first,
                          size_t end) {
  bool starts_at_low = self->reaches_low && first == blocks->first;
  bool ends_at_high = self->reaches_high && end == blocks->end;
  bool skips_row = blocks->skips_last_row && first + 1 == blocks->end;
  self->includes_last_high = ends_at_high && blocks->wanted.includes_high;
  return (starts_at_low ? add_range_end(self, blocks->wanted.low)
                        : add_block_key(self, first, skips_row)) &&
         (ends_at_high ? add_range_end(self, blocks->wanted.high)
                       : add_block_key(self, end, false));
}

static void clear_ranges(kmp_candidates *self) {
  self->ends.bytes.size = self->ends.ends.size = 0;
}

/* Adds the blocks from `first` up to `end` that hold a pending row that matches. The row is then
 * found in its turn. If there are very many pending rows, it is quicker to add all the blocks. */
static void add_pending_blocks(kmp_candidates *self, const wanted_blocks *blocks, size_t end,
                               uint64_t *found) {
  enum { MOST_EFFORT = 4096, EFFORT_OF_A_MATCH = 16 }; /* reading a pending row counts as 1 */
  kmp_segment *segment = &self->segment;
  clear_ranges(self);
  if (!add_key_range(self, blocks, blocks->first, end))
    return;
  kmp_statement rows = kmp_take_for_range(self->job, self->index, KMP_SQL_PENDING_TEXTS,
                                          kmp_candidate_range(self, 0));
  size_t effort = 0;
  for (; effort < MOST_EFFORT && kmp_step(self->job, rows.statement); effort++) {
    if (!kmp_row_matches(self->condition, rows.statement) ||
        !kmp_read_key(self->job, self->index, rows.statement, &self->key))
      continue;
    size_t block =
        kmp_block_of(self->job, self->index, segment, kmp_buffer_bytes(&self->key), false);
    kmp_set_bit(found, block);
    effort += EFFORT_OF_A_MATCH;
  }
  kmp_give_back(self->index, &rows);
  if (effort >= MOST_EFFORT)
    kmp_set_bits(found, blocks->first, end);
}

/* Whether a block begins with a row that is not pending, and a larger integer could follow it. */
static bool has_settled_row(kmp_candidates *self, size_t block) {
  kmp_read_block_key(self->job, self->index, &self->segment, block, &self->key);
  kmp_bytes key = kmp_buffer_bytes(&self->key);
  return kmp_is_integer_key(key) && kmp_integer_of_key(key) < INT64_MAX &&
         kmp_noted_size(self->job, self->index, key) < 0;
}

static bool find_blocks(kmp_candidates *self, wanted_blocks *blocks, uint64_t *found) {
  kmp_segment *segment = &self->segment;
  kmp_set_bits(found, blocks->first, blocks->end);
  if (!kmp_apply_filter(self->job, self->index, segment, &self->filter, found))
    return false;
  /* The table's last block is always read, for AUTOINCREMENT may put a row there that the triggers
   * have not noted yet. triggers.c has the reason. The row that the block was made from may be
   * large, so it is left out if it cannot match. */
  size_t end = blocks->end;
  if (self->index->table.is_key_rowid && segment->range.high.size == 0 && end == segment->count) {
    end--;
    blocks->skips_last_row =
        kmp_find_bit(found, end, end + 1, true) > end && has_settled_row(self, end);
    kmp_set_bit(found, end);
  }
  if (kmp_find_bit(found, blocks->first, end, false) < end)
    add_pending_blocks(self, blocks, end, found);
  return self->job->status == KMP_OK;
}

/* Returns the end of the range that begins with block `first`. Where the table is stored in the
 * order of its key, reading across a small gap is quicker than to seek past it. */
static size_t find_range_end(const kmp_candidates *self, const uint64_t *found, size_t first,
                             size_t limit) {
  const kmp_table *table = &self->index->table;
  enum { BYTES_OF_A_SEEK = 256 }; /* the share of the segment whose rows take as long to read */
  const kmp_segment *segment = &self->segment;
  size_t widest_gap =
      table->is_key_rowid || !table->has_rowid
          ? BYTES_OF_A_SEEK / ((size_t)segment->chunks.entry.size / segment->count + 16)
          : 0;
  for (;;) {
    size_t end = kmp_find_bit(found, first, limit, false);
    first = kmp_find_bit(found, end, limit, true);
    if (first == limit || first - end > widest_gap)
      return end;
  }
}

bool kmp_find_candidates(kmp_candidates *candidates, kmp_range wanted, bool is_descending) {
  bool is_below = is_descending && (wanted.high.size == 0 || !wanted.includes_high);
  if (!kmp_read_segment(candidates->job, candidates->index, &candidates->segment,
                        is_descending ? wanted.high : wanted.low, is_below))
    return false;
  wanted_blocks blocks = find_wanted_blocks(candidates, wanted);
  size_t size = kmp_words_for_bits(candidates->segment.count) * sizeof(uint64_t);
  candidates->found.size = 0;
  uint64_t *found = kmp_buffer_push_zeros(candidates->job, &candidates->found, size);
  if (!found || !find_blocks(candidates, &blocks, found))
    return false;
  clear_ranges(candidates);
  size_t first = kmp_find_bit(found, blocks.first, blocks.end, true);
  while (first < blocks.end) {
    size_t end = find_range_end(candidates, found, first, blocks.end);
    if (!add_key_range(candidates, &blocks, first, end))
      return false;
    first = kmp_find_bit(found, end, blocks.end, true);
  }
  return true;
}

void kmp_free_candidates(kmp_candidates *candidates) {
  kmp_free_filter(&candidates->filter);
  kmp_free_segment(&candidates->segment);
  kmp_buffer_free(&candidates->found);
  kmp_buffer_free(&candidates->key);
  kmp_strings_free(&candidates->ends);
}
