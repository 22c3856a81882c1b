/* Chooses between the segments and a scan, and reads the table's rows range by range. */
#include "index/vtab/search.h"

#include "index/upkeep/survey.h"

void kmp_open_index_search(kmp_index_search *search, kmp_index *index) {
  *search = (kmp_index_search){
      .index = index,
      .candidates = {.job = &search->job, .index = index, .condition = &search->condition}};
  kmp_open_condition(&search->condition, &search->job, index);
}

void kmp_close_index_search(kmp_index_search *search) {
  kmp_give_back(search->index, &search->rows);
  kmp_close_condition(&search->condition);
  kmp_free_candidates(&search->candidates);
  kmp_buffer_free(&search->low);
  kmp_buffer_free(&search->high);
}

static kmp_range keys_left(const kmp_index_search *self) {
  return (kmp_range){kmp_buffer_bytes(&self->low), kmp_buffer_bytes(&self->high),
                     .includes_high = self->includes_high};
}

static void open_rows(kmp_index_search *self, kmp_range range) {
  kmp_sql_kind kind = self->is_descending ? KMP_SQL_ROWS_DESCENDING : KMP_SQL_ROWS;
  if (self->takes_snapshot)
    kind = self->is_descending ? KMP_SQL_SNAPSHOT_DESCENDING : KMP_SQL_SNAPSHOT;
  self->rows = kmp_take_for_range(&self->job, self->index, kind, range);
}

/* Turns to reading all the rows that are left, those whose key is NULL included. */
static bool open_scan(kmp_index_search *self) {
  kmp_range range = keys_left(self);
  range.includes_null = true;
  self->has_segments_left = self->has_null_keys_left = false;
  if (self->may_scan_by_rowid)
    self->rows = kmp_take_statement(&self->job, self->index, KMP_SQL_ROWS_BY_ROWID);
  else
    open_rows(self, range);
  return self->job.status == KMP_OK;
}

/* Takes the current segment's keys out of those that are left. It is false if none remain. */
static bool leave_segment(kmp_index_search *self) {
  const kmp_candidates *candidates = &self->candidates;
  if (!self->is_descending)
    return !candidates->reaches_high &&
           kmp_set_key(&self->job, &self->low, candidates->segment.range.high);
  self->includes_high = false;
  return !candidates->reaches_low &&
         kmp_set_key(&self->job, &self->high, candidates->segment.range.low);
}

/* An open search goes on after a ROLLBACK, which may have undone the refresh that it relied on. */
static bool is_still_trusted(kmp_index_search *self) {
  kmp_index *index = self->index;
  if (self->has_paused && kmp_require_table(&self->job, index) && index->scan_reason) {
    kmp_log_scanning(index, index->scan_reason);
    kmp_refuse_damage(&self->job, index, index->scan_reason);
  }
  self->has_paused = false;
  return self->job.status == KMP_OK;
}

/* A row that is read by its key takes about as long as eight that are read in the order of their
 * rowids. The first segment stands for all, since no row has been given yet. */
static bool is_scan_quicker(const kmp_index_search *self) {
  const kmp_candidates *candidates = &self->candidates;
  size_t blocks = candidates->segment.count;
  return self->may_scan_by_rowid &&
         kmp_count_set_bits(candidates->found.data, kmp_words_for_bits(blocks)) > 16 + blocks / 8;
}

/* Opens the next range of candidates. It is false if there is none, or if the job has failed. */
static bool open_next_candidates(kmp_index_search *self) {
  kmp_candidates *candidates = &self->candidates;
  while (self->ranges_left == 0) {
    if ((self->has_segment && !leave_segment(self)) || !is_still_trusted(self) ||
        !kmp_find_candidates(candidates, keys_left(self), self->is_descending))
      return false;
    if (is_scan_quicker(self))
      return open_scan(self);
    self->may_scan_by_rowid = false;
    self->has_segment = true;
    self->ranges_left = kmp_count_candidate_ranges(candidates);
  }
  size_t next = self->is_descending ? self->ranges_left - 1
                                    : kmp_count_candidate_ranges(candidates) - self->ranges_left;
  self->ranges_left--;
  open_rows(self, kmp_candidate_range(candidates, next));
  return true;
}

/* Opens the next statement that has rows to test. It is false if there is none. */
static bool open_next_rows(kmp_index_search *self) {
  kmp_give_back(self->index, &self->rows);
  bool are_nulls_next = self->has_null_keys_left && self->is_ordered && !self->is_descending;
  if (self->has_segments_left && !are_nulls_next && !open_next_candidates(self))
    self->has_segments_left = false;
  if (kmp_recover_from(&self->job, SQLITE_CORRUPT_VTAB)) {
    /* From a damaged segment on, the table is scanned. */
    kmp_log_scanning(self->index, "a segment is missing or damaged");
    self->index->has_read_checksums = false;
    open_rows(self, keys_left(self));
  } else if (!self->rows.statement && self->has_null_keys_left) {
    self->has_null_keys_left = false;
    self->rows = kmp_take_statement(&self->job, self->index, KMP_SQL_NULL_KEY_ROWS);
  }
  return self->rows.statement && self->job.status == KMP_OK;
}

static bool are_triggers_off(sqlite3 *db) {
  int are_on = true;
  sqlite3_db_config(db, SQLITE_DBCONFIG_ENABLE_TRIGGER, -1, &are_on);
  return !are_on;
}

/* INSERT INTO t SELECT ... FROM an index on t must not read the rows that it writes. SQLite sees
 * to that only if t has triggers, so without them all rows are read before the first is given. */
static bool needs_snapshot(const kmp_index *index) {
  return (index->scan_reason || are_triggers_off(index->db)) && kmp_next_writer(index->db, NULL);
}

bool kmp_may_use_segments(const kmp_index *index) {
  return !index->scan_reason && !needs_snapshot(index) && kmp_has_room_for_chunks(index);
}

bool kmp_start_index_search(kmp_index_search *search) {
  kmp_index *index = search->index;
  KMP_ASSERT(!search->rows.statement && !index->table_problem);
  search->includes_high = true;
  search->has_segment = search->has_paused = false;
  search->ranges_left = 0;
  if (index->scan_reason)
    kmp_log_scanning(index, index->scan_reason);
  search->takes_snapshot = needs_snapshot(index);

  kmp_range range = keys_left(search);
  bool is_one_key = range.low.size > 0 && kmp_are_equal(range.low, range.high);
  /* One row is quicker to read than to rule out. */
  bool may_use_segments = !is_one_key && kmp_may_use_segments(index);
  if (may_use_segments && !kmp_fill_filter(&search->candidates.filter, &search->condition.search))
    return false;
  search->has_null_keys_left = index->table.has_rowid && !index->table.is_key_rowid &&
                               range.low.size == 0 && range.high.size == 0;
  search->may_scan_by_rowid =
      search->has_null_keys_left && !search->is_ordered && !search->takes_snapshot;
  search->has_segments_left = may_use_segments && kmp_may_rule_out(&search->candidates.filter);
  return search->has_segments_left ? open_next_rows(search) : open_scan(search);
}

bool kmp_next_index_row(kmp_index_search *search) {
  do {
    while (kmp_step(&search->job, search->rows.statement)) {
      if (kmp_row_matches(&search->condition, search->rows.statement)) {
        search->has_paused = true;
        return true;
      }
    }
  } while (search->job.status == KMP_OK && open_next_rows(search));
  return false;
}
