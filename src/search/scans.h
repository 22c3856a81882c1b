/* What each plan and each stage remembers while it reads one text.
 *
 * They stand here only so that a stream has a known size and can live on the stack. Each is used by
 * the files for its own kind alone. */
#ifndef KMP_SEARCH_SCANS_H
#define KMP_SEARCH_SCANS_H

#include "disguise/suspect.h"
#include "disguise/walk.h"
#include "fuzzy/targets.h"
#include "keywords/dictionary.h"
#include "search/pattern.h"
#include "text/window.h"

/* The progress of a vector filter through the text. */
typedef struct {
  kmp_block block;  /* the positions that have passed and are not yet taken */
  size_t tested_to; /* the first position that is not yet tested */
} kmp_filter_scan;

/* The progress of reading the text in windows. */
typedef struct {
  size_t starts; /* a match may start in this many of the window's first bytes */
  size_t next;   /* the offset in the text at which the next window begins */
  kmp_window window;
} kmp_window_scan;

typedef struct {
  struct kmp_plain_pattern *pattern;
  kmp_filter_scan filter;
  size_t matched; /* how many bytes of the string end at the stream's `read_to` */
} kmp_plain_scan;

/* The cluster at which the part of a folded string that is matched so far may begin. */
typedef struct {
  size_t start, end; /* in the text; `end` is 0 until the cluster has been folded */
  size_t size;       /* of the cluster, folded */
  size_t lag;        /* the folded size of all from `start` up to the matcher's position */
} kmp_trail;

typedef struct {
  struct kmp_folded_pattern *pattern;
  /* Under a sieve the filter's positions are offsets in the text, and otherwise in the window. */
  kmp_filter_scan filter;
  kmp_window_scan windows;
  /* The rest is for a long string, which needs KMP. */
  size_t position; /* how far KMP has read the text */
  size_t matched;  /* how many bytes of the folded string end there */
  kmp_trail trail;
  kmp_buffer cluster; /* the cluster that was folded last */
  uint8_t cluster_room[2 * KMP_BLOCK];
} kmp_folded_scan;

typedef struct {
  const kmp_dictionary *dictionary;
  kmp_hits hits; /* those of the current window */
  kmp_window_scan windows;
} kmp_list_scan;

typedef union {
  kmp_plain_scan plain;
  kmp_folded_scan folded;
  kmp_list_scan list;
} kmp_scan;

typedef struct {
  kmp_match exact;                 /* see kmp_look_ahead */
  size_t looked_to;                /* the words that start before it have been looked at */
  size_t crossed_from, crossed_to; /* a stretch without a word edge, but for one at its end */
  /* The forgiven matches of the last word that was looked at. A joined target has two. */
  size_t forgiven_count;
  kmp_match forgiven[KMP_MOST_TARGETS + KMP_MOST_FORGIVEN_TERMS];
} kmp_fuzzy_scan;

typedef struct {
  size_t shown_start, shown_end; /* of the last match that was shown */
} kmp_query_scan;

typedef struct {
  kmp_match exact; /* see kmp_look_ahead */
  kmp_walker walker;
  kmp_suspects suspects;
  size_t untried;     /* no walk has begun here or later */
  size_t walk_limit;  /* the starts before it are near enough to the last suspect to be tried */
  size_t start;       /* of the last walk */
  size_t found_count; /* how many matches that walk found */
  kmp_buffer found;   /* those that are not yet taken, the longest last; the others follow them */
  kmp_buffer spare[2];
  kmp_unmasked found_room[4];
  uint32_t spare_room[2][64];
} kmp_disguised_scan;

/* A stream has at most one stage of each kind. */
typedef struct {
  struct kmp_allowed_scan *allowed; /* for exceptions: one for each list, or NULL until needed */
  kmp_query_scan query;
  kmp_fuzzy_scan fuzzy;
  kmp_disguised_scan disguised;
} kmp_stage_scans;

#endif
