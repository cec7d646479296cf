#include "search/heuristic/horn.h"

#include "ground/pieces.h"

void horn_init(Horn *horn, Grounding *grounding) {
  Engine *engine = grounding->engine;
  *horn = (Horn){.grounding = grounding};
  if (grounding->status != GROUNDING_READY)
    return;
  horn->literal_count = grounding->literals.count;
  horn->achievers = NEW(engine->arena, Ints, horn->literal_count);
  for (int i = 0; i < grounding->operators.count; i++) {
    Ints effects = grounding_list(grounding, grounding->operators.items[i].effects);
    EACH (const int, literal, effects)
      PUSH(engine->arena, horn->achievers[*literal], i);
  }
  meter_charge(&engine->meter, grounding->operators.count);
}

static inline HornName *name_of(Horn *horn, HornNames *names, int index) {
  while (names->count <= index)
    PUSH(horn->grounding->engine->arena, *names, (HornName){0});
  return &names->items[index];
}

static void visit(Horn *horn, int piece) {
  if (piece == NONE || name_of(horn, &horn->visited, piece)->era == horn->era)
    return;
  horn->visited.items[piece].era = horn->era;
  PUSH(horn->grounding->engine->arena, horn->stack, piece);
}

static void allow_actions(Horn *horn, Ints pieces) {
  Grounding *grounding = horn->grounding;
  horn->allows_all = false;
  horn->stack.count = 0;
  EACH (const int, piece, pieces)
    visit(horn, *piece);
  while (horn->stack.count > 0 && !horn->allows_all) {
    int piece = horn->stack.items[--horn->stack.count];
    visit(horn, pieces_loops(grounding, piece));
    pieces_explore(grounding, piece);
    const Piece *found = &grounding->pieces.items[piece];
    horn->allows_all = found->is_assumed;
    for (int i = 0; i < found->way_count; i++) {
      const Way *way = &grounding->ways.items[found->first_way + i];
      if (way->action != NONE)
        name_of(horn, &horn->actions, way->action)->era = horn->era;
      Ints parts = grounding_list(grounding, way->parts);
      EACH (const int, part, parts)
        visit(horn, *part);
    }
    meter_charge(&grounding->engine->meter, 1 + found->way_count / 2);
  }
}

static void add_premise(Horn *horn, HornName *name, int subject) {
  Arena *arena = horn->grounding->engine->arena;
  if (name->era != horn->era) {
    *name = (HornName){horn->era, horn->propositions.count};
    PUSH(arena, horn->propositions, (HornProposition){.subject = subject});
  }
  PUSH(arena, horn->premises, name->proposition);
}

static void add_rule(Horn *horn, int head, int action, Span conditions, Ints parts) {
  const Grounding *grounding = horn->grounding;
  int first = horn->premises.count;
  Ints literals = grounding_list(grounding, conditions);
  EACH (const int, literal, literals)
    if (!grounding_holds(grounding, *literal))
      add_premise(horn, name_of(horn, &horn->literals, *literal), ~*literal);
  EACH (const int, part, parts)
    add_premise(horn, name_of(horn, &horn->pieces, *part), *part);
  PUSH(grounding->engine->arena, horn->rules,
       (HornRule){head, action, first, horn->premises.count});
}

static void add_ways(Horn *horn, int head, int piece) {
  Grounding *grounding = horn->grounding;
  pieces_explore(grounding, piece);
  const Piece *found = &grounding->pieces.items[piece];
  if (found->is_assumed)
    add_rule(horn, head, NONE, (Span){0, 0}, (Ints){0});
  for (int i = 0; i < found->way_count; i++) {
    const Way *way = &grounding->ways.items[found->first_way + i];
    add_rule(horn, head, way->action, way->conditions, grounding_list(grounding, way->parts));
  }
}

static void add_achievers(Horn *horn, int head, int literal) {
  if (literal >= horn->literal_count)
    return;
  EACH (const int, index, horn->achievers[literal]) {
    const Operator *achiever = &horn->grounding->operators.items[*index];
    if (horn->allows_all || name_of(horn, &horn->actions, achiever->action)->era == horn->era)
      add_rule(horn, head, achiever->action, achiever->conditions, (Ints){0});
  }
}

void horn_build(Horn *horn, Ints pieces) {
  Engine *engine = horn->grounding->engine;
  horn->era++;
  horn->propositions.count = horn->rules.count = horn->premises.count = 0;
  allow_actions(horn, pieces);
  PUSH(engine->arena, horn->propositions, (HornProposition){0});
  for (int head = HORN_GOAL; head < horn->propositions.count; head++) {
    int subject = horn->propositions.items[head].subject;
    int first = horn->propositions.items[head].first_rule = horn->rules.count;
    if (head == HORN_GOAL)
      add_rule(horn, head, NONE, (Span){0, 0}, pieces);
    else if (subject >= 0)
      add_ways(horn, head, subject);
    else
      add_achievers(horn, head, ~subject);
    horn->propositions.items[head].rules_end = horn->rules.count;
    meter_charge(&engine->meter, 1 + horn->rules.count - first);
  }
}
