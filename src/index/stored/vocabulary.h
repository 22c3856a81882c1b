/* Reads the words of a segment, and their lists. segment.h describes their form. */
#ifndef KMP_INDEX_VOCABULARY_H
#define KMP_INDEX_VOCABULARY_H

#include "index/stored/segment.h"

/* A place among the words. All zero, but for the first three members, is before the first word. */
typedef struct {
  kmp_job *job;
  kmp_index *index;
  kmp_segment *segment;
  size_t next_page;
  kmp_bytes rest; /* of the current page, after the current word */
  kmp_bytes word;
  uint64_t list_offset, list_size;
} kmp_word_cursor;

/* Moves to just before the first word of a page, so that `rest` is all of that page. */
KMP_PRIVATE bool kmp_open_page(kmp_word_cursor *cursor, size_t page);

/* These two are false if there is no such word, or if the job has failed. The second moves to the
 * first word that is not below `target`. If the current word is below it, it moves only forward. */
KMP_PRIVATE bool kmp_next_word(kmp_word_cursor *cursor);
KMP_PRIVATE bool kmp_seek_word(kmp_word_cursor *cursor, kmp_bytes target);

/* The blocks of a word, as far as they have not been read. */
typedef struct {
  const uint8_t *at, *end;
  size_t block;    /* the one that was read last */
  unsigned detail; /* of the word in that block */
} kmp_block_list;

/* The list of the current word. It is empty if the job has failed. */
KMP_PRIVATE kmp_block_list kmp_open_list(const kmp_word_cursor *cursor);

/* Moves to a word, and returns its list. That is empty if the segment lacks the word. */
KMP_PRIVATE kmp_block_list kmp_find_list(kmp_word_cursor *cursor, kmp_bytes word);

/* The blocks that have KMP_HAS_DROPPED, with a bit for each; or NULL if there are none. Any other
 * block has a stored word that is not joined just as its text folds. */
KMP_PRIVATE const uint64_t *kmp_blocks_with_dropped(const kmp_word_cursor *cursor);

/* Reads a number of up to three bytes. If the list is damaged, it is too large for any use. */
KMP_INLINE size_t kmp_read_listed_number(kmp_block_list *list) {
  size_t number = 0;
  for (unsigned shift = 0; shift <= 14 && list->at != list->end; shift += 7) {
    number |= (size_t)(*list->at & 0x7F) << shift;
    if (!(*list->at++ & 0x80))
      return number;
  }
  return 2 * KMP_MOST_BLOCKS;
}

/* Moves to the next block. It is false at the end, or if the list is damaged, which fails the job.
 */
KMP_INLINE bool kmp_next_block(const kmp_word_cursor *cursor, kmp_block_list *list) {
  if (list->at == list->end)
    return false;
  size_t number = kmp_read_listed_number(list);
  list->block += number / 2 + 1;
  list->detail = (unsigned)(number % 2 ? kmp_read_listed_number(list)
                                       : cursor->segment->head[KMP_USUAL_DETAIL]);
  return KMP_LIKELY(list->block < cursor->segment->count && list->detail >> KMP_DETAIL_BITS == 0) ||
         kmp_refuse_segment(cursor->job, cursor->index);
}

#endif
