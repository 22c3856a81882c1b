/* Decides where blocks and segments end. That is no part of the format, and may change freely. */
#include "index/upkeep/builder.h"

enum {
  /* A block weighs this much beside its words and its key, which bounds the blocks of a segment. */
  BLOCK_WEIGHT = 16,
  MOST_COUNTED_KEY_BYTES = 64
};

_Static_assert(KMP_SEGMENT_WEIGHT / 2 * 3 / BLOCK_WEIGHT < KMP_MOST_BLOCKS, "the blocks fit");

size_t kmp_weight_of(const kmp_segment *segment) {
  return (size_t)segment->chunks.entry.size + segment->count * BLOCK_WEIGHT;
}

static bool add_key(kmp_builder *self, kmp_bytes key) {
  return kmp_strings_add(self->job, &self->draft.keys, key, KMP_MAX_ALLOCATION);
}

static bool begin_draft(kmp_builder *self, kmp_bytes low) {
  kmp_draft *draft = &self->draft;
  kmp_clear_collector(&draft->collector);
  draft->keys.bytes.size = draft->keys.ends.size = draft->sizes.size = 0;
  draft->new_numbers.size = self->weight = 0;
  if (draft->old) {
    size_t size = draft->old->count * sizeof(uint32_t);
    if (!kmp_buffer_push(self->job, &draft->new_numbers, size))
      return false;
    memset(draft->new_numbers.data, (uint8_t)KMP_NOT_KEPT, size);
  }
  return add_key(self, low);
}

static bool store_draft(kmp_builder *self) {
  int64_t id = self->id;
  self->id = 0;
  self->stored_count++;
  return kmp_store_segment(self->job, self->index, id, &self->draft);
}

/* Begins a block at `key`, in a new segment if the draft is full. Returns its number. */
static size_t begin_block(kmp_builder *self, size_t weight, kmp_block_sizes sizes) {
  kmp_bytes key = kmp_buffer_bytes(&self->key);
  size_t collected = self->draft.collector.weight;
  bool is_full = self->weight + collected >= self->most_weight || collected >= KMP_SEGMENT_WEIGHT;
  /* The first block starts where the range does, and that key is there already. */
  if (self->weight > 0 && add_key(self, key) && is_full && store_draft(self))
    begin_draft(self, key);
  self->weight += weight;
  kmp_buffer_append(self->job, &self->draft.sizes, &sizes, sizeof sizes);
  return kmp_strings_count(&self->draft.keys) - 1;
}

bool kmp_keep_block(kmp_builder *builder, size_t block) {
  kmp_segment *old = builder->draft.old;
  const uint8_t *packed = kmp_read_sizes(builder->job, builder->index, old);
  if (!packed || !kmp_read_block_key(builder->job, builder->index, old, block, &builder->key))
    return false;
  kmp_block_sizes sizes = {packed[block],
                           kmp_read_least_first(builder->job, builder->index, old, block),
                           kmp_read_least_length(builder->job, builder->index, old, block)};
  size_t number = begin_block(builder, kmp_weight_of(old) / old->count, sizes);
  if (builder->job->status != KMP_OK)
    return false;
  ((uint32_t *)builder->draft.new_numbers.data)[block] = (uint32_t)number;
  return true;
}

bool kmp_add_rows(kmp_builder *builder, kmp_statement rows) {
  kmp_job *job = builder->job;
  kmp_collector *collector = &builder->draft.collector;
  size_t size = 0;   /* of the current block */
  size_t wanted = 0; /* the least that it is to have */
  while (kmp_step(job, rows.statement)) {
    if (size >= wanted && kmp_read_key(job, builder->index, rows.statement, &builder->key)) {
      /* An integer takes next to no room. Any other key must stand for four times its size. */
      size_t key_size = kmp_is_integer_key(kmp_buffer_bytes(&builder->key)) ? 0 : builder->key.size;
      wanted = 4 * kmp_min(key_size, MOST_COUNTED_KEY_BYTES);
      size = 0;
      size_t number = begin_block(builder, BLOCK_WEIGHT + key_size, (kmp_block_sizes){0});
      if (job->status == KMP_OK)
        kmp_collect_block(collector, number);
    }
    if (job->status != KMP_OK)
      break;
    kmp_collect_row(collector, builder->index, rows.statement);
    size += kmp_size_of_row(builder->index, rows.statement);
    collector->sizes.packed = kmp_pack_size(size);
    ((kmp_block_sizes *)builder->draft.sizes.data)[collector->block] = collector->sizes;
  }
  kmp_give_back(builder->index, &rows);
  return job->status == KMP_OK;
}

/* Most new rows come at the end of the table. So there a segment ends when it is full, and the next
 * begins small. Elsewhere a segment may grow further, and is then split about in halves. */
static size_t choose_most_weight(kmp_range range, const kmp_segment *old) {
  enum { QUARTER = KMP_SEGMENT_WEIGHT / 4 };
  if (!old || range.high.size == 0)
    return KMP_SEGMENT_WEIGHT;
  return kmp_weight_of(old) < (size_t)5 * QUARTER ? 6 * QUARTER : 3 * QUARTER;
}

bool kmp_begin_range(kmp_builder *builder, kmp_range range, kmp_segment *old) {
  builder->range = range;
  builder->id = old ? old->chunks.entry.id : 0;
  builder->draft.old = old;
  builder->draft.collector.job = builder->job;
  builder->most_weight = choose_most_weight(range, old);
  builder->stored_count = 0;
  return begin_draft(builder, range.low);
}

/* A range without rows gets a segment with one empty block. */
bool kmp_end_range(kmp_builder *builder) {
  if (builder->weight == 0)
    begin_block(builder, BLOCK_WEIGHT, (kmp_block_sizes){0});
  return builder->job->status == KMP_OK && add_key(builder, builder->range.high) &&
         store_draft(builder);
}

void kmp_free_builder(kmp_builder *builder) {
  kmp_strings_free(&builder->draft.keys);
  kmp_buffer_free(&builder->draft.sizes);
  kmp_free_collector(&builder->draft.collector);
  kmp_buffer_free(&builder->draft.new_numbers);
  kmp_buffer_free(&builder->key);
}
