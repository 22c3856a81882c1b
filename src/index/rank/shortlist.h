/* A *shortlist* has those blocks of an index whose rows may score highest, the best first. Their
 * keys are copied, so writes to the index do it no harm. */
#ifndef KMP_INDEX_SHORTLIST_H
#define KMP_INDEX_SHORTLIST_H

#include "index/rank/tally.h"
#include "index/vtab/search.h"

enum { KMP_MOST_BOUNDED_GROUPS = 128 };

typedef struct {
  double bound;  /* none of the rows that it was made from scores higher */
  size_t number; /* it rises in the order of keys that the search asks for */
} kmp_listed_block;

/* All zero, but for the tally, is ready for use. */
typedef struct {
  kmp_tally tally;
  kmp_buffer
      blocks;       /* each a kmp_listed_block; among equal bounds, in the order of their numbers */
  kmp_strings keys; /* the low and the high end of each, by its number */
  size_t blocks_in_segments; /* of all those that it was chosen from */
  kmp_segment segment;
  kmp_buffer sets, tallies, features;
} kmp_shortlist;

/* Lists the best `most` blocks among the search's keys. The tally must have been prepared. */
KMP_PRIVATE bool kmp_make_shortlist(kmp_shortlist *list, kmp_index_search *search, size_t most);
KMP_PRIVATE void kmp_free_shortlist(kmp_shortlist *list);

KMP_INLINE kmp_range kmp_listed_range(const kmp_shortlist *list, kmp_listed_block block) {
  return (kmp_range){.low = kmp_string_at(&list->keys, 2 * block.number),
                     .high = kmp_string_at(&list->keys, 2 * block.number + 1)};
}

/* What is needed to bound the scores of one search. */
typedef struct {
  const kmp_condition *condition;
  double best_weights[1 << KMP_COLUMN_BITS]; /* for each set of columns, the greatest of theirs */
  kmp_group_features *groups;                /* room for all of the query's */
} kmp_bounder;

KMP_PRIVATE void kmp_start_bounder(kmp_bounder *bounder, const kmp_condition *condition,
                                   kmp_group_features *room);

/* The bound of a block's scores. `tallies` has a pointer for each group, which is NULL if the block
 * lacks it. */
KMP_PRIVATE double kmp_bound_block(kmp_bounder *bounder, const kmp_block_tally *const *tallies,
                                   kmp_block_sizes sizes);

#endif
