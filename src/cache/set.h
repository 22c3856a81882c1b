/* The value of kmp_set and kmp_except: a list behind a pointer, which SQLite hands from row to row
 * without copying. It keeps what it is compiled to, and ends with its statement. */
#ifndef KMP_CACHE_SET_H
#define KMP_CACHE_SET_H

#include "cache/cache.h"
#include "keywords/list.h"

/* The most lists that one list with exceptions may be made of. */
enum { KMP_MAX_LISTS = 64 };

/* It has a list, or else `base` and `allowed`, or else the JSON of one of those two. */
typedef struct kmp_set {
  uintptr_t ticket;
  size_t references;
  struct kmp_cache *owner;
  struct kmp_set *next_of_owner;
  /* A destructor is not told the connection, so it looks among the sets of all. */
  struct kmp_set *next_of_all;
  kmp_list *list;
  struct kmp_set *base, *allowed;
  kmp_text json;
  size_t list_count;
  kmp_recent variants;
} kmp_set;

/* These three return a new reference, or NULL on failure. The first takes over that to the list.
 * The others find an equal set if one is alive, as that of the row before is. */
KMP_PRIVATE kmp_set *kmp_set_of_list(kmp_job *job, kmp_list *list);
KMP_PRIVATE kmp_set *kmp_set_of_json(kmp_job *job, kmp_text json);
KMP_PRIVATE kmp_set *kmp_set_except(kmp_job *job, kmp_set *base, kmp_set *allowed);
/* Takes a kmp_set, or NULL. */
KMP_PRIVATE void kmp_release_set(void *set);

KMP_INLINE kmp_set *kmp_share_set(kmp_set *set) {
  set->references++;
  return set;
}

/* Returns the set unless it is NULL, and takes over the reference. */
KMP_PRIVATE void kmp_result_set(sqlite3_context *context, kmp_set *set);

/* NULL if the value is anything else, or a set that has ended. */
KMP_PRIVATE kmp_set *kmp_set_in(const kmp_job *job, sqlite3_value *value);

#endif
