/* Deletes matches, and also the matches that deleting creates: "moo" in "momooo" goes twice.
 *
 * The text is copied to the result, while a stack remembers the matcher's state before each kept
 * byte. When the result ends in a match, both are cut back, and the matcher goes on from that
 * state.
 *
 * Away from a cut, the result ends as the text does, so the match stream can skip to the next
 * match. The stack then covers only the last stretch of the result, and is rebuilt from the result
 * when a cut reaches below it. So its size follows that of the pattern, not that of the text. */
#include "results/rewrite.h"

#include "search/list.h"

#define NOT_A_START UINT32_MAX

/* The stack has one entry for each folded byte that is kept. */
typedef struct {
  uint32_t state; /* the matcher's state before the byte */
  /* where in the result its unit begins, or NOT_A_START if it is not the first byte */
  uint32_t offset;
} stack_entry;

typedef struct {
  kmp_job *job;
  const kmp_pattern *pattern;
  /* One of these two is NULL. */
  kmp_matcher *matcher;           /* for a string */
  const kmp_automaton *automaton; /* for a list */
  kmp_text text;
  size_t read;   /* how much of the text has been read */
  uint8_t *kept; /* the result */
  size_t kept_size;
  uint32_t state;
  kmp_buffer stack;
  /* A rebuilt stack starts in state 0, so its first entries may have the wrong state. This is the
   * first one that is certainly right. */
  size_t trusted;
  uint64_t held_until; /* an offset in the text: see hold_stack */
} censor;

static size_t stack_height(const censor *self) {
  return self->stack.size / sizeof(stack_entry);
}

/* Reads one piece of the text: a byte, or under a fold a folded character. Returns its end. */
KMP_INLINE size_t read_piece(const censor *self, kmp_bytes text, size_t offset, kmp_bytes *piece) {
  size_t end = offset + 1;
  *piece = kmp_slice(text, offset, end);
  if (self->pattern->folder) {
    const kmp_folded *folded =
        kmp_fold_character(self->job, self->pattern->folder, text, offset, &end);
    *piece = kmp_folded_bytes(folded, text, offset, end);
  }
  return end;
}

/* The marks that follow a match belong to it. */
static void skip_marks(censor *self) {
  kmp_bytes text = self->text.data;
  while (kmp_fold_of(self->pattern).noaccent && self->read < text.size && kmp_tick(self->job, 1)) {
    kmp_bytes piece;
    size_t end = read_piece(self, text, self->read, &piece);
    if (piece.size > 0)
      return;
    self->read = end;
  }
}

/* Steps the matcher over a piece that stands at `offset` in the result. */
KMP_INLINE bool push_piece(censor *self, const kmp_bytes *piece, size_t offset) {
  /* A character that is longer than any match is cut short, but it stays too long to be in one. */
  size_t size = kmp_min(piece->size, self->pattern->longest + 1);
  bool is_start = offset == 0 || !kmp_is_continuation(self->kept[offset]) || self->text.is_blob;
  for (size_t i = 0; i < size; i++) {
    stack_entry *entry = kmp_buffer_push(self->job, &self->stack, sizeof *entry);
    if (!entry)
      return false;
    *entry = (stack_entry){self->state, i == 0 && is_start ? (uint32_t)offset : NOT_A_START};
    self->state = self->automaton
                      ? kmp_automaton_step(self->automaton, self->state, piece->bytes[i])
                      : (uint32_t)kmp_matcher_step(self->matcher, self->state, piece->bytes[i]);
  }
  return kmp_tick(self->job, 1);
}

/* A cut below `trusted` forces the stack to be rebuilt. It is also rebuilt by choice, to skip to a
 * distant match or to shrink it. But each rebuilding reads the end of the result again, so doing it
 * freely could take quadratic time. After one that has read `reread` bytes, none is therefore
 * chosen until about as many new bytes of the text have been read, at `held_until`.
 *
 * `reread` is about two longest matches, unless the result ends in many accents, which fold to
 * nothing and add no entries. The wait is then only a 64th of those bytes. That is still linear,
 * while waiting for all of them would let the stack grow as large as the text. */
static void hold_stack(censor *self, size_t reread) {
  self->held_until = (self->held_until > self->read ? self->held_until : self->read);
  self->held_until += kmp_min(reread, 2 * self->pattern->longest) + reread / 64;
}

/* Rebuilds the stack for the last two longest matches of the result. The first of them brings the
 * matcher into the right state, and the second is what a cut may take off. */
static bool rebuild_stack(censor *self) {
  kmp_bytes kept = {self->kept, self->kept_size};
  size_t longest = self->pattern->longest;
  size_t offset = kept.size;
  kmp_bytes piece;
  for (size_t covered = 0; offset > 0 && covered / 2 < longest; covered += piece.size) {
    offset = self->pattern->folder ? kmp_character_before(kept, offset) : offset - 1;
    read_piece(self, kept, offset, &piece);
    if (!kmp_tick(self->job, 1))
      return false;
  }
  hold_stack(self, kept.size - offset);
  self->trusted = offset > 0 ? longest : 0;
  self->stack.size = 0;
  self->state = 0;
  while (offset < kept.size) {
    size_t end = read_piece(self, kept, offset, &piece);
    if (!push_piece(self, &piece, offset))
      return false;
    offset = end;
  }
  return true;
}

/* The entry at which the longest match that ends the result begins, if there is one. */
KMP_INLINE const stack_entry *final_match(const censor *self) {
  const stack_entry *top = (const stack_entry *)self->stack.data + stack_height(self);
  const kmp_automaton *automaton = self->automaton;
  if (!automaton) {
    bool is_whole = self->state == self->pattern->longest;
    return is_whole && (top - self->state)->offset != NOT_A_START ? top - self->state : NULL;
  }
  uint32_t keyword = automaton->states[self->state].keyword;
  for (; keyword != KMP_NO_KEYWORD && kmp_tick(self->job, 1);
       keyword = automaton->endings[keyword].shorter) {
    const stack_entry *start = top - automaton->endings[keyword].size;
    if (start->offset != NOT_A_START)
      return start;
  }
  return NULL;
}

static bool cut_at(censor *self, const stack_entry *start) {
  self->kept_size = start->offset;
  self->state = start->state;
  self->stack.size = (size_t)(start - (const stack_entry *)self->stack.data) * sizeof *start;
  skip_marks(self);
  return stack_height(self) >= self->trusted || rebuild_stack(self);
}

static void keep_until(censor *self, size_t end) {
  if (end == self->read + 1)
    self->kept[self->kept_size] = self->text.data.bytes[self->read];
  else
    kmp_copy(self->job, self->kept + self->kept_size, self->text.data.bytes + self->read,
             end - self->read);
  self->kept_size += end - self->read;
  self->read = end;
}

/* Feeds the matcher up to the next cut, and on until no match can reach back across a cut. Returns
 * the offset in the text that follows the last cut. */
static size_t cut_through(censor *self) {
  enum { SPARE_ENTRIES = 1024 };
  size_t longest = self->pattern->longest;
  size_t resumed = 0;
  size_t since_cut = 0;
  while (self->read < self->text.data.size) {
    kmp_bytes piece;
    size_t offset = self->kept_size;
    keep_until(self, read_piece(self, self->text.data, self->read, &piece));
    if (!push_piece(self, &piece, offset))
      break;
    since_cut += piece.size;
    const stack_entry *start = piece.size > 0 && piece.size <= longest ? final_match(self) : NULL;
    if (start) {
      if (!cut_at(self, start))
        break;
      resumed = self->read;
      since_cut = 0;
    }
    if (resumed > 0 && (self->state == 0 || since_cut >= longest))
      return resumed;
    if (stack_height(self) / 4 > longest + SPARE_ENTRIES && self->read >= self->held_until &&
        !rebuild_stack(self))
      break;
  }
  return self->text.data.size;
}

/* Goes from match to match of the stream, starting with `match`. */
static void censor_from(censor *self, kmp_stream *stream, kmp_match match) {
  do {
    bool is_far = match.start > self->read && match.start - self->read > 2 * self->pattern->longest;
    if (is_far && match.start >= self->held_until) {
      keep_until(self, match.start);
      if (self->job->status != KMP_OK || !rebuild_stack(self))
        return;
    }
    kmp_skip_to(stream, cut_through(self));
  } while (self->job->status == KMP_OK && kmp_next_match(stream, &match));
  keep_until(self, self->text.data.size);
}

bool kmp_censor_text(const kmp_search *search, kmp_buffer *result) {
  kmp_job *job = search->job;
  size_t size = search->text.data.size;
  censor self = {.job = job, .pattern = search->pattern, .text = search->text};
  KMP_ASSERT(kmp_is_string(search->pattern) || (search->pattern->kind == KMP_KEYWORD_LIST &&
                                                search->pattern->variant & KMP_FOR_CENSOR));
  if (kmp_is_string(search->pattern))
    self.matcher = kmp_matcher_of(search->pattern);
  else
    self.automaton = &kmp_dictionary_of(search->pattern)->forward;
  /* A cut can bring any byte to the front of the text, where even a continuation byte begins a
   * character. So the stream reads the text as a BLOB, and also stops at matches inside
   * characters. */
  kmp_search as_blob = *search;
  as_blob.text.is_blob = true;
  kmp_stream stream;
  kmp_open_stream(&stream, &as_blob, KMP_EACH_START, 0, size);
  kmp_match match;
  bool is_cut = kmp_next_match(&stream, &match) &&
                (size < result->capacity || kmp_buffer_resize(job, result, size + UINT64_C(1))) &&
                (!self.matcher || kmp_ensure_borders(job, self.matcher));
  if (is_cut) {
    stack_entry room[256];
    self.kept = result->data;
    kmp_buffer_start(&self.stack, room, sizeof room);
    censor_from(&self, &stream, match);
    kmp_buffer_free(&self.stack);
    result->size = self.kept_size;
  }
  kmp_close_stream(&stream);
  return is_cut && job->status == KMP_OK;
}
