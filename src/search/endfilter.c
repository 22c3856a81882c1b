/* Keywords are shared out among eight buckets, a bit each, and a place is marked if some bucket
 * accepts all the bytes before it.
 *
 * The sieve tests four bytes with vectors, and fills up beyond a few keywords a bucket. The pair
 * table tests eight. Its entry for two neighbouring bytes holds, in byte j, the buckets in which no
 * keyword has that pair j bytes before its end; the entries of a text are shifted and or-ed. */
#include "search/endfilter.h"

enum {
  MOST_FOR_SIEVE = 24,
  DEPTH = 8,
  PAIR_COUNT = 1 << 13,
  /* Entries lie between runs of zeros, so that a load from before one shifts it for free. */
  ENTRY_SIZE = 2 * DEPTH,
  TABLE_SIZE = PAIR_COUNT * ENTRY_SIZE + DEPTH
};

/* The pairs of one alphabet fall close together, to stay in the CPU's first cache. */
KMP_INLINE uint16_t pair_index(uint8_t before, uint8_t byte) {
  return (uint16_t)(before << 5 ^ byte);
}

KMP_INLINE uint8_t *pair_entry(uint8_t *pairs, size_t index) {
  return pairs + DEPTH + index * ENTRY_SIZE;
}

/* The byte that a keyword has `distance` before its last. */
static uint8_t byte_from_end(kmp_bytes keyword, size_t distance) {
  return keyword.bytes[keyword.size - 1 - distance];
}

static void add_to_sieve(kmp_sieve *sieve, kmp_bytes keyword, uint8_t bucket) {
  for (size_t distance = 0; distance < KMP_SIEVE_PROBES; distance++) {
    sieve->offsets[distance] = (uint32_t)(KMP_SIEVE_PROBES - 1 - distance);
    if (distance < keyword.size) {
      kmp_sieve_accept(sieve, distance, byte_from_end(keyword, distance), bucket);
    } else {
      for (uint8_t half = 0; half < 16; half++)
        kmp_sieve_accept(sieve, distance, (uint8_t)(half * 0x11), bucket);
    }
  }
}

/* What keywords accept whatever the bytes before them, gathered to be written once. */
typedef struct {
  uint8_t as_first[256][DEPTH]; /* a keyword's first byte, after any other */
  uint8_t anything[DEPTH];      /* the pairs before a keyword */
} wildcards;

static void add_to_pairs(uint8_t *pairs, wildcards *wild, kmp_bytes keyword, uint8_t bucket) {
  for (size_t distance = 0; distance < DEPTH; distance++) {
    if (distance >= keyword.size) {
      wild->anything[distance] |= bucket;
    } else if (distance + 1 == keyword.size) {
      wild->as_first[keyword.bytes[0]][distance] |= bucket;
    } else {
      size_t index =
          pair_index(byte_from_end(keyword, distance + 1), byte_from_end(keyword, distance));
      pair_entry(pairs, index)[distance] |= bucket;
    }
  }
}

/* Adds the wildcards, and turns the buckets that accept into those that refuse. */
static void finish_pairs(uint8_t *pairs, const wildcards *wild) {
  for (size_t byte = 0; byte < 256; byte++) {
    if (!kmp_load(wild->as_first[byte], DEPTH))
      continue;
    for (size_t before = 0; before < 256; before++) {
      uint8_t *entry = pair_entry(pairs, pair_index((uint8_t)before, (uint8_t)byte));
      for (size_t distance = 0; distance < DEPTH; distance++)
        entry[distance] |= wild->as_first[byte][distance];
    }
  }
  for (size_t index = 0; index < PAIR_COUNT; index++) {
    uint8_t *entry = pair_entry(pairs, index);
    for (size_t distance = 0; distance < DEPTH; distance++)
      entry[distance] = (uint8_t) ~(entry[distance] | wild->anything[distance]);
  }
}

/* Deals out keywords that come in order of size. A bucket is only as choosy as its shortest
 * keyword, so each of the shortest sizes gets its own, and the other keywords share evenly. */
typedef struct {
  size_t left; /* keywords */
  size_t room; /* in this bucket */
  size_t used; /* buckets */
  size_t size; /* of the last keyword */
} dealer;

static uint8_t deal_bucket(dealer *self, size_t size, size_t short_size) {
  bool leaves_short = size != self->size && self->size <= short_size;
  if (self->used < KMP_BUCKETS && (self->room == 0 || leaves_short)) {
    size_t buckets_left = KMP_BUCKETS - self->used++;
    self->room = size <= short_size ? self->left : (self->left + buckets_left - 1) / buckets_left;
  }
  self->size = size;
  self->left--;
  self->room--;
  return (uint8_t)(1U << (self->used - 1));
}

bool kmp_build_end_filter(kmp_job *job, kmp_end_filter *filter, const kmp_automaton *automaton,
                          const kmp_strings *keywords) {
  dealer deal = {0};
  for (size_t keyword = 0; keyword < kmp_strings_count(keywords); keyword++)
    deal.left += automaton->endings[keyword].size > 0;
  if (deal.left > MOST_FOR_SIEVE || !job->kernel->sifts_with_vectors) {
    filter->pairs = kmp_allocate(job, TABLE_SIZE, 1);
    if (!filter->pairs)
      return false;
    memset(filter->pairs, 0, TABLE_SIZE);
    filter->memory = TABLE_SIZE;
  }

  wildcards wild = {0};
  filter->too_early = UINT64_MAX;
  /* The backward trie lists keywords by size, then by ending, so similar ones share a bucket. */
  for (const kmp_state *state = automaton->states; deal.left > 0; state++) {
    if (!kmp_spells_keyword(automaton, state))
      continue;
    kmp_bytes keyword = kmp_string_at(keywords, state->keyword);
    uint8_t bucket = deal_bucket(&deal, keyword.size, filter->pairs ? 4 : KMP_SIEVE_PROBES - 1);
    if (filter->pairs)
      add_to_pairs(filter->pairs, &wild, keyword, bucket);
    else
      add_to_sieve(&filter->sieve, keyword, bucket);
    filter->too_early &= ~(KMP_EVERY_BYTE(bucket) << 8 * (kmp_min(keyword.size, DEPTH) - 1));
  }
  if (filter->pairs)
    finish_pairs(filter->pairs, &wild);
  return true;
}

void kmp_free_end_filter(kmp_end_filter *filter) {
  kmp_free(filter->pairs);
}

/* A bit for each of eight places that not every bucket refuses. */
KMP_INLINE uint64_t unrefused(uint64_t refusals) {
  return kmp_gather_flags(kmp_flag_nonzero_bytes(~refusals));
}

static void mark_by_sieve(const kmp_job *job, const kmp_end_filter *filter, kmp_bytes text,
                          uint64_t *marks) {
  enum { LEAD = KMP_SIEVE_PROBES - 1 };
  memset(marks, 0, kmp_mark_words(text.size) * sizeof *marks);
  /* The sieve cannot look before the text. */
  marks[0] = unrefused(filter->too_early) & kmp_low_bits(kmp_min(text.size, LEAD));
  for (size_t from = 0; from + LEAD < text.size;) {
    kmp_block block = job->kernel->find_sieve(&filter->sieve, text.bytes, from, text.size - LEAD);
    marks[block.base / KMP_BLOCK] |= block.bits << LEAD;
    marks[block.base / KMP_BLOCK + 1] |= block.bits >> (KMP_BLOCK - LEAD);
    from = block.base + KMP_BLOCK;
  }
}

typedef uint64_t refusal_pair __attribute__((vector_size(16)));

/* Marks `count` places, a multiple of eight, and carries on what they say of the next eight. */
KMP_INLINE uint64_t mark_block(uint8_t *pairs, const uint16_t *indexes, size_t count,
                               uint64_t *carried) {
  uint64_t marks = 0;
  for (size_t group = 0; group < count; group += DEPTH) {
    refusal_pair refusals = {0, 0};
#pragma GCC unroll 8
    for (size_t i = 0; i < DEPTH; i++) {
      refusal_pair shifted;
      memcpy(&shifted, pair_entry(pairs, indexes[group + i]) - i, sizeof shifted);
      refusals |= shifted;
    }
    marks |= unrefused(*carried | kmp_load((const uint8_t *)&refusals, 8)) << group;
    *carried = kmp_load((const uint8_t *)&refusals + 8, 8);
  }
  return marks;
}

static void mark_by_pairs(const kmp_end_filter *filter, kmp_bytes text, uint64_t *marks) {
  uint64_t carried = filter->too_early;
  for (size_t at = 0; at < text.size; at += KMP_BLOCK) {
    const uint8_t *bytes = text.bytes + at;
    size_t count = kmp_min(text.size - at, KMP_BLOCK);
    uint16_t indexes[KMP_BLOCK];
    if (at > 0 && count == KMP_BLOCK) {
      for (ptrdiff_t i = 0; i < KMP_BLOCK; i++)
        indexes[i] = pair_index(bytes[i - 1], bytes[i]);
      *marks++ = mark_block(filter->pairs, indexes, KMP_BLOCK, &carried);
      continue;
    }
    memset(indexes, 0, sizeof indexes);
    indexes[0] = pair_index(at > 0 ? bytes[-1] : 0, bytes[0]);
    for (size_t i = 1; i < count; i++)
      indexes[i] = pair_index(bytes[i - 1], bytes[i]);
    *marks++ = mark_block(filter->pairs, indexes, (count + 7) / 8 * 8, &carried) &
               UINT64_MAX >> (KMP_BLOCK - count);
  }
}

void kmp_mark_ends(const kmp_job *job, const kmp_end_filter *filter, kmp_bytes text,
                   uint64_t *marks) {
  if (filter->pairs)
    mark_by_pairs(filter, text, marks);
  else
    mark_by_sieve(job, filter, text, marks);
}
