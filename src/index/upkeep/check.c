/* Walks through all segments, and compares their words with the table's rows. */
#include "index/upkeep/update.h"

#include "index/stored/vocabulary.h"
#include "index/upkeep/builder.h"
#include "index/upkeep/survey.h"

typedef struct {
  kmp_job *job;
  kmp_index *index;
  kmp_segment segment;
  kmp_collector collector;
  kmp_buffer key;
} index_check;

/* Reads a list on to a collected block, which is past those asked for before. It says whether that
 * block is there, with at least the collected detail. */
static bool reaches_block(const kmp_word_cursor *cursor, kmp_block_list *list, uint32_t listed) {
  size_t block = listed >> KMP_DETAIL_BITS;
  while (kmp_next_block(cursor, list)) {
    if (list->block >= block)
      return list->block == block && (listed & KMP_MORE_TIMES) <= (list->detail & KMP_MORE_TIMES) &&
             (kmp_detail_in(listed) & ~list->detail) <= KMP_MORE_TIMES;
  }
  return false;
}

static bool refuse_unseen_text(index_check *self) {
  return kmp_refuse_damage(self->job, self->index,
                           "the table has text that its triggers never saw");
}

/* A stored list may have more blocks than the collected one, since rows may have been deleted. */
static bool check_collected(index_check *self) {
  kmp_word_cursor cursor = {self->job, self->index, &self->segment, .word = KMP_NO_BYTES};
  size_t count = kmp_sort_collected(&self->collector) ? self->collector.count : 0;
  for (size_t rank = 0; rank < count; rank++) {
    kmp_collected expected = kmp_collected_at(&self->collector, rank);
    kmp_block_list stored = kmp_find_list(&cursor, expected.word);
    for (; expected.blocks != expected.end; expected.blocks++) {
      if (!reaches_block(&cursor, &stored, *expected.blocks))
        return refuse_unseen_text(self);
    }
  }
  kmp_clear_collector(&self->collector);
  return self->job->status == KMP_OK;
}

static void collect_stored_block(index_check *self, size_t block) {
  kmp_statement rows =
      kmp_take_for_blocks(self->job, self->index, KMP_SQL_TEXTS, &self->segment, block, block + 1);
  kmp_collect_block(&self->collector, block);
  while (kmp_step(self->job, rows.statement)) {
    if (kmp_read_key(self->job, self->index, rows.statement, &self->key) &&
        kmp_noted_size(self->job, self->index, kmp_buffer_bytes(&self->key)) < 0)
      kmp_collect_row(&self->collector, self->index, rows.statement);
  }
  kmp_give_back(self->index, &rows);
  kmp_block_sizes sizes = self->collector.sizes;
  if (sizes.least_first < kmp_read_least_first(self->job, self->index, &self->segment, block) ||
      sizes.least_length < kmp_read_least_length(self->job, self->index, &self->segment, block))
    refuse_unseen_text(self);
}

/* The blocks that have too many words are left out, for every search reads them. */
static bool check_blocks(index_check *self) {
  kmp_word_cursor cursor = {self->job, self->index, &self->segment, .word = KMP_NO_BYTES};
  kmp_block_list exempt =
      kmp_find_list(&cursor, (kmp_bytes){(const uint8_t[]){KMP_HAS_TOO_MANY_WORDS}, 1});
  bool has_exempt = kmp_next_block(&cursor, &exempt);
  for (size_t block = 0; block < self->segment.count && self->job->status == KMP_OK; block++) {
    if (has_exempt && exempt.block == block)
      has_exempt = kmp_next_block(&cursor, &exempt);
    else
      collect_stored_block(self, block);
    if (self->collector.weight >= KMP_SEGMENT_WEIGHT)
      check_collected(self);
  }
  return check_collected(self);
}

bool kmp_check_segments(kmp_job *job, kmp_index *index, bool reads_table) {
  KMP_ASSERT(!index->scan_reason);
  index_check self = {.job = job, .index = index, .collector.job = job};
  kmp_segment *segment = &self.segment;
  while (kmp_next_segment(job, index, segment)) {
    if (kmp_read_chunks(job, index, &segment->chunks, 0, (uint64_t)segment->chunks.entry.size) &&
        reads_table)
      check_blocks(&self);
  }
  kmp_free_segment(segment);
  kmp_free_collector(&self.collector);
  kmp_buffer_free(&self.key);
  index->has_read_checksums &= job->status == KMP_OK;
  return job->status == KMP_OK;
}

bool kmp_check_index(kmp_job *job, kmp_index *index) {
  if (!kmp_require_table(job, index))
    return false;
  /* An older format is no damage, and it misses no row, for its searches scan. */
  if (index->format > 0 && index->format < KMP_INDEX_FORMAT)
    return true;
  return index->scan_reason ? kmp_refuse_damage(job, index, index->scan_reason)
                            : kmp_check_segments(job, index, true);
}
