/* Builds a trie by a radix sort of the keywords, level by level. Each state has the range of
 * keywords that begin with its prefix, and splits that range among its children by the next byte.
 * So no state is ever searched for or moved. */
#include "keywords/automaton.h"

typedef struct {
  uint32_t keyword;
  uint32_t key; /* 0 if the keyword ends here, else its next byte + 1 */
} trie_item;

enum { KEY_COUNT = 257, FEW_ITEMS = 32 };

/* The sort is stable, so that the first of equal keywords stays first. */
static void sort_by_key(trie_item *items, trie_item *spare, size_t count) {
  if (count <= FEW_ITEMS) {
    for (size_t i = 1; i < count; i++) {
      trie_item item = items[i];
      size_t place = i;
      for (; place > 0 && items[place - 1].key > item.key; place--)
        items[place] = items[place - 1];
      items[place] = item;
    }
    return;
  }
  uint32_t starts[KEY_COUNT + 1] = {0};
  for (size_t i = 0; i < count; i++)
    starts[items[i].key + 1]++;
  for (size_t key = 1; key < KEY_COUNT; key++)
    starts[key] += starts[key - 1];
  for (size_t i = 0; i < count; i++)
    spare[starts[items[i].key]++] = items[i];
  memcpy(items, spare, count * sizeof *items);
}

static uint32_t key_at(kmp_bytes keyword, size_t depth, kmp_direction direction) {
  if (depth == keyword.size)
    return 0;
  return keyword.bytes[direction == KMP_FORWARD ? depth : keyword.size - 1 - depth] + 1U;
}

/* A state that is not split yet. Until it is, `first_child` and `fail` hold its range of
 * keywords. */
static kmp_state waiting_state(uint32_t begin, uint32_t end, uint32_t depth) {
  return (kmp_state){.first_child = begin, .fail = end, .keyword = KMP_NO_KEYWORD, .depth = depth};
}

/* Starts the endings of keywords that are equal, and links each to the next. */
static void chain_alike(kmp_ending *endings, const trie_item *items, size_t count) {
  for (size_t i = 0; i < count; i++)
    endings[items[i].keyword] =
        (kmp_ending){.alike = i + 1 < count ? items[i + 1].keyword : KMP_NO_KEYWORD};
}

static bool split_ranges(kmp_job *job, kmp_automaton *automaton, const kmp_strings *keywords,
                         kmp_direction direction, trie_item *items) {
  uint32_t item_count = (uint32_t)kmp_strings_count(keywords);
  for (uint32_t i = 0; i < item_count; i++)
    items[i].keyword = i;
  kmp_state *states = automaton->states;
  states[0] = waiting_state(0, item_count, 0);
  uint32_t count = 1;
  for (kmp_state *state = states; state < states + count; state++) {
    uint32_t begin = state->first_child;
    uint32_t end = state->fail;
    for (uint32_t i = begin; i < end; i++)
      items[i].key = key_at(kmp_string_at(keywords, items[i].keyword), state->depth, direction);
    sort_by_key(items + begin, items + item_count, end - begin);
    if (!kmp_tick(job, end - begin))
      return false;

    state->first_child = count;
    state->fail = 0;
    for (uint32_t next = begin; begin < end; begin = next) {
      while (next < end && items[next].key == items[begin].key)
        next++;
      if (items[begin].key > 0) {
        automaton->labels[count] = (uint8_t)(items[begin].key - 1);
        states[count++] = waiting_state(begin, next, state->depth + 1);
      } else {
        chain_alike(automaton->endings, items + begin, next - begin);
        state->keyword = state->depth > 0 ? items[begin].keyword : KMP_NO_KEYWORD;
      }
    }
  }
  states[count].first_child = count;
  automaton->state_count = count;
  return true;
}

bool kmp_build_trie(kmp_job *job, kmp_automaton *automaton, const kmp_strings *keywords,
                    kmp_direction direction) {
  size_t most_states = keywords->bytes.size + 1;
  automaton->states = kmp_allocate(job, most_states + 1, sizeof(kmp_state));
  automaton->labels = kmp_allocate(job, most_states, 1);
  trie_item *items = kmp_allocate(job, 2 * kmp_strings_count(keywords), sizeof(trie_item));
  bool is_built = automaton->states && automaton->labels && items &&
                  split_ranges(job, automaton, keywords, direction, items);
  kmp_free(items);
  if (!is_built)
    return false;

  size_t used = (automaton->state_count + (size_t)1) * sizeof(kmp_state);
  kmp_state *fitted = kmp_resize(job, automaton->states, used);
  if (!fitted)
    return false;
  automaton->states = fitted;
  automaton->memory += used + most_states;
  return true;
}
