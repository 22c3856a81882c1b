#include "cache/cache.h"

#include "cache/json.h"

bool kmp_has_pattern(kmp_call *call, sqlite3_value *value, kmp_set **set) {
  bool takes_list = call->function->traits & KMP_TAKES_LIST;
  *set = takes_list ? kmp_set_in(value) : NULL;
  if (*set || sqlite3_value_type(value) != SQLITE_NULL)
    return true;
  return takes_list &&
         kmp_refuse(call, "the keyword list is NULL, as that of kmp_set becomes in a view, a CTE, "
                          "a sorter or a table. In the call itself, " KMP_LIST_FORMS);
}

kmp_compiled *kmp_find_compiled(kmp_call *call, kmp_cache *large, kmp_bytes source,
                                unsigned variant) {
  kmp_compiled *compiled = kmp_cache_find(&call->connection->cache, source, variant);
  return compiled || !large ? compiled : kmp_cache_find(large, source, variant);
}

static kmp_compiled *compile_json(kmp_call *call, kmp_text json, unsigned variant) {
  kmp_shared_list *list = kmp_new_shared_list(&call->job);
  kmp_compiled *compiled = list && kmp_read_json_list(call, json, &list->list)
                               ? kmp_compile(&call->job, json.data, variant, list)
                               : NULL;
  kmp_release_shared_list(list);
  return compiled;
}

kmp_compiled *kmp_compile_source(kmp_call *call, kmp_text source, unsigned variant) {
  kmp_compiled *compiled = variant & KMP_AS_LIST
                               ? compile_json(call, source, variant)
                               : kmp_compile(&call->job, source.data, variant, NULL);
  if (compiled)
    kmp_cache_for_connection(&call->connection->cache, compiled);
  return compiled;
}
