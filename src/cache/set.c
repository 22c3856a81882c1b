#include "cache/set.h"

#include "functions/functions.h"
#include "host/values.h"

static const char set_pointer_type[] = "kmp_set";

struct kmp_set {
  kmp_shared_list *list;
  kmp_compiled *variants[KMP_AS_LIST];
};

kmp_set *kmp_set_in(sqlite3_value *value) {
  return sqlite3_value_pointer(value, set_pointer_type);
}

kmp_compiled *kmp_compile_set(kmp_job *job, kmp_set *set, unsigned variant) {
  kmp_compiled **compiled = &set->variants[variant - KMP_AS_LIST];
  if (!*compiled)
    *compiled = kmp_compile(job, KMP_NO_BYTES, variant, set->list);
  return *compiled ? kmp_share(*compiled) : NULL;
}

static void free_set(void *pointer) {
  kmp_set *set = pointer;
  for (size_t i = 0; i < KMP_COUNT_OF(set->variants); i++)
    kmp_release_compiled(set->variants[i]);
  kmp_release_shared_list(set->list);
  kmp_free(set);
}

static void add_row(kmp_call *call, kmp_list *list, int argc, sqlite3_value **argv) {
  kmp_text keyword;
  if (!kmp_read_text(call, argv[0], &keyword))
    return;
  kmp_bytes replacement = KMP_NO_BYTES;
  uint8_t traits = keyword.is_blob ? KMP_KEYWORD_IS_BLOB : 0;
  if (argc > 1 && kmp_read_bytes(call, argv[1], &replacement))
    traits |= KMP_KEYWORD_HAS_REPLACEMENT;
  kmp_list_add(&call->job, list, keyword.data, replacement, traits);
}

/* Where the aggregate keeps its list, which this creates if need be. NULL on failure. */
static kmp_shared_list **gathered_list(kmp_call *call, sqlite3_context *context) {
  kmp_shared_list **list = sqlite3_aggregate_context(context, sizeof(kmp_shared_list *));
  if (!list) {
    kmp_fail(&call->job, KMP_NO_MEMORY);
    return NULL;
  }
  if (!*list)
    *list = kmp_new_shared_list(&call->job);
  return *list ? list : NULL;
}

void kmp_sql_set_step(sqlite3_context *context, int argc, sqlite3_value **argv) {
  kmp_call call;
  kmp_start_call(&call, sqlite3_user_data(context));
  kmp_shared_list **list = gathered_list(&call, context);
  if (list)
    add_row(&call, &(*list)->list, argc, argv);
  kmp_end_call(context, &call);
}

void kmp_sql_set_final(sqlite3_context *context) {
  kmp_call call;
  kmp_start_call(&call, sqlite3_user_data(context));
  kmp_shared_list **list = gathered_list(&call, context);
  kmp_set *set = list ? kmp_allocate(&call.job, 1, sizeof *set) : NULL;
  if (set) {
    *set = (kmp_set){.list = *list};
    sqlite3_result_pointer(context, set, set_pointer_type, free_set);
  } else if (list) {
    kmp_release_shared_list(*list);
  }
  kmp_end_call(context, &call);
}
