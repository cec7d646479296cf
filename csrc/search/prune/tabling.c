#include "search/prune/tabling.h"

#include "search/prune/duplicates.h"
#include "search/prune/lookahead.h"

// The place of the call's table, which holds NONE until the call comes again.
static int *note_call(Engine *engine, Hash key, bool *first) {
  int *table = hash_map_enter(engine->arena, &engine->graph.calls, key, first);
  meter_charge(&engine->meter, 8);
  if (*first)
    *table = NONE;
  return table;
}

bool tabling_is_first(Engine *engine, Hash key) {
  bool first;
  note_call(engine, key, &first);
  return first;
}

static int add_table_frame(Engine *engine, int table, const Node *node, Hash key, bool returns) {
  const StackSet *set = engine_stacks(engine, node);
  double steps =
      engine_frame(engine, node)->rest.steps + node->op[1].rest.steps + (set ? set->rest.steps : 0);
  PUSH(engine->arena, engine->graph.frames,
       (Frame){.below = hash_ints(key, &table, 1),
               .caller = NONE,
               .table = table,
               .reach = ALL_TARGETS,
               .reserved = NONE,
               .returns = returns,
               .start = node->cost,
               .rest = {0, steps}});
  return engine->graph.frames.count - 1;
}

bool tabling_begin_call(Engine *engine, Expansion *expansion, Hash key, const Call *call) {
  Graph *graph = &engine->graph;
  bool first;
  int *place = note_call(engine, key, &first);
  if (first)
    return false;
  bool is_new = *place == NONE;
  if (is_new) {
    *place = graph->tables.count;
    PUSH(engine->arena, graph->tables, (Table){.start = expansion->node});
    engine->counters.tables++;
  }
  int table = *place;
  PUSH(engine->arena, graph->tables.items[table].consumers, expansion->node);
  graph->pinned = engine_extent(engine);
  if (is_new) {
    const Node *node = engine_node(engine, expansion->node);
    moves_begin_methods(engine, expansion,
                        add_table_frame(engine, table, node, key, call->returns));
  } else {
    expansion->phase = PHASE_ANSWERS;
    expansion->owner = table;
    expansion->end = graph->tables.items[table].answers.count;
  }
  return true;
}

void tabling_begin_answer(Engine *engine, Expansion *expansion) {
  const Node *node = engine_node(engine, expansion->node);
  const Frame *frame = engine_frame(engine, node);
  Terms head = frame->returns ? node->op->routine->head : (Terms){0};
  terms_resolve(head, engine_bindings(engine, node), engine->key);
  Hash answer = hash_ints(frame->below, engine->key, head.count);
  expansion->phase = PHASE_DONE;
  if (!duplicates_admit(engine, node, hash_xor(answer, fingerprint_state(engine, node))))
    return;
  Table *table = &engine->graph.tables.items[frame->table];
  PUSH(engine->arena, table->answers, expansion->node);
  engine->graph.pinned = engine_extent(engine);
  expansion->phase = PHASE_CONSUMERS;
  expansion->owner = frame->table;
  expansion->end = table->consumers.count;
}

// Each consumer meets each answer once: in the expansion of whichever came later.
bool tabling_next(Engine *engine, Expansion *expansion, Move *move) {
  const Table *table = &engine->graph.tables.items[expansion->owner];
  if (expansion->next == expansion->end) {
    expansion->phase = PHASE_DONE;
    return false;
  }
  int other = expansion->next++;
  bool is_call = expansion->phase == PHASE_ANSWERS;
  int consumer = is_call ? expansion->node : table->consumers.items[other];
  int answer = is_call ? table->answers.items[other] : expansion->node;
  const Node *call = engine_node(engine, consumer);
  const Node *end = engine_node(engine, answer);
  const Node *start = engine_node(engine, table->start);
  Node node = call_return(engine, consumer, answer);
  node.previous = consumer;
  node.answer = answer;
  node.stacks = call->stacks;
  node.may_switch = call->stacks != NONE;
  if (engine->lookahead)
    node.pending = lookahead_pending_in_both(engine, call->pending, end->pending);
  node.depth += call->depth - start->depth;
  node.length += call->length - start->length;
  node.cost = call->cost + (end->cost - start->cost);
  *move = (Move){MOVE_FORCED, node, engine_frame(engine, end)->returns};
  engine_visit(engine, &node);
  return true;
}

void tabling_forget(Engine *engine) {
  hash_map_clear(engine->arena, &engine->graph.calls);
  engine->graph.pinned = (Extent){0};
}
