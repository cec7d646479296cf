#include "plan/verifier.h"

#include "plan/print.h"

Text *verifier_reject(Verifier *verifier, int node) {
  const Plan *plan = verifier->plan;
  Verification *result = verifier->result;
  result->verdict = VERDICT_INVALID;
  result->node = node;
  result->place = node != NONE && plan->places.count > 0 ? plan->places.items[node] : 0;
  result->why.bytes.count = 0;
  if (node != NONE) {
    plan_describe_node(&result->why, plan, node);
    text_add(&result->why, ": ");
  }
  return &result->why;
}

Text *verifier_reject_method(Verifier *verifier, int node) {
  Text *why = verifier_reject(verifier, node);
  if (node == NONE) {
    verifier->result->place = verifier->plan->root_place;
    text_add(why, "the initial network ");
  } else {
    text_format(why, "method %s ",
                model_name(verifier->model, verifier_method(verifier, node)->name));
  }
  return why;
}
