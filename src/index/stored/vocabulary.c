/* Walks and seeks among a segment's words. Whatever their bytes are, it stays inside the segment.
 */
#include "index/stored/vocabulary.h"

bool kmp_open_page(kmp_word_cursor *cursor, size_t page) {
  kmp_segment *segment = cursor->segment;
  KMP_ASSERT(page < segment->page_count);
  kmp_page_entry entry = kmp_page_entry_of(segment, page);
  uint32_t size = kmp_page_entry_of(segment, page + 1).words - entry.words;
  const uint8_t *bytes = kmp_read_chunks(cursor->job, cursor->index, &segment->chunks,
                                         segment->words_offset + entry.words, size);
  cursor->next_page = page + 1;
  cursor->rest = bytes ? (kmp_bytes){bytes, size} : KMP_NO_BYTES;
  cursor->word = KMP_NO_BYTES;
  cursor->list_offset = segment->lists_offset + entry.lists;
  cursor->list_size = 0;
  return cursor->rest.size > 0 ? kmp_tick(cursor->job, size)
                               : kmp_refuse_segment(cursor->job, cursor->index);
}

/* Returns the offset of the first byte below a space. It tests eight bytes at a time. */
KMP_INLINE size_t find_word_end(kmp_bytes bytes) {
  size_t at = 0;
  for (; at + 8 <= bytes.size; at += 8) {
    uint64_t high_bits = kmp_load(bytes.bytes + at, 8) & KMP_EVERY_BYTE(0xE0);
    uint64_t digits = ~kmp_flag_nonzero_bytes(high_bits) & KMP_EVERY_BYTE(0x80);
    if (digits)
      return at + kmp_lowest_bit(digits) / 8;
  }
  while (at < bytes.size && bytes.bytes[at] >= ' ')
    at++;
  return at;
}

KMP_INLINE bool step_to_next_word(kmp_word_cursor *self) {
  if (self->rest.size == 0 &&
      (self->next_page == self->segment->page_count || !kmp_open_page(self, self->next_page)))
    return false;
  kmp_bytes rest = self->rest;
  size_t end = find_word_end(rest);
  self->word = kmp_slice(rest, 0, end);
  uint64_t size = 0;
  for (; end < rest.size && rest.bytes[end] < ' '; end++)
    size = size << KMP_SIZE_DIGIT_BITS | rest.bytes[end];
  self->rest = kmp_slice(rest, end, rest.size);
  self->list_offset += self->list_size;
  self->list_size = size;
  return (size > 0 && self->word.size > 0) || kmp_refuse_segment(self->job, self->index);
}

bool kmp_next_word(kmp_word_cursor *cursor) {
  return cursor->job->status == KMP_OK && step_to_next_word(cursor);
}

static bool page_begins_above(const kmp_word_cursor *self, size_t page, kmp_bytes target,
                              uint64_t target_head) {
  uint64_t head = kmp_page_entry_of(self->segment, page).head;
  if (head != target_head)
    return head > target_head;
  kmp_word_cursor probe = *self;
  return !kmp_open_page(&probe, page) || !kmp_next_word(&probe) ||
         kmp_compare_words(probe.word, target) > 0;
}

bool kmp_seek_word(kmp_word_cursor *cursor, kmp_bytes target) {
  bool goes_on = cursor->word.size > 0 && kmp_compare_words(cursor->word, target) < 0;
  uint64_t head = kmp_word_head(target);
  /* The page to begin at is one of those from `first` up to `end`. */
  size_t first = goes_on ? cursor->next_page - 1 : 0;
  size_t end = cursor->segment->page_count;
  /* A seek that goes on mostly stays in its page, so the next page is tested first. */
  for (size_t middle = first + 1; first + 1 < end; middle = (first + end) / 2) {
    if (page_begins_above(cursor, middle, target, head))
      end = middle;
    else
      first = middle;
  }
  bool stays = goes_on && first == cursor->next_page - 1;
  if (end == 0 || cursor->job->status != KMP_OK || (!stays && !kmp_open_page(cursor, first)))
    return false;
  while (step_to_next_word(cursor)) {
    if (kmp_compare_words(cursor->word, target) >= 0)
      return true;
  }
  return false;
}

kmp_block_list kmp_open_list(const kmp_word_cursor *cursor) {
  const uint8_t *bytes = kmp_read_chunks(cursor->job, cursor->index, &cursor->segment->chunks,
                                         cursor->list_offset, cursor->list_size);
  bool is_read = bytes && kmp_tick(cursor->job, (size_t)cursor->list_size);
  return (kmp_block_list){bytes, is_read ? bytes + cursor->list_size : bytes, SIZE_MAX, 0};
}

kmp_block_list kmp_find_list(kmp_word_cursor *cursor, kmp_bytes word) {
  bool is_stored = kmp_seek_word(cursor, word) && kmp_are_equal(cursor->word, word);
  return is_stored ? kmp_open_list(cursor) : (kmp_block_list){0};
}

const uint64_t *kmp_blocks_with_dropped(const kmp_word_cursor *cursor) {
  kmp_segment *segment = cursor->segment;
  kmp_buffer *dropped = &segment->dropped;
  if (dropped->size == 0) {
    kmp_word_cursor own = {cursor->job, cursor->index, segment, .word = KMP_NO_BYTES};
    kmp_block_list list = kmp_find_list(&own, (kmp_bytes){(const uint8_t[]){KMP_HAS_DROPPED}, 1});
    /* One byte notes that there are none. */
    size_t size = list.at == list.end ? 1 : kmp_words_for_bits(segment->count) * sizeof(uint64_t);
    kmp_buffer_push_zeros(own.job, dropped, size);
    while (dropped->size > 0 && kmp_next_block(&own, &list))
      kmp_set_bit(dropped->data, list.block);
  }
  return dropped->size > 1 ? dropped->data : NULL;
}
