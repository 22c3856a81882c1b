/* Runs a dictionary's backward automaton over a window, in one of two ways. Where the filter has
 * made few marks, it reads only from those. Otherwise it reads every byte, which then takes less
 * time. */
#include "keywords/dictionary.h"

enum {
  LANES = 8,
  /* Following a mark costs about as much as reading this many bytes in lanes. */
  MARK_COST = 32
};

/* Reads backward from each mark, for as long as the state could be part of a keyword that ends
 * there. If the next mark has been passed by then, it goes on in the same state, so no byte is read
 * twice. */
static bool hits_from_marks(kmp_job *job, const kmp_automaton *automaton, kmp_hits *hits,
                            kmp_bytes text, size_t starts) {
  const uint64_t *marks = hits->marks.data;
  size_t at = text.size;
  uint32_t state = 0;
  for (size_t word = (text.size + KMP_BLOCK - 1) / KMP_BLOCK; word-- > 0;) {
    for (uint64_t bits = marks[word]; bits; bits ^= UINT64_C(1) << kmp_highest_bit(bits)) {
      size_t end = word * KMP_BLOCK + kmp_highest_bit(bits) + 1;
      if (end < at) {
        at = end;
        state = 0;
      }
      while (at > 0 && at + automaton->states[state].depth >= end) {
        state = kmp_automaton_step(automaton, state, text.bytes[--at]);
        uint32_t keyword = automaton->states[state].keyword;
        if (keyword != KMP_NO_KEYWORD && at < starts) {
          kmp_hit *hit = kmp_buffer_push(job, &hits->found, sizeof *hit);
          if (!hit)
            return false;
          *hit = (kmp_hit){(uint32_t)at, keyword};
        }
        if (at % KMP_SLICE == KMP_SLICE - 1 && !kmp_poll(job))
          return false;
      }
    }
  }
  return true;
}

/* Writes the state at every offset to `reached`. Each step waits for memory, so the text is cut
 * into lanes that are read side by side.
 *
 * A lane starts in state 0, and its states are right only after it has read a longest keyword. So
 * it starts that far inside the lane to its right, which comes to those offsets later and
 * overwrites them. */
static void read_lanes(const kmp_dictionary *dictionary, kmp_bytes text,
                       uint32_t *restrict reached) {
  KMP_ASSERT(text.size / LANES > dictionary->longest);
  const kmp_automaton automaton = dictionary->backward;
  size_t stride = (text.size - dictionary->longest) / LANES;
  uint32_t states[LANES] = {0};
  for (size_t step = text.size - (LANES - 1) * stride; step-- > 0;) {
    for (size_t lane = 0, at = step; lane < LANES; lane++, at += stride)
      reached[at] = states[lane] = kmp_automaton_step(&automaton, states[lane], text.bytes[at]);
  }
}

static bool hits_in_lanes(kmp_job *job, const kmp_dictionary *dictionary, kmp_hits *hits,
                          kmp_bytes text, size_t starts) {
  if (!kmp_buffer_reserve(job, &hits->found, text.size * (sizeof(kmp_hit) + sizeof(uint32_t))))
    return false;
  kmp_hit *found = hits->found.data;
  uint32_t *reached = (uint32_t *)(found + text.size);
  read_lanes(dictionary, text, reached);

  const kmp_state *states = dictionary->backward.states;
  size_t count = 0;
  for (size_t end = starts, base = 0; end > 0; end = base) {
    base = end - kmp_min(end, KMP_BLOCK);
    uint64_t bits = 0;
#pragma GCC unroll 4
    for (size_t at = base; at < end; at++)
      bits = bits * 2 + (states[reached[at]].keyword != KMP_NO_KEYWORD);
    for (; bits; bits &= bits - 1) {
      size_t at = end - 1 - kmp_lowest_bit(bits);
      found[count++] = (kmp_hit){(uint32_t)at, states[reached[at]].keyword};
    }
  }
  KMP_ASSERT(count <= text.size); /* so the hits have not run into `reached` */
  hits->found.size = count * sizeof(kmp_hit);
  return true;
}

static size_t count_marks(const uint64_t *marks, size_t size) {
  size_t count = 0;
  for (size_t word = 0; word * KMP_BLOCK < size; word++)
    count += marks[word] ? kmp_count_bits(marks[word]) : 0;
  return count;
}

bool kmp_find_hits(kmp_job *job, const kmp_dictionary *dictionary, kmp_hits *hits, kmp_bytes text,
                   size_t starts) {
  KMP_ASSERT(hits->found.size == 0 && starts <= text.size);
  if (!kmp_tick(job, text.size))
    return false;
  bool fits_lanes = text.size / LANES > dictionary->longest;
  if (!kmp_buffer_reserve(job, &hits->marks, kmp_mark_words(text.size) * sizeof(uint64_t)))
    return false;
  kmp_mark_ends(job->kernel, &dictionary->filter, text, hits->marks.data);
  size_t marks = fits_lanes ? count_marks(hits->marks.data, text.size) : 0;
  if (marks * MARK_COST <= text.size)
    return hits_from_marks(job, &dictionary->backward, hits, text, starts);
  return hits_in_lanes(job, dictionary, hits, text, starts);
}

bool kmp_has_hit(const kmp_kernel *kernel, const kmp_dictionary *dictionary, kmp_bytes text) {
  KMP_ASSERT(text.size < KMP_BLOCK);
  const kmp_automaton *automaton = &dictionary->backward;
  uint64_t marks[2] = {0, 0};
  kmp_mark_ends(kernel, &dictionary->filter, text, marks);
  KMP_ASSERT(marks[0] >> text.size == 0);
  for (uint64_t bits = marks[0]; bits; bits &= bits - 1) {
    size_t end = kmp_lowest_bit(bits) + 1;
    uint32_t state = 0;
    for (size_t at = end; at > 0 && at + automaton->states[state].depth == end;) {
      state = kmp_automaton_step(automaton, state, text.bytes[--at]);
      if (automaton->states[state].keyword != KMP_NO_KEYWORD)
        return true;
    }
  }
  return false;
}
