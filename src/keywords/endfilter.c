/* Builds and runs the filter of a keyword list.
 *
 * The keywords are shared out among eight buckets, and a place is marked if some bucket accepts the
 * bytes before it. A sieve (Teddy) is the faster test, but with more than three keywords in a
 * bucket it accepts too much. Longer lists get the table of pairs (FDR) that simd/pairs.h
 * describes. */
#include "keywords/dictionary.h"

#include "string/literal.h"
#include "text/units.h"

enum { MOST_FOR_SIEVE = 24, MOST_FOR_ONE_TABLE = 256, DEPTH = KMP_PAIR_DEPTH };

/* The byte that a keyword has `distance` before its last. */
static uint8_t byte_from_end(kmp_bytes keyword, size_t distance) {
  KMP_ASSERT(distance < keyword.size);
  return keyword.bytes[keyword.size - 1 - distance];
}

/* Chooses the probes of the sieve: the distances from the end at which the keywords have the rarest
 * bytes. In Russian that is every second byte. */
static void choose_sieve_probes(kmp_end_filter *filter, const kmp_automaton *automaton,
                                const kmp_strings *keywords) {
  enum { BEFORE_KEYWORD = 1000 }; /* the cost of a probe that must accept any byte */
  size_t costs[DEPTH] = {0};
  for (size_t i = 0; i < kmp_strings_count(keywords); i++) {
    kmp_bytes keyword = kmp_string_at(keywords, i);
    for (size_t distance = 0; distance < DEPTH && automaton->endings[i].size > 0; distance++)
      costs[distance] += distance < keyword.size ? kmp_commonness(byte_from_end(keyword, distance))
                                                 : BEFORE_KEYWORD;
  }
  uint32_t distances[KMP_SIEVE_PROBES] = {0};
  for (size_t probe = 0; probe < KMP_SIEVE_PROBES; probe++) {
    for (uint32_t distance = 1; distance < DEPTH; distance++)
      distances[probe] = costs[distance] < costs[distances[probe]] ? distance : distances[probe];
    KMP_ASSERT(costs[distances[probe]] != SIZE_MAX); /* No distance is probed twice. */
    costs[distances[probe]] = SIZE_MAX;
    filter->lead = kmp_max(filter->lead, distances[probe]);
  }
  for (size_t probe = 0; probe < KMP_SIEVE_PROBES; probe++)
    filter->sieve.offsets[probe] = (uint32_t)filter->lead - distances[probe];
}

static void add_to_sieve(kmp_end_filter *filter, kmp_bytes keyword, uint8_t bucket) {
  for (size_t probe = 0; probe < KMP_SIEVE_PROBES; probe++) {
    size_t distance = filter->lead - filter->sieve.offsets[probe];
    if (distance < keyword.size)
      kmp_sieve_accept(&filter->sieve, probe, byte_from_end(keyword, distance), bucket);
    else
      kmp_sieve_accept_any(&filter->sieve, probe, bucket);
  }
}

/* Near its start, a keyword accepts many pairs, since any bytes may come before it. The buckets
 * that do so are gathered here by distance, and written to all those pairs only once. */
typedef struct {
  uint8_t as_first[256][DEPTH]; /* these accept any pair that ends with this byte */
  uint8_t anything[DEPTH];      /* these accept any pair at all */
} wildcards;

static void add_to_pairs(kmp_pairs *pairs, wildcards *wild, kmp_bytes keyword, uint8_t bucket) {
  KMP_ASSERT(keyword.size > 0);
  for (size_t distance = 0; distance < DEPTH; distance++) {
    const uint8_t *byte = keyword.bytes + keyword.size - kmp_min(distance + 1, keyword.size);
    if (distance >= keyword.size) {
      wild->anything[distance] |= bucket;
    } else if (byte == keyword.bytes) {
      wild->as_first[*byte][distance] |= bucket;
    } else if (byte == keyword.bytes + 1) {
      for (uint8_t table = 0; table <= pairs->context; table++)
        pairs->entries[kmp_pair_index(table, byte[-1], *byte)][distance] |= bucket;
    } else {
      pairs->entries[kmp_pair_index_at(pairs->context, byte)][distance] |= bucket;
    }
  }
}

/* Adds the wildcards, and turns the buckets that accept into those that refuse. */
static void finish_pairs(kmp_pairs *pairs, const wildcards *wild) {
  for (size_t index = 1; index < kmp_pair_entries(pairs->context); index += 2) {
    const uint8_t *as_first = wild->as_first[index / 2 / KMP_PAIR_BEFORE_VALUES % 256];
    uint8_t *restrict entry = pairs->entries[index];
    for (size_t distance = 0; distance < DEPTH; distance++)
      entry[distance] =
          (uint8_t) ~(entry[distance] | as_first[distance] | wild->anything[distance]);
  }
}

/* Shares the buckets out among keywords that come in order of size. A bucket can test no more bytes
 * than its shortest keyword has. So each size up to `short_size` gets a bucket of its own, and the
 * longer keywords share the others evenly. */
typedef struct {
  size_t left; /* how many keywords are still to come */
  size_t room; /* how many more go into the current bucket */
  size_t used; /* how many buckets have been begun */
  size_t size; /* the size of the previous keyword */
} bucket_sharing;

/* Returns the bucket for the next keyword, as a bit. */
static uint8_t next_bucket(bucket_sharing *self, size_t size, size_t short_size) {
  KMP_ASSERT(self->left > 0 && size >= self->size);
  bool leaves_short = size != self->size && self->size <= short_size;
  if (self->used < KMP_BUCKETS && (self->room == 0 || leaves_short)) {
    size_t buckets_left = KMP_BUCKETS - self->used++;
    self->room = size <= short_size ? self->left : (self->left + buckets_left - 1) / buckets_left;
  }
  KMP_ASSERT(self->room > 0); /* The last bucket has room for all that are left. */
  self->size = size;
  self->left--;
  self->room--;
  return (uint8_t)(1U << (self->used - 1));
}

/* Gives the filter an empty table of pairs that suits `count` distinct keywords. */
static bool allocate_pairs(kmp_job *job, kmp_end_filter *filter, const kmp_strings *keywords,
                           size_t count, bool has_few_letters) {
  /* In DNA, and in scripts with several bytes to a letter, a few pairs make up most of a text.
   * There, even a shorter list needs the third byte of context. */
  kmp_text all = {kmp_buffer_bytes(&keywords->bytes), false};
  bool has_few_pairs = has_few_letters ||
                       kmp_count_units(job->kernel, all, 0, all.data.size) < all.data.size / 4 * 3;
  uint8_t context = count > MOST_FOR_ONE_TABLE / (has_few_pairs ? 4 : 1) ? 3 : 0;
  filter->memory = sizeof(kmp_pairs) + kmp_pair_entries(context) * DEPTH;
  filter->pairs = kmp_allocate(job, filter->memory, 1);
  if (!filter->pairs)
    return false;
  memset(filter->pairs, 0, filter->memory);
  filter->pairs->context = context;
  return true;
}

bool kmp_build_end_filter(kmp_job *job, kmp_end_filter *filter, const kmp_automaton *automaton,
                          const kmp_strings *keywords) {
  KMP_ASSERT(!filter->pairs && filter->lead == 0 && filter->shortest == 0);
  bucket_sharing sharing = {0};
  for (size_t keyword = 0; keyword < kmp_strings_count(keywords); keyword++)
    sharing.left += automaton->endings[keyword].size > 0;
  bool has_few_letters = automaton->class_count <= KMP_DNA_LETTERS + 1;
  if (sharing.left <= (has_few_letters ? 1 : MOST_FOR_SIEVE) && job->kernel->find_sieve)
    choose_sieve_probes(filter, automaton, keywords);
  else if (!allocate_pairs(job, filter, keywords, sharing.left, has_few_letters))
    return false;

  wildcards wild = {0};
  /* The backward trie lists keywords by size, then by ending, so similar ones share a bucket. */
  for (const kmp_state *state = automaton->states; sharing.left > 0; state++) {
    KMP_ASSERT(state < automaton->states + automaton->state_count);
    if (!kmp_spells_keyword(automaton, state))
      continue;
    kmp_bytes keyword = kmp_string_at(keywords, state->keyword);
    if (filter->shortest == 0)
      filter->shortest = keyword.size;
    if (filter->pairs)
      add_to_pairs(filter->pairs, &wild, keyword, next_bucket(&sharing, keyword.size, 4));
    else
      add_to_sieve(filter, keyword, next_bucket(&sharing, keyword.size, KMP_SIEVE_PROBES - 1));
  }
  if (filter->pairs)
    finish_pairs(filter->pairs, &wild);
  return true;
}

void kmp_free_end_filter(kmp_end_filter *filter) {
  kmp_free(filter->pairs);
}

/* The sieve cannot look before the text, so the first places would all be marked. In a short text
 * that would be most of the false marks, and so it is copied to where the sieve can look. */
static uint64_t sift_short(const kmp_kernel *kernel, const kmp_end_filter *filter, kmp_bytes text) {
  KMP_ASSERT(text.size < KMP_BLOCK && filter->lead < DEPTH);
  uint8_t padded[DEPTH + KMP_BLOCK] = {0};
  memcpy(padded + DEPTH, text.bytes, text.size);
  size_t places = text.size <= KMP_BLOCK / 2 ? KMP_BLOCK / 2 : KMP_BLOCK;
  return kernel->find_sieve(&filter->sieve, padded + DEPTH - filter->lead, 0, places).bits &
         kmp_low_bits(text.size);
}

void kmp_mark_ends(const kmp_kernel *kernel, const kmp_end_filter *filter, kmp_bytes text,
                   uint64_t *marks) {
  if (filter->pairs) {
    kernel->mark_pairs(filter->pairs, text, marks);
    return;
  }
  if (text.size < KMP_BLOCK) {
    marks[0] = sift_short(kernel, filter, text);
    return;
  }
  /* The sieve cannot test the first places, so they are marked if a keyword is short enough. */
  size_t lead = filter->lead;
  KMP_ASSERT(lead > 0 && lead < DEPTH);
  memset(marks, 0, kmp_mark_words(text.size) * sizeof *marks);
  marks[0] = kmp_low_bits(lead) & ~kmp_low_bits(kmp_min(filter->shortest - 1, lead));
  for (size_t from = 0; from + lead < text.size;) {
    kmp_block block = kernel->find_sieve(&filter->sieve, text.bytes, from, text.size - lead);
    KMP_ASSERT(block.base % KMP_BLOCK == 0 && block.base <= text.size);
    marks[block.base / KMP_BLOCK] |= block.bits << lead;
    marks[block.base / KMP_BLOCK + 1] |= block.bits >> (KMP_BLOCK - lead);
    from = block.base + KMP_BLOCK;
  }
}
