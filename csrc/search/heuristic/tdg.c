#include "search/heuristic/tdg.h"

#include "search/heuristic/piece_costs.h"

struct Tdg {
  Grounding *grounding;
  PieceCosts *costs;
  Agenda agenda;
};

Tdg *tdg_new(Grounding *grounding) {
  Tdg *tdg = NEW(grounding->engine->arena, Tdg, 1);
  *tdg = (Tdg){.grounding = grounding, .costs = piece_costs_new(grounding, NULL)};
  return tdg;
}

double tdg_cost(Tdg *tdg, const Node *node) {
  agenda_list(tdg->grounding, node, SCOPE_SUM, &tdg->agenda);
  double cost = 0;
  EACH (const int, piece, tdg->agenda.pieces)
    cost += piece_costs_get(tdg->costs, *piece);
  return cost;
}
