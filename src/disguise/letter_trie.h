/* The keywords as a trie with one letter on each edge.
 *
 * Nodes are numbered level by level, and by letter among the children of one node. So the children
 * of a range of nodes are again a range, and a star moves all of them on in one step:
 *
 *   scam, slam, spit      level 1     s              "s"    is node 1
 *                         level 2     c  l  p        "s*"   is nodes 2 to 4
 *                         level 3     a  a  i        "s**"  is nodes 5 to 7
 *                         level 4     m  m  t        "s**m" is node 8 and node 9
 */
#ifndef KMP_DISGUISE_LETTER_TRIE_H
#define KMP_DISGUISE_LETTER_TRIE_H

#include "disguise/cell.h"
#include "keywords/dictionary.h"

/* A longer keyword is left out, which bounds how far the text is read from each start. */
enum { KMP_MOST_DISGUISED_LETTERS = 64 };

/* The nodes from `first` up to `end`. Node 0 is the root. */
typedef struct {
  uint32_t first, end;
} kmp_nodes;

/* All zero is one that has not been built. */
typedef struct {
  /* These four are by node. */
  kmp_cell_letter *letters; /* the one that leads to it */
  uint32_t *first_child;    /* its children end where the next node's begin */
  uint32_t *keywords;       /* the first that ends there, or KMP_NO_KEYWORD */
  uint64_t *child_bits; /* the kmp_bit_of_letter of each child, to rule most letters out at once */
  size_t node_count;
  size_t most_letters, most_spaces; /* in any keyword */
  bool has_dotless_i;
} kmp_letter_trie;

/* Builds the trie of a dictionary's keywords, or if that is NULL of one string. The trie must be
 * freed even if this fails. */
KMP_PRIVATE bool kmp_build_letter_trie(kmp_job *job, kmp_letter_trie *trie, kmp_cell_memo *memo,
                                       const kmp_dictionary *dictionary, kmp_bytes string);
KMP_PRIVATE void kmp_free_letter_trie(kmp_letter_trie *trie);

KMP_INLINE size_t kmp_letter_trie_memory(const kmp_letter_trie *trie) {
  return trie->node_count * (sizeof(kmp_cell_letter) + sizeof(uint64_t) + 2 * sizeof(uint32_t));
}

KMP_INLINE kmp_nodes kmp_children_of(const kmp_letter_trie *trie, kmp_nodes nodes) {
  KMP_ASSERT(nodes.first < nodes.end && nodes.end <= trie->node_count);
  return (kmp_nodes){trie->first_child[nodes.first], trie->first_child[nodes.end]};
}

/* The child of a node that has this letter, or 0. */
KMP_INLINE uint32_t kmp_child_with(const kmp_letter_trie *trie, uint32_t node,
                                   kmp_cell_letter letter) {
  if (!(trie->child_bits[node] & kmp_bit_of_letter(letter)))
    return 0;
  uint32_t child = trie->first_child[node];
  uint32_t count = trie->first_child[node + 1] - child;
  for (; count > 1; count -= count / 2)
    child += trie->letters[child + count / 2] <= letter ? count / 2 : 0;
  return trie->letters[child] == letter ? child : 0;
}

#endif
