#include "search/heuristic/lmcut.h"

#include "search/heuristic/horn.h"
#include "search/heuristic/tdg.h"
#include "support/queue.h"

// The rules of one action share its cost, so a cut that has several of them pays once.

typedef struct {
  double cost; // the h-max value under the costs that are left
  int first_use;
  int zone; // the last round in which the goal followed from it for free
} Standing;

typedef struct {
  int missing;   // premises not reached
  int supporter; // the dearest premise, or NONE if there is none
  int next;      // rule of the same action
} Justification;

typedef struct {
  int rule, next;
} Use;

typedef struct {
  double cost; // that is left
  int first_rule;
  int cut; // the last round whose cut had it
} Account;

struct LmCut {
  Engine *engine;
  Tdg *tdg;
  Agenda agenda;
  Horn horn;
  VEC(Standing) standings;           // by proposition
  VEC(Justification) justifications; // by rule
  VEC(Use) uses;                     // by premise
  Account *accounts;                 // by action
  Queue queue;
  Ints zone, cut;
};

LmCut *lmcut_new(Grounding *grounding) {
  LmCut *lmcut = NEW(grounding->engine->arena, LmCut, 1);
  lmcut->engine = grounding->engine;
  lmcut->tdg = tdg_new(grounding);
  lmcut->accounts = NEW(grounding->engine->arena, Account, grounding->costs.count);
  horn_init(&lmcut->horn, grounding);
  return lmcut;
}

static double rule_cost(const LmCut *lmcut, const HornRule *rule) {
  return rule->action == NONE ? 0 : lmcut->accounts[rule->action].cost;
}

// Chooses the supporter of a rule whose premises are all reached, and offers its cost to the head.
static void fire(LmCut *lmcut, int index) {
  const HornRule *rule = &lmcut->horn.rules.items[index];
  Standing *standings = lmcut->standings.items;
  int supporter = NONE;
  for (int i = rule->first_premise; i < rule->premises_end; i++) {
    int premise = lmcut->horn.premises.items[i];
    if (supporter == NONE || standings[premise].cost > standings[supporter].cost)
      supporter = premise;
  }
  lmcut->justifications.items[index].supporter = supporter;
  double cost = rule_cost(lmcut, rule) + (supporter == NONE ? 0 : standings[supporter].cost);
  if (cost < standings[rule->head].cost) {
    standings[rule->head].cost = cost;
    queue_push(lmcut->engine->arena, &lmcut->queue, (Rank){cost, 0}, rule->head);
  }
}

// Spreads the costs that have fallen. The first time, it also finds out what can be reached.
static void propagate(LmCut *lmcut, bool is_first) {
  while (lmcut->queue.entries.count > 0) {
    QueueEntry least = queue_pop(&lmcut->queue);
    const Standing *standing = &lmcut->standings.items[least.item];
    int looks = 0;
    for (int use = standing->first_use; use != NONE && standing->cost == least.rank.first;
         use = lmcut->uses.items[use].next, looks++) {
      int rule = lmcut->uses.items[use].rule;
      Justification *justification = &lmcut->justifications.items[rule];
      if (is_first ? --justification->missing == 0 : justification->supporter == least.item)
        fire(lmcut, rule);
    }
    meter_charge(&lmcut->engine->meter, 3 + looks / 2);
  }
}

static void index_rule(LmCut *lmcut, int index) {
  const HornRule *rule = &lmcut->horn.rules.items[index];
  Justification *justification = &lmcut->justifications.items[index];
  *justification = (Justification){rule->premises_end - rule->first_premise, NONE, NONE};
  if (rule->action != NONE) {
    justification->next = lmcut->accounts[rule->action].first_rule;
    lmcut->accounts[rule->action].first_rule = index;
  }
  for (int i = rule->first_premise; i < rule->premises_end; i++) {
    Standing *standing = &lmcut->standings.items[lmcut->horn.premises.items[i]];
    lmcut->uses.items[i] = (Use){index, standing->first_use};
    standing->first_use = i;
  }
  if (justification->missing == 0)
    fire(lmcut, index);
}

static void start(LmCut *lmcut) {
  const Horn *horn = &lmcut->horn;
  Arena *arena = lmcut->engine->arena;
  RESERVE(arena, lmcut->standings, horn->propositions.count);
  RESERVE(arena, lmcut->justifications, horn->rules.count);
  RESERVE(arena, lmcut->uses, horn->premises.count);
  lmcut->queue.made = 0;
  for (int i = 0; i < horn->propositions.count; i++)
    lmcut->standings.items[i] = (Standing){INFINITY, NONE, 0};
  EACH (const HornRule, rule, horn->rules)
    if (rule->action != NONE)
      lmcut->accounts[rule->action] =
          (Account){horn->grounding->costs.items[rule->action], NONE, 0};
  for (int i = 0; i < horn->rules.count; i++)
    index_rule(lmcut, i);
  meter_charge(&lmcut->engine->meter, horn->rules.count / 2);
  propagate(lmcut, true);
}

static void extend_zone(LmCut *lmcut, int proposition, int round) {
  if (lmcut->standings.items[proposition].zone != round) {
    lmcut->standings.items[proposition].zone = round;
    PUSH(lmcut->engine->arena, lmcut->zone, proposition);
  }
}

// The goal's cost is positive, so no free rule into the zone lacks a supporter.
static void find_zone(LmCut *lmcut, int round) {
  lmcut->zone.count = 0;
  extend_zone(lmcut, HORN_GOAL, round);
  for (int i = 0; i < lmcut->zone.count; i++) {
    const HornProposition *head = &lmcut->horn.propositions.items[lmcut->zone.items[i]];
    for (int rule = head->first_rule; rule < head->rules_end; rule++)
      if (lmcut->justifications.items[rule].missing == 0 &&
          rule_cost(lmcut, &lmcut->horn.rules.items[rule]) == 0)
        extend_zone(lmcut, lmcut->justifications.items[rule].supporter, round);
    meter_charge(&lmcut->engine->meter, 1 + (head->rules_end - head->first_rule) / 2);
  }
}

// Lists the actions that lead into the zone, of which each relaxed plan has one. Returns their
// least cost.
static double find_cut(LmCut *lmcut, int round) {
  double least = INFINITY;
  lmcut->cut.count = 0;
  EACH (const int, proposition, lmcut->zone) {
    const HornProposition *head = &lmcut->horn.propositions.items[*proposition];
    for (int rule = head->first_rule; rule < head->rules_end; rule++) {
      const Justification *why = &lmcut->justifications.items[rule];
      int action = lmcut->horn.rules.items[rule].action;
      if (why->missing > 0 ||
          (why->supporter != NONE && lmcut->standings.items[why->supporter].zone == round) ||
          lmcut->accounts[action].cut == round)
        continue;
      lmcut->accounts[action].cut = round;
      least = fmin(least, lmcut->accounts[action].cost);
      PUSH(lmcut->engine->arena, lmcut->cut, action);
    }
  }
  return least;
}

static void pay(LmCut *lmcut, double cost) {
  EACH (const int, action, lmcut->cut) {
    Account *account = &lmcut->accounts[*action];
    account->cost -= cost;
    for (int rule = account->first_rule; rule != NONE;
         rule = lmcut->justifications.items[rule].next, lmcut->engine->meter.work++)
      if (lmcut->justifications.items[rule].missing == 0)
        fire(lmcut, rule);
  }
  propagate(lmcut, false);
}

double lmcut_cost(LmCut *lmcut, const Node *node) {
  double refinement = tdg_cost(lmcut->tdg, node);
  if (isinf(refinement))
    return INFINITY;
  agenda_list(lmcut->horn.grounding, node, SCOPE_ALL, &lmcut->agenda);
  horn_build(&lmcut->horn, lmcut->agenda.pieces);
  start(lmcut);
  const Standing *goal = &lmcut->standings.items[HORN_GOAL];
  if (isinf(goal->cost))
    return INFINITY;
  double sum = 0;
  for (int round = 1; goal->cost > 0; round++) {
    find_zone(lmcut, round);
    double cost = find_cut(lmcut, round);
    pay(lmcut, cost);
    sum += cost;
  }
  return fmax(sum, refinement);
}
