/** Puts each station in a column and a row, so that routes run left to right and rarely cross. */

import { loadDagre } from "../../../engine/libraries.js";
import { quickCells } from "./quick-layering.js";

/** @typedef {{column: number, row: number}} Cell */
/** @typedef {{source: number, target: number, back?: boolean}} Link */

/** Stations plus columns crossed by routes. Past this, dagre holds up the page for too long. */
const DAGRE_LIMIT = 260;
const UNIT = 100;

/** @type {Awaited<ReturnType<typeof loadDagre>> | undefined} */
let library;
/** Most edits leave the network's shape alone. @type {{shape: string, cells: Cell[]}} */
let last = { shape: "", cells: [] };

/** Fetch dagre, which only a branching network needs. */
export async function loadLayering() {
  library ??= await loadDagre();
}

/**
 * Each station's cell. They are `provisional` if they would be better after `loadLayering`.
 * @param {number} count @param {Link[]} links
 */
export function layer(count, links) {
  const forward = links.filter(({ back }) => !back);
  const shape = `${count} ${forward.map(({ source, target }) => `${source}>${target}`)}`;
  if (shape === last.shape) return { cells: last.cells, provisional: false };
  const quick = quickCells(count, forward);
  const crossed = forward.reduce(
    (sum, { source, target }) => sum + Math.abs(quick[target].column - quick[source].column),
    0,
  );
  const isLine =
    new Set(quick.map(({ column }) => column)).size === count && crossed === forward.length;
  if (isLine || count + crossed > DAGRE_LIMIT) last = { shape, cells: quick };
  else if (library) last = { shape, cells: dagreCells(library, count, forward) };
  else return { cells: quick, provisional: true };
  return { cells: last.cells, provisional: false };
}

/** @param {Awaited<ReturnType<typeof loadDagre>>} dagre @param {number} count @param {Link[]} links */
function dagreCells(dagre, count, links) {
  const graph = new dagre.Graph();
  graph.setGraph({ rankdir: "LR", nodesep: 0, ranksep: 0, edgesep: UNIT / 5 });
  const nodes = Array.from({ length: count }, () => ({ width: UNIT, height: UNIT, x: 0, y: 0 }));
  for (const [i, node] of nodes.entries()) graph.setNode(`s${i}`, node);
  for (const { source, target } of links) graph.setEdge(`s${source}`, `s${target}`, {});
  dagre.layout(graph, { useDynamic: false });
  const columns = [...new Set(nodes.map(({ x }) => x))].sort((a, b) => a - b);
  const cells = nodes.map(({ x, y }) => ({ column: columns.indexOf(x), row: y / UNIT }));
  return firstOnTop(cells);
}

/** Mirrors the rows if that brings stations nearer to the order of the table. @param {Cell[]} cells */
function firstOnTop(cells) {
  /** @type {Map<number, number>} */
  const lastRow = new Map();
  let descents = 0;
  for (const { column, row } of cells) {
    descents += Math.sign(row - (lastRow.get(column) ?? row));
    lastRow.set(column, row);
  }
  return descents >= 0 ? cells : cells.map(({ column, row }) => ({ column, row: -row }));
}
