#include "plan/world.h"

typedef struct {
  int bucket, place;
} Entry;

// The true facts of a relation, grouped by their arguments at some of the first positions.
typedef struct {
  Word positions;
  Interner keys;
  VEC(Ints) buckets;  // by key
  VEC(Entry) entries; // by fact
} Index;

typedef struct {
  bool holds;
  bool held_first; // in a relation with a history
  int added_at;    // the time after the last action that added it
} Fact;

// When the facts of a relation changed. A time is that after the action.
typedef struct {
  Ints *fact_times;  // by fact
  Ints times, facts; // of all changes, in their order
  int applied;       // how many of them the relation's facts and indexes reflect
} History;

struct Relation {
  bool loaded;
  int arity;
  Interner tuples; // all that have ever been true
  VEC(Fact) facts;
  VEC(Index) indexes;
  History *history; // NULL if the facts are always up to date
};

World world_new(Arena *arena, const Model *model) {
  World world = {.arena = arena,
                 .model = model,
                 .relations = NEW(arena, Relation, model->predicates.count),
                 .subtypes = NEW(arena, Ints, model->types.count),
                 .objects = NEW(arena, Ints, model->types.count),
                 .members = NEW(arena, Word *, model->types.count)};
  for (int type = 0; type < model->types.count; type++) {
    PUSH(arena, world.subtypes[ROOT_TYPE], type);
    EACH (const int, parent, model->types.items[type].parents)
      PUSH(arena, world.subtypes[*parent], type);
  }
  for (int object = 0; object < model->objects.count; object++)
    PUSH(arena, world.objects[model->objects.items[object].type], object);
  PUSH(arena, world.log_sizes, 0);
  return world;
}

const Word *world_find_members(World *world, int type) {
  const Model *model = world->model;
  Word *below = bitset_new(world->arena, model->types.count);
  Word *members = bitset_new(world->arena, model->objects.count);
  Ints pending = {0};
  PUSH(world->arena, pending, type);
  while (pending.count > 0) {
    int next = pending.items[--pending.count];
    if (!bitset_has(below, next)) {
      bitset_add(below, next);
      EACH (const int, object, world->objects[next])
        bitset_add(members, *object);
      ints_append(world->arena, &pending, world->subtypes[next].items, world->subtypes[next].count);
    }
  }
  return world->members[type] = members;
}

static int select_key(const Relation *relation, Word positions, const int *objects, int *key) {
  int count = 0;
  for (int i = 0; i < relation->arity && i < WORD_BITS; i++)
    if (bitset_has(&positions, i))
      key[count++] = objects[i];
  return count;
}

static void index_add_entry(Arena *arena, const Relation *relation, Index *index, int fact) {
  int key[WORD_BITS];
  int count = select_key(relation, index->positions, interner_key(&relation->tuples, fact), key);
  int bucket = interner_add_ints(arena, &index->keys, key, count);
  if (bucket == index->buckets.count)
    PUSH(arena, index->buckets, (Ints){0});
  PUSH(arena, index->entries, (Entry){bucket, NONE});
}

static void index_toggle(Arena *arena, Index *index, int fact) {
  Entry *entry = &index->entries.items[fact];
  Ints *bucket = &index->buckets.items[entry->bucket];
  if (entry->place == NONE) {
    entry->place = bucket->count;
    PUSH(arena, *bucket, fact);
  } else {
    int moved = bucket->items[--bucket->count];
    bucket->items[entry->place] = moved;
    index->entries.items[moved].place = entry->place;
    entry->place = NONE;
  }
}

static int intern_fact(Arena *arena, Relation *relation, const int *objects) {
  int fact = interner_add_ints(arena, &relation->tuples, objects, relation->arity);
  if (fact == relation->facts.count) {
    PUSH(arena, relation->facts, (Fact){0});
    EACH (Index, index, relation->indexes)
      index_add_entry(arena, relation, index, fact);
  }
  return fact;
}

static void load_relation(World *world, int predicate) {
  Relation *relation = &world->relations[predicate];
  const Predicate *declared = &world->model->predicates.items[predicate];
  relation->loaded = true;
  relation->arity = declared->parameters.count;
  for (int i = 0; i < declared->fact_count; i++) {
    const int *objects = relation->arity ? &declared->facts.items[(size_t)i * relation->arity] : &i;
    int fact = intern_fact(world->arena, relation, objects);
    relation->facts.items[fact].holds = true;
  }
}

static inline Relation *relation_of(World *world, int predicate) {
  if (!world->relations[predicate].loaded)
    load_relation(world, predicate);
  return &world->relations[predicate];
}

static const Index *index_of(Arena *arena, Relation *relation, Word positions) {
  EACH (const Index, index, relation->indexes)
    if (index->positions == positions)
      return index;
  PUSH(arena, relation->indexes, (Index){.positions = positions});
  Index *index = &LAST(relation->indexes);
  for (int fact = 0; fact < relation->facts.count; fact++) {
    index_add_entry(arena, relation, index, fact);
    if (relation->facts.items[fact].holds)
      index_toggle(arena, index, fact);
  }
  return index;
}

static int find_true(const Relation *relation, const int *objects) {
  int fact = interner_find_ints(&relation->tuples, objects, relation->arity);
  return fact != NONE && relation->facts.items[fact].holds ? fact : NONE;
}

static void toggle(Arena *arena, Relation *relation, int fact) {
  relation->facts.items[fact].holds ^= true;
  EACH (Index, index, relation->indexes)
    index_toggle(arena, index, fact);
}

// How many of the times have come. The next one bounds the expiry.
static int count_passed(World *world, Ints times) {
  int low = 0;
  for (int high = times.count; low < high;) {
    int middle = low + (high - low) / 2;
    if (times.items[middle] <= world->time)
      low = middle + 1;
    else
      high = middle;
  }
  if (low < times.count && times.items[low] < world->expiry)
    world->expiry = times.items[low];
  return low;
}

static void catch_up(World *world, Relation *relation) {
  History *history = relation->history;
  int passed = count_passed(world, history->times);
  while (history->applied < passed)
    toggle(world->arena, relation, history->facts.items[history->applied++]);
  while (history->applied > passed)
    toggle(world->arena, relation, history->facts.items[--history->applied]);
}

bool world_holds(World *world, int predicate, const int *objects) {
  const Relation *relation = relation_of(world, predicate);
  if (!relation->history)
    return find_true(relation, objects) != NONE;
  int fact = interner_find_ints(&relation->tuples, objects, relation->arity);
  return fact != NONE && relation->facts.items[fact].held_first !=
                             count_passed(world, relation->history->fact_times[fact]) % 2;
}

Ints world_matches(World *world, int predicate, const int *pattern) {
  Relation *relation = relation_of(world, predicate);
  if (relation->history)
    catch_up(world, relation);
  Word positions = 0;
  for (int i = 0; i < relation->arity && i < WORD_BITS; i++)
    if (pattern[i] >= 0)
      bitset_add(&positions, i);
  const Index *index = index_of(world->arena, relation, positions);
  int key[WORD_BITS];
  int bucket = interner_find_ints(&index->keys, key, select_key(relation, positions, pattern, key));
  return bucket == NONE ? (Ints){0} : index->buckets.items[bucket];
}

const int *world_fact(const World *world, int predicate, int fact) {
  return interner_key(&world->relations[predicate].tuples, fact);
}

static void record(World *world, Change change) {
  PUSH(world->arena, world->log, change);
  toggle(world->arena, &world->relations[change.predicate], change.fact);
}

// Additions go first here, and shield their facts, so that the log holds only real changes.
void world_step(World *world, Ints deleted, Ints added) {
  world->time++;
  for (int i = 0; i < added.count;) {
    Relation *relation = relation_of(world, added.items[i]);
    int fact = intern_fact(world->arena, relation, &added.items[i + 1]);
    relation->facts.items[fact].added_at = world->time;
    if (!relation->facts.items[fact].holds)
      record(world, (Change){added.items[i], fact, true});
    i += 1 + relation->arity;
  }
  for (int i = 0; i < deleted.count;) {
    const Relation *relation = relation_of(world, deleted.items[i]);
    int fact = find_true(relation, &deleted.items[i + 1]);
    if (fact != NONE && relation->facts.items[fact].added_at != world->time)
      record(world, (Change){deleted.items[i], fact, false});
    i += 1 + relation->arity;
  }
  PUSH(world->arena, world->log_sizes, world->log.count);
}

// Toggles commute, so both directions replay the same stretch of the log.
void world_seek(World *world, int time) {
  int from = world->log_sizes.items[time < world->time ? time : world->time];
  int to = world->log_sizes.items[time < world->time ? world->time : time];
  for (int i = from; i < to && !world->has_history; i++) {
    Change change = world->log.items[i];
    toggle(world->arena, &world->relations[change.predicate], change.fact);
  }
  world->time = time;
  world->expiry = NEVER;
}

Model world_as_model(World *world) {
  Model model = *world->model;
  COPY_VEC(world->arena, model.predicates, world->model->predicates);
  for (int i = 0; i < model.predicates.count; i++) {
    const Relation *relation = &world->relations[i];
    Predicate *predicate = &model.predicates.items[i];
    if (!relation->loaded)
      continue;
    predicate->facts = (Ints){0};
    predicate->fact_count = 0;
    for (int fact = 0; fact < relation->facts.count; fact++)
      if (world_holds(world, i, world_fact(world, i, fact))) {
        ints_append(world->arena, &predicate->facts, world_fact(world, i, fact), relation->arity);
        predicate->fact_count++;
      }
  }
  return model;
}

static History *history_of(Arena *arena, Relation *relation) {
  if (!relation->history) {
    relation->history = NEW(arena, History, 1);
    relation->history->fact_times = NEW(arena, Ints, relation->facts.count);
    EACH (Fact, fact, relation->facts)
      fact->held_first = fact->holds;
  }
  return relation->history;
}

void world_keep_history(World *world) {
  Arena *arena = world->arena;
  world_seek(world, 0);
  world->has_history = true;
  for (int time = 1; time < world->log_sizes.count; time++)
    for (int i = world->log_sizes.items[time - 1]; i < world->log_sizes.items[time]; i++) {
      Change change = world->log.items[i];
      History *history = history_of(arena, &world->relations[change.predicate]);
      PUSH(arena, history->fact_times[change.fact], time);
      PUSH(arena, history->times, time);
      PUSH(arena, history->facts, change.fact);
    }
}
