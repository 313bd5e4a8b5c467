/** How a view describes what it shows. One description feeds the chart, its tooltips and its table. */

/** @import { Child } from "../../dom.js" */
/** @typedef {typeof import("@observablehq/plot")} Plot */
/** @typedef {{width: number, height: number}} Size */
/** @typedef {(string | number | null)[][]} Rows A table for CSV, header first. */

/**
 * @template T
 * @typedef {object} Column
 * @property {Child} label
 * @property {(datum: T) => Child} cell
 * @property {boolean} [text] Words, set flush left. The first column names the row.
 */

/**
 * @template T
 * @typedef {object} Table
 * @property {T[]} data
 * @property {Column<T>[]} columns
 * @property {(datum: T) => Child} [remark] Words that stand in for a row's figures.
 * @property {{label: string, run: (datum: T) => unknown}} [pick] What choosing a datum does.
 */

/**
 * One plot. `spots` are the places, in data units, where a tooltip can be had.
 * @typedef {object} Pane
 * @property {import("@observablehq/plot").PlotOptions} options
 * @property {{x: any, y: any, datum: any}[]} spots
 * @property {"x" | "y"} [along] Judge the nearest spot along this axis alone.
 */

/** @typedef {"dot" | "ring" | "square" | "diamond" | "block" | "frame" | "hatch" | "dash"} Shape */
/** @typedef {{label: string, shape: Shape, color: string}} Key */

/**
 * @typedef {object} Chart
 * @property {Key[]} legend
 * @property {((Plot: Plot, size: Size) => Pane)[]} panes Side by side, or stacked when narrow.
 */

/**
 * @typedef {object} Content
 * @property {string} title Names the figure for screen readers and in exported pictures.
 * @property {string} [lead] The finding, in a sentence above the figure.
 * @property {Child} [caption]
 * @property {Rows} rows
 * @property {Table<any>} [table]
 * @property {Chart} [chart]
 * @property {Child} [body] Ready-made tables, in place of `table`.
 * @property {(room: Size) => Promise<SVGSVGElement>} [picture] A drawing, in place of a chart.
 */

export {};
