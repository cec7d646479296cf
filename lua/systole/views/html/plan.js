// The plan's tree, as arrays by node in prefix order: a subtree is a range of nodes.
class Plan {
  // `nodes` has four numbers for each: the distance back to its parent (0 for a root), and the
  // texts of its name, its arguments and its method (-1 for an action). Each of `actions` is its
  // node, and the texts of the facts that it added and that it deleted.
  constructor({ texts, nodes, actions }) {
    Object.assign(this, { texts, nodes, actions, size: nodes.length / 4 });
    const filled = (value) => new Int32Array(this.size).fill(value);
    this.depth = filled(0);
    this.end = filled(0); // the node after its subtree
    this.first = filled(actions.length); // its first action, and its last
    this.last = filled(-1);
    this.length = filled(0); // its number of actions
    actions.forEach(([node], action) => {
      this.first[node] = this.last[node] = action;
      this.length[node] = 1;
    });
    for (let node = 0; node < this.size; node++) {
      const parent = this.parent(node);
      this.depth[node] = parent < 0 ? 0 : this.depth[parent] + 1;
      this.end[node] = node + 1;
    }
    for (let node = this.size - 1; node >= 0; node--) {
      const parent = this.parent(node);
      if (parent >= 0) {
        this.end[parent] = Math.max(this.end[parent], this.end[node]);
        this.first[parent] = Math.min(this.first[parent], this.first[node]);
        this.last[parent] = Math.max(this.last[parent], this.last[node]);
        this.length[parent] += this.length[node];
      }
    }
    this.owner = filled(-1); // the highest task at or above it that others interrupt
    for (let node = 0; node < this.size; node++) {
      const above = this.parent(node) < 0 ? -1 : this.owner[this.parent(node)];
      this.owner[node] = above < 0 && this.isInterrupted(node) ? node : above;
    }
  }

  parent(node) { return this.nodes[4 * node] ? node - this.nodes[4 * node] : -1; }
  name(node) { return this.texts[this.nodes[4 * node + 1]]; }
  args(node) { return this.texts[this.nodes[4 * node + 2]]; }
  method(node) { return this.texts[this.nodes[4 * node + 3]]; }
  isTask(node) { return this.nodes[4 * node + 3] >= 0; }
  hasChildren(node) { return this.end[node] > node + 1; }
  contains(node, other) { return node >= 0 && other >= node && other < this.end[node]; }
  extent(node) { return this.last[node] + 1 - this.first[node]; }
  isInterrupted(node) { return this.length[node] < this.extent(node); }

  // The roots, for the node -1.
  children(node) {
    const found = [];
    const end = node < 0 ? this.size : this.end[node];
    for (let child = node + 1; child < end; child = this.end[child]) found.push(child);
    return found;
  }

  // In the order of execution.
  actionsOf(node) {
    const isAction = (_, offset) => !this.isTask(node + offset);
    return this.first.subarray(node, this.end[node]).filter(isAction).sort();
  }

  // What a node's actions changed in all: the texts of the added facts and of the deleted.
  changes(node) {
    const added = new Set();
    const deleted = new Set();
    for (const action of this.actionsOf(node)) {
      const [, adds, deletes] = this.actions[action];
      deletes.forEach((fact) => added.delete(fact) || deleted.add(fact));
      adds.forEach((fact) => deleted.delete(fact) || added.add(fact));
    }
    return [added, deleted].map((facts) => Array.from(facts, (fact) => this.texts[fact]));
  }

  // The nodes whose name, arguments and method hold the query, in any letter case.
  find(query) {
    const wanted = query.toLowerCase();
    const lower = this.texts.map((text) => text.toLowerCase());
    const found = [];
    for (let node = 0, at = 0; node < this.size; node++, at += 4) {
      const [name, args, method = ""] = [1, 2, 3].map((field) => lower[this.nodes[at + field]]);
      if (`${name} ${args} ${method}`.includes(wanted)) found.push(node);
    }
    return found;
  }
}
