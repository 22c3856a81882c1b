/* Makes a filter from strings, and tests a segment's slices against it. */
#include "index/vtab/filter.h"

enum {
  /* Beyond these sizes, reading more slices would rule out little more. */
  MOST_FILTER_STRINGS = 2048,
  MOST_STRING_BYTES = 256,
  MOST_RUNS = 8,
  MOST_RUN_BITS = 15,
  /* Runs overlap by three symbols, so that each gram of four lies within one. */
  RUN_STEP = KMP_WHOLE_RUN - 3
};

typedef struct {
  uint16_t count;
  uint16_t bits[MOST_RUN_BITS];
} filter_run;

typedef struct {
  size_t first_run, run_count;
  bool is_alternative;
  /* A block with one of these flags may hold the string whatever its grams are. */
  bool may_be_in_real, may_span_currency;
} filter_string;

void kmp_clear_filter(kmp_filter *filter) {
  filter->strings.size = filter->runs.size = 0;
  filter->is_full = false;
}

void kmp_free_filter(kmp_filter *filter) {
  kmp_buffer_free(&filter->strings);
  kmp_buffer_free(&filter->runs);
}

static size_t count_filter_strings(const kmp_filter *filter) {
  return filter->strings.size / sizeof(filter_string);
}

/* Adds the bits that `grams` has and `known` lacks to a run, as long as that has room. */
static void add_run_bits(filter_run *run, const kmp_signature *grams, const kmp_signature *known) {
  for (size_t word = 0; word < KMP_SIGNATURE_WORDS; word++) {
    uint64_t bits = grams->words[word] & ~known->words[word];
    for (; bits && run->count < MOST_RUN_BITS; bits &= bits - 1)
      run->bits[run->count++] = (uint16_t)(64 * word + kmp_lowest_bit(bits));
  }
}

/* Returns how many runs it has added, which is 0 if the symbols are too few to have a gram. The
 * grams of four symbols come first, because they rule out the most. */
static size_t add_run(kmp_job *job, kmp_filter *filter, const kmp_symbol *symbols, size_t count) {
  static const kmp_signature no_grams = {{0}};
  kmp_signature all_grams = no_grams;
  kmp_signature short_grams = no_grams;
  kmp_add_grams(&all_grams, symbols, count);
  for (size_t i = 0; i < count; i++)
    kmp_add_grams(&short_grams, symbols + i, kmp_min(count - i, 3));
  filter_run run = {0};
  add_run_bits(&run, &all_grams, &short_grams);
  add_run_bits(&run, &short_grams, &no_grams);
  return run.count > 0 && kmp_buffer_append(job, &filter->runs, &run, sizeof run);
}

/* Whether the symbols could all come from the text of a REAL, such as -1.5e+20 or Inf. */
static bool are_numeric(const kmp_symbol *symbols, size_t count) {
  for (size_t i = 0; i < count; i++) {
    uint16_t code = (uint16_t)symbols[i];
    if (code >= 0x80 || !strchr("0123456789einf", code))
      return false;
  }
  return true;
}

static bool add_string(kmp_job *job, kmp_filter *filter, kmp_bytes text, unsigned options,
                       bool is_alternative) {
  kmp_symbol symbols[KMP_MOST_SYMBOLS_READ];
  kmp_symbol_reader reader = {&filter->memo, text, .offset = 0};
  reader.skips_currency = (options & (KMP_NOPUNCT | KMP_NORMALIZE)) == KMP_NOPUNCT;
  size_t count = kmp_read_symbols(&reader, kmp_min(text.size, MOST_STRING_BYTES), symbols);
  /* Only the start of a match is sure to start a word in the text, and only under a word test. If
   * the pattern has invalid bytes, even its first symbol may not start a word there. */
  /* Format 2 also lacks the start that a query sees in HTTPServer. */
  bool starts_word = options & KMP_WORD_TESTS && !(options & KMP_QUERY) && !reader.has_seen_invalid;
  for (size_t i = starts_word ? 1 : 0; i < count; i++)
    symbols[i] &= ~(kmp_symbol)KMP_STARTS_WORD;
  /* Under nopunct, the text may have a break anywhere. */
  for (size_t i = 0; options & KMP_NOPUNCT && i < count; i++)
    symbols[i] |= KMP_FOLLOWS_BREAK;

  filter_string string = {filter->runs.size / sizeof(filter_run), 0, is_alternative,
                          are_numeric(symbols, count), reader.skips_currency};
  for (size_t run = 0; run < MOST_RUNS; run++) {
    size_t rest = count - run * RUN_STEP;
    string.run_count +=
        add_run(job, filter, symbols + run * RUN_STEP, kmp_min(rest, KMP_WHOLE_RUN));
    if (rest <= KMP_WHOLE_RUN)
      break;
  }
  return kmp_buffer_append(job, &filter->strings, &string, sizeof string) && job->status == KMP_OK;
}

static void drop_last_group(kmp_filter *filter) {
  const filter_string *strings = filter->strings.data;
  size_t first = count_filter_strings(filter) - 1;
  while (strings[first].is_alternative)
    first--;
  filter->runs.size = strings[first].first_run * sizeof(filter_run);
  filter->strings.size = first * sizeof *strings;
}

bool kmp_add_to_filter(kmp_job *job, kmp_filter *filter, kmp_bytes string, unsigned options,
                       bool is_alternative) {
  if (filter->is_full)
    return true;
  KMP_ASSERT(!is_alternative || filter->strings.size > 0);
  if (count_filter_strings(filter) < MOST_FILTER_STRINGS)
    return add_string(job, filter, string, options, is_alternative);
  /* A group that lacked one of its strings would rule out the blocks that hold only that one. */
  if (is_alternative)
    drop_last_group(filter);
  filter->is_full = true;
  return true;
}

/* What is needed to test one segment. Only the first `words` words of each set of bits are used. */
typedef struct {
  kmp_job *job;
  kmp_index *index;
  kmp_segment *segment;
  const filter_run *runs;
  size_t words;
} filter_pass;

/* Keeps in `bits` the signatures that have the bit, and is true if any is left. */
static bool keep_those_with(const filter_pass *self, size_t bit, kmp_slice_bits *bits) {
  kmp_slice_bits slice;
  if (!kmp_read_slice(self->job, self->index, self->segment, bit, &slice))
    return false;
  uint64_t left = 0;
  for (size_t word = 0; word < self->words; word++) {
    bits->words[word] &= slice.words[word];
    left |= bits->words[word];
  }
  return left != 0;
}

/* Turns a set of signatures into the set of their blocks. */
static void widen_to_blocks(const kmp_segment *segment, kmp_slice_bits *bits) {
  const uint64_t *continues = segment->continues.words;
  size_t count = segment->count;
  /* Only a block with several signatures can change. */
  for (size_t second = kmp_find_bit(continues, 0, count, true); second < count;) {
    size_t end = kmp_block_end(segment, second);
    if (kmp_find_bit(bits->words, second - 1, end, true) < end)
      kmp_set_bits(bits->words, second - 1, end);
    second = kmp_find_bit(continues, end, count, true);
  }
}

/* Keeps the blocks in which one signature has all these bits, and is true if any is left. */
static bool keep_blocks_with(const filter_pass *self, const filter_run *run,
                             kmp_slice_bits *blocks) {
  for (size_t i = 0; i < run->count; i++) {
    if (!keep_those_with(self, run->bits[i], blocks))
      return false;
  }
  widen_to_blocks(self->segment, blocks);
  return true;
}

/* Adds to `passed` those of the blocks `among` that have all of `count` runs. */
static void pass_blocks_with(const filter_pass *self, const filter_run *runs, size_t count,
                             const kmp_slice_bits *among, kmp_slice_bits *passed) {
  kmp_slice_bits blocks;
  uint64_t undecided = 0;
  for (size_t word = 0; word < self->words; word++) {
    blocks.words[word] = among->words[word] & ~passed->words[word];
    undecided |= blocks.words[word];
  }
  for (size_t i = 0; i < count; i++) {
    if (!undecided || !keep_blocks_with(self, &runs[i], &blocks))
      return;
  }
  for (size_t word = 0; word < self->words; word++)
    passed->words[word] |= blocks.words[word];
}

static void pass_blocks_for(const filter_pass *self, const filter_string *string,
                            const kmp_slice_bits *among, kmp_slice_bits *passed) {
  static const filter_run has_real = {1, {KMP_HAS_REAL}};
  static const filter_run has_currency = {1, {KMP_HAS_CURRENCY}};
  pass_blocks_with(self, self->runs + string->first_run, string->run_count, among, passed);
  if (string->may_be_in_real)
    pass_blocks_with(self, &has_real, 1, among, passed);
  if (string->may_span_currency)
    pass_blocks_with(self, &has_currency, 1, among, passed);
}

bool kmp_apply_filter(kmp_job *job, kmp_index *index, kmp_segment *segment,
                      const kmp_filter *filter, kmp_slice_bits *blocks) {
  KMP_ASSERT(kmp_may_rule_out(filter));
  filter_pass self = {job, index, segment, filter->runs.data, kmp_words_for_bits(segment->count)};
  const filter_string *strings = filter->strings.data;
  size_t count = count_filter_strings(filter);
  kmp_slice_bits passed = {{0}}; /* the blocks that have passed the current group */
  for (size_t i = 0; i < count && job->status == KMP_OK; i++) {
    pass_blocks_for(&self, &strings[i], blocks, &passed);
    if (i + 1 == count || !strings[i + 1].is_alternative) {
      *blocks = passed;
      passed = (kmp_slice_bits){{0}};
    }
  }
  return job->status == KMP_OK;
}
