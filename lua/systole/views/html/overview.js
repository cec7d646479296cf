// The top of the tree over time. Each task is a bar above those of its subtasks, and tasks that run
// side by side get a lane each.
class Overview {
  static LEVELS = 4;
  static ROWS = 10; // fewer levels are shown where lanes would need more
  static ROW_HEIGHT = 24;
  static CELLS = 500; // the most stretches that one bar tells apart
  static HUES = [215, 42, 178, 268, 22, 315, 78, 195]; // not the green and red of changes

  constructor(box, plan, onSelect) {
    Object.assign(this, { plan, hues: new Map() });
    let layout = this.arrange(-1, Overview.LEVELS);
    for (let levels = Overview.LEVELS - 1; levels > 0 && layout.rows > Overview.ROWS; levels--) {
      layout = this.arrange(-1, levels);
    }
    const lanes = element("div", "", ...layout.bars.map((bar) => this.draw(bar, onSelect)));
    lanes.style.height = `${Overview.ROW_HEIGHT * layout.rows}px`;
    const view = element("div", "lanes", lanes);
    view.style.maxHeight = `${Overview.ROW_HEIGHT * (Overview.ROWS + 0.5)}px`;
    this.marker = Object.assign(element("div", ""), { id: "marker", hidden: true });
    view.append(element("div", "ruler", this.marker));
    box.append(view);
  }

  // The bars of the tasks below a node, or of all if it is -1, and how many rows they take. Each
  // subtask and what is below it is a block, which goes as high as earlier blocks leave room.
  arrange(parent, levels) {
    const { plan } = this;
    const isShown = (node) => plan.isTask(node) && plan.length[node] > plan.actions.length / 400;
    const tasks = levels > 0 ? plan.children(parent).filter(isShown) : [];
    const [blocks, bars] = [[], []];
    for (const node of tasks.sort((a, b) => plan.first[a] - plan.first[b])) {
      const below = this.arrange(node, levels - 1);
      const running = blocks.filter((block) => plan.last[block.node] > plan.first[node]);
      let top = 0;
      for (const block of running.sort((a, b) => a.top - b.top)) {
        if (block.top <= top + below.rows) top = Math.max(top, block.end);
      }
      blocks.push({ node, top, end: top + 1 + below.rows });
      below.bars.forEach((bar) => (bar.row += top + 1));
      bars.push({ node, row: top }, ...below.bars);
    }
    return { bars, rows: Math.max(0, ...blocks.map((block) => block.end)) };
  }

  // Tasks of one name share a colour.
  hue(node) {
    const name = this.plan.name(node);
    if (!this.hues.has(name)) this.hues.set(name, this.hues.size);
    return Overview.HUES[this.hues.get(name) % Overview.HUES.length];
  }

  draw({ node, row }, onSelect) {
    const { plan } = this;
    const text = `${plan.name(node)} ${plan.args(node)}`;
    const wide = plan.extent(node) > plan.actions.length / 30;
    const bar = Object.assign(element("div", "span", wide ? text : ""), { title: text });
    bar.style.setProperty("--hue", this.hue(node));
    bar.style.top = `${Overview.ROW_HEIGHT * row}px`;
    bar.addEventListener("click", () => onSelect(node));
    this.place(bar, node);
    return bar;
  }

  // Stretches a box over a node's time, and paints it where the node's own actions run.
  place(box, node) {
    const { plan } = this;
    const percent = (part, whole) => `${(100 * part) / whole}%`;
    box.style.left = percent(plan.first[node], plan.actions.length);
    box.style.width = percent(plan.extent(node), plan.actions.length);
    const cells = Math.min(plan.extent(node), Overview.CELLS);
    const isBusy = new Uint8Array(cells);
    for (const action of plan.actionsOf(node)) {
      isBusy[Math.floor(((action - plan.first[node]) * cells) / plan.extent(node))] = 1;
    }
    const stops = [];
    isBusy.forEach((busy, cell) => {
      if (busy !== isBusy[cell + 1]) {
        stops.push(`var(${busy ? "--busy" : "--waiting"}) 0 ${percent(cell + 1, cells)}`);
      }
    });
    box.style.backgroundImage = `linear-gradient(90deg, ${stops.join()})`;
  }

  mark(node) {
    this.marker.hidden = this.plan.length[node] === 0;
    if (!this.marker.hidden) this.place(this.marker, node);
  }
}
