/** The best design as one parameter changes, as in the paper's Tables 3 to 9. */

import { PARAMETERS } from "../../catalog.js";
import { h } from "../../dom.js";
import { engine } from "../../engine/client.js";
import { attempt } from "../../export/files.js";
import { number, perUnit, rate } from "../../format.js";
import { replaceAll, setAllocation } from "../../state/edits.js";
import { propose } from "../../state/proposal.js";
import { hasBothToChoose, hasLimits, isUnlimited } from "../../state/read.js";
import { refinesUnasked } from "../../state/search.js";
import { store } from "../../state/store.js";
import { sourceName } from "../../state/trust.js";
import { announce } from "../../toast.js";
import { rateScale } from "../../units.js";
import { isPriced, nounsOf } from "../../words.js";
import { designColumns, inWords } from "./chart-parts.js";
import { liveChoice } from "./choice.js";
import { demandChart, demandLead } from "./demand-chart.js";
import { followJob } from "./figure-job.js";
import { capChart, sweepChart } from "./sweep-chart.js";
import { evidence, isUnconfirmed, verdictColumns } from "./verdicts.js";

/** @import { Scenario, State } from "../../state/types.js" */
/** @import { Content, Rows } from "../charts/content.js" */
/** @import { Start } from "./index.js" */
/** @import { Point } from "./sweep-chart.js" */
/** @typedef {{model: string, parameter: string, route: [string, string] | null, points: Point[], rows: Rows, notes: string[]}} Sweep */

const WIP_COLUMN = {
  label: "Work in process",
  cell: (/** @type {Point} */ { wip }) => number(wip, 3),
};

/** A parameter's name, or a route's two ends as JSON. Empty until the view is first opened. */
let swept = "";

/** @type {Start} */
export function start(figure, { setting }) {
  /** @type {string[] | null} */
  let typed = null;
  /** The point that was loaded, while the scenario is as that left it. */
  let loaded = { value: Number.NaN, designKey: "" };
  const opened = store.get().scenario;
  const asksOfPrices = isPriced(opened) && hasBothToChoose(opened) && !hasLimits(opened);
  const usual = asksOfPrices ? "price_ratio" : "arrival_rate";
  const parameter = liveChoice(
    "Sweep over",
    parameters,
    () => job.update(),
    setting ?? (swept || usual),
  );
  const values = h("input", {
    class: "input sweep-values",
    "aria-label": "Values to try",
    title: "Your own values, separated by spaces",
    onchange() {
      typed = splitValues(values.value);
      job.update();
    },
  });
  figure.setControls(parameter.element, values);

  /** @param {State} state */
  function settings({ scenario }) {
    if (swept !== parameter.element.value) [typed, values.value] = [null, ""];
    swept = parameter.element.value;
    const route = swept.startsWith("[") ? JSON.parse(swept) : null;
    const name = route ? "probability" : swept;
    values.placeholder = `Values: ${PARAMETERS[name].examples}`;
    return {
      parameter: name,
      route,
      values: typed?.map((text) => inTimeUnit(text, name, scenario)) ?? null,
      refine: refinesUnasked(scenario),
    };
  }

  /** Take a point's setting and design as one undoable edit. @param {Sweep} sweep @param {Point} point */
  async function load({ parameter, route }, point) {
    const { scenario } = store.get();
    const varied = await engine.run("vary", { scenario, parameter, route, value: point.value });
    if (store.get().scenario !== scenario) return;
    job.keepThrough(() =>
      propose("Load design", (draft) => {
        replaceAll(draft, varied);
        setAllocation(draft, point);
      }),
    );
    loaded = { value: point.value, designKey: store.get().designKey };
    job.update();
    announce(`Loaded ${point.label}, with ${inWords(point)}.`);
  }

  const job = followJob(figure, {
    operation: "sweep",
    dependsOn: "questionKey",
    uses: ["designKey"],
    settings,
    present(/** @type {Sweep} */ sweep, { scenario, designKey }) {
      if (sweep.points.length === 0) return null;
      const current = loaded.designKey === designKey ? loaded.value : null;
      return describe(sweep, scenario, current, (point) => attempt(() => load(sweep, point)));
    },
  });
  return () => {
    parameter.dispose();
    job.dispose();
  };
}

/** A bare demand is typed in the unit that the chart shows. @param {string} text @param {string} parameter @param {Scenario} scenario */
function inTimeUnit(text, parameter, scenario) {
  const factor = parameter === "arrival_rate" ? rateScale(scenario) : 1;
  return factor !== 1 && Number(text) > 0 ? Number(text) / factor : text;
}

/** What can vary. A route can if it leaves a job some choice. @param {Scenario} scenario */
function parameters({ stations, routes }) {
  const limited = stations.some((station) => station.arrival_rate && !isUnlimited(station));
  const choices = routes.filter(
    (route) =>
      (route.probability ?? 1) !== 1 ||
      routes.some((other) => other !== route && other.from === route.from),
  );
  return Object.entries(PARAMETERS).flatMap(
    /** @returns {[string, string][]} */
    ([name, { label, examples }]) => {
      if (name === "probability")
        return choices.map(({ from, to }) => [
          JSON.stringify([from, to]),
          `Probability ${from} → ${to}`,
        ]);
      return examples && (limited || name !== "arrival_rate") ? [[name, label.split(",")[0]]] : [];
    },
  );
}

/**
 * Spaces, semicolons and commas separate values. A lone comma between digits may be a decimal
 * one, so it is left for Python to judge.
 * @param {string} text
 */
function splitValues(text) {
  const words = text.replace(/\s*:\s*/g, ":").match(/[^\s;]*[^\s;,]/g);
  const split = words?.flatMap((word) => (/^\d+,\d+$/.test(word) ? word : word.split(",")));
  return split ? [...new Set(split.filter(Boolean))] : null;
}

/**
 * @param {Sweep} sweep @param {Scenario} scenario @param {number | null} current
 * @param {(point: Point) => unknown} load @returns {Content}
 */
function describe(sweep, scenario, current, load) {
  const { model, rows, route, parameter } = sweep;
  const isDemand = parameter === "arrival_rate";
  // A model that is chosen for its own answers is not doubted at every point.
  const marksDoubt = refinesUnasked(scenario);
  const points = sweep.points
    .map((each) => ({
      ...each,
      feasible: each.feasible && each.verdict !== "missed",
      hollow: marksDoubt && isUnconfirmed(each),
    }))
    .map((each) => (isDemand ? { ...each, label: rate(each.value, scenario) } : each))
    .sort((one, other) => one.value - other.value);
  const unit = isDemand ? ` (${nounsOf(scenario).job.many} ${perUnit(scenario)})` : "";
  const label = PARAMETERS[parameter].label + unit;
  const [name] = label.split(",");
  const draw = isDemand ? demandChart : parameter === "conwip" ? capChart : sweepChart;
  const isRefined = model !== "simulation" && points.some((each) => each.half_width !== null);
  const needs = isDemand && demandLead(points, scenario);
  const basis = evidence(points, model);
  return {
    title: `Best design by ${name.toLowerCase()} (${sourceName(model)}${isRefined ? ", refined by simulation" : ""})`,
    lead: needs ? `${needs} ${basis}` : undefined,
    caption: [
      !needs && `${basis} `,
      route && `The probability is that of ${route[0]} → ${route[1]}. `,
      `${PARAMETERS[parameter].summary} Each point is a search of its own${hasLimits(scenario) ? ", within the limits" : ""}. Choose one to load it.`,
      ...sweep.notes.map((note) => ` ${note}`),
    ],
    rows,
    table: {
      data: points,
      columns: [
        { label: name, cell: (point) => `${point.label}${point.feasible ? "" : " (goal missed)"}` },
        ...designColumns(scenario, points),
        ...verdictColumns(points),
        ...(parameter === "conwip" ? [WIP_COLUMN] : []),
      ],
      pick: { label: "Load", run: load },
    },
    chart: draw(points, { label, ratios: parameter === "price_ratio", current }, scenario),
  };
}
