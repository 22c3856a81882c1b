/* SQLite copies a pointer without its owner in places, 3.31 even out of a subquery, so a copy may
 * outlive its set, and a new set may then take the address. What it is given is therefore a ticket:
 * a number that is not used again, and that only finds a set that is alive. */
#include "cache/set.h"

#include "base/lock.h"
#include "cache/cache.h"

static const char set_pointer_type[] = "kmp_set";

struct kmp_set {
  uintptr_t ticket;
  kmp_cache *owner;
  kmp_set *next_of_owner;
  /* A destructor is not told the connection, so it looks among the sets of all. */
  kmp_set *next_of_all;
  kmp_list *list;
  kmp_recent variants;
};

static kmp_lock sets_lock = KMP_UNLOCKED;
static kmp_set *all_sets;
static uintptr_t last_ticket;

static void end_set(void *ticket) {
  kmp_acquire(&sets_lock);
  kmp_set **link = &all_sets;
  while ((*link)->ticket != (uintptr_t)ticket)
    link = &(*link)->next_of_all;
  kmp_set *set = *link;
  *link = set->next_of_all;
  kmp_unlock(&sets_lock);

  for (link = &set->owner->sets; *link != set;)
    link = &(*link)->next_of_owner;
  *link = set->next_of_owner;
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
  kmp_cache *owner = kmp_connection_of(job)->cache;
  kmp_acquire(&sets_lock);
  last_ticket += last_ticket == UINTPTR_MAX ? 2 : 1;
  *set = (kmp_set){last_ticket, owner, owner->sets, all_sets, .list = list};
  all_sets = owner->sets = set;
  kmp_unlock(&sets_lock);
  /* NOLINTNEXTLINE(performance-no-int-to-ptr): it is never followed */
  sqlite3_result_pointer(context, (void *)set->ticket, set_pointer_type, end_set);
}

kmp_set *kmp_set_in(const kmp_job *job, sqlite3_value *value) {
  uintptr_t ticket = (uintptr_t)sqlite3_value_pointer(value, set_pointer_type);
  kmp_set *set = ticket ? kmp_connection_of(job)->cache->sets : NULL;
  while (set && set->ticket != ticket)
    set = set->next_of_owner;
  return set;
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
