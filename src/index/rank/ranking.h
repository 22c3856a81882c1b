/* The best rows first.
 *
 * A *ranking* gives a search's rows in the order of their scores, without reading most of them. The
 * lists give an upper bound for each block, and the matcher gives the score of each row that is
 * read. Blocks are read in the order of their bounds, and a row is given once no unread block can
 * come before it. So the order is exactly that of sorting all hits.
 *
 * It works in *rounds*. Each begins afresh, with a shortlist of the best blocks (shortlist.h), and
 * ends where that list no longer settles the order. The next round then has a longer list, or also
 * looks for worse flaws, which take much longer to look up. Most searches need one round. One
 * that has read much of the table ends with a round that reads all hits. */
#ifndef KMP_INDEX_RANKING_H
#define KMP_INDEX_RANKING_H

#include "index/vtab/search.h"

typedef struct kmp_ranking kmp_ranking;

/* Starts to rank a search that is set up as for kmp_start_index_search. `ranking` is allocated if
 * it is NULL, and can serve that search again. */
KMP_PRIVATE bool kmp_start_ranking(kmp_ranking **ranking, kmp_index_search *search);

/* Moves the search's `rows` to the next row. It is false at the end, or if the job has failed. */
KMP_PRIVATE bool kmp_next_ranked_row(kmp_ranking *ranking);
KMP_PRIVATE double kmp_ranked_score(const kmp_ranking *ranking);

/* It does nothing with NULL. */
KMP_PRIVATE void kmp_free_ranking(kmp_ranking *ranking);

#endif
