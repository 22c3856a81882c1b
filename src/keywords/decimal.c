/* Spells a JSON number, such as 1.50, as the keyword that it stands for.
 *
 * That keyword is the text that SQLite 3.40.1 on x86-64 gives the number, and it must not depend on
 * the host, the CPU or the locale. Its last digit depends on each rounding that SQLite makes on the
 * way from a double to text, in the 64-bit precision of the x87. So the same roundings are made
 * here, with integers. */
#include "keywords/json.h"

#include <stdlib.h>

bool kmp_fits_64_bits(kmp_bytes digits, bool is_negative) {
  const char *largest = is_negative ? "9223372036854775808" : "9223372036854775807";
  while (kmp_has_prefix(digits, "0"))
    digits = kmp_slice(digits, 1, digits.size);
  return digits.size < strlen(largest) ||
         (digits.size == strlen(largest) && memcmp(digits.bytes, largest, digits.size) <= 0);
}

/* A number in the x87's precision: mantissa × 2^exponent. The mantissa has its top bit set, or is
 * 0. */
typedef struct {
  uint64_t mantissa;
  int exponent;
} extended;

#define TOP_BIT (UINT64_C(1) << 63)

/* Rounds to even, given the bits that follow the mantissa. */
static extended rounded(uint64_t mantissa, uint64_t rest, int exponent) {
  KMP_ASSERT(mantissa || !rest);
  for (; mantissa && !(mantissa & TOP_BIT); exponent--) {
    mantissa = mantissa << 1 | rest >> 63;
    rest <<= 1;
  }
  bool goes_up = rest > TOP_BIT || (rest == TOP_BIT && mantissa % 2);
  if (goes_up && mantissa == UINT64_MAX)
    return (extended){TOP_BIT, exponent + 1};
  return (extended){mantissa + goes_up, exponent};
}

static extended from_double(double real) {
  KMP_ASSERT(real > 0 && real < __builtin_inf());
  uint64_t bits = 0;
  memcpy(&bits, &real, sizeof bits);
  int biased = (int)(bits >> 52);
  return rounded((bits & kmp_low_bits(52)) | (uint64_t)(biased > 0) << 52, 0,
                 biased + (biased == 0) - 1075);
}

static extended product(extended a, extended b) {
  uint64_t a_low = (uint32_t)a.mantissa;
  uint64_t b_low = (uint32_t)b.mantissa;
  uint64_t cross = (a.mantissa >> 32) * b_low + (a_low * b_low >> 32);
  uint64_t middle = a_low * (b.mantissa >> 32) + (uint32_t)cross;
  uint64_t high = (a.mantissa >> 32) * (b.mantissa >> 32) + (cross >> 32) + (middle >> 32);
  return rounded(high, a.mantissa * b.mantissa, a.exponent + b.exponent + 64);
}

static extended times(extended a, double factor) {
  return product(a, from_double(factor));
}

static extended quotient(extended a, extended b) {
  KMP_ASSERT(a.mantissa & b.mantissa & TOP_BIT);
  uint64_t words[2] = {0, 0};
  uint64_t remainder = a.mantissa;
  bool carry = false;
  for (size_t bit = 0; bit < 66; bit++) {
    if (carry || remainder >= b.mantissa) {
      remainder -= b.mantissa;
      words[bit / 64] |= TOP_BIT >> bit % 64;
    }
    carry = remainder >> 63;
    remainder <<= 1;
  }
  return rounded(words[0], words[1] | (remainder || carry), a.exponent - b.exponent - 63);
}

/* `small` is less than `large` by a factor between 2 and 2^63. */
static extended sum_of(extended large, extended small) {
  int shift = large.exponent - small.exponent;
  KMP_ASSERT(shift > 0 && shift < 64);
  uint64_t rest = small.mantissa << (64 - shift);
  uint64_t mantissa = large.mantissa + (small.mantissa >> shift);
  if (mantissa >= large.mantissa)
    return rounded(mantissa, rest, large.exponent);
  return rounded(TOP_BIT | mantissa >> 1, mantissa << 63 | rest >> 1, large.exponent + 1);
}

/* Compares two numbers that are not 0. */
static bool is_below(extended a, extended b) {
  KMP_ASSERT(a.mantissa & b.mantissa & TOP_BIT);
  return a.exponent != b.exponent ? a.exponent < b.exponent : a.mantissa < b.mantissa;
}

/* The value of an exponent such as "e-12", or 0 if it is empty. */
static int64_t stated_power(kmp_bytes exponent) {
  int64_t power = 0;
  for (size_t i = 1; i < exponent.size; i++) {
    if (exponent.bytes[i] >= '0' && power < INT64_MAX / 100)
      power = power * 10 + (exponent.bytes[i] & 15);
  }
  return exponent.size > 1 && exponent.bytes[1] == '-' ? -power : power;
}

static char *write_exponent(char *out, int power) {
  int magnitude = power < 0 ? -power : power;
  KMP_ASSERT(magnitude < 10000);
  *out++ = 'e';
  *out++ = power < 0 ? '-' : '+';
  for (int place = magnitude >= 1000 ? 1000 : magnitude >= 100 ? 100 : 10; place > 0; place /= 10)
    *out++ = (char)('0' + magnitude / place % 10);
  return out;
}

/* Returns the nearest double to a number without a sign. It is rewritten for strtod as digits and
 * an exponent, because the decimal point depends on the locale. */
static double read_magnitude(kmp_bytes number) {
  /* Beyond 770 digits, it matters only whether the rest are all zero. */
  enum { DECIDING = 770, FAR = 9999 };
  char text[DECIDING + 16] = "0";
  char *out = text + 1;
  int64_t power = 0;
  size_t at = 0;
  for (bool is_fraction = false; at < number.size && (number.bytes[at] | 0x20) != 'e'; at++) {
    char digit = (char)number.bytes[at];
    power -= is_fraction;
    is_fraction |= digit == '.';
    if (out > text + DECIDING && digit != '.') {
      power++;
      out[-1] = digit == '0' ? out[-1] : digit;
    } else if (digit > '0' || (digit == '0' && out > text + 1)) {
      *out++ = digit;
    }
  }
  power += stated_power(kmp_slice(number, at, number.size));
  KMP_ASSERT(out + sizeof "e+9999" <= text + sizeof text);
  write_exponent(out, (int)(power < -FAR ? -FAR : power > FAR ? FAR : power));
  return strtod(text, NULL);
}

enum { SIGNIFICANT = 15 };

/* Writes the digits of a finite number above 0, and returns the power of ten of the first. */
static int write_digits(double real, char *digits) {
  static const struct {
    double factor;
    int power;
  } steps[] = {{1e100, 100}, {1e10, 10}, {10, 1}};
  int power = 0;
  extended value = from_double(real);
  extended scale = from_double(1);
  for (size_t i = 0; i < KMP_COUNT_OF(steps); i++) {
    for (; !is_below(value, times(scale, steps[i].factor)); power += steps[i].power)
      scale = times(scale, steps[i].factor);
  }
  for (value = quotient(value, scale); is_below(value, from_double(1e-8)); power -= 8)
    value = times(value, 1e8);
  for (; is_below(value, from_double(1)); power--)
    value = times(value, 10);
  value = sum_of(value, from_double(5e-5 * 1e-10));
  if (!is_below(value, from_double(10))) {
    value = times(value, 0.1);
    power++;
  }
  for (size_t i = 0; i < SIGNIFICANT; i++) {
    bool has_units = value.mantissa && value.exponent > -64;
    digits[i] = (char)('0' + (has_units ? value.mantissa >> -value.exponent : 0));
    KMP_ASSERT(digits[i] >= (i == 0 ? '1' : '0') && digits[i] <= '9');
    if (has_units)
      value = rounded(value.mantissa & kmp_low_bits((size_t)-value.exponent), 0, value.exponent);
    value = times(value, 10);
  }
  return power;
}

size_t kmp_spell_decimal(kmp_bytes number, char *text) {
  KMP_ASSERT(number.size > 0);
  bool is_negative = number.bytes[0] == '-';
  double real = read_magnitude(kmp_slice(number, is_negative, number.size));
  char *out = text;
  if (is_negative && real > 0)
    *out++ = '-';
  if (real == 0 || real == __builtin_inf()) {
    memcpy(out, real == 0 ? "0.0" : "Inf", 4);
    return (size_t)(out - text) + 3;
  }
  char digits[SIGNIFICANT];
  int power = write_digits(real, digits);
  bool has_exponent = power < -4 || power >= SIGNIFICANT;
  int units = has_exponent ? 0 : power; /* the index of the digit before the point */
  int count = SIGNIFICANT;
  while (count > 1 && digits[count - 1] == '0')
    count--;
  for (int i = units < 0 ? units : 0; i < count || i <= units + 1; i++) {
    *out++ = i >= 0 && i < count ? digits[i] : '0';
    if (i == units)
      *out++ = '.';
  }
  if (has_exponent)
    out = write_exponent(out, power);
  KMP_ASSERT(out - text <= KMP_DECIMAL_SIZE);
  return (size_t)(out - text);
}
