#include "search/expand/fingerprint.h"

Hash fingerprint_rest(Engine *engine, const Op *op, const Frame *frame, const Value *bindings) {
  const Routine *routine = op->routine;
  int size = 0;
  engine->key[size++] = op->id * 2 + frame->returns;
  for (int slot = 0; slot < routine->slot_count; slot++)
    if (routine->last_use[slot] >= op->id || (frame->returns && routine->in_head[slot]))
      engine->key[size++] = bindings[slot];
  return hash_ints(frame->below, engine->key, size);
}

Hash fingerprint_call(Engine *engine, Hash prefix, const Op *op, const Value *bindings,
                      bool returns) {
  int size = op_spell_call(op, bindings, engine->key);
  engine->key[size++] = returns;
  return hash_ints(prefix, engine->key, size);
}
