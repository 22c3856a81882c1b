/* To catch up, a segment is made again block by block. A block that has a pending key is read from
 * the table, and the others keep their words. So a row's old values are never needed.
 *
 * Nothing notes a deleted row, and no trigger could: REPLACE deletes rows without firing any. Its
 * words only make searches look in vain. Instead some blocks of a segment are sampled. If a third
 * of their text has gone, the segment is *worn* and is made again from the table. */
#include "index/upkeep/update.h"

#include "index/upkeep/builder.h"
#include "index/upkeep/objects.h"

typedef struct {
  kmp_job *job;
  kmp_index *index;
  sqlite3_int64 users_last_rowid;
  kmp_builder builder;
  kmp_segment old;    /* the segment that is being made again */
  kmp_buffer written; /* a bit for each of its blocks that must be read from the table */
  kmp_buffer key, low, high;
} index_update;

static void begin_update(index_update *self, kmp_job *job, kmp_index *index) {
  *self = (index_update){job, index, sqlite3_last_insert_rowid(index->db),
                         .builder = {.job = job, .index = index}};
}

static bool end_update(index_update *self) {
  kmp_free_builder(&self->builder);
  kmp_free_segment(&self->old);
  kmp_buffer_free(&self->written);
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

/* The share of a block's text that has gone since it had `old_size` bytes. */
static double lost_share(index_update *self, size_t block, uint64_t old_size) {
  kmp_statement rows =
      kmp_take_for_blocks(self->job, self->index, KMP_SQL_TEXTS, &self->old, block, block + 1);
  uint64_t size = 0;
  while (size < old_size && kmp_step(self->job, rows.statement))
    size += kmp_size_of_row(self->index, rows.statement);
  kmp_give_back(self->index, &rows);
  return size < old_size ? 1 - (double)size / (double)old_size : 0;
}

/* The samples are spread over the text that the segment was made from, so large blocks get more. */
static bool is_worn(index_update *self) {
  enum { SAMPLES = 16 };
  kmp_segment *old = &self->old;
  const uint8_t *sizes = kmp_read_sizes(self->job, self->index, old);
  if (!sizes || old->chunks.entry.size <= KMP_CHUNK_SIZE)
    return false;
  uint64_t total = 0;
  for (size_t block = 0; block < old->count; block++)
    total += kmp_unpack_size(sizes[block]);
  uint64_t stretch = total / SAMPLES + 1;
  uint64_t place = stretch / 2; /* of the next sample, in the text */
  uint64_t passed = 0;
  uint32_t taken = 0;
  double lost = 0;
  for (size_t block = 0; block < old->count; block++) {
    passed += kmp_unpack_size(sizes[block]);
    uint32_t before = taken;
    /* A sample's place in its stretch is scattered, or it could fall into step with the keys. */
    for (; place < passed;
         place = taken * stretch + (taken * UINT64_C(0x9E3779B97F4A7C15) >> 16) % stretch)
      taken++;
    if (taken > before)
      lost += (taken - before) * lost_share(self, block, kmp_unpack_size(sizes[block]));
  }
  return 3 * lost > (double)SAMPLES;
}

static bool find_written_blocks(index_update *self) {
  kmp_segment *old = &self->old;
  size_t size = kmp_words_for_bits(old->count) * sizeof(uint64_t);
  if (!kmp_buffer_reserve(self->job, &self->written, size))
    return false;
  size_t next = is_worn(self) ? old->count : 0;
  kmp_set_bits(memset(self->written.data, 0, size), 0, next);
  while (next < old->count && kmp_read_block_key(self->job, self->index, old, next, &self->low) &&
         find_pending_key(self, kmp_buffer_bytes(&self->low), old->range.high)) {
    size_t block = kmp_block_of(self->job, self->index, old, kmp_buffer_bytes(&self->key), false);
    block = kmp_max(block, next); /* it could be less only if the stored keys were out of order */
    kmp_set_bit(self->written.data, block);
    next = block + 1;
  }
  return self->job->status == KMP_OK;
}

/* Gives the builder each old block that was not written, and the rows of the others. */
static bool add_old_blocks(index_update *self) {
  kmp_segment *old = &self->old;
  for (size_t block = 0; block < old->count && self->job->status == KMP_OK;) {
    size_t end = kmp_find_bit(self->written.data, block, old->count, false);
    if (end == block)
      kmp_keep_block(&self->builder, end++);
    else
      kmp_add_rows(&self->builder,
                   kmp_take_for_blocks(self->job, self->index, KMP_SQL_TEXTS, old, block, end));
    block = end;
  }
  return self->job->status == KMP_OK;
}

/* Stores what the builder has left, and ends the write that kmp_mark_unfinished began. */
static bool finish_range(index_update *self) {
  if (!kmp_end_range(&self->builder))
    return false;
  kmp_step_once(
      self->job, self->index,
      kmp_take_for_range(self->job, self->index, KMP_SQL_CLEAR_PENDING, self->builder.range));
  return kmp_mark_unfinished(self->job, self->index, false);
}

/* Makes the segment in `old` again. */
static bool catch_up(index_update *self) {
  kmp_job *job = self->job;
  kmp_index *index = self->index;
  kmp_segment *old = &self->old;
  return kmp_require_to_store(job, index) &&
         kmp_read_chunks(job, index, &old->chunks, 0, (uint64_t)old->chunks.entry.size) &&
         find_written_blocks(self) && kmp_mark_unfinished(job, index, true) &&
         kmp_begin_range(&self->builder, old->range, old) && add_old_blocks(self) &&
         finish_range(self);
}

/* Makes segments for a range that has none. The index must be marked as unfinished. */
static bool build_range(index_update *self, kmp_range range) {
  return kmp_begin_range(&self->builder, range, NULL) &&
         kmp_add_rows(&self->builder,
                      kmp_take_for_range(self->job, self->index, KMP_SQL_TEXTS, range)) &&
         finish_range(self);
}

/* Makes the segments from `low` up to `high` again from the table. */
static bool replace_segments(index_update *self, const kmp_buffer *entries) {
  if (!kmp_require_to_store(self->job, self->index) ||
      !kmp_mark_unfinished(self->job, self->index, true))
    return false;
  for (size_t i = 0; i < entries->size / sizeof(kmp_segment_entry); i++)
    kmp_delete_segment(self->job, self->index, (const kmp_segment_entry *)entries->data + i);
  return build_range(self, (kmp_range){.low = kmp_buffer_bytes(&self->low),
                                       .high = kmp_buffer_bytes(&self->high)});
}

/* Frees the room of deleted rows. Each run of segments that are worn or small is made again as a
 * whole, unless it is only one small segment. This stops once the segments that it has made again
 * had `most_weight`. */
static bool compact_segments(index_update *self, uint64_t most_weight) {
  kmp_job *job = self->job;
  kmp_segment *old = &self->old;
  kmp_buffer run = {0}; /* the entries of the segments from `low` up to `high` */
  uint64_t run_weight = 0;
  bool is_worthwhile = false;
  kmp_free_segment(old);
  while (most_weight > 0 && kmp_next_segment(job, self->index, old)) {
    bool has_worn = is_worn(self);
    bool joins_run = has_worn || kmp_weight_of(old) < KMP_SEGMENT_WEIGHT / 4;
    if (joins_run) {
      is_worthwhile = has_worn || run.size > 0;
      if (run.size == 0)
        kmp_set_key(job, &self->low, old->range.low);
      kmp_set_key(job, &self->high, old->range.high);
      kmp_buffer_append(job, &run, &old->chunks.entry, sizeof old->chunks.entry);
      run_weight += kmp_weight_of(old);
    }
    if (!joins_run || old->range.high.size == 0 || run_weight >= most_weight) {
      if (is_worthwhile && replace_segments(self, &run))
        most_weight -= run_weight < most_weight ? run_weight : most_weight;
      is_worthwhile = false;
      run_weight = run.size = 0;
    }
  }
  kmp_buffer_free(&run);
  return job->status == KMP_OK;
}

static bool catch_up_everywhere(kmp_job *job, kmp_index *index) {
  index_update self;
  begin_update(&self, job, index);
  while (kmp_next_segment(job, index, &self.old)) {
    if (find_pending_key(&self, self.old.range.low, self.old.range.high))
      catch_up(&self);
  }
  compact_segments(&self, UINT64_MAX);
  return end_update(&self);
}

/* The pending rows are weighed by their notes. If the row at `key`, which has `size` bytes, shows
 * that the notes are too low, the rows themselves are read. */
static bool is_due(index_update *self, int64_t size) {
  kmp_job *job = self->job;
  kmp_index *index = self->index;
  /* The last segment takes most writes. It is only one, so searches can afford to let it wait. */
  size_t share = (size_t)self->old.chunks.entry.size / (self->old.range.high.size == 0 ? 4 : 10);
  double due = (double)kmp_max(KMP_DUE_WEIGHT, share);
  /* A pending row is noted once, with the size that it had then. */
  int64_t noted_size = kmp_noted_size(job, index, kmp_buffer_bytes(&self->key));
  bool reads_rows = noted_size >= 0 && noted_size < size;
  kmp_statement query = kmp_take_for_range(
      job, index, reads_rows ? KMP_SQL_PENDING_TEXTS : KMP_SQL_PENDING_WEIGHT, self->old.range);
  double weight = 0;
  while (weight < due && kmp_step(job, query.statement)) {
    sqlite3_stmt *row = query.statement;
    if (reads_rows)
      weight += (double)KMP_ROW_WEIGHT + (double)kmp_size_of_row(index, row);
    else
      weight =
          sqlite3_column_double(row, 0) * (double)KMP_ROW_WEIGHT + sqlite3_column_double(row, 1);
  }
  kmp_give_back(index, &query);
  return weight >= due;
}

bool kmp_catch_up_if_due(kmp_job *job, kmp_index *index, sqlite3_value *key, int64_t size) {
  if (!kmp_survey(job, index) || index->scan_reason || index->is_manual)
    return job->status == KMP_OK;
  index_update self;
  begin_update(&self, job, index);
  /* When the index gains a segment, it makes about three others again. A worn one has lost a third,
   * so that frees as much as was gained, and a log's index stays bounded. */
  if (kmp_key_of_value(job, index, key, &self.key) &&
      kmp_read_segment(job, index, &self.old, kmp_buffer_bytes(&self.key), false) &&
      is_due(&self, size) && catch_up(&self) && self.builder.stored_count > 1)
    compact_segments(&self, UINT64_C(3) * KMP_SEGMENT_WEIGHT);
  return end_update(&self);
}

/* From the first write on the index is marked as unfinished, which every release understands. So it
 * does no harm if this stops at any point, even in the midst of an upgrade. */
static bool clear_index(kmp_job *job, kmp_index *index, bool is_new) {
  return kmp_require_free_names(job, index, is_new) &&
         (!index->has_tables ||
          (kmp_require_columns(job, index) && kmp_require_to_store(job, index))) &&
         kmp_make_config_table(job, index) && kmp_mark_unfinished(job, index, true) &&
         kmp_reset_objects(job, index) && kmp_require_columns(job, index) &&
         kmp_write_settings(job, index);
}

/* Whether a statement, or a trigger that it fires, writes the index's table. Only its program shows
 * that. */
static bool writes_table(kmp_job *job, const kmp_index *index, sqlite3_stmt *statement) {
  enum { OPCODE = 1, ROOT_PAGE = 3 };
  sqlite3_stmt *program =
      kmp_prepare_text(job, index->db, sqlite3_mprintf("EXPLAIN %s", sqlite3_sql(statement)));
  bool writes = false;
  while (!writes && kmp_step(job, program))
    writes = strcmp(kmp_column_text(job, program, OPCODE), "OpenWrite") == 0 &&
             sqlite3_column_int64(program, ROOT_PAGE) == index->table.root_page;
  sqlite3_finalize(program);
  kmp_recover_from(job, SQLITE_ERROR); /* a CREATE that is running cannot be prepared again */
  return writes;
}

/* A statement that is running does not gain new triggers, so they would miss the rest of its
 * writes. */
static bool may_miss_writes(kmp_job *job, kmp_index *index, bool is_new) {
  sqlite3_stmt *writer = kmp_next_writer(index->db, NULL);
  /* The only writer is usually the CREATE of a new index. */
  if (!kmp_trigger_problem(job, index) || (is_new && !kmp_next_writer(index->db, writer)))
    return false;
  while (writer && !writes_table(job, index, writer))
    writer = kmp_next_writer(index->db, writer);
  return writer != NULL;
}

bool kmp_rebuild_index(kmp_job *job, kmp_index *index, bool is_new) {
  if (!is_new && !kmp_require_table(job, index))
    return false;
  /* An index that exists goes on scanning, so the user's write need not fail. */
  if (may_miss_writes(job, index, is_new))
    return !is_new ||
           kmp_refuse(job, "an index cannot be created while its table is being written");
  index_update self;
  begin_update(&self, job, index);
  if (clear_index(job, index, is_new))
    build_range(&self, (kmp_range){.low = KMP_NO_BYTES, .high = KMP_NO_BYTES});
  index->has_logged = false;
  return end_update(&self);
}

bool kmp_refresh_index(kmp_job *job, kmp_index *index) {
  if (!kmp_require_table(job, index))
    return false;
  if (index->scan_reason)
    return kmp_rebuild_index(job, index, false);
  /* Reading the whole index takes long beside catching up, so a connection does it once. */
  index->has_read_checksums = index->has_read_checksums || kmp_check_segments(job, index, false);
  if (job->status == KMP_OK && catch_up_everywhere(job, index))
    return true;
  return kmp_recover_from(job, SQLITE_CORRUPT_VTAB) && kmp_rebuild_index(job, index, false);
}
