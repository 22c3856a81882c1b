/* A cluster is what a match holds whole or not at all: a character and those that join it.
 *
 * Under every fold, what vanishes joins the character before it. Under normalize so do marks, the
 * rest of a run of spaces, of a Hangul syllable and of an emoji sequence, and the second half of
 * a vowel that has a composed form. So "e" + U+0301 is one cluster, and "e" is not found in it. */
#ifndef KMP_TEXT_CLUSTER_H
#define KMP_TEXT_CLUSTER_H

#include "text/fold.h"

/* A query's term may end inside a cluster that folds to at most this many bytes. Its match then
 * extends by at most this many bytes of the text. That is a letter with 40 marks, which no language
 * has. */
enum { KMP_LONGEST_SYLLABLE = 128 };

/* Appends the folding of the cluster that begins at `start`, and returns the cluster's end.
 *
 * `most` is the folded size of the longest match. No match can hold a longer cluster, so of such a
 * cluster only a little more than `most` bytes are written, which bounds memory. A query's term may
 * end inside a cluster, so there `most` counts as at least KMP_LONGEST_SYLLABLE. */
KMP_PRIVATE size_t kmp_fold_cluster(kmp_job *job, kmp_folder *folder, kmp_bytes text, size_t start,
                                    size_t most, kmp_buffer *out);

/* The end of the cluster that begins at `start`. */
KMP_PRIVATE size_t kmp_cluster_end(kmp_job *job, kmp_folder *folder, kmp_bytes text, size_t start);

/* The last offset up to `offset` at which the two neighbouring characters alone show that a cluster
 * begins. Later ones may begin before `offset` too: in a run of flags, only counting can tell. */
KMP_PRIVATE size_t kmp_sure_cluster(kmp_job *job, kmp_folder *folder, kmp_bytes text,
                                    size_t offset);

/* The first offset from `offset` on at which a cluster begins, or the text ends. */
KMP_PRIVATE size_t kmp_next_cluster(kmp_job *job, kmp_folder *folder, kmp_bytes text,
                                    size_t offset);

#endif
