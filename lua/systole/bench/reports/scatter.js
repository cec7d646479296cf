// Places the points of the scatter plot for the two configurations and the measure that are chosen.
(() => {
  const byId = id => document.getElementById(id);
  const { box, beyond, names, measures, problems } = JSON.parse(byId("runs").textContent);
  const [across, up, measure] = ["across", "up", "measure"].map(byId);
  const make = (parent, tag) =>
    parent.appendChild(document.createElementNS(parent.namespaceURI, tag));
  const isSolved = run => run.outcome === "solved";

  // From 0 to 1 along an axis.
  function place(value, { low, high }) {
    if (value === Infinity) return beyond;
    return Math.log(Math.max(value, low) / low) / Math.log(high / low);
  }

  // The time and length of a solved run, or how it failed; and its chosen measure, if it has that.
  function describe(run, by) {
    const shown = new Set(isSolved(run) ? [0, 1, by] : [by]);
    const texts = [...shown].filter(i => run.values[i] !== false).map(i => {
      const value = run.values[i];
      return `${Number.isInteger(value) ? value : +value.toPrecision(4)} ${measures[i].unit}`;
    });
    return (isSolved(run) ? texts : [run.outcome, ...texts]).join(", ");
  }

  // Cuts the middle out of a name that is longer than its axis.
  function label(axis, name) {
    const letters = [...name];
    axis.textContent = name;
    for (let kept = 40; kept > 1 && axis.getComputedTextLength() > box.width; kept--) {
      if (2 * kept >= letters.length) continue;
      axis.textContent = [...letters.slice(0, kept), "…", ...letters.slice(-kept)].join("");
    }
  }

  function draw() {
    const by = measure.selectedIndex, points = byId("points"), wins = [0, 0, 0];
    const chosen = [across.selectedIndex, up.selectedIndex];
    let unmeasured = 0;
    points.replaceChildren();
    for (const problem of problems) {
      const runs = chosen.map(i => problem.runs[i]);
      if (runs.some(run => !run) || !runs.some(isSolved)) continue;
      const [a, b] = runs.map(run => isSolved(run) ? run.values[by] : Infinity);
      if (a === false || b === false) {
        unmeasured++;
        continue;
      }
      const winner = a < b ? 0 : b < a ? 1 : 2, point = make(points, "circle");
      wins[winner]++;
      point.setAttribute("cx", box.left + place(a, measures[by]) * box.width);
      point.setAttribute("cy", box.top + (1 - place(b, measures[by])) * box.height);
      point.setAttribute("r", 4.5);
      point.setAttribute("fill", winner < 2 ? names[chosen[winner]].colour : "#8a929c");
      const lines = runs.map((run, i) => `${names[chosen[i]].name}: ${describe(run, by)}`);
      make(point, "title").textContent = [problem.name, ...lines].join("\n");
    }
    document.querySelectorAll("[data-grid]").forEach((grid, i) => {
      grid.style.display = i === by ? "" : "none";
    });
    byId("unmeasured").textContent = !unmeasured ? ""
      : `Problems not shown, as a run lacks this measure: ${unmeasured}.`;
    chosen.forEach((configuration, i) => {
      const { name, colour } = names[configuration], tally = byId(`tally${i}`);
      label(byId(`axis${i}`), name);
      tally.firstChild.textContent = wins[i];
      tally.firstChild.style.color = colour;
      tally.lastChild.textContent = `${measures[by].less} with ${name}, or solved by it alone`;
    });
  }
  for (const choice of [across, up, measure]) choice.addEventListener("change", draw);
  draw();
})();
