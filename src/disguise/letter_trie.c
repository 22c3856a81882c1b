/* Builds the trie level by level. Each node has the range of keywords that begin with its letters,
 * sorts that range by the next letter, and splits it among its children. */
#include "disguise/letter_trie.h"

#define END_OF_KEYWORD UINT64_MAX

typedef struct {
  uint32_t keyword;
  uint32_t next; /* the index of its next letter among the builder's */
} keyword_rest;

typedef struct {
  kmp_job *job;
  kmp_letter_trie *trie;
  kmp_buffer letters; /* of all keywords, each followed by END_OF_KEYWORD */
  kmp_buffer rests;   /* a keyword_rest for each keyword */
} letter_trie_builder;

/* Reads a keyword, and returns its number of letters. That is 0 if it is to be left out. */
static size_t spell_keyword(const kmp_cell_reader *reader, kmp_cell_letter *letters) {
  size_t count = 0;
  for (kmp_cell cell = {0}; cell.end < reader->text.size;) {
    kmp_read_cell(reader, cell.end, &cell);
    if (cell.written.count == 0 || count + cell.written.count > KMP_MOST_DISGUISED_LETTERS)
      return 0;
    for (size_t i = 0; i < cell.written.count; i++)
      letters[count++] = cell.written.letters[i];
  }
  return count;
}

static bool gather_keyword(letter_trie_builder *self, kmp_cell_memo *memo, uint32_t index,
                           kmp_bytes keyword) {
  kmp_cell_letter letters[KMP_MOST_DISGUISED_LETTERS + 1];
  size_t count = spell_keyword(&(kmp_cell_reader){self->job, memo, keyword}, letters);
  if (count == 0)
    return kmp_tick(self->job, KMP_MOST_DISGUISED_LETTERS);
  kmp_letter_trie *trie = self->trie;
  size_t spaces = 0;
  for (size_t i = 0; i < count; i++) {
    spaces += letters[i] == ' ';
    trie->has_dotless_i |= letters[i] == KMP_DOTLESS_I;
  }
  trie->most_spaces = kmp_max(trie->most_spaces, spaces);
  trie->most_letters = kmp_max(trie->most_letters, count);
  letters[count] = END_OF_KEYWORD;
  keyword_rest rest = {index, (uint32_t)(self->letters.size / sizeof *letters)};
  return kmp_buffer_append(self->job, &self->letters, letters, (count + 1) * sizeof *letters) &&
         kmp_buffer_append(self->job, &self->rests, &rest, sizeof rest) &&
         kmp_tick(self->job, count);
}

/* Sorts by the next letter. A merge sort is stable, so the first of equal keywords stays first. */
static bool sort_rests(const letter_trie_builder *self, keyword_rest *rests, keyword_rest *spare,
                       size_t count) {
  const kmp_cell_letter *letters = self->letters.data;
  for (size_t width = 1; width < count; width *= 2) {
    for (size_t first = 0; first < count; first += 2 * width) {
      size_t middle = kmp_min(first + width, count);
      size_t end = kmp_min(middle + width, count);
      for (size_t left = first, right = middle, out = first; out < end; out++) {
        bool takes_left = right == end || (left < middle &&
                                           letters[rests[left].next] <= letters[rests[right].next]);
        spare[out] = rests[takes_left ? left++ : right++];
      }
    }
    memcpy(rests, spare, count * sizeof *rests);
    if (!kmp_tick(self->job, count))
      return false;
  }
  return true;
}

/* Until a node is split, `first_child` and `keywords` hold the two ends of its range. */
static void add_waiting_node(kmp_letter_trie *trie, kmp_cell_letter letter, size_t first,
                             size_t end) {
  trie->letters[trie->node_count] = letter;
  trie->first_child[trie->node_count] = (uint32_t)first;
  trie->keywords[trie->node_count++] = (uint32_t)end;
}

static bool split_nodes(const letter_trie_builder *self, keyword_rest *spare) {
  kmp_letter_trie *trie = self->trie;
  const kmp_cell_letter *letters = self->letters.data;
  keyword_rest *rests = self->rests.data;
  add_waiting_node(trie, 0, 0, self->rests.size / sizeof *rests);
  for (size_t node = 0; node < trie->node_count; node++) {
    size_t first = trie->first_child[node];
    size_t end = trie->keywords[node];
    if ((end - first > 1 && !sort_rests(self, rests + first, spare, end - first)) ||
        !kmp_tick(self->job, 1))
      return false;
    trie->first_child[node] = (uint32_t)trie->node_count;
    trie->keywords[node] = KMP_NO_KEYWORD;
    trie->child_bits[node] = 0;
    for (size_t next = first; first < end; first = next) {
      kmp_cell_letter letter = letters[rests[first].next];
      for (; next < end && letters[rests[next].next] == letter; next++)
        rests[next].next++;
      if (letter == END_OF_KEYWORD) {
        trie->keywords[node] = rests[first].keyword;
      } else {
        trie->child_bits[node] |= kmp_bit_of_letter(letter);
        add_waiting_node(trie, letter, first, next);
      }
    }
  }
  trie->first_child[trie->node_count] = (uint32_t)trie->node_count;
  return true;
}

/* Makes room for this many nodes. */
static bool resize_nodes(kmp_job *job, kmp_letter_trie *trie, uint64_t count) {
  kmp_cell_letter *letters = kmp_resize(job, trie->letters, count * sizeof *letters);
  trie->letters = letters ? letters : trie->letters;
  uint32_t *children = kmp_resize(job, trie->first_child, (count + 1) * sizeof *children);
  trie->first_child = children ? children : trie->first_child;
  uint32_t *keywords = kmp_resize(job, trie->keywords, count * sizeof *keywords);
  trie->keywords = keywords ? keywords : trie->keywords;
  uint64_t *bits = kmp_resize(job, trie->child_bits, count * sizeof *bits);
  trie->child_bits = bits ? bits : trie->child_bits;
  return letters && children && keywords && bits;
}

bool kmp_build_letter_trie(kmp_job *job, kmp_letter_trie *trie, kmp_cell_memo *memo,
                           const kmp_dictionary *dictionary, kmp_bytes string) {
  letter_trie_builder self = {.job = job, .trie = trie};
  /* The buffers are allocated even if no keyword is gathered. */
  bool is_gathered = kmp_buffer_grow(job, &self.letters, 1) &&
                     kmp_buffer_grow(job, &self.rests, 1) &&
                     (dictionary || gather_keyword(&self, memo, 0, string));
  const kmp_strings *keywords = dictionary ? &dictionary->list->keywords : NULL;
  for (uint32_t i = 0; is_gathered && keywords && i < kmp_strings_count(keywords); i++)
    is_gathered = !kmp_is_first_alike(dictionary, i) ||
                  gather_keyword(&self, memo, i, kmp_string_at(keywords, i));
  keyword_rest *spare = is_gathered ? kmp_allocate(job, self.rests.size + 1, 1) : NULL;
  bool is_built = spare &&
                  resize_nodes(job, trie, self.letters.size / sizeof(kmp_cell_letter) + 1) &&
                  split_nodes(&self, spare) && resize_nodes(job, trie, trie->node_count);
  kmp_free(spare);
  kmp_buffer_free(&self.letters);
  kmp_buffer_free(&self.rests);
  return is_built && job->status == KMP_OK;
}

void kmp_free_letter_trie(kmp_letter_trie *trie) {
  kmp_free(trie->letters);
  kmp_free(trie->first_child);
  kmp_free(trie->keywords);
  kmp_free(trie->child_bits);
}
