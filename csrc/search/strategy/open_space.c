#include "search/strategy/open_space.h"

#include "search/expand/adopt.h"
#include "search/expand/stacks.h"
#include "search/expand/view.h"
#include "search/prune/on_demand.h"

static const Strategy observed_space = {"space", .policy = {.all_plans = true}};
static const Strategy quiet_space = {"space", .policy = {.all_plans = true, .unwatched = true}};

void space_init(Space *space, Budget *budget, const Request *request, const Model *model,
                bool observed) {
  *space = (Space){.first_free = NONE};
  lane_init(&space->lane, budget, request, model, observed ? &observed_space : &quiet_space);
}

static int hold(Space *space, int node, bool checked) {
  if (space->first_free == NONE) {
    PUSH(&space->lane.arena, space->handles, (Handle){.next_free = NONE});
    space->first_free = space->handles.count - 1;
  }
  int number = space->first_free;
  Handle *handle = &space->handles.items[number];
  space->first_free = handle->next_free;
  handle->node = node;
  handle->checked = checked;
  return number;
}

void space_release(Space *space, int handle) {
  Handle *freed = &space->handles.items[handle];
  freed->node = NONE;
  freed->way.count = 0;
  freed->next_free = space->first_free;
  space->first_free = handle;
}

// Compacts the graph once it has doubled, which keeps the cost for each node constant.
static void reclaim(Space *space) {
  Engine *engine = &space->lane.engine;
  if (engine->graph.nodes.count - space->survivors < space->survivors + TUNE_SPACE_SLACK)
    return;
  Compaction compaction = compact_begin(engine);
  EACH (const Handle, handle, space->handles)
    compact_keep(&compaction, handle->node, handle->way);
  compact_nodes(&compaction);
  EACH (Handle, handle, space->handles)
    compact_move(&compaction, &handle->node, handle->way);
  compact_end(&compaction);
  space->survivors = engine->graph.nodes.count;
}

// Whether the next step is a decomposition, an action or a choice, or there is none.
static bool is_at_rest(const Engine *engine, const Node *node) {
  return node->op->kind == OP_CALL || node->op->kind == OP_ACTION || engine_is_goal(node) ||
         stacks_offer_choice(engine, node);
}

static bool is_wanted(const Engine *engine, const Node *node) {
  return !engine_exceeds_bound(engine, node) &&
         !(engine_is_goal(node) && plan_trie_ends_at(&engine->request->avoided, node->prefix));
}

// The node of the expansion's next move, or NONE.
static int take_move(Engine *engine, Expansion *expansion, MoveKind *kind) {
  engine_visit(engine, engine_node(engine, expansion->node));
  if (expansion->phase == PHASE_FRESH)
    moves_begin(engine, expansion);
  Move move;
  if (expansion->phase == PHASE_DONE)
    return NONE;
  if (!moves_next(engine, expansion, &move)) {
    view_end_expansion(engine, expansion);
    return NONE;
  }
  view_show_move(engine, &move);
  move_take(engine, &move);
  move.node.pending = NONE; // see prune/on_demand.h
  *kind = move.kind;
  return is_wanted(engine, &move.node) ? move_add(engine, &move) : NONE;
}

// A handle on the iterator's next successor, or NONE.
static int next_successor(Space *space, int iterator) {
  Engine *engine = &space->lane.engine;
  Expansions *way = &space->handles.items[iterator].way;
  meter_charge(&engine->meter, 2);
  while (way->count > 0) {
    reclaim(space);
    MoveKind kind = MOVE_FORCED;
    int node = take_move(engine, &LAST(*way), &kind);
    if (node == NONE) {
      way->count -= LAST(*way).phase == PHASE_DONE;
    } else if (kind == MOVE_SWITCH || !is_at_rest(engine, engine_node(engine, node))) {
      PUSH(engine->arena, *way, (Expansion){.node = node});
    } else {
      const Node *from = engine_node(engine, way->items[0].node);
      if (stacks_offer_choice(engine, from))
        from = engine_node(engine, way->items[1].node);
      return hold(space, node, from->op->kind != OP_CALL && from->op->kind != OP_ACTION);
    }
  }
  return NONE;
}

static int iterate(Space *space, int node) {
  int iterator = hold(space, NONE, false);
  PUSH(&space->lane.arena, space->handles.items[iterator].way, (Expansion){.node = node});
  return iterator;
}

typedef struct {
  int given, made; // handles
  const SearchNode *other;
  DeadEndTest test;
} Job;

static Engine *started(Lane *lane) {
  if (lane->status == LANE_IDLE)
    lane_start_engine(lane);
  return &lane->engine;
}

// Goes past the checks that come first, if there is just one way to.
static int settle(Space *space, int node) {
  Engine *engine = &space->lane.engine;
  int raw = hold(space, node, false);
  if (is_at_rest(engine, engine_node(engine, node)))
    return raw;
  int iterator = iterate(space, node);
  int first = next_successor(space, iterator);
  int second = first == NONE ? NONE : next_successor(space, iterator);
  if (first != NONE && second == NONE)
    space->handles.items[raw].node = space->handles.items[first].node;
  int spare[] = {iterator, first, second};
  for (int i = 0; i < 3 && spare[i] != NONE; i++)
    space_release(space, spare[i]);
  return raw;
}

static void make_root(Lane *lane, void *context) {
  int root = engine_add_root(started(lane));
  ((Job *)context)->made = settle((Space *)lane, root);
}

static void adopt(Lane *lane, void *context) {
  Job *job = context;
  Engine *engine = started(lane);
  reclaim((Space *)lane);
  job->made = settle((Space *)lane, adopt_node(engine, job->other->engine, job->other->index));
}

static void make_iterator(Lane *lane, void *context) {
  Job *job = context;
  job->made = iterate((Space *)lane, ((Space *)lane)->handles.items[job->given].node);
}

static void advance(Lane *lane, void *context) {
  Job *job = context;
  job->made = next_successor((Space *)lane, job->given);
}

static void test_node(Lane *lane, void *context) {
  Space *space = (Space *)lane;
  Job *job = context;
  if (!space->has_tests)
    on_demand_start(&lane->engine);
  space->has_tests = true;
  job->made = on_demand_prunes(&lane->engine, space->handles.items[job->given].node, job->test);
}

static SearchOutcome run(Space *space, void (*work)(Lane *, void *), Job job, int *made) {
  SearchOutcome outcome = lane_try(&space->lane, work, &job);
  *made = job.made;
  return outcome == SEARCH_FOUND && job.made == NONE ? SEARCH_EXHAUSTED : outcome;
}

SearchOutcome space_root(Space *space, int *node) {
  return run(space, make_root, (Job){0}, node);
}

SearchOutcome space_adopt(Space *space, const SearchNode *other, int *node) {
  return run(space, adopt, (Job){.other = other}, node);
}

SearchOutcome space_iterate(Space *space, int node, int *iterator) {
  return run(space, make_iterator, (Job){.given = node}, iterator);
}

SearchOutcome space_next(Space *space, int iterator, int *node) {
  return run(space, advance, (Job){.given = iterator}, node);
}

SearchOutcome space_is_dead_end(Space *space, int node, DeadEndTest test, bool *is_dead_end) {
  int answer = 0;
  SearchOutcome outcome = run(space, test_node, (Job){.given = node, .test = test}, &answer);
  *is_dead_end = answer;
  return outcome;
}

bool space_view(Space *space, int node, SearchNode *view) {
  Engine *engine = &space->lane.engine;
  if (space->lane.status == LANE_OUT_OF_MEMORY)
    return false;
  *view = view_of(engine, engine_node(engine, space->handles.items[node].node));
  return true;
}

bool space_was_checked(const Space *space, int node) {
  return space->handles.items[node].checked;
}

int64_t space_work(const Space *space) {
  return space->lane.engine.meter.work;
}
