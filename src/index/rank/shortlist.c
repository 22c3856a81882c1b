/* Tallies a query's groups in each segment, bounds the blocks that may match, and keeps the best.
 */
#include "index/rank/shortlist.h"

#include "base/heap.h"

typedef struct {
  kmp_shortlist *list;
  kmp_index_search *search;
  size_t most;
  kmp_bounder bounder;
  /* The groups in the order in which they are tallied: those that likely have few rows first. */
  uint8_t order[KMP_MOST_BOUNDED_GROUPS];
  /* For a question, a block must have one of the first so many to get onto the list. */
  size_t deciding_groups;
  /* For each group, its tallies in the current segment, as indexes of the list's `tallies`. They
   * stand in the order in which the search wants its keys. */
  size_t next[KMP_MOST_BOUNDED_GROUPS], end[KMP_MOST_BOUNDED_GROUPS];
} list_maker;

/* While the list is being made, it is a heap with its worst block first. */
static bool is_worse_block(void *context, const void *block, const void *other) {
  (void)context;
  const kmp_listed_block *a = block;
  const kmp_listed_block *b = other;
  return a->bound != b->bound ? a->bound < b->bound : a->number > b->number;
}

static void offer_block(list_maker *self, size_t block, double bound) {
  kmp_shortlist *list = self->list;
  kmp_job *job = &self->search->job;
  kmp_listed_block listed;
  if (list->blocks.size == self->most * sizeof listed) {
    if (bound <= ((const kmp_listed_block *)list->blocks.data)->bound)
      return;
    kmp_heap_pop(&list->blocks, &listed, sizeof listed, is_worse_block, NULL);
  }
  listed = (kmp_listed_block){bound, kmp_strings_count(&list->keys) / 2};
  kmp_buffer *key = list->segment.scratch_keys;
  for (size_t end = block; end <= block + 1; end++) {
    if (kmp_read_block_key(job, self->search->index, &list->segment, end, key))
      kmp_strings_add(job, &list->keys, kmp_buffer_bytes(key), KMP_MAX_ALLOCATION);
  }
  kmp_heap_push(job, &list->blocks, &listed, sizeof listed, is_worse_block, NULL);
}

/* Takes the first of the blocks in one word of a set, in the order of the search. */
KMP_INLINE size_t take_block(uint64_t *bits, size_t word, bool is_descending) {
  size_t bit = is_descending ? kmp_highest_bit(*bits) : kmp_lowest_bit(*bits);
  *bits ^= UINT64_C(1) << bit;
  return 64 * word + bit;
}

/* Tallies a group, and keeps the result, since the next group takes the tally's room. */
static bool keep_group(list_maker *self, size_t group, const uint64_t *among, uint64_t *found) {
  kmp_shortlist *list = self->list;
  bool is_descending = self->search->is_descending;
  size_t words = kmp_words_for_bits(list->segment.count);
  if (!kmp_tally_group(&list->tally, &list->segment, group, among, found) ||
      !kmp_buffer_reserve(list->tally.job, &list->tallies,
                          kmp_count_set_bits(found, words) * sizeof(kmp_block_tally)))
    return false;
  kmp_block_tally *kept = list->tallies.data;
  size_t count = self->next[group] = list->tallies.size / sizeof *kept;
  for (size_t i = 0; i < words; i++) {
    size_t word = is_descending ? words - 1 - i : i;
    for (uint64_t bits = found[word]; bits;)
      kept[count++] = ((const kmp_block_tally *)
                           list->tally.blocks.data)[take_block(&bits, word, is_descending)];
  }
  self->end[group] = count;
  list->tallies.size = count * sizeof *kept;
  return true;
}

/* A heavier group has fewer rows, and so mostly has a longer term. Exclusions come last. */
static void order_groups(list_maker *self) {
  const kmp_query *query = self->list->tally.query;
  const kmp_group_weight *weights = self->search->condition.weights.groups;
  double rarities[KMP_MOST_BOUNDED_GROUPS] = {0};
  for (size_t i = 0; i < query->term_count; i++) {
    size_t group = query->terms[i].group;
    if (group < query->wanted_groups)
      rarities[group] = weights ? kmp_sum_of_fits(&weights[group])
                                : (double)kmp_string_at(&query->folded, i).size;
  }
  for (size_t group = 0; group < query->group_count; group++) {
    size_t place = group;
    for (; place > 0 && rarities[self->order[place - 1]] < rarities[group]; place--)
      self->order[place] = self->order[place - 1];
    self->order[place] = (uint8_t)group;
  }
  self->deciding_groups = query->wanted_groups;
}

/* Once the list is full, the commonest words of a question together may earn too little to get a
 * block onto it. This is the MaxScore of Turtle and Flood (1995). */
static void count_deciding_groups(list_maker *self) {
  const kmp_buffer *blocks = &self->list->blocks;
  const kmp_block_tally anything = kmp_tally_of_anything();
  const kmp_block_tally *tallies[KMP_MOST_BOUNDED_GROUPS] = {0};
  for (size_t i = self->list->tally.query->wanted_groups;
       i-- > 0 && blocks->size == self->most * sizeof(kmp_listed_block);) {
    tallies[self->order[i]] = &anything;
    if (i >= self->deciding_groups)
      continue;
    if (kmp_bound_block(&self->bounder, tallies, (kmp_block_sizes){0}) >
        ((const kmp_listed_block *)blocks->data)->bound)
      break;
    self->deciding_groups = i;
  }
}

/* Narrows `left` to the blocks that may get onto the list. It is false if there are none. The two
 * other sets are for its own use. */
static bool tally_groups(list_maker *self, uint64_t *left, uint64_t *found, uint64_t *with_any) {
  const kmp_query *query = self->list->tally.query;
  bool is_question = self->list->tally.options & KMP_QUESTION;
  size_t words = kmp_words_for_bits(self->list->segment.count);
  if (is_question)
    count_deciding_groups(self);
  self->list->tallies.size = 0;
  memset(with_any, 0, words * sizeof *left);
  for (size_t i = 0; i < query->group_count; i++) {
    if (self->deciding_groups == 0 || !keep_group(self, self->order[i], left, found))
      return false;
    for (size_t word = 0; word < words && i < self->deciding_groups; word++) {
      with_any[word] |= found[word];
      if (!is_question || i + 1 == self->deciding_groups)
        left[word] = is_question ? with_any[word] : found[word];
    }
    if (kmp_find_bit(left, 0, 64 * words, true) == 64 * words)
      return false;
  }
  return true;
}

static void bound_and_offer(list_maker *self, size_t block) {
  kmp_shortlist *list = self->list;
  const kmp_block_tally *kept = list->tallies.data;
  const kmp_block_tally *tallies[KMP_MOST_BOUNDED_GROUPS];
  tallies[0] = NULL;
  bool is_descending = self->search->is_descending;
  for (size_t group = 0; group < list->tally.query->group_count; group++) {
    size_t next = self->next[group];
    while (next < self->end[group] &&
           (is_descending ? kept[next].block > block : kept[next].block < block))
      next++;
    self->next[group] = next;
    tallies[group] = next < self->end[group] && kept[next].block == block ? &kept[next] : NULL;
  }
  kmp_job *job = &self->search->job;
  kmp_block_sizes sizes = {
      .least_length = kmp_read_least_length(job, self->search->index, &list->segment, block)};
  if (tallies[0] && tallies[0]->places & KMP_BEGINS_FIRST)
    sizes.least_first = kmp_read_least_first(job, self->search->index, &list->segment, block);
  offer_block(self, block, kmp_bound_block(&self->bounder, tallies, sizes));
}

static void list_segment(list_maker *self, kmp_bytes low, kmp_bytes high) {
  kmp_job *job = &self->search->job;
  kmp_segment *segment = &self->list->segment;
  bool is_descending = self->search->is_descending;
  size_t words = kmp_words_for_bits(segment->count);
  if (!kmp_buffer_reserve(job, &self->list->sets, 3 * words * sizeof(uint64_t)))
    return;
  self->list->blocks_in_segments += segment->count;
  uint64_t *left = memset(self->list->sets.data, 0, words * sizeof *left);
  kmp_set_bits(left, low.size > 0 ? kmp_block_of(job, self->search->index, segment, low, false) : 0,
               high.size > 0 ? kmp_block_of(job, self->search->index, segment, high, false) + 1
                             : segment->count);
  if (!tally_groups(self, left, left + words, left + 2 * words))
    return;
  for (size_t i = 0; i < words && job->status == KMP_OK && kmp_tick(job, 64); i++) {
    size_t word = is_descending ? words - 1 - i : i;
    for (uint64_t bits = left[word]; bits;)
      bound_and_offer(self, take_block(&bits, word, is_descending));
  }
}

/* Reads the next segment in the order of the search. It is false if that has no wanted keys. */
static bool read_next_listed(list_maker *self, kmp_bytes last_key) {
  kmp_job *job = &self->search->job;
  kmp_segment *segment = &self->list->segment;
  bool is_descending = self->search->is_descending;
  kmp_bytes edge = is_descending ? segment->range.low : segment->range.high;
  if (edge.size == 0 || job->status != KMP_OK ||
      (last_key.size > 0 &&
       (kmp_compare_keys(job, self->search->index, last_key, edge) < 0) != is_descending))
    return false;
  return kmp_set_key(job, segment->scratch_keys, edge) &&
         kmp_read_segment(job, self->search->index, segment,
                          kmp_buffer_bytes(segment->scratch_keys), is_descending);
}

bool kmp_make_shortlist(kmp_shortlist *list, kmp_index_search *search, size_t most) {
  kmp_job *job = &search->job;
  size_t groups = list->tally.query->group_count;
  KMP_ASSERT(list->tally.query->wanted_groups > 0 && groups <= KMP_MOST_BOUNDED_GROUPS);
  list->blocks.size = list->keys.bytes.size = list->keys.ends.size = list->blocks_in_segments = 0;
  if (!kmp_buffer_reserve(job, &list->features, groups * sizeof(kmp_group_features)))
    return false;
  list_maker self = {list, search, .most = most};
  kmp_start_bounder(&self.bounder, &search->condition, list->features.data);
  order_groups(&self);
  kmp_bytes low = kmp_buffer_bytes(&search->low);
  kmp_bytes high = kmp_buffer_bytes(&search->high);
  bool is_descending = search->is_descending;
  bool has_segment = kmp_read_segment(job, search->index, &list->segment,
                                      is_descending ? high : low, is_descending && high.size == 0);
  for (; has_segment; has_segment = read_next_listed(&self, is_descending ? low : high))
    list_segment(&self, low, high);
  /* Each block that leaves the heap takes the place that this frees, so the best ends up first. */
  size_t size = list->blocks.size;
  for (kmp_listed_block worst; list->blocks.size > 0 && kmp_tick(job, 16);) {
    kmp_heap_pop(&list->blocks, &worst, sizeof worst, is_worse_block, NULL);
    memcpy((uint8_t *)list->blocks.data + list->blocks.size, &worst, sizeof worst);
  }
  list->blocks.size = size;
  return job->status == KMP_OK;
}

void kmp_free_shortlist(kmp_shortlist *list) {
  kmp_free_tally(&list->tally);
  kmp_buffer_free(&list->blocks);
  kmp_strings_free(&list->keys);
  kmp_free_segment(&list->segment);
  kmp_buffer_free(&list->sets);
  kmp_buffer_free(&list->tallies);
  kmp_buffer_free(&list->features);
}
