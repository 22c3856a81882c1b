/* Reads the blocks of a shortlist, and gives their rows when their turn has come. */
#include "index/rank/ranking.h"

#include "base/heap.h"
#include "index/rank/shortlist.h"
#include "index/rank/unindexed.h"
#include "index/upkeep/survey.h"
#include "index/upkeep/update.h"

/* A row that matches. It has the form of a key (stored/keys.h) as its name. If its key is NULL,
 * that name is SQLite's number for NULL, and then the rowid. */
typedef struct {
  double score;
  size_t name; /* its index in `names` */
} ranked_hit;

/* The names of the rows that have been given, in a hash table. */
typedef struct {
  kmp_strings names;
  kmp_buffer slots; /* each a uint32_t: the index of a name plus 1, or 0 */
  uint64_t seed;
} given_rows;

struct kmp_ranking {
  kmp_index_search *search;
  bool is_in_key_order; /* every score is 0, so the plain search will do */
  double score;         /* of the row that was given last */
  /* A row is given only once, even if it is written while the search is open. */
  given_rows given;
  kmp_buffer name;
  size_t reads; /* of blocks and of unindexed hits, in all rounds */

  /* The rest is for the current round. */
  kmp_shortlist list;
  size_t most_listed, next_listed;
  bool has_all_hits;
  double bound; /* of the block that is being read */
  bool has_passed_bound, has_given_in_round;
  int changes_at_start, was_in_autocommit;
  kmp_buffer hits; /* a heap of the ranked_hit that have been read and not given */
  kmp_strings names;
};

/* The first round has this many blocks, which is enough for some pages. A question has fewer, since
 * the sooner its list is full, the more of its common words are passed over. */
enum { FIRST_LISTED = 512, FIRST_LISTED_FOR_QUESTION = 128, GROWTH_OF_LIST = 16 };

/* Blocks that are read one by one cost several times as much as in a scan, and each round reads
 * them again. So after LAZY_READS and one in LAZY_SHARE of all blocks, all hits are read at once.
 */
enum { LAZY_READS = 1024, LAZY_SHARE = 8 };

static uint32_t *slot_of_name(const given_rows *given, kmp_bytes name) {
  uint64_t hash = 0;
  for (size_t i = 0; i < name.size; i++)
    hash = (hash ^ hash >> 32 ^ name.bytes[i]) * given->seed + 1;
  uint32_t *slots = given->slots.data;
  size_t mask = given->slots.size / sizeof *slots - 1;
  size_t slot = (size_t)(hash >> 32) & mask;
  while (slots[slot] && !kmp_are_equal(kmp_string_at(&given->names, slots[slot] - 1), name))
    slot = (slot + 1) & mask;
  return slots + slot;
}

static bool was_given(const given_rows *given, kmp_bytes name) {
  return given->slots.size > 0 && *slot_of_name(given, name);
}

/* The table stays at most half full. Its seed is random, so that no keys can be made to collide. */
static bool note_given(kmp_job *job, given_rows *given, kmp_bytes name) {
  size_t first_new = kmp_strings_count(&given->names);
  if (!kmp_strings_add(job, &given->names, name, KMP_MAX_ALLOCATION))
    return false;
  if (2 * given->names.ends.size > given->slots.size) {
    size_t size = kmp_max(2 * given->slots.size, 256);
    given->slots.size = first_new = 0;
    if (!kmp_buffer_push_zeros(job, &given->slots, size))
      return false;
    sqlite3_randomness(sizeof given->seed, &given->seed);
    given->seed |= 1;
  }
  for (size_t i = first_new; i < kmp_strings_count(&given->names); i++)
    *slot_of_name(given, kmp_string_at(&given->names, i)) = (uint32_t)i + 1;
  return true;
}

/* Compares the names of two rows in the ascending order of keys, in which NULL comes first. */
static int compare_names(kmp_index_search *search, kmp_bytes a, kmp_bytes b) {
  if (a.bytes[0] != SQLITE_NULL && b.bytes[0] != SQLITE_NULL)
    return kmp_compare_keys(&search->job, search->index, a, b);
  if (a.bytes[0] != b.bytes[0])
    return a.bytes[0] == SQLITE_NULL ? -1 : 1;
  return kmp_integer_of_key(a) < kmp_integer_of_key(b) ? -1 : 1;
}

static bool is_better_hit(void *context, const void *hit, const void *other) {
  kmp_ranking *self = context;
  const ranked_hit *a = hit;
  const ranked_hit *b = other;
  if (a->score != b->score)
    return a->score > b->score;
  int order = compare_names(self->search, kmp_string_at(&self->names, a->name),
                            kmp_string_at(&self->names, b->name));
  return self->search->is_descending ? order > 0 : order < 0;
}

static bool read_name_of_row(kmp_ranking *self, sqlite3_stmt *row) {
  kmp_job *job = &self->search->job;
  if (sqlite3_column_type(row, 0) != SQLITE_NULL)
    return kmp_read_key(job, self->search->index, row, &self->name);
  int last = sqlite3_column_count(row) - 1;
  if (sqlite3_column_type(row, last) != SQLITE_INTEGER || self->search->index->has_hidden_column)
    return kmp_fail_with(
        job, SQLITE_AUTH,
        "an authorizer hides the key, so rows cannot be ranked: write ORDER BY +kmp_score");
  if (!kmp_set_integer_key(job, &self->name, sqlite3_column_int64(row, last)))
    return false;
  *(uint8_t *)self->name.data = SQLITE_NULL;
  return true;
}

/* A row may pass its block's bound only if it has been written since the block was made. Inside a
 * transaction, a rollback may have done that without a trace. */
static bool may_pass_bound(kmp_ranking *self) {
  kmp_index *index = self->search->index;
  bool may_be_written = sqlite3_total_changes(index->db) != self->changes_at_start ||
                        !sqlite3_get_autocommit(index->db) || !self->was_in_autocommit;
  return (self->has_given_in_round && may_be_written) ||
         kmp_noted_size(&self->search->job, index, kmp_buffer_bytes(&self->name)) >= 0;
}

/* The round does not look for the worse flaws. This is the most that a row with one of those can
 * score, or -1 if the round looks for all. */
static double highest_unseen_score(const kmp_ranking *self) {
  kmp_flaw worst = self->list.tally.worst_flaw;
  return worst == KMP_TWO_TYPOS ? -1 : kmp_highest_score_with(worst + 1);
}

static void score_and_keep(void *context, sqlite3_stmt *row) {
  kmp_ranking *self = context;
  kmp_job *job = &self->search->job;
  bool is_match = false;
  double score = kmp_score_row(&self->search->condition, row, &is_match);
  if (!is_match || !read_name_of_row(self, row) ||
      was_given(&self->given, kmp_buffer_bytes(&self->name)))
    return;
  if (score > self->bound && score > highest_unseen_score(self))
    self->has_passed_bound |= !may_pass_bound(self);
  /* A row that was written while the search was open cannot come before those that were given. */
  ranked_hit hit = {score < self->score ? score : self->score, kmp_strings_count(&self->names)};
  if (kmp_strings_add(job, &self->names, kmp_buffer_bytes(&self->name), KMP_MAX_ALLOCATION))
    kmp_heap_push(job, &self->hits, &hit, sizeof hit, is_better_hit, self);
}

/* Most of the rows that no list has chosen do not match, which is quicker to learn than a score. */
static void keep_if_match(void *context, sqlite3_stmt *row) {
  kmp_ranking *self = context;
  if (!kmp_row_matches(&self->search->condition, row))
    return;
  self->reads++;
  score_and_keep(self, row);
}

static void clear_hits(kmp_ranking *self) {
  self->hits.size = self->names.bytes.size = self->names.ends.size = 0;
  self->list.blocks.size = self->next_listed = 0;
  self->bound = 1;
}

/* This is the last round, for when the lists cannot bound the scores, or no longer save time. */
static bool read_all_hits(kmp_ranking *self) {
  kmp_index_search *search = self->search;
  clear_hits(self);
  self->has_all_hits = true;
  search->is_ordered = false;
  for (bool has_row = kmp_start_index_search(search) && kmp_next_index_row(search); has_row;
       has_row = kmp_next_index_row(search))
    score_and_keep(self, search->rows.statement);
  kmp_give_back(search->index, &search->rows);
  return search->job.status == KMP_OK;
}

static bool begin_round(kmp_ranking *self) {
  kmp_index_search *search = self->search;
  kmp_job *job = &search->job;
  kmp_index *index = search->index;
  clear_hits(self);
  self->has_given_in_round = false;
  self->changes_at_start = sqlite3_total_changes(index->db);
  self->was_in_autocommit = sqlite3_get_autocommit(index->db);
  if (kmp_may_use_segments(index) && kmp_make_shortlist(&self->list, search, self->most_listed) &&
      kmp_visit_unindexed_rows(job, index, keep_if_match, self))
    return true;
  /* The plain search meets the damage too, and reports it. */
  kmp_recover_from(job, SQLITE_CORRUPT_VTAB);
  return job->status == KMP_OK && read_all_hits(self);
}

bool kmp_start_ranking(kmp_ranking **ranking, kmp_index_search *search) {
  kmp_job *job = &search->job;
  if (!*ranking && (*ranking = kmp_allocate(job, 1, sizeof **ranking)))
    **ranking = (kmp_ranking){search, .list.tally = {.job = job, .index = search->index}};
  kmp_ranking *self = *ranking;
  if (!self)
    return false;
  const kmp_search *wanted = &search->condition.search;
  const kmp_query *query =
      wanted->pattern && wanted->options & KMP_QUERY ? kmp_query_of(wanted->pattern) : NULL;
  self->score = 1;
  self->reads = 0;
  self->given.names.bytes.size = self->given.names.ends.size = self->given.slots.size = 0;
  self->has_all_hits = self->has_passed_bound = false;
  self->most_listed = wanted->options & KMP_QUESTION ? FIRST_LISTED_FOR_QUESTION : FIRST_LISTED;
  /* Flaws have no rank in a question, so they cannot wait. Without `fuzzy` there are none. */
  bool ranks_flaws = (wanted->options & (KMP_FUZZY | KMP_QUESTION)) == KMP_FUZZY;
  self->list.tally.worst_flaw = ranks_flaws ? KMP_FLAWLESS : KMP_TWO_TYPOS;
  self->is_in_key_order = query && query->term_count == 0;
  if (self->is_in_key_order) {
    self->score = 0;
    search->is_ordered = true;
    return !(wanted->options & KMP_QUESTION) && kmp_start_index_search(search);
  }
  bool has_bounds =
      query && query->wanted_groups > 0 && query->group_count <= KMP_MOST_BOUNDED_GROUPS &&
      query->term_count <= 16 * KMP_MOST_BOUNDED_GROUPS &&
      kmp_prepare_tally(&self->list.tally, wanted) && !self->list.tally.has_vague_need;
  return job->status == KMP_OK && (has_bounds ? begin_round(self) : read_all_hits(self));
}

/* Whether the best hit comes before all rows of a block, and so before those of all later ones. */
static bool precedes_block(kmp_ranking *self, kmp_listed_block block) {
  const ranked_hit *best = self->hits.data;
  if (self->hits.size == 0 || best->score != block.bound)
    return self->hits.size > 0 && best->score > block.bound;
  kmp_range range = kmp_listed_range(&self->list, block);
  bool is_descending = self->search->is_descending;
  kmp_bytes edge = is_descending ? range.high : range.low;
  return edge.size > 0 && (compare_names(self->search, kmp_string_at(&self->names, best->name),
                                         edge) < 0) != is_descending;
}

/* For assertions: a row that nobody has written can pass its bound only in a damaged index. */
static bool is_unsound(kmp_index_search *search) {
  kmp_job job = {search->job.kernel, search->job.caller, .status = KMP_OK};
  bool is_sound = kmp_check_index(&job, search->index);
  kmp_forget_failure(&job);
  return !is_sound;
}

static bool read_listed_block(kmp_ranking *self, kmp_listed_block block) {
  kmp_index_search *search = self->search;
  kmp_statement rows = kmp_take_for_range(&search->job, search->index, KMP_SQL_TEXTS,
                                          kmp_listed_range(&self->list, block));
  self->bound = block.bound;
  self->reads++;
  while (kmp_step(&search->job, rows.statement))
    score_and_keep(self, rows.statement);
  kmp_give_back(search->index, &rows);
  if (search->job.status != KMP_OK || !self->has_passed_bound)
    return search->job.status == KMP_OK;
  KMP_ASSERT(is_unsound(search));
  return read_all_hits(self);
}

static bool has_read_too_much(const kmp_ranking *self) {
  return self->reads > LAZY_READS + self->list.blocks_in_segments / LAZY_SHARE;
}

/* Begins the next round. Other statements may have run since the last. A search that has read many
 * rows looks for all flaws at once, so that it reads them again only once. */
static bool widen_search(kmp_ranking *self, bool needs_longer_list) {
  kmp_flaw *worst = &self->list.tally.worst_flaw;
  if (needs_longer_list)
    self->most_listed *= GROWTH_OF_LIST;
  else
    *worst = *worst == KMP_FLAWLESS && self->reads < LAZY_READS ? KMP_ONE_TYPO : KMP_TWO_TYPOS;
  return kmp_require_table(&self->search->job, self->search->index) &&
         (has_read_too_much(self) ? read_all_hits(self) : begin_round(self));
}

/* Reads on until the best hit is the next row. It is false if there is none. */
static bool settle_best_hit(kmp_ranking *self) {
  while (!self->has_all_hits && self->search->job.status == KMP_OK) {
    const kmp_listed_block *blocks = self->list.blocks.data;
    size_t next = self->next_listed;
    double unseen = highest_unseen_score(self);
    if (next == self->list.blocks.size / sizeof *blocks || blocks[next].bound <= unseen) {
      if (unseen < 0 || (self->hits.size > 0 && ((ranked_hit *)self->hits.data)->score > unseen))
        break;
      widen_search(self, false);
    } else if (precedes_block(self, blocks[next])) {
      break;
    } else if (++self->next_listed < self->most_listed && !has_read_too_much(self)) {
      read_listed_block(self, blocks[next]);
    } else {
      /* The last block of a full list is not read, but stands for those that were left out. */
      widen_search(self, true);
    }
  }
  return self->hits.size > 0 && self->search->job.status == KMP_OK;
}

/* Moves to a hit's row. It is false if that has been deleted, or no longer matches. */
static bool fetch_hit(kmp_index_search *search, kmp_bytes name) {
  kmp_job *job = &search->job;
  bool has_key = name.bytes[0] != SQLITE_NULL;
  search->rows = has_key ? kmp_take_for_range(job, search->index, KMP_SQL_ROWS,
                                              (kmp_range){name, name, .includes_high = true})
                         : kmp_take_statement(job, search->index, KMP_SQL_ROW_AT_ROWID);
  if (!has_key && search->rows.statement)
    sqlite3_bind_int64(search->rows.statement, 1, kmp_integer_of_key(name));
  return kmp_step(job, search->rows.statement) &&
         kmp_row_matches(&search->condition, search->rows.statement);
}

bool kmp_next_ranked_row(kmp_ranking *ranking) {
  kmp_index_search *search = ranking->search;
  if (ranking->is_in_key_order)
    return kmp_next_index_row(search);
  for (;;) {
    kmp_give_back(search->index, &search->rows);
    if (!settle_best_hit(ranking))
      return false;
    ranked_hit hit;
    kmp_heap_pop(&ranking->hits, &hit, sizeof hit, is_better_hit, ranking);
    kmp_bytes name = kmp_string_at(&ranking->names, hit.name);
    /* A pending row may have been read twice: by itself, and with its block. */
    if (!was_given(&ranking->given, name) && fetch_hit(search, name)) {
      ranking->score = hit.score;
      ranking->has_given_in_round = true;
      return note_given(&search->job, &ranking->given, name);
    }
  }
}

double kmp_ranked_score(const kmp_ranking *ranking) {
  return ranking->score;
}

void kmp_free_ranking(kmp_ranking *ranking) {
  if (!ranking)
    return;
  kmp_strings_free(&ranking->given.names);
  kmp_buffer_free(&ranking->given.slots);
  kmp_buffer_free(&ranking->name);
  kmp_free_shortlist(&ranking->list);
  kmp_buffer_free(&ranking->hits);
  kmp_strings_free(&ranking->names);
  kmp_free(ranking);
}
