/* A set is the value of kmp_set or kmp_except: a list behind a pointer, which SQLite hands from row
 * to row without copying. It keeps the patterns that it is compiled to, and ends with its
 * statement. */
#ifndef KMP_CACHE_SET_H
#define KMP_CACHE_SET_H

#include "cache/cache.h"
#include "keywords/list.h"

/* The most lists that one list with exceptions may be made of. */
enum { KMP_MAX_LISTS = 64 };

/* A set has one of three things: `list` from kmp_set, `base` and `allowed` from kmp_except, or
 * `json` if it is an argument of kmp_except that was given as JSON. */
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
  size_t list_count;   /* how many lists it is made of */
  kmp_recent variants; /* the patterns that it has been compiled to */
} kmp_set;

/* These three return a new reference, or NULL on failure. The first takes over the caller's
 * reference to the list. The other two return an equal set if one is alive, such as that of the row
 * before. */
KMP_PRIVATE kmp_set *kmp_set_of_list(kmp_job *job, kmp_list *list);
KMP_PRIVATE kmp_set *kmp_set_of_json(kmp_job *job, kmp_text json);
KMP_PRIVATE kmp_set *kmp_set_except(kmp_job *job, kmp_set *base, kmp_set *allowed);
/* Gives up one reference to a kmp_set. It does nothing with NULL. */
KMP_PRIVATE void kmp_release_set(void *set);

KMP_INLINE kmp_set *kmp_share_set(kmp_set *set) {
  set->references++;
  return set;
}

/* Makes the set the call's result, and takes over the reference. It does nothing with NULL. */
KMP_PRIVATE void kmp_result_set(sqlite3_context *context, kmp_set *set);

/* Returns the set that a value holds. It is NULL for any other value, and if the set has ended. */
KMP_PRIVATE kmp_set *kmp_set_in(const kmp_job *job, sqlite3_value *value);

#endif
