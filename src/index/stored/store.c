/* Lays out the bytes of a segment, and writes them with its row in NAME_segments2. */
#include "index/stored/store.h"

#include "index/stored/vocabulary.h"

enum {
  /* A look-up reads half a page on average. Smaller pages would make the directory larger. */
  PAGE_BYTES = 2048,
  MOST_LISTED_BYTES = 3 + 2 /* for a gap and a detail */
};

bool kmp_require_to_store(kmp_job *job, kmp_index *index) {
  static const kmp_sql_kind writes[] = {KMP_SQL_PUT_SEGMENT,    KMP_SQL_NEW_CHUNK_ROWID,
                                        KMP_SQL_PUT_CHUNK,      KMP_SQL_DELETE_CHUNKS,
                                        KMP_SQL_DELETE_SEGMENT, KMP_SQL_CLEAR_PENDING};
  if (!kmp_has_room_for_chunks(index))
    return kmp_fail_with(job, SQLITE_TOOBIG, "writing needs a length limit of 4,096 bytes or more");
  /* An authorizer is asked when a statement is prepared. */
  for (size_t i = 0; i < KMP_COUNT_OF(writes); i++) {
    kmp_statement write = kmp_take_statement(job, index, writes[i]);
    kmp_give_back(index, &write);
  }
  return job->status == KMP_OK;
}

static void append_number(kmp_job *job, kmp_buffer *out, uint64_t number, size_t size) {
  uint8_t bytes[sizeof number];
  kmp_store(bytes, number);
  kmp_buffer_append(job, out, bytes, size);
}

static void append_bytes(kmp_job *job, kmp_buffer *out, kmp_bytes bytes) {
  kmp_buffer_append(job, out, bytes.bytes, bytes.size);
}

/* Makes a segment's directory, words and lists, by merging the collected words with the old. */
typedef struct {
  kmp_job *job;
  const kmp_draft *draft;
  kmp_word_cursor old;
  unsigned usual_detail;
  kmp_buffer directory, words, lists;
  size_t page_end; /* a word that begins here or later begins a page */
} word_merger;

static void add_page_entry(word_merger *self, kmp_bytes first_word) {
  append_number(self->job, &self->directory, kmp_word_head(first_word), 8);
  append_number(self->job, &self->directory, self->words.size, 4);
  append_number(self->job, &self->directory, self->lists.size, 4);
  self->page_end = self->words.size + PAGE_BYTES;
}

KMP_INLINE uint8_t *put_number(uint8_t *out, uint32_t number) {
  for (; number >= 0x80; number >>= 7)
    *out++ = (uint8_t)(number | 0x80);
  *out++ = (uint8_t)number;
  return out;
}

/* `listed` is a block with its detail, and `least` is one more than the block that was put before.
 */
KMP_INLINE uint8_t *put_block(uint8_t *out, uint32_t *least, uint32_t listed, unsigned usual) {
  uint32_t block = listed >> KMP_DETAIL_BITS;
  KMP_ASSERT(block >= *least);
  bool is_unusual = kmp_detail_in(listed) != usual;
  out = put_number(out, 2 * (block - *least) + is_unusual);
  *least = block + 1;
  return is_unusual ? put_number(out, kmp_detail_in(listed)) : out;
}

/* Writes the collected blocks and those of the old list that are kept, and returns their size. */
static size_t merge_lists(const word_merger *self, kmp_collected fresh, kmp_block_list old,
                          uint8_t *start) {
  const uint32_t *new_numbers = self->draft->new_numbers.data;
  unsigned usual = self->usual_detail;
  uint8_t *out = start;
  uint32_t least = 0;
  while (kmp_next_block(&self->old, &old)) {
    if (new_numbers[old.block] == KMP_NOT_KEPT)
      continue;
    uint32_t kept = new_numbers[old.block] << KMP_DETAIL_BITS | old.detail;
    while (fresh.blocks != fresh.end && *fresh.blocks < kept)
      out = put_block(out, &least, *fresh.blocks++, usual);
    out = put_block(out, &least, kept, usual);
  }
  while (fresh.blocks != fresh.end)
    out = put_block(out, &least, *fresh.blocks++, usual);
  return (size_t)(out - start);
}

/* Most words stand once in the longest column. A few new words do not overrule an old segment. */
static unsigned choose_usual_detail(const kmp_draft *draft) {
  const size_t *words = draft->collector.column_words;
  size_t longest = 0;
  for (size_t column = 1; column < KMP_COLUMN_BITS; column++)
    longest = words[column] > words[longest] ? column : longest;
  return draft->old && words[longest] < draft->old->count
             ? (unsigned)draft->old->head[KMP_USUAL_DETAIL]
             : kmp_detail_of_column(longest);
}

/* `is_old` says that the old cursor is at the same word. A word without blocks is left out. */
static void merge_word(word_merger *self, kmp_collected fresh, bool is_old) {
  enum { MOST_DIGITS = 32 / KMP_SIZE_DIGIT_BITS + 1 };
  kmp_block_list old = is_old ? kmp_open_list(&self->old) : (kmp_block_list){0};
  uint64_t most_blocks = (is_old ? self->old.list_size : 0) + (uint64_t)(fresh.end - fresh.blocks);
  if (self->job->status != KMP_OK ||
      !kmp_buffer_reserve(self->job, &self->lists, most_blocks * MOST_LISTED_BYTES) ||
      !kmp_buffer_reserve(self->job, &self->words, fresh.word.size + MOST_DIGITS))
    return;
  size_t size = merge_lists(self, fresh, old, (uint8_t *)self->lists.data + self->lists.size);
  if (size == 0)
    return;
  if (self->words.size >= self->page_end)
    add_page_entry(self, fresh.word);
  self->lists.size += size;
  append_bytes(self->job, &self->words, fresh.word);
  uint8_t *words = self->words.data;
  for (size_t digit = kmp_highest_bit(size) / KMP_SIZE_DIGIT_BITS + 1; digit-- > 0;)
    words[self->words.size++] = (uint8_t)(size >> digit * KMP_SIZE_DIGIT_BITS) % ' ';
}

static bool merge_words(word_merger *self) {
  static const uint32_t no_blocks[1];
  const kmp_collector *collector = &self->draft->collector;
  bool has_old = self->old.segment && kmp_next_word(&self->old);
  for (size_t rank = 0; (has_old || rank < collector->count) && self->job->status == KMP_OK;) {
    kmp_collected only_old = {self->old.word, no_blocks, no_blocks};
    kmp_collected fresh = rank < collector->count ? kmp_collected_at(collector, rank) : only_old;
    int order = has_old ? kmp_compare_words(self->old.word, fresh.word) : 1;
    merge_word(self, order < 0 ? only_old : fresh, order <= 0);
    rank += order >= 0 && rank < collector->count;
    if (order <= 0)
      has_old = kmp_next_word(&self->old);
  }
  add_page_entry(self, KMP_NO_BYTES);
  return self->job->status == KMP_OK;
}

/* The number that the key table holds for a block. */
KMP_INLINE uint64_t key_number(const kmp_strings *keys, const uint64_t *head, size_t block) {
  const uint32_t *ends = keys->ends.data;
  if (!head[KMP_HAS_INTEGER_KEYS] || block == 0)
    return ends[block] - ends[0];
  return (uint64_t)kmp_integer_of_key(kmp_string_at(keys, block)) - head[KMP_KEY_BASE] - block;
}

static void describe_keys(const kmp_strings *keys, uint64_t *head) {
  size_t count = kmp_strings_count(keys) - 1;
  KMP_ASSERT(count > 0 && count <= KMP_MOST_BLOCKS);
  head[KMP_BLOCK_COUNT] = count;
  head[KMP_LOW_KEY_SIZE] = kmp_string_at(keys, 0).size;
  head[KMP_HIGH_KEY_SIZE] = kmp_string_at(keys, count).size;
  head[KMP_HAS_INTEGER_KEYS] = true;
  for (size_t block = 1; block < count; block++)
    head[KMP_HAS_INTEGER_KEYS] &= kmp_is_integer_key(kmp_string_at(keys, block));
  if (head[KMP_HAS_INTEGER_KEYS] && count > 1)
    head[KMP_KEY_BASE] = (uint64_t)kmp_integer_of_key(kmp_string_at(keys, 1)) - 1;
  /* The numbers never fall, so the last is the largest. */
  uint64_t largest = key_number(keys, head, count - 1);
  head[KMP_KEY_WIDTH] = largest ? kmp_highest_bit(largest) / 8 + 1 : 0;
}

/* The buffer must have room for the three tables. */
static void append_sizes(kmp_buffer *out, const kmp_block_sizes *sizes, size_t count) {
  uint8_t *tables = (uint8_t *)out->data + out->size;
  for (size_t block = 0; block < count; block++) {
    tables[block] = sizes[block].packed;
    tables[count + block] = sizes[block].least_first;
    tables[2 * (count + block)] = (uint8_t)sizes[block].least_length;
    tables[2 * (count + block) + 1] = (uint8_t)(sizes[block].least_length >> 8);
  }
  out->size += count * sizeof *sizes;
}

static bool lay_out_segment(const word_merger *merged, kmp_buffer *out) {
  kmp_job *job = merged->job;
  const kmp_strings *keys = &merged->draft->keys;
  uint64_t head[KMP_SEGMENT_FIELDS] = {0};
  head[KMP_PAGE_COUNT] = merged->directory.size / KMP_PAGE_ENTRY_SIZE - 1;
  describe_keys(keys, head);
  size_t count = (size_t)head[KMP_BLOCK_COUNT];
  const kmp_block_sizes *sizes = merged->draft->sizes.data;
  KMP_ASSERT(merged->draft->sizes.size == count * sizeof *sizes);
  head[KMP_USUAL_DETAIL] = merged->usual_detail;
  for (size_t block = 0; block < count; block++)
    head[KMP_SUM_OF_LENGTHS] += sizes[block].least_length;
  if (!kmp_buffer_reserve(job, out,
                          (uint64_t)sizeof head + merged->directory.size + merged->words.size +
                              merged->lists.size + count * (sizeof *sizes + head[KMP_KEY_WIDTH]) +
                              keys->bytes.size))
    return false;
  for (size_t field = 0; field < KMP_SEGMENT_FIELDS; field++)
    append_number(job, out, head[field], 8);
  append_bytes(job, out, kmp_string_at(keys, 0));
  append_bytes(job, out, kmp_string_at(keys, count));
  append_bytes(job, out, kmp_buffer_bytes(&merged->directory));
  append_bytes(job, out, kmp_buffer_bytes(&merged->words));
  append_bytes(job, out, kmp_buffer_bytes(&merged->lists));
  append_sizes(out, sizes, count);
  for (size_t block = 0; head[KMP_KEY_WIDTH] > 0 && block < count; block++)
    append_number(job, out, key_number(keys, head, block), (size_t)head[KMP_KEY_WIDTH]);
  for (size_t block = 1; !head[KMP_HAS_INTEGER_KEYS] && block < count; block++)
    append_bytes(job, out, kmp_string_at(keys, block));
  return true;
}

/* If the largest id is absurd, this returns one that kmp_write_chunks refuses. */
static int64_t new_segment_id(kmp_job *job, kmp_index *index) {
  kmp_statement query = kmp_take_statement(job, index, KMP_SQL_LAST_SEGMENT_ID);
  int64_t last = kmp_step(job, query.statement) ? sqlite3_column_int64(query.statement, 0) : 0;
  kmp_give_back(index, &query);
  return last < INT64_MAX ? last + 1 : last;
}

static bool put_entry(kmp_job *job, kmp_index *index, kmp_segment_entry entry, kmp_bytes start) {
  kmp_statement put = kmp_take_statement(job, index, KMP_SQL_PUT_SEGMENT);
  if (kmp_bind_key(job, index, put.statement, 2, start)) {
    sqlite3_bind_int64(put.statement, 1, entry.id);
    sqlite3_bind_int64(put.statement, 3, entry.size);
    sqlite3_bind_int64(put.statement, 4, (int64_t)entry.seal);
    kmp_step(job, put.statement);
  }
  kmp_give_back(index, &put);
  /* Otherwise the old segment would stay, while its pending rows were cleared. */
  if (sqlite3_changes(index->db) == 0)
    kmp_fail_with(job, SQLITE_AUTH, "an authorizer makes SQLite ignore the index's writes");
  return job->status == KMP_OK;
}

bool kmp_store_segment(kmp_job *job, kmp_index *index, int64_t id, kmp_draft *draft) {
  kmp_segment_entry entry = {.id = id ? id : new_segment_id(job, index)};
  word_merger merger = {job, draft, .old = {job, index, draft->old, .word = KMP_NO_BYTES},
                        choose_usual_detail(draft)};
  kmp_buffer bytes = {0};
  if (kmp_sort_collected(&draft->collector) && merge_words(&merger) &&
      lay_out_segment(&merger, &bytes) &&
      kmp_write_chunks(job, index, &entry, kmp_buffer_bytes(&bytes)))
    put_entry(job, index, entry, kmp_string_at(&draft->keys, 0));
  kmp_buffer_free(&merger.directory);
  kmp_buffer_free(&merger.words);
  kmp_buffer_free(&merger.lists);
  kmp_buffer_free(&bytes);
  return job->status == KMP_OK;
}

bool kmp_delete_segment(kmp_job *job, kmp_index *index, const kmp_segment_entry *entry) {
  kmp_delete_chunks(job, index, entry, 0);
  kmp_statement deletion = kmp_take_statement(job, index, KMP_SQL_DELETE_SEGMENT);
  if (deletion.statement)
    sqlite3_bind_int64(deletion.statement, 1, entry->id);
  kmp_step(job, deletion.statement);
  kmp_give_back(index, &deletion);
  return job->status == KMP_OK;
}
