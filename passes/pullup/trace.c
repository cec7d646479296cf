#include "trace.h"

#include "fold.h"

Origin pullup_trace(Pullup *pullup, CallSite site, const Formula *literal) {
  const Origin refuted = {.refuted = true};
  const Origin unknown = {.since = site.step};
  const Method *method = METHOD_OR_NETWORK(pullup->model, site.method);
  bool rigid = pullup_is_rigid(pullup, literal);
  if (pullup_truth(pullup, &method->variables, literal) == TRUTH_FALSE) {
    pullup_rely(pullup, literal, TRUTH_FALSE);
    return refuted;
  }
  if (!rigid && bitset_has(pullup->interleaved, site.method))
    return unknown;

  Formula negation = literal_negate(*literal);
  for (int i = site.step - 1; i >= 0 && i >= site.step - STEP_HORIZON; i--) {
    const Step *step = &method->steps.items[i];
    if (!rigid && step->kind == STEP_CALL) {
      if (effects_must_achieve(&pullup->effects, site.method, step, &negation))
        return refuted;
      if (effects_may_achieve(&pullup->effects, site.method, step, literal))
        return (Origin){.since = i + 1};
    }
    if (needs_include(pullup->model, pullup->needs, step, &negation))
      return refuted;
  }
  if (!rigid && site.step > STEP_HORIZON)
    return unknown;
  if (condition_has(&method->precondition, NULL, &negation))
    return refuted;
  if (method->task == NONE &&
      initial_truth(&pullup->initial, &method->variables, literal) == TRUTH_FALSE) {
    pullup_rely(pullup, literal, TRUTH_FALSE);
    return refuted;
  }
  return (Origin){.since = 0};
}

bool pullup_is_known(Pullup *pullup, CallSite site, const Formula *literal) {
  Formula negation = literal_negate(*literal);
  return pullup_trace(pullup, site, &negation).refuted;
}
