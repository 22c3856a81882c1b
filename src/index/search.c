#include "index/search.h"

#include "host/values.h"
#include "results/find.h"

static bool row_matches(kmp_index_search *self, sqlite3_stmt *row) {
  if (!self->search.pattern)
    return true;
  kmp_text *texts = self->texts.data;
  size_t count = 0;
  for (int column = 1; column <= (int)self->index->column_count; column++) {
    if (!kmp_read_text(self->job, sqlite3_column_value(row, column), &self->search.text))
      continue;
    if (self->search.options & KMP_ALL)
      texts[count++] = self->search.text;
    else if (kmp_has_match(&self->search))
      return true;
  }
  return count > 0 && kmp_has_all(&self->search, texts, count);
}

static kmp_blocks blocks_between(size_t first, size_t last) {
  kmp_blocks blocks = {0};
  for (size_t word = first / 64; word <= last / 64; word++)
    blocks.words[word] = (word == first / 64 ? UINT64_MAX << first % 64 : UINT64_MAX) &
                         (word == last / 64 ? UINT64_MAX >> (63 - last % 64) : UINT64_MAX);
  return blocks;
}

static bool is_none(const kmp_blocks *blocks) {
  uint64_t any = 0;
  for (size_t word = 0; word < KMP_BLOCK_WORDS; word++)
    any |= blocks->words[word];
  return !any;
}

/* Those of the blocks `among` that may hold the term. */
static kmp_blocks blocks_with(kmp_index_search *self, const kmp_term *term,
                              const kmp_blocks *among) {
  kmp_blocks found = *among;
  kmp_blocks slice;
  for (size_t i = 0; i < term->count && !is_none(&found) &&
                     kmp_read_slice(self->job, self->index, &self->segment, term->grams[i], &slice);
       i++) {
    for (size_t word = 0; word < KMP_BLOCK_WORDS; word++)
      found.words[word] &= slice.words[word];
  }
  for (uint64_t excuses = term->count ? term->excuses : 0;
       excuses &&
       kmp_read_slice(self->job, self->index, &self->segment, kmp_lowest_bit(excuses), &slice);
       excuses &= excuses - 1) {
    for (size_t word = 0; word < KMP_BLOCK_WORDS; word++)
      found.words[word] |= slice.words[word] & among->words[word];
  }
  return found;
}

static kmp_blocks filter_blocks(kmp_index_search *self, const kmp_blocks *within) {
  bool wants_all = self->search.options & KMP_ALL;
  const kmp_term *terms = self->terms.data;
  kmp_blocks undecided = *within;
  for (size_t i = 0;
       i < self->terms.size / sizeof *terms && !is_none(&undecided) && self->job->status == KMP_OK;
       i++) {
    kmp_blocks found = blocks_with(self, &terms[i], &undecided);
    for (size_t word = 0; word < KMP_BLOCK_WORDS; word++)
      undecided.words[word] &= wants_all ? found.words[word] : ~found.words[word];
  }
  for (size_t word = 0; !wants_all && word < KMP_BLOCK_WORDS; word++)
    undecided.words[word] ^= within->words[word];
  return undecided;
}

/* A pending row that matches makes its block a candidate, and is then found in its turn. False if
 * there are so many that reading all blocks is as good. */
static bool add_pending_blocks(kmp_index_search *self) {
  enum { MOST_EFFORT = 4096, MATCH_EFFORT = 16 };
  kmp_statement rows = kmp_query_range(self->job, self->index, KMP_SQL_PENDING_ROWS,
                                       kmp_range_of(&self->segment, self->first, self->last + 1));
  size_t effort = 0;
  for (; effort < MOST_EFFORT && kmp_step(self->job, rows.statement); effort++) {
    if (!row_matches(self, rows.statement) ||
        !kmp_read_key(self->job, self->index, rows.statement, &self->key))
      continue;
    size_t block =
        kmp_block_of(self->job, self->index, &self->segment, kmp_buffer_bytes(&self->key), false);
    kmp_set_bit(self->candidates.words, kmp_min(kmp_max(block, self->first), self->last));
    effort += MATCH_EFFORT;
  }
  kmp_give_back(self->index, &rows);
  return effort < MOST_EFFORT;
}

static bool load_segment(kmp_index_search *self) {
  kmp_job *job = self->job;
  kmp_bytes low = kmp_buffer_bytes(&self->low);
  kmp_bytes high = kmp_buffer_bytes(&self->high);
  bool is_below = high.size == 0 || !self->includes_high;
  if (!kmp_read_segment(job, self->index, &self->segment, self->is_descending ? high : low,
                        self->is_descending && is_below))
    return false;
  kmp_range range = kmp_range_of(&self->segment, 0, self->segment.count);
  self->has_low = low.size > 0 && (range.from.size == 0 ||
                                   kmp_compare_keys(job, self->index, low, range.from) >= 0);
  self->has_high =
      high.size > 0 &&
      (range.below.size == 0 || kmp_compare_keys(job, self->index, high, range.below) < is_below);
  self->first = self->has_low && !kmp_are_equal(low, range.from)
                    ? kmp_block_of(job, self->index, &self->segment, low, false)
                    : 0;
  self->last = self->has_high && !kmp_are_equal(high, range.below)
                   ? kmp_block_of(job, self->index, &self->segment, high, is_below)
                   : self->segment.count - 1;
  self->last = kmp_max(self->first, self->last);
  kmp_blocks within = blocks_between(self->first, self->last);
  self->candidates = filter_blocks(self, &within);
  if (memcmp(&self->candidates, &within, sizeof within) != 0 && !add_pending_blocks(self))
    self->candidates = within;
  return job->status == KMP_OK;
}

/* Narrows the bounds to what lies beyond the segment. False if nothing does. */
static bool leave_segment(kmp_index_search *self) {
  kmp_range range = kmp_range_of(&self->segment, 0, self->segment.count);
  self->has_segment = false;
  if (!self->is_descending)
    return !self->has_high && range.below.size > 0 &&
           kmp_set_key(self->job, &self->low, range.below);
  self->includes_high = false;
  return !self->has_low && range.from.size > 0 && kmp_set_key(self->job, &self->high, range.from);
}

static void open_rows(kmp_index_search *self, kmp_range range, bool reaches_high) {
  unsigned through =
      reaches_high && self->includes_high && range.below.size > 0 ? KMP_ROWS_THROUGH : 0;
  self->rows =
      kmp_query_range(self->job, self->index, KMP_SQL_ROWS + self->row_flags + through, range);
}

/* Opens the rows of the next run of candidates. */
static bool open_run(kmp_index_search *self) {
  uint64_t *words = self->candidates.words;
  if (is_none(&self->candidates))
    return false;
  size_t word = self->is_descending ? KMP_BLOCK_WORDS - 1 : 0;
  while (!words[word])
    word = self->is_descending ? word - 1 : word + 1;
  size_t first = 64 * word +
                 (self->is_descending ? kmp_highest_bit(words[word]) : kmp_lowest_bit(words[word]));
  size_t last = first;
  while (first > 0 && kmp_has_bit(words, first - 1))
    first--;
  while (last < self->last && kmp_has_bit(words, last + 1))
    last++;
  for (size_t block = first; block <= last; block++)
    words[block / 64] ^= UINT64_C(1) << block % 64;
  kmp_range range = kmp_range_of(&self->segment, first, last + 1);
  bool reaches_high = self->has_high && last == self->last;
  range.from = self->has_low && first == self->first ? kmp_buffer_bytes(&self->low) : range.from;
  range.below = reaches_high ? kmp_buffer_bytes(&self->high) : range.below;
  open_rows(self, range, reaches_high);
  return true;
}

/* False when the segments have no more, or the rest must be scanned. */
static bool open_candidates(kmp_index_search *self) {
  while (self->has_segment || load_segment(self)) {
    self->has_segment = true;
    if (open_run(self))
      return true;
    if (!leave_segment(self))
      return false;
  }
  self->scans = self->job->status == KMP_HOST_FAILED && self->job->host_code == SQLITE_CORRUPT_VTAB;
  if (self->scans) {
    kmp_forget_failure(self->job);
    kmp_log_scanning(self->index, "a segment is missing or damaged");
  }
  return false;
}

static bool open_next_rows(kmp_index_search *self) {
  kmp_give_back(self->index, &self->rows);
  while (*self->part != KMP_NO_KEYS && self->job->status == KMP_OK) {
    if (*self->part == KMP_OTHER_KEYS && !self->scans && open_candidates(self))
      return true;
    if (*self->part++ == KMP_NULL_KEYS)
      self->rows = kmp_take_query(self->job, self->index, KMP_SQL_NULL_ROWS);
    else if (self->scans)
      open_rows(self, (kmp_range){kmp_buffer_bytes(&self->low), kmp_buffer_bytes(&self->high)},
                true);
    if (self->rows.statement)
      return true;
  }
  return false;
}

bool kmp_start_index_search(kmp_index_search *self) {
  kmp_index *index = self->index;
  bool has_null_keys =
      index->table.has_rowid && !index->table.is_key_rowid && !self->low.size && !self->high.size;
  self->part = self->parts;
  self->parts[0] = has_null_keys && !self->is_descending ? KMP_NULL_KEYS : KMP_OTHER_KEYS;
  self->parts[1] = !has_null_keys        ? KMP_NO_KEYS
                   : self->is_descending ? KMP_NULL_KEYS
                                         : KMP_OTHER_KEYS;
  self->parts[2] = KMP_NO_KEYS;
  self->includes_high = true;
  self->has_segment = false;
  self->terms.size = 0;
  /* One row is quicker to read than to rule out. */
  bool is_one_row = self->low.size > 0 &&
                    kmp_are_equal(kmp_buffer_bytes(&self->low), kmp_buffer_bytes(&self->high));
  self->scans = index->scans || !self->search.pattern || is_one_row;
  self->row_flags = self->is_descending ? KMP_ROWS_DESCENDING : 0;
  if (index->scans) {
    kmp_log_scanning(index, index->scans);
    /* Only for a table with triggers does INSERT … SELECT read all before it writes. */
    self->row_flags |= kmp_is_writing(index->db) ? KMP_ROWS_SNAPSHOT : 0;
  }
  return kmp_buffer_reserve(self->job, &self->texts, index->column_count * sizeof(kmp_text)) &&
         (self->scans || kmp_make_terms(self->job, self->search.pattern, &self->terms)) &&
         open_next_rows(self);
}

bool kmp_next_index_row(kmp_index_search *self) {
  do {
    while (kmp_step(self->job, self->rows.statement)) {
      if (row_matches(self, self->rows.statement))
        return true;
    }
  } while (open_next_rows(self));
  return false;
}

void kmp_free_index_search(kmp_index_search *self) {
  kmp_give_back(self->index, &self->rows);
  kmp_free_segment(&self->segment);
  kmp_buffer_free(&self->low);
  kmp_buffer_free(&self->high);
  kmp_buffer_free(&self->terms);
  kmp_buffer_free(&self->texts);
  kmp_buffer_free(&self->key);
}
