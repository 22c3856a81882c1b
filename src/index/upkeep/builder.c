/* Decides where blocks and segments end. How a long row is cut into pieces is part of the format,
 * because 'integrity-check' cuts it again. Where blocks and segments end may change freely. */
#include "index/upkeep/builder.h"

enum {
  /* A signature stands for this much text on average, which keeps the index under half of it. */
  BLOCK_BYTES = 544,
  /* A row counts for at least this much, so that blocks of empty rows end too. */
  LEAST_ROW_BYTES = 8,
  /* A row of more than about a megabyte has larger pieces instead of more. */
  MOST_PIECES = 2048,
  /* A larger segment makes searches quicker, and catching up slower. */
  USUAL_SIGNATURES = 4096,
  MOST_KEY_BYTES = 1 << 20
};

_Static_assert(USUAL_SIGNATURES + MOST_PIECES <= KMP_MOST_SIGNATURES, "any block fits");

static size_t count_signatures(const kmp_buffer *signatures) {
  return signatures->size / sizeof(kmp_signature);
}

/* The text of a REAL is not signed. */
static kmp_bytes signed_text(kmp_job *job, sqlite3_stmt *row, int column) {
  return sqlite3_column_type(row, column) == SQLITE_FLOAT ? KMP_NO_BYTES
                                                          : kmp_column_bytes(job, row, column);
}

static size_t size_of_row(kmp_job *job, const kmp_index *index, sqlite3_stmt *row) {
  size_t size = 0;
  for (int column = 1; column <= (int)index->column_count; column++)
    size += signed_text(job, row, column).size;
  return size;
}

bool kmp_sign_row(kmp_job *job, const kmp_index *index, kmp_symbol_memo *memo, sqlite3_stmt *row,
                  kmp_buffer *signatures) {
  size_t size = size_of_row(job, index, row);
  size_t pieces = kmp_min(kmp_max(size / BLOCK_BYTES, 1), MOST_PIECES);
  while (count_signatures(signatures) < pieces) {
    kmp_signature empty = {{signatures->size > 0 ? UINT64_C(1) << KMP_CONTINUES : 0}};
    if (!kmp_buffer_append(job, signatures, &empty, sizeof empty))
      return false;
  }
  kmp_row_signatures signing = {signatures->data, size / pieces + 1, 0};
  for (int column = 1; column <= (int)index->column_count && job->status == KMP_OK; column++) {
    if (sqlite3_column_type(row, column) == SQLITE_FLOAT)
      kmp_set_bit(signing.signatures->words, KMP_HAS_REAL);
    kmp_sign_text(job, memo, signed_text(job, row, column), &signing);
  }
  return job->status == KMP_OK;
}

static void remove_front(kmp_buffer *buffer, size_t size) {
  KMP_ASSERT(size <= buffer->size);
  buffer->size -= size;
  if (size > 0)
    memmove(buffer->data, (uint8_t *)buffer->data + size, buffer->size);
}

/* Stores the first `count` signatures as a segment, and keeps the rest for the next. */
static bool store_front(kmp_builder *self, size_t count) {
  kmp_strings *keys = &self->blocks.keys;
  if (!kmp_store_segment(self->job, self->index, self->id, &self->blocks, count))
    return false;
  self->id = 0;
  uint32_t *ends = keys->ends.data;
  uint32_t stored_bytes = ends[count - 1];
  remove_front(&keys->bytes, stored_bytes);
  remove_front(&keys->ends, count * sizeof *ends);
  remove_front(&self->blocks.signatures, count * sizeof(kmp_signature));
  for (size_t i = 0; i < kmp_strings_count(keys); i++)
    ends[i] -= stored_bytes;
  return true;
}

/* Stores a segment if one is full. The key of a new block with `more` signatures has been added.
 *
 * Most new rows come at the end of the table. So there a segment is stored whole at the usual size,
 * and the next begins small. Elsewhere a segment may grow further, and is then split in halves. */
static bool store_if_full(kmp_builder *self, size_t more) {
  const kmp_signature *signatures = self->blocks.signatures.data;
  size_t count = count_signatures(&self->blocks.signatures);
  bool is_at_end = self->range.high.size == 0;
  bool is_full = is_at_end ? count >= USUAL_SIGNATURES : count + more > KMP_MOST_SIGNATURES;
  if (!is_full && self->blocks.keys.bytes.size <= MOST_KEY_BYTES)
    return true;
  size_t cut = is_at_end ? count : (count + 1) / 2;
  while (cut < count && kmp_has_bit(signatures[cut].words, KMP_CONTINUES))
    cut++;
  return store_front(self, cut);
}

static bool add_key(kmp_builder *self, kmp_bytes key) {
  return kmp_strings_add(self->job, &self->blocks.keys, key, KMP_MAX_ALLOCATION);
}

bool kmp_add_block(kmp_builder *builder, kmp_bytes key, const kmp_signature *signatures,
                   size_t count) {
  KMP_ASSERT(count > 0 && !kmp_has_bit(signatures->words, KMP_CONTINUES));
  if (count > MOST_PIECES) /* only a stored block can claim that */
    return kmp_refuse_segment(builder->job, builder->index);
  /* The first block starts where the range does, and that key is there already. */
  if (builder->blocks.signatures.size > 0 &&
      !(add_key(builder, key) && store_if_full(builder, count)))
    return false;
  for (size_t piece = 1; piece < count; piece++)
    add_key(builder, KMP_NO_BYTES);
  return builder->job->status == KMP_OK &&
         kmp_buffer_append(builder->job, &builder->blocks.signatures, signatures,
                           count * sizeof *signatures);
}

/* Rows that are too few for a block of their own join the block before. Otherwise each block that
 * had grown a little would leave a tiny one behind. Being short, they have only one signature. */
static void join_last_block(kmp_builder *self) {
  const kmp_signature *open = self->open_signatures.data;
  KMP_ASSERT(count_signatures(&self->open_signatures) == 1);
  kmp_signature *last = (kmp_signature *)self->blocks.signatures.data +
                        count_signatures(&self->blocks.signatures) - 1;
  while (kmp_has_bit(last->words, KMP_CONTINUES))
    last--;
  for (size_t word = 0; word < KMP_SIGNATURE_WORDS; word++)
    last->words[word] |= open->words[word];
}

static bool close_open_block(kmp_builder *self) {
  size_t count = count_signatures(&self->open_signatures);
  self->open_signatures.size = 0;
  return self->job->status == KMP_OK &&
         kmp_add_block(self, kmp_buffer_bytes(&self->open_key), self->open_signatures.data, count);
}

/* How much text the open block must stand for. A key that is no integer takes room too. */
static int64_t cost_of_open_block(const kmp_builder *self) {
  enum { MOST_COUNTED_KEY_BYTES = 64 };
  kmp_bytes key = kmp_buffer_bytes(&self->open_key);
  size_t key_size = kmp_is_integer_key(key) ? 0 : kmp_min(key.size, MOST_COUNTED_KEY_BYTES);
  return (int64_t)(count_signatures(&self->open_signatures) * BLOCK_BYTES + 2 * key_size);
}

bool kmp_add_rows(kmp_builder *builder, kmp_range range) {
  kmp_job *job = builder->job;
  kmp_statement rows = kmp_take_for_range(job, builder->index, KMP_SQL_TEXTS, range);
  bool has_added = false;
  size_t open_size = 0;
  int64_t credit = 0; /* the size of the rows so far, less the cost of the blocks that are closed */
  builder->open_signatures.size = 0;
  while (kmp_step(job, rows.statement)) {
    size_t size = kmp_max(LEAST_ROW_BYTES, size_of_row(job, builder->index, rows.statement));
    /* A block ends where it is nearest to the usual size, as long as the average allows that. */
    if (open_size > 0 && open_size + size / 2 >= BLOCK_BYTES &&
        credit >= cost_of_open_block(builder)) {
      credit -= cost_of_open_block(builder);
      has_added = close_open_block(builder);
      open_size = 0;
    }
    if (open_size == 0)
      kmp_read_key(job, builder->index, rows.statement, &builder->open_key);
    kmp_sign_row(job, builder->index, &builder->memo, rows.statement, &builder->open_signatures);
    open_size += size;
    credit += (int64_t)size;
  }
  kmp_give_back(builder->index, &rows);
  if (job->status != KMP_OK || open_size == 0)
    return job->status == KMP_OK;
  if (!has_added || open_size >= BLOCK_BYTES)
    return close_open_block(builder);
  join_last_block(builder);
  return true;
}

bool kmp_begin_range(kmp_builder *builder, int64_t id, kmp_range range) {
  KMP_ASSERT(builder->blocks.signatures.size == 0);
  builder->id = id;
  builder->range = range;
  builder->blocks.keys.bytes.size = builder->blocks.keys.ends.size = 0;
  return add_key(builder, range.low);
}

bool kmp_end_range(kmp_builder *builder) {
  static const kmp_signature empty = {{0}};
  /* A segment has at least one block, even if it has no rows. */
  return (builder->blocks.signatures.size > 0 || kmp_add_block(builder, KMP_NO_BYTES, &empty, 1)) &&
         add_key(builder, builder->range.high) &&
         store_front(builder, count_signatures(&builder->blocks.signatures));
}

void kmp_free_builder(kmp_builder *builder) {
  kmp_buffer_free(&builder->blocks.signatures);
  kmp_strings_free(&builder->blocks.keys);
  kmp_buffer_free(&builder->open_signatures);
  kmp_buffer_free(&builder->open_key);
}
