/* To catch up, a segment is made again block by block. A block that has a pending key is read from
 * the table, and the others keep their signatures. So a write costs the text of one block whatever
 * the order of keys, and a row's old values are never needed. */
#include "index/upkeep/update.h"

#include "index/upkeep/builder.h"
#include "index/upkeep/check.h"
#include "index/upkeep/objects.h"
#include "index/upkeep/settings.h"
#include "index/upkeep/survey.h"

typedef struct {
  kmp_job *job;
  kmp_index *index;
  sqlite3_int64 users_last_rowid;
  kmp_builder builder;
  kmp_segment old; /* the segment that is being made again */
  kmp_buffer old_signatures;
  kmp_buffer key, low, high;
} index_update;

static void begin_update(index_update *self, kmp_job *job, kmp_index *index) {
  *self = (index_update){job, index, sqlite3_last_insert_rowid(index->db),
                         .builder = {.job = job, .index = index}};
}

static bool end_update(index_update *self) {
  kmp_free_builder(&self->builder);
  kmp_free_segment(&self->old);
  kmp_buffer_free(&self->old_signatures);
  kmp_buffer_free(&self->key);
  kmp_buffer_free(&self->low);
  kmp_buffer_free(&self->high);
  sqlite3_set_last_insert_rowid(self->index->db, self->users_last_rowid);
  return self->job->status == KMP_OK;
}

/* Sets `key` to the first pending key from `low` up to `high`. It is false if there is none. */
static bool find_pending_key(index_update *self, kmp_bytes low, kmp_bytes high) {
  kmp_statement query = kmp_take_for_range(self->job, self->index, KMP_SQL_FIRST_PENDING_KEY,
                                           (kmp_range){.low = low, .high = high});
  bool is_found = kmp_step(self->job, query.statement) &&
                  kmp_read_key(self->job, self->index, query.statement, &self->key);
  kmp_give_back(self->index, &query);
  return is_found && (kmp_is_key(kmp_buffer_bytes(&self->key)) ||
                      kmp_refuse_damage(self->job, self->index, "a pending key is NULL"));
}

/* Sets the bits of the old segment's blocks that have a pending key. */
static void find_written_blocks(index_update *self, kmp_slice_bits *written) {
  kmp_segment *old = &self->old;
  size_t next = 0;
  while (next < old->count && kmp_read_block_key(self->job, self->index, old, next, &self->low) &&
         find_pending_key(self, kmp_buffer_bytes(&self->low), old->range.high)) {
    size_t block = kmp_block_of(self->job, self->index, old, kmp_buffer_bytes(&self->key), false);
    block = kmp_max(block, next); /* it could be less only if the stored keys were out of order */
    next = kmp_block_end(old, block);
    kmp_set_bits(written->words, block, next);
  }
}

/* Gives the builder each old block that was not written, and the rows of the others. */
static bool add_old_blocks(index_update *self, const kmp_slice_bits *written) {
  kmp_segment *old = &self->old;
  const kmp_signature *signatures = self->old_signatures.data;
  size_t block = 0;
  while (block < old->count && kmp_read_block_key(self->job, self->index, old, block, &self->low)) {
    kmp_bytes low = kmp_buffer_bytes(&self->low);
    size_t end = kmp_find_bit(written->words, block, old->count, false);
    if (end == block) {
      end = kmp_block_end(old, block);
      kmp_add_block(&self->builder, low, signatures + block, end - block);
    } else if (kmp_read_block_key(self->job, self->index, old, end, &self->high)) {
      kmp_add_rows(&self->builder, (kmp_range){.low = low, .high = kmp_buffer_bytes(&self->high)});
    }
    if (self->job->status != KMP_OK)
      return false;
    block = end;
  }
  return self->job->status == KMP_OK;
}

/* Makes the segment in `old` again. */
static bool catch_up(index_update *self) {
  kmp_job *job = self->job;
  kmp_index *index = self->index;
  kmp_segment *old = &self->old;
  /* All of the old segment is read first, for the new one overwrites its chunks. */
  if (!kmp_need_to_store(job, index) ||
      !kmp_read_chunks(job, index, &old->chunks, 0, (uint64_t)old->chunks.entry.size) ||
      !kmp_read_signatures(job, index, old, &self->old_signatures))
    return false;
  kmp_slice_bits written = {{0}};
  find_written_blocks(self, &written);
  if (!kmp_mark_unfinished(job, index, true) ||
      !kmp_begin_range(&self->builder, old->chunks.entry.id, old->range) ||
      !add_old_blocks(self, &written) || !kmp_end_range(&self->builder))
    return false;
  kmp_statement clear = kmp_take_for_range(job, index, KMP_SQL_CLEAR_PENDING, old->range);
  kmp_step(job, clear.statement);
  kmp_give_back(index, &clear);
  return kmp_mark_unfinished(job, index, false);
}

static bool read_segment_of_key(index_update *self) {
  return kmp_read_segment(self->job, self->index, &self->old, kmp_buffer_bytes(&self->key), false);
}

static bool catch_up_everywhere(kmp_job *job, kmp_index *index) {
  index_update self;
  begin_update(&self, job, index);
  kmp_bytes from = KMP_NO_BYTES;
  while (find_pending_key(&self, from, KMP_NO_BYTES) && read_segment_of_key(&self) &&
         catch_up(&self) && self.old.range.high.size > 0)
    from = self.old.range.high;
  return end_update(&self);
}

static bool is_due(index_update *self) {
  kmp_statement query =
      kmp_take_for_range(self->job, self->index, KMP_SQL_PENDING_WEIGHT, self->old.range);
  double weight = 0;
  if (kmp_step(self->job, query.statement))
    weight = sqlite3_column_double(query.statement, 0) * KMP_ROW_WEIGHT +
             sqlite3_column_double(query.statement, 1);
  kmp_give_back(self->index, &query);
  return weight >= KMP_DUE_WEIGHT;
}

bool kmp_catch_up_if_due(kmp_job *job, kmp_index *index, sqlite3_value *key) {
  if (!kmp_survey(job, index) || index->scan_reason || index->is_manual)
    return job->status == KMP_OK;
  index_update self;
  begin_update(&self, job, index);
  if (kmp_key_of_value(job, index, key, &self.key) && read_segment_of_key(&self) && is_due(&self))
    catch_up(&self);
  return end_update(&self);
}

/* From the first write on the index is marked as unfinished, which every release understands. So it
 * does no harm if this stops at any point, even in the midst of an upgrade. */
static bool clear_index(kmp_job *job, kmp_index *index, bool is_new) {
  return kmp_need_free_names(job, index, is_new) &&
         (!index->has_tables || (kmp_need_columns(job, index) && kmp_need_to_store(job, index))) &&
         kmp_make_config_table(job, index) && kmp_mark_unfinished(job, index, true) &&
         kmp_reset_objects(job, index) && kmp_need_columns(job, index) &&
         kmp_write_settings(job, index);
}

bool kmp_rebuild_index(kmp_job *job, kmp_index *index, bool is_new) {
  if (!is_new && !kmp_need_table(job, index))
    return false;
  kmp_range all_keys = {.low = KMP_NO_BYTES, .high = KMP_NO_BYTES};
  index_update self;
  begin_update(&self, job, index);
  if (clear_index(job, index, is_new) && kmp_begin_range(&self.builder, 0, all_keys) &&
      kmp_add_rows(&self.builder, all_keys) && kmp_end_range(&self.builder))
    kmp_mark_unfinished(job, index, false);
  index->has_logged = false;
  return end_update(&self);
}

bool kmp_refresh_index(kmp_job *job, kmp_index *index) {
  if (!kmp_need_table(job, index))
    return false;
  if (index->scan_reason)
    return kmp_rebuild_index(job, index, false);
  /* Reading the whole index takes long beside catching up, so a connection does it once. */
  index->has_read_checksums = index->has_read_checksums || kmp_check_segments(job, index);
  if (job->status == KMP_OK && catch_up_everywhere(job, index))
    return true;
  return kmp_recover_from_damage(job) && kmp_rebuild_index(job, index, false);
}
