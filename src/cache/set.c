#include "cache/set.h"

#include "cache/recent.h"

static const char set_pointer_type[] = "kmp_set";

struct kmp_set {
  kmp_list *list;
  kmp_recent variants;
};

static void free_set(void *pointer) {
  kmp_set *set = pointer;
  kmp_recent_clear(&set->variants);
  kmp_release_list(set->list);
  kmp_free(set);
}

void kmp_result_set(kmp_job *job, sqlite3_context *context, kmp_list *list) {
  kmp_set *set = kmp_allocate(job, 1, sizeof *set);
  if (!set) {
    kmp_release_list(list);
    return;
  }
  *set = (kmp_set){.list = list};
  sqlite3_result_pointer(context, set, set_pointer_type, free_set);
}

kmp_set *kmp_set_in(sqlite3_value *value) {
  return sqlite3_value_pointer(value, set_pointer_type);
}

kmp_pattern *kmp_compile_set(kmp_job *job, kmp_set *set, unsigned variant) {
  for (size_t i = 0; i < set->variants.count; i++) {
    if (set->variants.entries[i].pattern->variant == variant)
      return kmp_share(set->variants.entries[i].pattern);
  }
  kmp_pattern *pattern = kmp_compile(job, KMP_NO_BYTES, variant, set->list);
  if (pattern)
    kmp_recent_add(&set->variants, pattern, UINT64_MAX, 0);
  return pattern;
}
