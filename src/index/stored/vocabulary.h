/* Reads the words of a segment, and their lists. segment.h describes their form. */
#ifndef KMP_INDEX_VOCABULARY_H
#define KMP_INDEX_VOCABULARY_H

#include "index/stored/segment.h"
#include "index/stored/words.h"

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
  size_t block; /* the one that was read last */
} kmp_block_list;

/* The list of the current word. It is empty if the job has failed. */
KMP_PRIVATE kmp_block_list kmp_open_list(const kmp_word_cursor *cursor);

/* Moves to the next block. It is false at the end, or if the list is damaged, which fails the job.
 */
KMP_INLINE bool kmp_next_block(const kmp_word_cursor *cursor, kmp_block_list *list) {
  if (list->at == list->end)
    return false;
  size_t skipped = *list->at & 0x7FU;
  for (unsigned shift = 7; *list->at++ & 0x80; shift += 7) {
    if (list->at == list->end || shift > 14)
      return kmp_refuse_segment(cursor->job, cursor->index);
    skipped |= (size_t)(*list->at & 0x7F) << shift;
  }
  list->block += skipped + 1;
  return list->block < cursor->segment->count || kmp_refuse_segment(cursor->job, cursor->index);
}

#endif
