// The page: an overview, the tree, the actions and the details, all showing one selected node.
const FIRST_ROWS = 60; // the tree starts with as many levels open as fit in these
const MOST_FACTS = 300; // of one kind, in the details

const byId = (id) => document.getElementById(id);
const data = JSON.parse(byId("data").textContent);
const plan = new Plan(data);
const overview = new Overview(byId("overview"), plan, select);
const isOpen = new Uint8Array(plan.size);
let shown = []; // the nodes of the tree's rows
let selected = -1;

const figure = (number) => number.toLocaleString("en");
const counted = (count, noun) => `${figure(count)} ${noun}${count === 1 ? "" : "s"}`;
const range = (first, end) => Array.from({ length: end - first }, (_, i) => first + i);

function label(node) {
  const name = element("span", plan.isTask(node) ? "name task" : "name", plan.name(node));
  const method = plan.isTask(node) ? element("span", "method", `by ${plan.method(node)}`) : "";
  return element("div", "line", name, element("span", "args", plan.args(node)), method);
}

function changeLine(node, most) {
  const chips = plan.changes(node).flatMap((facts, isDeleted) => {
    const kind = isDeleted ? "fact deleted" : "fact added";
    const rest = facts.length > most ? [`and ${figure(facts.length - most)} more`] : [];
    return [...facts.slice(0, most), ...rest].map((fact) => element("span", kind, fact));
  });
  return element("div", "", ...(chips.length ? chips : [element("span", "hint", "no change")]));
}

function row(node, role, ...children) {
  const made = element("div", plan.contains(selected, node) ? "row within" : "row", ...children);
  made.setAttribute("role", role);
  made.setAttribute("aria-selected", node === selected);
  made.addEventListener("click", () => select(node));
  return made;
}

function treeRow(node, indentation) {
  const guides = element("span", "guides");
  guides.style.width = `${indentation}px`;
  const toggle = element("span", "toggle", plan.hasChildren(node) ? "▸▾"[isOpen[node]] : "");
  const count = plan.isTask(node)
    ? counted(plan.length[node], "action")
    : `#${figure(plan.first[node] + 1)}`;
  const made = row(node, "treeitem", guides, toggle, label(node), element("span", "count", count));
  made.setAttribute("aria-level", plan.depth[node] + 1);
  if (plan.hasChildren(node)) {
    made.setAttribute("aria-expanded", isOpen[node] === 1);
    toggle.addEventListener("click", () => setOpen(node, !isOpen[node]));
  }
  return made;
}

// A tree may be thousands of levels deep, so indentation starts near the shallowest row in sight.
const tree = new List(byId("tree"), 28, (first, end) => {
  const nodes = shown.slice(first, end);
  const depths = nodes.map((node) => plan.depth[node]);
  const base = Math.max(0, Math.min(...depths) - 3);
  const levels = Math.max(...depths) - base;
  const indent = Math.min(18, Math.floor((0.4 * tree.box.clientWidth) / levels));
  tree.box.style.setProperty("--indent", `${indent}px`);
  return nodes.map((node) => treeRow(node, indent * (plan.depth[node] - base)));
});

// Among actions of tasks that interleave, says whose this one is.
function ownerTag(node) {
  const owner = plan.owner[node];
  if (owner < 0) return "";
  const tag = element("span", "owner line", `${plan.name(owner)} ${plan.args(owner)}`);
  tag.style.setProperty("--hue", overview.hue(owner));
  return tag;
}

const actions = new List(byId("actions"), 52, (first, end) =>
  range(first, end).map((action) => {
    const [node] = plan.actions[action];
    const changes = changeLine(node, 12);
    changes.className = "line";
    const number = element("span", "number", figure(action + 1));
    return row(node, "option", number, element("div", "", label(node), changes), ownerTag(node));
  }));

function updateTree() {
  shown = [];
  for (let node = 0; node < plan.size; node = isOpen[node] ? node + 1 : plan.end[node]) {
    shown.push(node);
  }
  tree.setCount(shown.length);
}

function setOpen(node, open) {
  isOpen[node] = open;
  updateTree();
}

function openFirstLevels() {
  const widths = [];
  plan.depth.forEach((depth) => (widths[depth] = (widths[depth] ?? 0) + 1));
  let levels = 0;
  for (let rows = widths[0]; (rows += widths[levels + 1]) <= FIRST_ROWS; ) levels++;
  plan.depth.forEach((depth, node) => (isOpen[node] = depth < levels));
  updateTree();
}

function showDetails(node) {
  const [first, last] = [plan.first[node] + 1, plan.last[node] + 1].map(figure);
  const length = plan.length[node];
  const which = plan.isInterrupted(node) ? `${figure(length)} of the actions` : "Actions";
  const span = length > 1 ? `${which} ${first} to ${last}, in all:` : `Action ${first}:`;
  const title = label(node);
  title.className = "";
  const changes = changeLine(node, MOST_FACTS);
  changes.prepend(element("span", "hint", length ? span : "No actions:"), " ");
  byId("details").replaceChildren(title, changes);
}

function select(node) {
  selected = node;
  for (let above = plan.parent(node); above >= 0; above = plan.parent(above)) isOpen[above] = 1;
  updateTree();
  tree.reveal(shown.indexOf(node));
  overview.mark(node);
  if (plan.length[node]) actions.reveal(plan.first[node]);
  tree.render();
  actions.render();
  showDetails(node);
}

// Moves the selection through a list, whose row `at` has it now.
function onListKey(event, list, at, nodeOfRow) {
  const page = Math.floor(list.box.clientHeight / list.rowHeight);
  const moves = { ArrowUp: -1, ArrowDown: 1, PageUp: -page, PageDown: page };
  const move = { ...moves, Home: -Infinity, End: Infinity }[event.key];
  if (move !== undefined && list.count) {
    event.preventDefault();
    select(nodeOfRow(Math.max(0, Math.min(list.count - 1, at + move))));
  }
}

tree.box.addEventListener("keydown", (event) => {
  onListKey(event, tree, shown.indexOf(selected), (at) => shown[at]);
  if (selected >= 0 && event.key === "ArrowRight") {
    setOpen(selected, true);
  } else if (selected >= 0 && event.key === "ArrowLeft") {
    if (isOpen[selected] && plan.hasChildren(selected)) setOpen(selected, false);
    else if (plan.parent(selected) >= 0) select(plan.parent(selected));
  }
});

actions.box.addEventListener("keydown", (event) => {
  const at = selected >= 0 && plan.length[selected] ? plan.first[selected] : -1;
  onListKey(event, actions, at, (action) => plan.actions[action][0]);
});

byId("search").addEventListener("keydown", (event) => {
  const query = event.target.value.trim();
  byId("found").value = "";
  if (event.key === "Enter" && query) {
    const found = plan.find(query);
    const at = event.shiftKey
      ? (found.filter((node) => node < selected).length || found.length) - 1
      : Math.max(0, found.findIndex((node) => node > selected));
    byId("found").value = found.length ? `${figure(at + 1)} of ${figure(found.length)}` : "none";
    if (found.length) select(found[at]);
  }
});

for (const [id, open] of [["collapse", 0], ["expand", 1]]) {
  byId(id).addEventListener("click", () => {
    isOpen.fill(open);
    updateTree();
  });
}

document.title = `Plan for ${data.problem}`;
byId("problem").textContent = document.title;
byId("summary").textContent = [
  `Domain ${data.domain}`,
  counted(plan.actions.length, "action"),
  counted(plan.size - plan.actions.length, "task"),
  ...(plan.owner.some((owner) => owner >= 0) ? ["interleaved"] : []),
  ...(data.cost === null ? [] : [`cost ${data.cost}`]),
].join(" · ");
actions.box.style.setProperty("--number-width", `${figure(plan.actions.length).length + 4}ch`);
openFirstLevels();
actions.setCount(plan.actions.length);
if (plan.size) select(0);
else byId("details").append(element("p", "hint", "The plan is empty."));
