/* A segment is made again block by block: one with a pending key is read from the table, and the
 * others keep their signatures. So a write costs one block's text, whatever the order of keys, and
 * old values are never needed. A new index is one such block that holds the whole table. */
#include "index/update.h"

#include "host/values.h"
#include "index/segment.h"

enum {
  BLOCK_BYTES = 4096, /* four times its signature */
  ROW_BYTES = 8,      /* so that blocks of empty rows end too */
  MOST_KEY_BYTES = 1 << 20
};

typedef struct {
  kmp_job *job;
  kmp_index *index;
  kmp_signer signer;
  kmp_segment old;
  kmp_buffer old_signatures;
  kmp_buffer key, next_key;
  /* The blocks that are yet to be written, and the segment whose place they take. */
  kmp_strings keys;
  kmp_buffer signatures;
  int64_t id;
} builder;

static size_t block_count(const builder *self) {
  return self->signatures.size / sizeof(kmp_signature);
}

static void remove_front(kmp_buffer *buffer, size_t size) {
  buffer->size -= size;
  if (size > 0)
    memmove(buffer->data, (uint8_t *)buffer->data + size, buffer->size);
}

/* There is a key after the last of them. */
static bool write_blocks(builder *self, size_t count) {
  if (!kmp_write_segment(self->job, self->index, self->id, &self->keys, self->signatures.data,
                         count))
    return false;
  self->id = 0;
  uint32_t *ends = self->keys.ends.data;
  uint32_t written = ends[count - 1];
  remove_front(&self->keys.bytes, written);
  remove_front(&self->keys.ends, count * sizeof *ends);
  remove_front(&self->signatures, count * sizeof(kmp_signature));
  for (size_t i = 0; i < kmp_strings_count(&self->keys); i++)
    ends[i] -= written;
  return true;
}

/* The first block starts where its segment does, and that key is there already. A full segment is
 * split in halves, so that both have room to grow. */
static bool add_block(builder *self, kmp_bytes key, const kmp_signature *signature) {
  size_t count = block_count(self);
  bool is_full = count == KMP_MOST_BLOCKS || (count > 1 && self->keys.bytes.size > MOST_KEY_BYTES);
  return (!is_full || write_blocks(self, count / 2)) &&
         (count == 0 || kmp_strings_add(self->job, &self->keys, key, KMP_MAX_ALLOCATION)) &&
         kmp_buffer_append(self->job, &self->signatures, signature, sizeof *signature);
}

/* Returns the row's size. */
static size_t sign_row(builder *self, sqlite3_stmt *row, kmp_signature *signature) {
  size_t size = ROW_BYTES;
  for (int column = 1; column <= (int)self->index->column_count; column++) {
    bool is_real = sqlite3_column_type(row, column) == SQLITE_FLOAT;
    kmp_bytes text = is_real ? KMP_NO_BYTES : kmp_column_bytes(self->job, row, column);
    signature->words[0] |= (uint64_t)is_real << KMP_HAS_REAL;
    kmp_sign_text(self->job, &self->signer, text, signature);
    size += text.size;
  }
  return size;
}

static bool add_blocks_of(builder *self, kmp_range range) {
  kmp_statement rows = kmp_query_range(self->job, self->index, KMP_SQL_KEYED_ROWS, range);
  kmp_signature signature = {0};
  size_t size = 0;
  bool has_added = false;
  while (kmp_step(self->job, rows.statement) &&
         (size > 0 || kmp_read_key(self->job, self->index, rows.statement, &self->key))) {
    size += sign_row(self, rows.statement, &signature);
    if (size >= BLOCK_BYTES) {
      has_added = add_block(self, kmp_buffer_bytes(&self->key), &signature);
      signature = (kmp_signature){0};
      size = 0;
    }
  }
  kmp_give_back(self->index, &rows);
  if (self->job->status != KMP_OK || size == 0)
    return self->job->status == KMP_OK;
  if (!has_added || size >= BLOCK_BYTES / 2)
    return add_block(self, kmp_buffer_bytes(&self->key), &signature);
  /* Or each block that grew a little would leave a tiny one behind. */
  kmp_signature *last = (kmp_signature *)self->signatures.data + block_count(self) - 1;
  for (size_t word = 0; word < KMP_SIGNATURE_WORDS; word++)
    last->words[word] |= signature.words[word];
  return true;
}

static bool begin_segment(builder *self, int64_t id, kmp_bytes start) {
  self->id = id;
  self->keys.bytes.size = self->keys.ends.size = 0;
  return kmp_strings_add(self->job, &self->keys, start, KMP_MAX_ALLOCATION);
}

static bool end_segment(builder *self, kmp_bytes end) {
  return (block_count(self) > 0 || add_block(self, KMP_NO_BYTES, &(kmp_signature){0})) &&
         kmp_strings_add(self->job, &self->keys, end, KMP_MAX_ALLOCATION) &&
         write_blocks(self, block_count(self));
}

/* Reads the first pending key of the range into `key`. */
static bool find_pending(builder *self, kmp_range range, kmp_buffer *key) {
  kmp_statement query = kmp_query_range(self->job, self->index, KMP_SQL_PENDING_KEYS, range);
  bool is_found = kmp_step(self->job, query.statement) &&
                  kmp_read_key(self->job, self->index, query.statement, key);
  kmp_give_back(self->index, &query);
  return is_found && (kmp_is_key(kmp_buffer_bytes(key)) ||
                      kmp_refuse_damage(self->job, self->index, "a pending key is NULL"));
}

static kmp_blocks find_written_blocks(builder *self) {
  const kmp_segment *old = &self->old;
  kmp_blocks written = {0};
  for (size_t block = 0;
       block < old->count && find_pending(self, kmp_range_of(old, block, old->count), &self->key);
       block++) {
    block = kmp_max(block,
                    kmp_block_of(self->job, self->index, old, kmp_buffer_bytes(&self->key), false));
    kmp_set_bit(written.words, block);
  }
  return written;
}

/* For the segment that has been read into `old`. */
static bool catch_up(builder *self) {
  const kmp_segment *old = &self->old;
  kmp_range whole = kmp_range_of(old, 0, old->count);
  kmp_blocks written = find_written_blocks(self);
  if (!kmp_read_signatures(self->job, self->index, &self->old, &self->old_signatures) ||
      !kmp_mark_unfinished(self->job, self->index, true) ||
      !begin_segment(self, old->id, whole.from))
    return false;
  for (size_t block = 0, end = 0; block < old->count; block = kmp_max(end, block + 1)) {
    for (end = block; end < old->count && kmp_has_bit(written.words, end);)
      end++;
    kmp_range range = kmp_range_of(old, block, end);
    if (end > block ? !add_blocks_of(self, range)
                    : !add_block(self, range.from,
                                 (const kmp_signature *)self->old_signatures.data + block))
      return false;
  }
  if (!end_segment(self, whole.below))
    return false;
  kmp_statement clear = kmp_query_range(self->job, self->index, KMP_SQL_CLEAR_PENDING, whole);
  kmp_step(self->job, clear.statement);
  kmp_give_back(self->index, &clear);
  return kmp_mark_unfinished(self->job, self->index, false);
}

/* Sets `next_key` to the start of the segment after `old`. False if there is none. */
static bool pass_segment(builder *self) {
  kmp_bytes end = kmp_range_of(&self->old, 0, self->old.count).below;
  return end.size > 0 && kmp_set_key(self->job, &self->next_key, end);
}

static void rebuild(builder *self) {
  if (begin_segment(self, 0, KMP_NO_BYTES) &&
      add_blocks_of(self, (kmp_range){KMP_NO_BYTES, KMP_NO_BYTES}) &&
      end_segment(self, KMP_NO_BYTES))
    kmp_mark_unfinished(self->job, self->index, false);
}

static void refresh(builder *self) {
  while (
      find_pending(self, (kmp_range){kmp_buffer_bytes(&self->next_key), KMP_NO_BYTES},
                   &self->key) &&
      kmp_read_segment(self->job, self->index, &self->old, kmp_buffer_bytes(&self->key), false) &&
      catch_up(self) && pass_segment(self))
    continue;
}

/* For the segment of `next_key`. */
static void catch_up_if_due(builder *self) {
  if (!kmp_read_segment(self->job, self->index, &self->old, kmp_buffer_bytes(&self->next_key),
                        false))
    return;
  kmp_statement query = kmp_query_range(self->job, self->index, KMP_SQL_PENDING_WEIGHT,
                                        kmp_range_of(&self->old, 0, self->old.count));
  bool is_due = kmp_step(self->job, query.statement) &&
                sqlite3_column_int64(query.statement, 0) >= KMP_DUE_WEIGHT;
  kmp_give_back(self->index, &query);
  if (is_due)
    catch_up(self);
}

/* A signature may have more bits than its rows, of which some may have been deleted. */
static bool check_block(builder *self, size_t block, sqlite3_stmt *is_pending) {
  const kmp_signature *stored = (const kmp_signature *)self->old_signatures.data + block;
  kmp_statement rows = kmp_query_range(self->job, self->index, KMP_SQL_KEYED_ROWS,
                                       kmp_range_of(&self->old, block, block + 1));
  kmp_signature signature = *stored;
  while (kmp_step(self->job, rows.statement) &&
         kmp_read_key(self->job, self->index, rows.statement, &self->key)) {
    kmp_bind_key(self->job, self->index, is_pending, 1, kmp_buffer_bytes(&self->key));
    if (!kmp_step(self->job, is_pending))
      sign_row(self, rows.statement, &signature);
    sqlite3_reset(is_pending);
  }
  kmp_give_back(self->index, &rows);
  if (memcmp(&signature, stored, sizeof signature) != 0)
    kmp_refuse_damage(self->job, self->index, "the table has text that its triggers never saw");
  return self->job->status == KMP_OK;
}

static void check(builder *self) {
  sqlite3_stmt *is_pending =
      kmp_prepare(self->job, self->index, "SELECT 1 FROM @pending WHERE key = ?1");
  while (kmp_read_segment(self->job, self->index, &self->old, kmp_buffer_bytes(&self->next_key),
                          false) &&
         kmp_read_signatures(self->job, self->index, &self->old, &self->old_signatures)) {
    for (size_t block = 0; block < self->old.count && check_block(self, block, is_pending);)
      block++;
    if (!pass_segment(self))
      break;
  }
  sqlite3_finalize(is_pending);
}

/* `key` may be NULL. */
static bool with_builder(kmp_job *job, kmp_index *index, void (*work)(builder *),
                         sqlite3_value *key) {
  sqlite3_int64 users_rowid = sqlite3_last_insert_rowid(index->db);
  builder self = {.job = job, .index = index};
  if (!key || kmp_key_of_value(job, index, key, &self.next_key))
    work(&self);
  kmp_free_segment(&self.old);
  kmp_buffer_free(&self.old_signatures);
  kmp_buffer_free(&self.key);
  kmp_buffer_free(&self.next_key);
  kmp_strings_free(&self.keys);
  kmp_buffer_free(&self.signatures);
  sqlite3_set_last_insert_rowid(index->db, users_rowid);
  return job->status == KMP_OK;
}

static bool need_ready(kmp_job *job, kmp_index *index) {
  return kmp_need_table(job, index) &&
         (!index->scans || kmp_refuse_damage(job, index, index->scans));
}

bool kmp_rebuild_index(kmp_job *job, kmp_index *index, bool is_new) {
  return (is_new || kmp_need_table(job, index)) && kmp_reset_objects(job, index, is_new) &&
         with_builder(job, index, rebuild, NULL);
}

bool kmp_refresh_index(kmp_job *job, kmp_index *index) {
  return need_ready(job, index) && with_builder(job, index, refresh, NULL);
}

bool kmp_tend_index(kmp_job *job, kmp_index *index, sqlite3_value *key) {
  return kmp_survey(job, index) && (index->lost || index->scans || index->is_manual ||
                                    with_builder(job, index, catch_up_if_due, key));
}

bool kmp_check_index(kmp_job *job, kmp_index *index) {
  return need_ready(job, index) && with_builder(job, index, check, NULL);
}
