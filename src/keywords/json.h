/* Keyword lists in JSON: a flat array of keywords, or an object of keywords and replacements. */
#ifndef KMP_KEYWORDS_JSON_H
#define KMP_KEYWORDS_JSON_H

#include "keywords/list.h"
#include "text/units.h"

#define KMP_LIST_FORMS                                                                             \
  "give a JSON array such as '[\"cat\",\"dog\"]', a JSON object such as '{\"cat\":\"pet\"}', or "  \
  "(SELECT kmp_set(word) FROM words)"

/* Returns a list with one reference, or NULL on failure. A BLOB is read as a file, and must be well
 * encoded. TEXT is taken as the bytes that it is. */
KMP_PRIVATE kmp_list *kmp_read_json_list(kmp_job *job, kmp_text json);

#endif
