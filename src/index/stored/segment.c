/* Reads segments. Their bytes come from the database, so nothing in them is taken on trust. */
#include "index/stored/segment.h"

/* Whether key `a` comes before `b`. With `or_equal`, it may also be equal. */
static bool is_before(kmp_job *job, kmp_index *index, kmp_bytes a, kmp_bytes b, bool or_equal) {
  int order = kmp_compare_keys(job, index, a, b);
  return order < 0 || (or_equal && order == 0);
}

static bool holds_key(kmp_job *job, kmp_index *index, kmp_range range, kmp_bytes key,
                      bool is_below) {
  if (key.size == 0)
    return (is_below ? range.high : range.low).size == 0;
  return (range.low.size == 0 || is_before(job, index, range.low, key, !is_below)) &&
         (range.high.size == 0 || is_before(job, index, key, range.high, is_below));
}

static bool find_entry(kmp_job *job, kmp_index *index, kmp_sql_kind kind, kmp_bytes key,
                       kmp_segment_entry *entry) {
  kmp_statement query = kmp_take_statement(job, index, kind);
  bool is_found = (key.size == 0 || kmp_bind_key(job, index, query.statement, 1, key)) &&
                  kmp_step(job, query.statement);
  if (is_found)
    *entry = (kmp_segment_entry){sqlite3_column_int64(query.statement, 0),
                                 sqlite3_column_int64(query.statement, 1),
                                 (uint64_t)sqlite3_column_int64(query.statement, 2)};
  kmp_give_back(index, &query);
  return is_found;
}

/* Reads a key that may be empty, and moves `offset` past it. */
static bool read_end_key(kmp_job *job, kmp_index *index, kmp_segment *segment, uint64_t *offset,
                         uint64_t size, kmp_bytes *key) {
  const uint8_t *bytes = kmp_read_chunks(job, index, &segment->chunks, *offset, size);
  *key = bytes ? (kmp_bytes){bytes, (size_t)size} : KMP_NO_BYTES;
  *offset += size;
  return bytes && (size == 0 || kmp_is_key(*key));
}

static bool read_head(kmp_job *job, kmp_index *index, kmp_segment *segment) {
  uint64_t *head = segment->head;
  const uint8_t *bytes = kmp_read_chunks(job, index, &segment->chunks, 0, sizeof segment->head);
  if (!bytes)
    return false;
  for (size_t field = 0; field < KMP_SEGMENT_FIELDS; field++)
    head[field] = kmp_load(bytes + 8 * field, 8);
  uint64_t offset = sizeof segment->head;
  if (head[KMP_BLOCK_COUNT] < 1 || head[KMP_BLOCK_COUNT] > KMP_MOST_BLOCKS ||
      head[KMP_KEY_WIDTH] > sizeof(uint64_t) || head[KMP_PAGE_COUNT] >= UINT32_MAX ||
      head[KMP_USUAL_DETAIL] >> KMP_DETAIL_BITS ||
      !read_end_key(job, index, segment, &offset, head[KMP_LOW_KEY_SIZE], &segment->range.low) ||
      !read_end_key(job, index, segment, &offset, head[KMP_HIGH_KEY_SIZE], &segment->range.high))
    return false;
  uint64_t directory_size = (head[KMP_PAGE_COUNT] + 1) * KMP_PAGE_ENTRY_SIZE;
  segment->directory = kmp_read_chunks(job, index, &segment->chunks, offset, directory_size);
  if (!segment->directory)
    return false;
  segment->dropped.size = 0;
  segment->count = (size_t)head[KMP_BLOCK_COUNT];
  segment->page_count = (size_t)head[KMP_PAGE_COUNT];
  kmp_page_entry ends = kmp_page_entry_of(segment, segment->page_count);
  segment->words_offset = offset + directory_size;
  segment->lists_offset = segment->words_offset + ends.words;
  segment->sizes_offset = segment->lists_offset + ends.lists;
  segment->key_table_offset = segment->sizes_offset + segment->count * sizeof(kmp_block_sizes);
  segment->key_bytes_offset = segment->key_table_offset + segment->count * head[KMP_KEY_WIDTH];
  return true;
}

bool kmp_read_segment(kmp_job *job, kmp_index *index, kmp_segment *segment, kmp_bytes key,
                      bool is_below) {
  kmp_sql_kind kind = key.size > 0 ? (is_below ? KMP_SQL_SEGMENT_BELOW : KMP_SQL_SEGMENT_AT)
                                   : (is_below ? KMP_SQL_LAST_SEGMENT : KMP_SQL_FIRST_SEGMENT);
  kmp_segment_entry entry;
  /* The first segment's start is NULL, so no comparison finds it. */
  bool is_found = find_entry(job, index, kind, key, &entry) ||
                  find_entry(job, index, KMP_SQL_FIRST_SEGMENT, KMP_NO_BYTES, &entry);
  if (!is_found || !kmp_open_chunks(job, index, &segment->chunks, entry) ||
      !read_head(job, index, segment) || !holds_key(job, index, segment->range, key, is_below))
    return kmp_refuse_segment(job, index);
  return job->status == KMP_OK;
}

bool kmp_next_segment(kmp_job *job, kmp_index *index, kmp_segment *segment) {
  if (segment->count == 0)
    return kmp_read_segment(job, index, segment, KMP_NO_BYTES, false);
  /* The key is copied, because the next segment's bytes take the place of this one's. */
  return job->status == KMP_OK && segment->range.high.size > 0 &&
         kmp_set_key(job, segment->scratch_keys, segment->range.high) &&
         kmp_read_segment(job, index, segment, kmp_buffer_bytes(segment->scratch_keys), false);
}

void kmp_free_segment(kmp_segment *segment) {
  kmp_free_chunks(&segment->chunks);
  kmp_buffer_free(&segment->dropped);
  kmp_buffer_free(&segment->scratch_keys[0]);
  kmp_buffer_free(&segment->scratch_keys[1]);
  *segment = (kmp_segment){0};
}

static uint64_t key_table_at(kmp_job *job, kmp_index *index, kmp_segment *segment, size_t block) {
  size_t width = (size_t)segment->head[KMP_KEY_WIDTH];
  return kmp_read_number(job, index, &segment->chunks, segment->key_table_offset + block * width,
                         width);
}

bool kmp_read_block_key(kmp_job *job, kmp_index *index, kmp_segment *segment, size_t block,
                        kmp_buffer *key) {
  KMP_ASSERT(block <= segment->count);
  if (block == 0 || block == segment->count)
    return kmp_set_key(job, key, block == 0 ? segment->range.low : segment->range.high);
  uint64_t number = key_table_at(job, index, segment, block);
  if (segment->head[KMP_HAS_INTEGER_KEYS])
    return job->status == KMP_OK &&
           kmp_set_integer_key(job, key, (int64_t)(segment->head[KMP_KEY_BASE] + block + number));
  uint64_t start = key_table_at(job, index, segment, block - 1);
  const uint8_t *bytes = kmp_read_chunks(job, index, &segment->chunks,
                                         segment->key_bytes_offset + start, number - start);
  if (!bytes || !kmp_is_key((kmp_bytes){bytes, (size_t)(number - start)}))
    return kmp_refuse_segment(job, index);
  return kmp_set_key(job, key, (kmp_bytes){bytes, (size_t)(number - start)});
}

kmp_statement kmp_take_for_blocks(kmp_job *job, kmp_index *index, kmp_sql_kind kind,
                                  kmp_segment *segment, size_t first, size_t end) {
  kmp_buffer *keys = segment->scratch_keys;
  kmp_read_block_key(job, index, segment, first, &keys[0]);
  kmp_read_block_key(job, index, segment, end, &keys[1]);
  kmp_range range = {.low = kmp_buffer_bytes(&keys[0]), .high = kmp_buffer_bytes(&keys[1])};
  return kmp_take_for_range(job, index, kind, range);
}

size_t kmp_block_of(kmp_job *job, kmp_index *index, kmp_segment *segment, kmp_bytes key,
                    bool is_below) {
  /* The block is one of those from `first` up to `end`. */
  size_t first = 0;
  size_t end = segment->count;
  while (first + 1 < end) {
    size_t middle = (first + end) / 2;
    if (!kmp_read_block_key(job, index, segment, middle, segment->scratch_keys))
      break;
    if (is_before(job, index, kmp_buffer_bytes(segment->scratch_keys), key, !is_below))
      first = middle;
    else
      end = middle;
  }
  return first;
}
