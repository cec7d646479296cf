#include "search/heuristic/tdg.h"

#include "search/expand/remaining.h"
#include "search/heuristic/relaxation.h"
#include "support/queue.h"

// The graph is the relaxation, with every literal and every start taken for granted.
struct Tdg {
  Relaxation *relaxation;
  int generation;    // of the rules that `costs` rest on
  int pieces, rules; // how many are accounted for
  VEC(double) costs; // by proposition
  Ints missing;      // by rule: the premises whose cost is not final
  Queue queue;
  Rests rests;
};

Tdg *tdg_new(Engine *engine) {
  Tdg *tdg = NEW(engine->arena, Tdg, 1);
  tdg->relaxation = relaxation_new(engine);
  return tdg;
}

static void offer_rule(Engine *engine, Tdg *tdg, const Rule *rule) {
  double cost = rule->cost;
  for (int i = 0; i < rule->count; i++)
    cost += tdg->costs.items[tdg->relaxation->premises.items[rule->first + i]];
  if (isinf(tdg->costs.items[rule->head]))
    queue_push(engine->arena, &tdg->queue, (Rank){cost, 0}, rule->head);
}

// Knuth's generalisation of Dijkstra's algorithm. New pieces never make old ones cheaper.
static void catch_up(Engine *engine, Tdg *tdg) {
  const Relaxation *relaxation = tdg->relaxation;
  if (tdg->generation != relaxation->generation)
    tdg->pieces = tdg->rules = tdg->missing.count = 0;
  tdg->generation = relaxation->generation;
  while (tdg->costs.count < relaxation->readers.count)
    PUSH(engine->arena, tdg->costs, 0);
  for (; tdg->pieces < relaxation->pieces.count; tdg->pieces++)
    tdg->costs.items[relaxation->pieces.items[tdg->pieces] + FINISHED] = INFINITY;
  for (; tdg->rules < relaxation->rules.count; tdg->rules++) {
    const Rule *rule = &relaxation->rules.items[tdg->rules];
    int missing = 0;
    for (int i = 0; i < rule->count; i++)
      missing += isinf(tdg->costs.items[relaxation->premises.items[rule->first + i]]) != 0;
    PUSH(engine->arena, tdg->missing, missing);
    if (missing == 0)
      offer_rule(engine, tdg, rule);
    meter_charge(&engine->meter, 1 + rule->count);
  }
  while (tdg->queue.entries.count > 0) {
    QueueEntry least = queue_pop(&tdg->queue);
    if (!isinf(tdg->costs.items[least.item]) || isinf(least.rank.first))
      continue;
    tdg->costs.items[least.item] = least.rank.first;
    EACH (const int, rule, relaxation->readers.items[least.item])
      if (--tdg->missing.items[*rule] == 0)
        offer_rule(engine, tdg, &relaxation->rules.items[*rule]);
    meter_charge(&engine->meter, 8);
  }
}

double tdg_cost(Engine *engine, Tdg *tdg, const Node *node) {
  remaining_list(engine, engine->arena, node, &tdg->rests);
  double cost = 0;
  EACH (const Rest, rest, tdg->rests) {
    int piece =
        relaxation_piece(tdg->relaxation, rest->op, engine->graph.ints.items + rest->bindings);
    if (tdg->pieces < tdg->relaxation->pieces.count) {
      relaxation_build(tdg->relaxation, INT64_MAX);
      catch_up(engine, tdg);
    }
    cost += tdg->costs.items[piece + FINISHED];
  }
  return cost;
}
