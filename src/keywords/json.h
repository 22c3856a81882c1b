/* Keyword lists in JSON, read by the host's own json_each. */
#ifndef KMP_CACHE_JSON_H
#define KMP_CACHE_JSON_H

#include "host/errors.h"
#include "keywords/list.h"
#include "text/units.h"

#define KMP_LIST_FORMS                                                                             \
  "give a JSON array such as '[\"cat\",\"dog\"]', a JSON object such as '{\"cat\":\"pet\"}', or "  \
  "(SELECT kmp_set(word) FROM words)"

KMP_PRIVATE bool kmp_read_json_list(kmp_job *job, kmp_text json, kmp_list *list);

#endif
