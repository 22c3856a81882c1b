/* Makes and frees sets, and passes them to and from SQLite.
 *
 * SQLite sometimes copies a pointer value without its destructor; 3.31 does so even out of a
 * subquery. Such a copy may outlive its set, and a new set may then get the same address. So SQLite
 * is never given the address, but a ticket: a number that is not used again, and that finds a set
 * only while it is alive. */
#include "cache/set.h"

static const char set_pointer_type[] = "kmp_set";

static kmp_lock sets_lock = KMP_UNLOCKED;
static kmp_set *all_sets;
static uintptr_t last_ticket;

/* Allocates a set, followed by `extra` bytes. */
static kmp_set *new_set(kmp_job *job, size_t extra) {
  kmp_set *set = kmp_allocate(job, sizeof *set + extra, 1);
  if (!set)
    return NULL;
  kmp_cache *owner = kmp_cache_of(job);
  kmp_acquire(&sets_lock);
  last_ticket += last_ticket == UINTPTR_MAX ? 2 : 1;
  *set = (kmp_set){last_ticket, 1, owner, owner->sets, all_sets, .list_count = 1};
  all_sets = owner->sets = set;
  kmp_unlock(&sets_lock);
  return set;
}

kmp_set *kmp_set_of_list(kmp_job *job, kmp_list *list) {
  kmp_set *set = new_set(job, 0);
  if (set)
    set->list = list;
  else
    kmp_release_list(list);
  return set;
}

kmp_set *kmp_set_of_json(kmp_job *job, kmp_text json) {
  kmp_set *set = kmp_cache_of(job)->sets;
  for (; set; set = set->next_of_owner) {
    if (set->json.data.bytes && set->json.is_blob == json.is_blob &&
        kmp_are_equal(set->json.data, json.data))
      return kmp_share_set(set);
  }
  set = new_set(job, json.data.size);
  if (set)
    set->json = (kmp_text){{memcpy(set + 1, json.data.bytes, json.data.size), json.data.size},
                           json.is_blob};
  return set;
}

kmp_set *kmp_set_except(kmp_job *job, kmp_set *base, kmp_set *allowed) {
  kmp_set *set = base->owner->sets;
  for (; set; set = set->next_of_owner) {
    if (set->base == base && set->allowed == allowed)
      return kmp_share_set(set);
  }
  if (base->list_count + allowed->list_count > KMP_MAX_LISTS) {
    kmp_refuse(job, "the calls nest too deep: the limit is %d lists in all", KMP_MAX_LISTS);
    return NULL;
  }
  set = new_set(job, 0);
  if (set) {
    set->base = kmp_share_set(base);
    set->allowed = kmp_share_set(allowed);
    set->list_count = base->list_count + allowed->list_count;
  }
  return set;
}

/* NOLINTNEXTLINE(misc-no-recursion): at most KMP_MAX_LISTS deep */
void kmp_release_set(void *set) {
  kmp_set *self = set;
  KMP_ASSERT(!self || self->references > 0);
  if (!self || --self->references > 0)
    return;
  kmp_acquire(&sets_lock);
  kmp_set **link = &all_sets;
  for (; *link != self; link = &(*link)->next_of_all)
    KMP_ASSERT(*link);
  *link = self->next_of_all;
  kmp_unlock(&sets_lock);

  for (link = &self->owner->sets; *link != self; link = &(*link)->next_of_owner)
    KMP_ASSERT(*link);
  *link = self->next_of_owner;
  kmp_recent_clear(&self->variants);
  kmp_release_list(self->list);
  kmp_release_set(self->base);
  kmp_release_set(self->allowed);
  kmp_free(self);
}

static void return_ticket(void *ticket) {
  kmp_acquire(&sets_lock);
  kmp_set *set = all_sets;
  while (set && set->ticket != (uintptr_t)ticket)
    set = set->next_of_all;
  KMP_ASSERT(set); /* The value that SQLite is freeing holds a reference. */
  kmp_unlock(&sets_lock);
  kmp_release_set(set);
}

void kmp_result_set(sqlite3_context *context, kmp_set *set) {
  if (set) /* NOLINTNEXTLINE(performance-no-int-to-ptr): it is never followed */
    sqlite3_result_pointer(context, (void *)set->ticket, set_pointer_type, return_ticket);
}

kmp_set *kmp_set_in(const kmp_job *job, sqlite3_value *value) {
  uintptr_t ticket = (uintptr_t)sqlite3_value_pointer(value, set_pointer_type);
  kmp_set *set = ticket ? kmp_cache_of(job)->sets : NULL;
  while (set && set->ticket != ticket)
    set = set->next_of_owner;
  return set;
}
