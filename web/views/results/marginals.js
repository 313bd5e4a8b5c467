/** One server or buffer more or fewer at each station, beside the threshold at which it pays. */

import { h, icon } from "../../dom.js";
import { number, perUnit, signed } from "../../format.js";
import { isPenalized, MOVES } from "../../state/read.js";
import { sourceName } from "../../state/trust.js";
import { rateScale } from "../../units.js";
import { isPriced, nounsOf } from "../../words.js";
import { mountGrid } from "./grid.js";

/** @import { Child } from "../../dom.js" */
/** @import { Marginal, Move, Scenario, StationMarginals } from "../../state/types.js" */

/** @type {Record<Move, string>} */
const MOVE_LABELS = {
  add_buffer: "One more buffer",
  add_server: "One more server",
  remove_buffer: "One buffer fewer",
  remove_server: "One server fewer",
};

/** "One more bed". @param {Move} move @param {Scenario} scenario */
export function moveLabel(move, scenario) {
  const { server, place } = nounsOf(scenario);
  const nouns = { server: server.one, buffer: scenario.place_name ? place.one : "buffer" };
  return MOVE_LABELS[move].replace(/server|buffer/, (word) => Reflect.get(nouns, word));
}

const NOTES = {
  penalty:
    ", beside the threshold: price ÷ penalty. One more pays if it gains more than that; where no first buffer does, none is best (the zero-buffer theorem).",
  other: ", beside the change in cost.",
};

/** @param {Marginal | null} marginal @param {Scenario} scenario */
function cell(marginal, scenario) {
  if (!marginal) return "–";
  const { threshold, cost_change, pays, allowed } = marginal;
  const scale = rateScale(scenario);
  const [change, half_width] = [scale * marginal.throughput_change, scale * marginal.half_width];
  const cost = isPriced(scenario) && `cost ${signed(cost_change)}`;
  const beside = threshold === null ? cost : `vs ${number(scale * threshold, 3)}`;
  const verdict = allowed
    ? pays && h("span", { class: "badge good" }, threshold === null ? "helps" : "pays")
    : h(
        "span",
        {
          class: "muted",
          role: "img",
          "aria-label": "outside the bounds",
          title: "Outside the bounds",
        },
        icon("lock"),
      );
  return h(
    "span",
    { class: ["marginal", half_width > 0 && "simulated"] },
    verdict,
    h("span", {}, signed(change), half_width > 0 && ` ± ${number(half_width, 1)}`),
    h("span", { class: "hint" }, beside),
  );
}

/** @param {HTMLElement} element */
export function mountMarginals(element) {
  /** @param {Scenario} scenario @returns {[Child, (row: StationMarginals) => Child][]} */
  const columns = (scenario) =>
    MOVES.map((move) => [moveLabel(move, scenario), (station) => cell(station[move], scenario)]);
  return mountGrid(element, {
    label: "Marginals by station",
    keys: ["marginals", "evaluated"],
    rows: ({ marginals }) => marginals,
    columns: (_, { scenario }) => columns(scenario),
    note({ scenario, evaluation }) {
      const source = evaluation ? `From the ${sourceName(evaluation.model)}. ` : "";
      const other = isPriced(scenario) ? NOTES.other : ".";
      return `${source}Change in throughput ${perUnit(scenario)}${isPenalized(scenario) ? NOTES.penalty : other}`;
    },
  });
}
