#include "search/improve/restart.h"

#include "search/heuristic/distance.h"

// The achievements of a plan are its changes to the predicates that it only adds or only deletes.
// They stand in for the goal where there is none, as in many hierarchical problems.
typedef struct {
  Ints achievements; // signed facts
  double steps_for_each;
  double whole_way;
  double weight;
} Compass;

enum { ADDED = 1, DELETED = 2 };

static void find_achievements(const Incumbent *plan, Ints *achievements) {
  Engine *engine = plan->engine;
  const History *history = &engine->history;
  int *changes = NEW(engine->arena, int, engine->model->predicates.count);
  for (int at = incumbent_goal(plan)->snapshot; at > 0; at = history->snapshots.items[at].parent) {
    meter_charge(&engine->meter, history_travel(&engine->history, at));
    Ints flipped = history_changes(history, at);
    EACH (const int, number, flipped) {
      const Fact *fact = &engine->state.facts.items[*number];
      changes[fact->predicate] |= fact->holds ? ADDED : DELETED;
      if (changes[fact->predicate] != (ADDED | DELETED))
        PUSH(engine->arena, *achievements, signed_index(*number, fact->holds));
    }
  }
  int kept = 0;
  EACH (const int, literal, *achievements)
    if (changes[engine->state.facts.items[*literal / 2].predicate] != (ADDED | DELETED))
      achievements->items[kept++] = *literal;
  achievements->count = kept;
}

static double distance(Engine *engine, const Compass *compass, const Node *node) {
  int missing = 0;
  EACH (const int, literal, compass->achievements)
    missing += engine->state.facts.items[*literal / 2].holds != *literal % 2;
  engine->meter.work += compass->achievements.count / 8;
  return distance_in_steps(engine, node) + compass->steps_for_each * missing;
}

// The share of the bound that is spent, plus the weighted share of the way that is left.
static Rank rank(Engine *engine, void *data, const Node *node, const Parent *parent) {
  (void)parent;
  const Compass *compass = data;
  double left = distance(engine, compass, node) / compass->whole_way;
  return (Rank){node->cost / engine->request->bound + compass->weight * left, left};
}

void *restart_begin(const Incumbent *plan, double weight) {
  Engine *engine = plan->engine;
  Compass *compass = NEW(engine->arena, Compass, 1);
  compass->weight = weight;
  if (program_goal(&engine->program)->tests.count == 0)
    find_achievements(plan, &compass->achievements);
  int root = script_root(engine);
  engine_visit(engine, engine_node(engine, root));
  // They share the steps that the tasks and the goal do not account for.
  double surplus = incumbent_goal(plan)->depth + incumbent_goal(plan)->length -
                   distance_in_steps(engine, engine_node(engine, root));
  compass->steps_for_each = fmax(surplus, 0) / fmax(compass->achievements.count, 1);
  compass->whole_way = 1 + distance(engine, compass, engine_node(engine, root));
  return best_first_start(engine, root, rank, compass);
}
