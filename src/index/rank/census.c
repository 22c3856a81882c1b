/* Counts the rows that have each group of a query: by the lists, and where those cannot say, by the
 * matcher. */
#include "index/rank/census.h"

#include "index/rank/tally.h"
#include "index/rank/unindexed.h"

/* A group's rarity need not be exact once it has this many rows, and looking for typos takes long.
 * In both cases only one segment in so many is counted, and those stand for the others. */
enum { MANY_ROWS = 1000, SEGMENTS_OF_A_SAMPLE = 8 };

typedef struct {
  kmp_census *census;
  kmp_index_search *search;
  kmp_tally tally;
  kmp_segment segment;
  kmp_buffer sets;
  kmp_buffer
      skipped; /* for each group, a uint64_t: the rows of the segments that were not counted */
  kmp_buffer last_rows; /* beside each count, the number of the row that was counted last */
} census_taker;

static void count_occurrence(void *context, kmp_stream *stream, const kmp_match *match,
                             uint32_t distinct) {
  census_taker *self = context;
  const kmp_query_pattern *pattern = kmp_as_query(stream->search->pattern);
  if (kmp_flaw_of(match) > self->tally.worst_flaw)
    return;
  for (uint32_t i = distinct, repeats = 0; i != KMP_NO_KEYWORD && repeats < KMP_MOST_REPEATS;
       i = kmp_next_repeat(pattern, match, i), repeats++) {
    kmp_query_term term = pattern->query.terms[i];
    for (unsigned fits = kmp_fits_of(stream->search->options, term, match, true); fits;
         fits &= fits - 1) {
      size_t fit = kmp_lowest_bit(fits);
      uint64_t *last_row = (uint64_t *)self->last_rows.data + (size_t)term.group * KMP_FITS + fit;
      kmp_rows_with(self->census, term.group)[fit] += *last_row != self->census->rows;
      *last_row = self->census->rows;
    }
  }
}

static void count_row(void *context, sqlite3_stmt *row) {
  census_taker *self = context;
  kmp_condition *condition = &self->search->condition;
  kmp_search each = condition->search;
  kmp_evaluation evaluation;
  kmp_start_evaluation(&evaluation, &each);
  kmp_read_row_texts(condition, row);
  self->census->rows++;
  size_t length = 0;
  for (size_t i = 0; i < condition->index->column_count && each.job->status == KMP_OK; i++) {
    each.text = ((const kmp_text *)condition->texts.data)[i];
    length += kmp_count_units(each.job->kernel, each.text, 0, each.text.data.size);
    evaluation.column = i + 1;
    kmp_evaluate(&evaluation, &each, kmp_first_candidate(&each).start, count_occurrence, self);
  }
  self->census->sum_of_lengths += kmp_min(length, UINT16_MAX);
  kmp_end_evaluation(&evaluation);
}

static void count_group(census_taker *self, size_t group, const uint64_t *all, uint64_t *found) {
  uint64_t *counts = kmp_rows_with(self->census, group);
  if (!kmp_tally_group(&self->tally, &self->segment, group, all, found))
    return;
  const kmp_block_tally *tallies = self->tally.blocks.data;
  for (size_t word = 0; word < kmp_words_for_bits(self->segment.count); word++) {
    for (uint64_t bits = found[word]; bits; bits &= bits - 1) {
      uint64_t fits = tallies[64 * word + kmp_lowest_bit(bits)].fits;
      for (size_t fit = 0; fit < KMP_FITS; fit++)
        counts[fit] += (uint16_t)(fits >> fit * KMP_FIT_BITS) != 0;
    }
  }
}

static void count_segment(census_taker *self, bool is_in_sample) {
  kmp_job *job = self->tally.job;
  kmp_segment *segment = &self->segment;
  size_t words = kmp_words_for_bits(segment->count);
  if (!kmp_buffer_reserve(job, &self->sets, 2 * words * sizeof(uint64_t)))
    return;
  uint64_t *all = memset(self->sets.data, 0xFF, words * sizeof *all);
  self->census->rows += segment->count;
  self->census->sum_of_lengths += segment->head[KMP_SUM_OF_LENGTHS];
  for (size_t group = 0; group < self->tally.query->group_count && job->status == KMP_OK; group++) {
    if (is_in_sample ||
        (!self->tally.worst_flaw && kmp_rows_with(self->census, group)[KMP_ANY_FIT] < MANY_ROWS))
      count_group(self, group, all, all + words);
    else
      ((uint64_t *)self->skipped.data)[group] += segment->count;
  }
}

static void extend_samples(census_taker *self) {
  uint64_t rows = self->census->rows;
  for (size_t group = 0; group < self->tally.query->group_count; group++) {
    uint64_t skipped = ((const uint64_t *)self->skipped.data)[group];
    uint64_t *counts = kmp_rows_with(self->census, group);
    for (size_t fit = 0; fit < KMP_FITS && skipped > 0; fit++)
      counts[fit] = (uint64_t)((double)counts[fit] * (double)rows / (double)(rows - skipped));
  }
}

static bool clear_census(census_taker *self) {
  kmp_job *job = &self->search->job;
  size_t size = (kmp_query_of(self->search->condition.search.pattern)->group_count + 1) * KMP_FITS *
                sizeof(uint64_t);
  self->census->rows = self->census->sum_of_lengths = 0;
  self->census->counts.size = self->last_rows.size = 0;
  return kmp_buffer_push_zeros(job, &self->census->counts, size) &&
         kmp_buffer_push_zeros(job, &self->last_rows, size);
}

/* It is false if the index cannot be used. */
static bool count_by_index(census_taker *self) {
  kmp_job *job = &self->search->job;
  kmp_index *index = self->search->index;
  if (!kmp_may_use_segments(index) ||
      !kmp_prepare_tally(&self->tally, &self->search->condition.search))
    return false;
  if (!kmp_buffer_push_zeros(job, &self->skipped,
                             (self->tally.query->group_count + 1) * sizeof(uint64_t)))
    return false;
  for (size_t number = 0; kmp_next_segment(job, index, &self->segment);) {
    /* A range without rows has a segment of one block and no words. */
    if (self->segment.page_count > 0)
      count_segment(self, number++ % SEGMENTS_OF_A_SAMPLE == 0);
  }
  extend_samples(self);
  return job->status == KMP_OK && kmp_visit_unindexed_rows(job, index, count_row, self);
}

bool kmp_take_census(kmp_census *census, kmp_index_search *search, kmp_flaw worst_flaw) {
  kmp_job *job = &search->job;
  census_taker self = {
      census, search,
      .tally = {job, search->index, .counts_only_sure = true, .worst_flaw = worst_flaw}};
  if (clear_census(&self) && !count_by_index(&self)) {
    kmp_recover_from(job, SQLITE_CORRUPT_VTAB);
    kmp_range all = {KMP_NO_BYTES, KMP_NO_BYTES, .includes_null = true};
    kmp_statement rows = kmp_take_for_range(job, search->index, KMP_SQL_TEXTS, all);
    for (clear_census(&self); kmp_step(job, rows.statement);)
      count_row(&self, rows.statement);
    kmp_give_back(search->index, &rows);
  }
  kmp_free_tally(&self.tally);
  kmp_free_segment(&self.segment);
  kmp_buffer_free(&self.sets);
  kmp_buffer_free(&self.skipped);
  kmp_buffer_free(&self.last_rows);
  return job->status == KMP_OK;
}
