// The augmented graph around a conflict (section 6.2.1 of the thesis), with what is relaxed marked.
import { h, svg } from "../core/dom.js";
import { time, title } from "../core/format.js";
import { GAP, layOutGraph, NODE, route } from "./graph-layout.js";

/** @import {Point} from "./graph-layout.js" */

/** @param {string} text @param {number} most */
function clip(text, most) {
  const letters = [...text];
  return letters.length > most ? `${letters.slice(0, most - 1).join("")}…` : text;
}

/** @param {GraphNode} node @param {Point} place @param {import("./gives.js").ShowOrder} show */
function drawNode(node, { x, y }, show) {
  const activity = node.kind === "activity";
  const when = activity ? ` on ${node.resource}, ${time(node.start)} to ${time(node.end)}` : "";
  const stepName = /\((.*)\)$/.exec(node.label.slice(node.order.length))?.[1];
  const caption = activity ? (stepName ?? `step ${node.step}`) : node.kind;
  const onclick = () => (activity ? show(node.order, node.step) : show(node.label));
  return svg(
    "g",
    {
      class: `node ${node.kind}${node.changed ? " changed" : ""}`,
      transform: `translate(${x} ${y})`,
      onclick,
    },
    svg("title", {}, node.label + when),
    svg("rect", { ...NODE, rx: activity ? 4 : NODE.height / 2 }),
    svg("text", { x: NODE.width / 2, y: 13 }, clip(activity ? node.order : node.label, 13)),
    svg("text", { x: NODE.width / 2, y: 24, class: "under" }, clip(caption, 15)),
  );
}

/** @param {GraphEdge} edge @param {Point} from @param {Point} to */
function drawEdge(edge, from, to) {
  const corners = edge.kind === "resource" && !edge.relaxed ? along(from, to) : route(from, to);
  return svg(
    "polyline",
    {
      class: `edge ${edge.kind}${edge.relaxed ? " relaxed" : ""}`,
      points: corners.map(({ x, y }) => `${x},${y}`).join(" "),
    },
    svg("title", {}, `${title(edge.kind)}, held by ${edge.owner}. ${edge.label}`),
  );
}

/** A resource's hold on its work is one thread behind the line. @param {Point[]} places */
function along(...places) {
  return places.map(({ x, y }) => ({ x: x + NODE.width / 2, y: y + NODE.height / 2 }));
}

/** The numbers of the relaxed edges, at the nodes that they lead to. @param {GraphEdge[]} relaxed @param {Point[]} places */
function drawMarks(relaxed, places) {
  return relaxed.map(({ to }, index) => {
    const earlier = relaxed.slice(0, index).filter((edge) => edge.to === to).length;
    const [x, y] = [places[to].x - GAP.x / 2 + 17 * earlier, places[to].y + 1];
    return svg(
      "g",
      { class: "mark" },
      svg("circle", { cx: x, cy: y, r: 8 }),
      svg("text", { x, y: y + 3.5 }, index + 1),
    );
  });
}

/** @param {Graph} graph @param {boolean} clashing @param {import("./gives.js").ShowOrder} show */
export function graphView(graph, clashing, show) {
  const { nodes, edges } = graph;
  const { places, bands, width, height } = layOutGraph(graph);
  const relaxed = edges.filter((edge) => edge.relaxed);
  const draw = (/** @type {GraphEdge} */ edge) =>
    drawEdge(edge, places[edge.from], places[edge.to]);
  const arrow = {
    id: "arrow",
    viewBox: "0 0 8 8",
    refX: 8,
    refY: 4,
    markerWidth: 7,
    markerHeight: 7,
    markerUnits: "userSpaceOnUse",
    orient: "auto",
  };
  const size = { minWidth: `${0.85 * width}px`, maxWidth: `${1.2 * width}px` };
  const picture = svg(
    "svg",
    {
      viewBox: `0 0 ${width} ${height}`,
      style: size,
      role: "img",
      "aria-label": "The augmented graph",
    },
    svg("marker", arrow, svg("path", { d: "M0 0L8 4L0 8z" })),
    bands.map(({ owner, top, height: depth }) =>
      svg(
        "g",
        { class: "band" },
        svg("rect", { y: top + 1, width: "100%", height: depth - 2 }),
        svg("text", { x: 12, y: top + 29 }, clip(title(owner), 13)),
      ),
    ),
    edges.filter((edge) => !edge.relaxed).map(draw),
    relaxed.map(draw),
    nodes.map((node, index) => drawNode(node, places[index], show)),
    drawMarks(relaxed, places),
  );
  const notes = relaxed.map(({ from, to, kind, owner, label }) =>
    h(
      "li",
      {},
      h("strong", {}, label || title(kind)),
      h("br"),
      h("span", { class: "soft" }, `${nodes[from].label} → ${nodes[to].label}, held by ${owner}`),
    ),
  );
  const key =
    "Each band is one owner's part, with a line for each resource. An arrow leads to what must wait. Filled boxes change.";
  const aside = h(
    "aside",
    {},
    h("h4", {}, clashing ? "Constraints that clash" : "Relaxed constraints"),
    notes.length ? h("ol", {}, notes) : h("p", {}, "None."),
    h("p", { class: "soft" }, key),
  );
  return h(
    "div",
    { class: "graph" },
    h("div", { class: "picture", tabindex: 0, "data-key": "picture" }, picture),
    aside,
  );
}
