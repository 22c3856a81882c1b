/* Rates how common bytes are, and chooses the rarest bytes of a pattern as its probes. */
#include "string/literal.h"

unsigned kmp_commonness(uint8_t byte) {
  /* Latin letters a to z, as in English. */
  static const uint8_t latin[26] = {82, 56, 66, 71, 90, 61, 59, 74, 80, 26, 45, 72, 63,
                                    80, 81, 59, 24, 78, 79, 84, 65, 50, 59, 30, 58, 24};
  /* Continuation bytes 80 to BF. Russian small letters (80-8F, B0-BF) and the CJK punctuation
   * rows (80, BC) stand out; the rest spread evenly over Han characters and capitals. */
  static const uint8_t continuation[64] = {
      76, 74, 76, 64, 48, 54, 48, 58, 54, 48, 46, 60, 62, 46, 52, 60, 46, 46, 44, 44, 46, 44,
      44, 46, 46, 46, 52, 44, 48, 44, 44, 44, 44, 44, 44, 44, 46, 44, 44, 44, 46, 48, 44, 44,
      44, 44, 46, 46, 78, 58, 72, 58, 66, 80, 52, 58, 78, 56, 70, 72, 70, 76, 84, 66};
  if (byte >= 'a' && byte <= 'z')
    return latin[byte - 'a'];
  if (byte >= 'A' && byte <= 'Z')
    return latin[byte - 'A'] / 2U + 5;
  if (byte >= '0' && byte <= '9')
    return byte <= '2' ? 56 : 50;
  if (kmp_is_continuation(byte))
    return continuation[byte - 0x80];
  /* Spaces, the lead bytes of UTF-8, and the filler of binary data. */
  if (byte == ' ' || byte >= 0xC2 || byte == 0)
    return 100;
  return strchr("\n\t\r,.-\"'/:_", byte) ? 58 : 36;
}

enum { NEAR_PLACES = 32 };

/* Lists the offsets to choose from, and returns their number. They are the first NEAR_PLACES, and
 * the first offset of each byte value, since in "aaa…b…aaa" the b is the only good probe. */
static size_t places_worth_probing(kmp_bytes pattern, uint32_t *places) {
  enum { FARTHEST = 1 << 24 };
  bool seen[256] = {false};
  size_t count = 0;
  for (size_t i = 0; i < kmp_min(pattern.size, FARTHEST); i++) {
    bool is_new = !seen[pattern.bytes[i]];
    if (is_new || i < NEAR_PLACES) {
      seen[pattern.bytes[i]] = true;
      places[count++] = (uint32_t)i;
    }
  }
  return count;
}

kmp_literal kmp_rare_literal(kmp_bytes pattern) {
  /* A probe tells less if it is next to one that is already chosen, as the u after a q does, and
   * far less if it has the same byte. These are added to its cost. */
  enum { NEIGHBOUR = 12, SAME_BYTE = 40, SAME_PLACE = 1000 };
  uint32_t places[256 + NEAR_PLACES];
  unsigned costs[KMP_COUNT_OF(places)];
  size_t count = places_worth_probing(pattern, places);
  for (size_t i = 0; i < count; i++)
    costs[i] = kmp_commonness(pattern.bytes[places[i]]);

  kmp_literal literal = {.bytes = pattern.bytes, .size = pattern.size};
  for (size_t probe = 0; probe < KMP_ALL_PROBES; probe++) {
    uint32_t chosen = 0;
    unsigned lowest = UINT32_MAX;
    for (size_t i = 0; i < count; i++) {
      if (costs[i] < lowest) {
        lowest = costs[i];
        chosen = places[i];
      }
    }
    literal.probes[probe] = chosen;
    for (size_t i = 0; i < count; i++) {
      costs[i] += places[i] == chosen ? SAME_PLACE : 0;
      costs[i] += places[i] + 1 - chosen <= 2 ? NEIGHBOUR : 0;
      costs[i] += pattern.bytes[places[i]] == pattern.bytes[chosen] ? SAME_BYTE : 0;
    }
  }
  /* A long pattern such as "abab…aa" has its head all over the text "abab…", and differs only at
   * its end. So the last byte is always among the first probes. */
  if (pattern.size > KMP_HEAD)
    literal.probes[KMP_FEW_PROBES - 1] = (uint32_t)pattern.size - 1;
  return literal;
}
