/* Turns a trie into an automaton, by adding the failure links and the rows. */
#include "keywords/automaton.h"

#include "text/utf8.h"

enum {
  /* Rows past this would mostly miss the CPU's caches, and cost more to fill than they save. */
  DENSE_BYTES = 4 << 20,
  /* In a forward automaton, no step follows more failure links than this. */
  LONGEST_CHAIN = 32
};

uint32_t kmp_step_by_links(const kmp_automaton *automaton, uint32_t state, uint8_t byte) {
  KMP_ASSERT(state >= automaton->dense_count && state < automaton->state_count);
  for (;;) {
    const kmp_state *sparse = &automaton->states[state];
    for (uint32_t child = sparse[0].first_child; child < sparse[1].first_child; child++) {
      if (automaton->labels[child] == byte)
        return child;
    }
    KMP_ASSERT(sparse->fail < state || sparse->fail & KMP_FAILS_TO_ROW);
    state = sparse->fail;
    if (state < automaton->dense_count || state & KMP_FAILS_TO_ROW)
      return kmp_step_by_row(automaton, state & ~KMP_FAILS_TO_ROW, byte);
  }
}

static void assign_classes(kmp_automaton *automaton) {
  bool is_used[256] = {false};
  for (uint32_t state = 1; state < automaton->state_count; state++)
    is_used[automaton->labels[state]] = true;
  automaton->class_count = memchr(is_used, false, sizeof is_used) != NULL;
  for (size_t byte = 0; byte < 256; byte++)
    automaton->class_of[byte] = is_used[byte] ? (uint8_t)automaton->class_count++ : 0;
  KMP_ASSERT(automaton->class_count >= 1 && automaton->class_count <= 256);
}

static uint32_t *row_of(const kmp_automaton *automaton, size_t row) {
  return automaton->rows + row * automaton->class_count;
}

static bool add_rows(kmp_job *job, kmp_automaton *automaton, uint32_t count) {
  uint64_t row_size = automaton->class_count * sizeof(uint32_t);
  uint32_t *rows = kmp_resize(job, automaton->rows, (automaton->dense_count + count) * row_size);
  if (!rows)
    return false;
  automaton->rows = rows;
  automaton->memory += (size_t)(count * row_size);
  return true;
}

/* Links a state, whose failure link is set, to the keywords that its prefix ends with. */
static void link_longest(kmp_automaton *automaton, kmp_state *state) {
  /* The link leads to a proper suffix of the prefix. That is shallower, and so already linked. */
  KMP_ASSERT(automaton->states[state->fail].depth < state->depth);
  uint32_t shorter = automaton->states[state->fail].keyword;
  if (state->keyword == KMP_NO_KEYWORD) {
    state->keyword = shorter;
    return;
  }
  KMP_ASSERT(shorter == KMP_NO_KEYWORD || automaton->endings[shorter].size < state->depth);
  kmp_ending *ending = &automaton->endings[state->keyword];
  ending->size = state->depth;
  ending->shorter = shorter;
  ending->nested = shorter == KMP_NO_KEYWORD ? 1 : automaton->endings[shorter].nested + 1;
}

/* Sets the links and fills the rows level by level, so that each needs only those of shallower
 * states. */
static bool link_failures(kmp_job *job, kmp_automaton *automaton) {
  size_t row_size = automaton->class_count * sizeof(uint32_t);
  memset(automaton->rows, 0, row_size);
  for (uint32_t parent = 0; parent < automaton->state_count; parent++) {
    const kmp_state *state = &automaton->states[parent];
    bool is_dense = parent < automaton->dense_count;
    if (is_dense && parent > 0)
      memcpy(row_of(automaton, parent), row_of(automaton, state->fail), row_size);
    for (uint32_t child = state[0].first_child; child < state[1].first_child; child++) {
      KMP_ASSERT(child > parent && automaton->states[child].depth == state->depth + 1);
      uint8_t byte = automaton->labels[child];
      automaton->states[child].fail = kmp_automaton_step(automaton, state->fail, byte);
      link_longest(automaton, &automaton->states[child]);
      if (is_dense)
        row_of(automaton, parent)[automaton->class_of[byte]] = child;
    }
    if (!kmp_tick(job, 1))
      return false;
  }
  return true;
}

/* Gives a state that is not dense a row, which takes the place of its failure link. */
static bool give_row(kmp_job *job, kmp_automaton *automaton, uint32_t state, uint32_t row) {
  KMP_ASSERT(state >= automaton->dense_count && row >= automaton->dense_count);
  for (size_t byte = 256, done = SIZE_MAX; byte-- > 0;) {
    size_t class = automaton->class_of[byte];
    if (class != done)
      row_of(automaton, row)[class] = kmp_automaton_step(automaton, state, (uint8_t)byte);
    done = class;
  }
  automaton->states[state].fail = KMP_FAILS_TO_ROW | row;
  return kmp_tick(job, automaton->class_count);
}

/* A search follows no more failure links than it has read bytes. But a censor returns to old
 * states, and could follow one long chain of links again and again. So every LONGEST_CHAIN-th state
 * along each chain gets a row. The counting can start at any offset, and the one that needs the
 * fewest rows is taken. For an ordinary list that is none at all. */
static bool shorten_chains(kmp_job *job, kmp_automaton *automaton) {
  uint8_t *rank = kmp_allocate(job, automaton->state_count, 1);
  if (!rank)
    return false;
  uint32_t with_rank[LONGEST_CHAIN] = {0};
  memset(rank, 0, automaton->dense_count);
  for (uint32_t state = automaton->dense_count; state < automaton->state_count; state++) {
    rank[state] = (uint8_t)((rank[automaton->states[state].fail] + 1) % LONGEST_CHAIN);
    with_rank[rank[state]]++;
  }
  size_t rarest = 0;
  for (size_t i = 1; i < LONGEST_CHAIN; i++)
    rarest = with_rank[i] < with_rank[rarest] ? i : rarest;

  bool is_well = add_rows(job, automaton, with_rank[rarest]);
  uint32_t row = automaton->dense_count;
  for (uint32_t state = row; is_well && state < automaton->state_count; state++) {
    if (rank[state] == rarest)
      is_well = give_row(job, automaton, state, row++);
  }
  KMP_ASSERT(!is_well || row == automaton->dense_count + with_rank[rarest]);
  kmp_free(rank);
  return is_well;
}

/* When the longest keyword begins inside a character, a censor tries the shorter ones. Any of those
 * that starts with a continuation byte begins inside a character too, so it is unlinked here. */
static void unlink_continuation_keywords(kmp_automaton *automaton, const kmp_strings *keywords) {
  for (uint32_t state = 1; state < automaton->state_count; state++) {
    if (!kmp_spells_keyword(automaton, &automaton->states[state]))
      continue;
    uint32_t *shorter = &automaton->endings[automaton->states[state].keyword].shorter;
    if (*shorter != KMP_NO_KEYWORD &&
        kmp_is_continuation(kmp_string_at(keywords, *shorter).bytes[0]))
      *shorter = automaton->endings[*shorter].shorter;
  }
}

bool kmp_build_automaton(kmp_job *job, kmp_automaton *automaton, const kmp_strings *keywords,
                         kmp_direction direction) {
  KMP_ASSERT(!automaton->states && !automaton->rows && automaton->dense_count == 0);
  size_t endings_size = kmp_strings_count(keywords) * sizeof(kmp_ending);
  automaton->endings = kmp_allocate(job, endings_size, 1);
  if (!automaton->endings || !kmp_build_trie(job, automaton, keywords, direction))
    return false;
  automaton->memory += endings_size;

  assign_classes(automaton);
  uint32_t dense_count = (uint32_t)kmp_min(automaton->state_count,
                                           DENSE_BYTES / sizeof(uint32_t) / automaton->class_count);
  /* Every chain of links ends at the root, which must have a row. No state may look like a row. */
  KMP_ASSERT(dense_count > 0 && automaton->state_count < KMP_FAILS_TO_ROW);
  if (!add_rows(job, automaton, dense_count))
    return false;
  automaton->dense_count = dense_count;
  if (!link_failures(job, automaton))
    return false;
  if (direction == KMP_BACKWARD)
    return true;
  unlink_continuation_keywords(automaton, keywords);
  return shorten_chains(job, automaton);
}

void kmp_free_automaton(kmp_automaton *automaton) {
  kmp_free(automaton->states);
  kmp_free(automaton->labels);
  kmp_free(automaton->rows);
  kmp_free(automaton->endings);
}
