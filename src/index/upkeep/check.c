/* Walks through all segments, and compares their signatures with the table's rows. */
#include "index/upkeep/check.h"

#include "index/upkeep/builder.h"
#include "index/upkeep/survey.h"

typedef struct {
  kmp_job *job;
  kmp_index *index;
  kmp_symbol_memo memo;
  kmp_segment segment;
  kmp_buffer stored, expected; /* the signatures of the segment, and those of one block */
  kmp_buffer key, low, high;
} index_check;

static bool is_pending(index_check *self, sqlite3_stmt *row) {
  kmp_statement query = kmp_take_statement(self->job, self->index, KMP_SQL_IS_PENDING);
  bool is_found =
      kmp_read_key(self->job, self->index, row, &self->key) &&
      kmp_bind_key(self->job, self->index, query.statement, 1, kmp_buffer_bytes(&self->key)) &&
      kmp_step(self->job, query.statement);
  kmp_give_back(self->index, &query);
  return is_found;
}

/* A block may have more bits than its rows set, since some rows may have been deleted. So the rows
 * are signed into a copy of its signatures, and must leave that as it is. */
static bool check_block(index_check *self, size_t block, size_t end) {
  kmp_job *job = self->job;
  kmp_index *index = self->index;
  kmp_bytes stored = kmp_slice(kmp_buffer_bytes(&self->stored), block * sizeof(kmp_signature),
                               end * sizeof(kmp_signature));
  self->expected.size = 0;
  if (!kmp_buffer_append(job, &self->expected, stored.bytes, stored.size) ||
      !kmp_read_block_key(job, index, &self->segment, block, &self->low) ||
      !kmp_read_block_key(job, index, &self->segment, end, &self->high))
    return false;
  kmp_range range = {.low = kmp_buffer_bytes(&self->low), .high = kmp_buffer_bytes(&self->high)};
  kmp_statement rows = kmp_take_for_range(job, index, KMP_SQL_TEXTS, range);
  while (kmp_step(job, rows.statement)) {
    if (!is_pending(self, rows.statement))
      kmp_sign_row(job, index, &self->memo, rows.statement, &self->expected);
  }
  kmp_give_back(index, &rows);
  if (!kmp_are_equal(kmp_buffer_bytes(&self->expected), stored))
    kmp_refuse_damage(job, index, "the table has text that its triggers never saw");
  return job->status == KMP_OK;
}

static bool check_blocks(index_check *self) {
  kmp_segment *segment = &self->segment;
  bool is_right = kmp_read_signatures(self->job, self->index, segment, &self->stored);
  for (size_t block = 0; is_right && block < segment->count; block = kmp_block_end(segment, block))
    is_right = check_block(self, block, kmp_block_end(segment, block));
  return is_right;
}

static bool check_each_segment(kmp_job *job, kmp_index *index, bool reads_table) {
  index_check self = {.job = job, .index = index};
  kmp_segment *segment = &self.segment;
  while (kmp_read_segment(job, index, segment, kmp_buffer_bytes(&self.key), false) &&
         kmp_read_chunks(job, index, &segment->chunks, 0, (uint64_t)segment->chunks.entry.size) &&
         (!reads_table || check_blocks(&self)) && segment->range.high.size > 0)
    kmp_set_key(job, &self.key, segment->range.high);
  kmp_free_segment(segment);
  kmp_buffer_free(&self.stored);
  kmp_buffer_free(&self.expected);
  kmp_buffer_free(&self.key);
  kmp_buffer_free(&self.low);
  kmp_buffer_free(&self.high);
  index->has_read_checksums &= job->status == KMP_OK;
  return job->status == KMP_OK;
}

bool kmp_check_segments(kmp_job *job, kmp_index *index) {
  KMP_ASSERT(!index->scan_reason);
  return check_each_segment(job, index, false);
}

bool kmp_check_index(kmp_job *job, kmp_index *index) {
  if (!kmp_need_table(job, index))
    return false;
  /* An older format is no damage, and it misses no row, for its searches scan. */
  if (index->format > 0 && index->format < KMP_INDEX_FORMAT)
    return true;
  return index->scan_reason ? kmp_refuse_damage(job, index, index->scan_reason)
                            : check_each_segment(job, index, true);
}
