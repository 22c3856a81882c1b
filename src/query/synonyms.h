/* The lines of a synonym file in Solr's format, compiled. `mt, mount` makes phrases equal, and
 * `boat => boat, ferry` replaces each phrase on the left by all those on the right. */
#ifndef KMP_QUERY_SYNONYMS_H
#define KMP_QUERY_SYNONYMS_H

#include "search/pattern.h"

/* Phrases compare as terms do. */
enum { KMP_SYNONYM_FOLDS = KMP_LOOSE_FOLDS | KMP_QUERY };

/* Appends the entries of a list to `lines`, each ended by a line break. It refuses a map. */
KMP_PRIVATE bool kmp_join_synonym_lines(kmp_job *job, const kmp_list *list, kmp_buffer *lines);

/* Returns a pattern with one reference, or NULL on failure. The cache knows it by `source` and
 * `variant`. */
KMP_PRIVATE kmp_pattern *kmp_compile_synonyms(kmp_job *job, kmp_bytes source, kmp_bytes lines,
                                              unsigned variant);

/* Writes a marked text (marked.h) of a query and its synonyms. The query may be marked already.
 * `folder` has KMP_SYNONYM_FOLDS, and is not focused. */
KMP_PRIVATE bool kmp_write_synonyms(kmp_job *job, const kmp_pattern *synonyms, kmp_folder *folder,
                                    kmp_bytes query, kmp_buffer *out);

#endif
