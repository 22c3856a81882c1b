/* A *tally* says how much each block of a segment may have of one group of a query. It is made from
 * the details in the lists (stored/words.h), and it is never too low. Both the bounds of scores
 * (shortlist.h) and the statistics of a table (census.c) rest on it.
 *
 * Each match of a term meets one of the query's needs (results/needs.h), and lies in a word that
 * the look-up of that need visits. So the details of those words cover all matches. */
#ifndef KMP_INDEX_TALLY_H
#define KMP_INDEX_TALLY_H

#include "index/vtab/lookup.h"
#include "query/score.h"

/* What one block may have of one group. */
typedef struct {
  /* Sixteen bits for each kmp_fit. The low eight are its columns, as in a detail. The top four are
   * its count, in which KMP_MOST_COUNTED or more stands for any number. */
  uint64_t fits;
  uint32_t block;
  uint16_t
      places; /* the flags of a detail, and KMP_ENDS_NAME, for the matches that can make a name */
  uint8_t flaw, doubt;
} kmp_block_tally;

enum { KMP_FIT_BITS = 16, KMP_COUNT_SHIFT = 12, KMP_ENDS_NAME = 1 << KMP_DETAIL_BITS };

/* Set the first two members and leave the rest zero. Then call kmp_prepare_tally. */
typedef struct {
  kmp_job *job;
  kmp_index *index;
  unsigned options;
  const kmp_query *query;
  bool has_vague_need; /* one of the needs rules nothing out */
  /* Only matches that the words spell out count, and not all that the index cannot rule out. Such a
   * tally is an estimate, and no bound. */
  bool counts_only_sure;
  kmp_flaw worst_flaw; /* matches with a worse one are not looked for */

  kmp_buffer needs, pieces;
  kmp_buffer first_needs; /* for each group, a size_t; tally.c has the type of the needs */
  kmp_buffer blocks; /* the result: a kmp_block_tally for each block, valid where it was found */
  kmp_buffer waiting, sets, scratch;
  kmp_symbol_memo memo;
} kmp_tally;

/* Takes the needs of a search for a query. Its pattern must last while the tally is used. */
KMP_PRIVATE bool kmp_prepare_tally(kmp_tally *tally, const kmp_search *search);

/* Tallies a group in the blocks `among`, and sets `found` to those that may have it. Both have a
 * bit for each block. If they are so few that reading their rows is quicker, each may have
 * anything. */
KMP_PRIVATE bool kmp_tally_group(kmp_tally *tally, kmp_segment *segment, size_t group,
                                 const uint64_t *among, uint64_t *found);

/* The most that any block could have. */
KMP_PRIVATE kmp_block_tally kmp_tally_of_anything(void);

KMP_PRIVATE void kmp_free_tally(kmp_tally *tally);

#endif
