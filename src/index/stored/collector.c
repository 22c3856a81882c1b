/* Cuts texts into words, and keeps those in a hash table until they are sorted.
 *
 *   entries       a word_entry for each word, in the order in which they came
 *   text          their bytes
 *   slots         the hash table, with an entry's number plus 1; once sorted, the numbers in order
 *   occurrences   for each block its number with BEGINS_BLOCK, and then the numbers of its words
 *   details       a uint16_t for each of the occurrences
 *   lists         once sorted, the blocks of each word side by side */
#include "index/stored/collector.h"

#include "host/values.h"

#define BEGINS_BLOCK (UINT32_C(1) << 31)

enum {
  /* What a word weighs beside its bytes, and what a block in its list does. */
  WORD_WEIGHT = 6,
  OCCURRENCE_WEIGHT = 2,
  /* This bounds the memory for one huge row. It is about 75,000 distinct words. */
  MOST_BLOCK_WEIGHT = 1 << 20
};

typedef struct {
  uint64_t start; /* the first eight bytes, which are all that most words have */
  uint32_t offset;
  uint8_t size;
  uint8_t more_times; /* as in a detail, for the last row that has the word */
  uint16_t row;       /* the number of that row in its block */
  uint32_t block_count;
  uint32_t place; /* its last occurrence; once sorted, the end of its blocks in `lists` */
} word_entry;

static kmp_bytes word_of(const kmp_collector *self, const word_entry *entry) {
  return (kmp_bytes){(const uint8_t *)self->text.data + entry->offset, entry->size};
}

KMP_INLINE uint64_t start_of_word(kmp_bytes word) {
  return kmp_load(word.bytes, 8) & UINT64_MAX >> (64 - 8 * kmp_min(word.size, 8));
}

/* Returns the slot that has the word, or else the empty one where it belongs. Eight bytes can be
 * read at the word, however short it is. */
KMP_INLINE uint32_t *find_slot(const kmp_collector *self, kmp_bytes word) {
  uint64_t start = start_of_word(word);
  uint64_t hash = start * self->seed;
  for (size_t at = 8; at < word.size; at += 8) {
    uint64_t more = kmp_load(word.bytes + kmp_min(at, word.size - 8), 8);
    hash = (hash ^ hash >> 32 ^ more) * self->seed;
  }
  uint32_t *slots = self->slots.data;
  size_t mask = self->slots.size / sizeof *slots - 1;
  size_t slot = (size_t)((hash ^ hash >> 32) * UINT64_C(0x9E3779B97F4A7C15) >> 32) & mask;
  for (; slots[slot]; slot = (slot + 1) & mask) {
    const word_entry *entry = (const word_entry *)self->entries.data + slots[slot] - 1;
    if (entry->start == start && entry->size == word.size &&
        (word.size <= 8 || kmp_are_equal(word_of(self, entry), word)))
      break;
  }
  return slots + slot;
}

/* The seed is random, so that no text can be made to collide. It has no effect on what is stored.
 */
static KMP_NOINLINE bool grow_slots(kmp_collector *self) {
  size_t size = kmp_max(2 * self->slots.size, 1024);
  self->slots.size = 0;
  if (!kmp_buffer_push_zeros(self->job, &self->slots, size))
    return false;
  sqlite3_randomness(sizeof self->seed, &self->seed);
  self->seed |= 1;
  const word_entry *entries = self->entries.data;
  for (size_t i = 0; i < self->count; i++)
    *find_slot(self, word_of(self, &entries[i])) = (uint32_t)i + 1;
  return true;
}

static KMP_NOINLINE bool add_entry(kmp_collector *self, kmp_bytes word) {
  word_entry entry = {start_of_word(word), (uint32_t)self->text.size, .size = (uint8_t)word.size};
  if (!kmp_buffer_reserve(self->job, &self->text, word.size + 8) ||
      !kmp_buffer_append(self->job, &self->entries, &entry, sizeof entry))
    return false;
  self->count++;
  self->weight += WORD_WEIGHT + word.size;
  return kmp_buffer_append(self->job, &self->text, word.bytes, word.size);
}

KMP_INLINE bool add_occurrence(kmp_collector *self, uint32_t number, unsigned detail) {
  uint32_t *room = kmp_buffer_push(self->job, &self->occurrences, sizeof number);
  uint16_t *detail_room =
      room ? kmp_buffer_push(self->job, &self->details, sizeof(uint16_t)) : NULL;
  if (detail_room) {
    *room = number;
    *detail_room = (uint16_t)detail;
  }
  return detail_room != NULL;
}

/* `detail` has the flags of this one occurrence. */
static void add_word(kmp_collector *self, kmp_bytes word, unsigned detail) {
  /* The table stays at most half full, which also leaves the room for sorting. */
  if (2 * (self->count + 1) * sizeof(uint32_t) > self->slots.size && !grow_slots(self))
    return;
  uint32_t *slot = find_slot(self, word);
  if (!*slot && !add_entry(self, word))
    return;
  *slot = *slot ? *slot : (uint32_t)self->count;
  word_entry *entry = (word_entry *)self->entries.data + *slot - 1;
  bool is_in_block = entry->place > self->block_start;
  entry->more_times = is_in_block && entry->row == self->row
                          ? (uint8_t)kmp_min(entry->more_times + 1U, KMP_MORE_TIMES)
                          : 0;
  entry->row = self->row;
  if (is_in_block) {
    uint16_t *known = (uint16_t *)self->details.data + entry->place;
    *known = (uint16_t)((*known & ~(unsigned)KMP_MORE_TIMES) | detail |
                        kmp_max(*known & KMP_MORE_TIMES, entry->more_times));
  } else if (add_occurrence(self, *slot - 1, detail)) {
    entry->place = (uint32_t)(self->details.size / sizeof(uint16_t) - 1);
    entry->block_count++;
    self->weight += OCCURRENCE_WEIGHT;
    self->block_weight += OCCURRENCE_WEIGHT + WORD_WEIGHT + word.size;
  }
}

static void add_reserved_word(kmp_collector *self, uint8_t reserved, size_t column) {
  add_word(self, (kmp_bytes){(const uint8_t[8]){reserved}, 1}, kmp_detail_of_column(column));
}

/* The word that is being read. Its bytes come after a KMP_JOINED that is always there. */
typedef struct {
  uint8_t bytes[1 + KMP_LONGEST_WORD + KMP_MAX_CODE_SIZE + 8];
  size_t size;
  kmp_symbol first;
  unsigned detail;
} open_word;

/* `next` is the symbol after the word, or a bare break at the end of the text. */
KMP_INLINE void end_word(kmp_collector *self, open_word *word, kmp_symbol next) {
  bool is_single = word->first & KMP_IS_SINGLE;
  bool is_joined = !is_single && !(next & KMP_FOLLOWS_BREAK);
  if (is_single && kmp_code_of(next))
    word->bytes[1 + word->size++] = kmp_tag_of(word->first, next);
  if (word->size > 0) {
    bool is_only_word = word->detail & KMP_BEGINS_COLUMN && !kmp_code_of(next);
    add_word(self, (kmp_bytes){word->bytes + !is_joined, word->size + is_joined},
             word->detail | (is_only_word ? KMP_FILLS_COLUMN : 0));
    word->detail &= ~(unsigned)(KMP_BEGINS_COLUMN | KMP_BEGINS_FIRST);
  }
  word->size = 0;
  word->first = next;
}

static void collect_text(kmp_collector *self, kmp_bytes text, size_t column) {
  kmp_symbol symbols[KMP_MOST_SYMBOLS_READ];
  kmp_symbol_reader reader = {self->job, &self->memo, text, .offset = 0};
  open_word word = {{KMP_JOINED},
                    0,
                    0,
                    kmp_detail_of_column(column) | KMP_BEGINS_COLUMN |
                        (column ? 0 : KMP_BEGINS_FIRST)};
  size_t size_before = self->details.size;
  while (reader.offset < text.size && self->block_weight <= MOST_BLOCK_WEIGHT) {
    size_t start = reader.offset;
    size_t count = kmp_read_symbols(&reader, symbols);
    for (size_t i = 0; i < count; i++) {
      kmp_symbol symbol = symbols[i];
      if (symbol != kmp_code_of(symbol) || word.first & KMP_IS_SINGLE ||
          word.size >= KMP_LONGEST_WORD)
        end_word(self, &word, symbol);
      word.size += kmp_encode(kmp_code_of(symbol), word.bytes + 1 + word.size);
    }
    if (self->job->status != KMP_OK || !kmp_tick(self->job, reader.offset - start))
      break;
  }
  end_word(self, &word, KMP_FOLLOWS_BREAK);
  kmp_free_word_memo(&reader.edges);
  self->column_words[kmp_min(column, KMP_COLUMN_BITS - 1)] +=
      (self->details.size - size_before) / sizeof(uint16_t);
  if (reader.has_dropped)
    add_reserved_word(self, KMP_HAS_DROPPED, column);
  if (reader.has_seen_currency)
    add_reserved_word(self, KMP_HAS_CURRENCY, column);
  if (reader.offset < text.size)
    add_reserved_word(self, KMP_HAS_TOO_MANY_WORDS, column);
}

bool kmp_collect_block(kmp_collector *collector, size_t block) {
  KMP_ASSERT(collector->occurrences.size == 0 || block > collector->block);
  collector->block = (uint32_t)block;
  collector->block_weight = 0;
  collector->block_start = collector->details.size / sizeof(uint16_t);
  collector->row = 0;
  collector->sizes = (kmp_block_sizes){0, UINT8_MAX, UINT16_MAX};
  return add_occurrence(collector, collector->block | BEGINS_BLOCK, 0);
}

void kmp_collect_row(kmp_collector *collector, const kmp_index *index, sqlite3_stmt *row) {
  kmp_job *job = collector->job;
  kmp_block_sizes *sizes = &collector->sizes;
  size_t length = 0;
  for (size_t column = 0; column < index->column_count && job->status == KMP_OK; column++) {
    sqlite3_value *value = sqlite3_column_value(row, (int)column + 1);
    kmp_text text;
    if (sqlite3_value_type(value) == SQLITE_FLOAT) {
      add_reserved_word(collector, KMP_HAS_REAL, column);
    } else if (kmp_read_text(job, value, &text)) {
      collect_text(collector, text.data, column);
      length += kmp_count_units(job->kernel, text, 0, text.data.size);
    }
    if (column == 0)
      sizes->least_first = (uint8_t)kmp_min(sizes->least_first, length);
  }
  sizes->least_length = (uint16_t)kmp_min(sizes->least_length, length);
  collector->row++;
}

static void fill_lists(kmp_collector *self) {
  word_entry *entries = self->entries.data;
  uint32_t total = 0;
  for (size_t i = 0; i < self->count; total += entries[i++].block_count)
    entries[i].place = total;
  const uint32_t *occurrences = self->occurrences.data;
  const uint16_t *details = self->details.data;
  uint32_t *lists = self->lists.data;
  uint32_t block = 0;
  for (size_t i = 0; i < self->occurrences.size / sizeof *occurrences; i++) {
    if (occurrences[i] & BEGINS_BLOCK)
      block = occurrences[i] - BEGINS_BLOCK;
    else
      lists[entries[occurrences[i]].place++] = block << KMP_DETAIL_BITS | details[i];
  }
}

KMP_INLINE bool sorts_before(const kmp_collector *self, uint32_t left, uint32_t right) {
  const word_entry *a = (const word_entry *)self->entries.data + left;
  const word_entry *b = (const word_entry *)self->entries.data + right;
  return a->start != b->start ? __builtin_bswap64(a->start) < __builtin_bswap64(b->start)
                              : kmp_compare_words(word_of(self, a), word_of(self, b)) < 0;
}

/* A merge sort, since qsort takes no context, and may allocate behind SQLite's back. */
/* NOLINTNEXTLINE(misc-no-recursion): each call halves the count */
static void sort_numbers(const kmp_collector *self, uint32_t *numbers, size_t count,
                         uint32_t *spare) {
  if (count < 2)
    return;
  size_t half = count / 2;
  sort_numbers(self, numbers, half, spare);
  sort_numbers(self, numbers + half, count - half, spare);
  memcpy(spare, numbers, half * sizeof *numbers);
  for (size_t left = 0, right = half, done = 0; left < half; done++) {
    bool takes_right = right < count && sorts_before(self, numbers[right], spare[left]);
    numbers[done] = takes_right ? numbers[right++] : spare[left++];
  }
}

bool kmp_sort_collected(kmp_collector *collector) {
  if (collector->job->status != KMP_OK ||
      !kmp_buffer_reserve(collector->job, &collector->lists, collector->occurrences.size))
    return false;
  fill_lists(collector);
  uint32_t *numbers = collector->slots.data;
  for (size_t i = 0; i < collector->count; i++)
    numbers[i] = (uint32_t)i;
  if (collector->count > 0)
    sort_numbers(collector, numbers, collector->count, numbers + collector->count);
  return true;
}

kmp_collected kmp_collected_at(const kmp_collector *collector, size_t rank) {
  KMP_ASSERT(rank < collector->count);
  const uint32_t *numbers = collector->slots.data;
  const word_entry *entry = (const word_entry *)collector->entries.data + numbers[rank];
  const uint32_t *end = (const uint32_t *)collector->lists.data + entry->place;
  return (kmp_collected){word_of(collector, entry), end - entry->block_count, end};
}

void kmp_clear_collector(kmp_collector *collector) {
  collector->count = collector->weight = 0;
  collector->entries.size = collector->text.size = 0;
  collector->slots.size = collector->occurrences.size = collector->details.size = 0;
  memset(collector->column_words, 0, sizeof collector->column_words);
}

void kmp_free_collector(kmp_collector *collector) {
  kmp_buffer_free(&collector->entries);
  kmp_buffer_free(&collector->text);
  kmp_buffer_free(&collector->slots);
  kmp_buffer_free(&collector->occurrences);
  kmp_buffer_free(&collector->details);
  kmp_buffer_free(&collector->lists);
}
