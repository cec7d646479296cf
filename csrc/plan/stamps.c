#include "plan/stamps.h"

#include <math.h>
#include <stdlib.h>

// Appends the digits at `*at` to the number, and returns how many there are.
static int read_digits(const char **at, const char *end, double *number) {
  int count = 0;
  for (; *at < end && **at >= '0' && **at <= '9'; (*at)++, count++)
    *number = *number * 10 + (**at - '0');
  return count;
}

static bool skip(const char **at, const char *end, char c) {
  bool found = *at < end && **at == c;
  *at += found;
  return found;
}

const char *stamp_read(const char *text, const char *end, double *time) {
  double digits = 0, exponent = 0;
  int whole = read_digits(&text, end, &digits);
  int decimals = skip(&text, end, '.') ? read_digits(&text, end, &digits) : 0;
  if (skip(&text, end, 'e') || skip(&text, end, 'E')) {
    bool negative = !skip(&text, end, '+') && skip(&text, end, '-');
    read_digits(&text, end, &exponent);
    exponent = negative ? -exponent : exponent;
  }
  while (skip(&text, end, ' ') || skip(&text, end, '\t'))
    continue;
  if (whole + decimals == 0 || !skip(&text, end, ':'))
    return NULL;
  exponent -= decimals;
  // Dividing by an exact power makes 0.1 equal to 0.10.
  double value = exponent < 0 ? digits / pow(10, -exponent) : digits * pow(10, exponent);
  *time = isnan(value) ? 0 : value;
  return text;
}

static int compare_stamps(const void *left_item, const void *right_item) {
  const Stamp *left = left_item, *right = right_item;
  if (left->time != right->time)
    return left->time < right->time ? -1 : 1;
  return left->node - right->node;
}

void stamps_apply(Stamps stamps, Plan *plan) {
  if (stamps.count > 0)
    qsort(stamps.items, (size_t)stamps.count, sizeof *stamps.items, compare_stamps);
  for (int i = 0; i < stamps.count; i++) {
    plan->actions.items[i] = stamps.items[i].node;
    plan->ids.items[stamps.items[i].node] = i;
  }
}
