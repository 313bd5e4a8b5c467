/** The expansion method's network: a holding node before each station that another one feeds. */

import { number } from "../../../format.js";
import { numberOr } from "../../../state/read.js";
import { networkPicture } from "../../diagram/render/picture.js";

/** @import { Evaluation, Scenario } from "../../../state/types.js" */
/** @import { Size } from "../../charts/content.js" */
/** @import { Decoration } from "../../diagram/layout/graph.js" */

/** A network with more stations than this opens at one station, where the figures can be read. */
const OPENED_WHOLE = 4;
/** Laying out more than this, with their holding nodes, would hold up the page. */
const DRAWN_WHOLE = 200;

/** What can be drawn: the whole network, as "", or the way into one station. @param {Scenario} scenario */
export function focusOptions({ stations, routes }) {
  const fed = new Set(routes.map(({ to }) => to));
  /** @type {[string, string][]} */
  const parts = stations.flatMap(({ name }) => (fed.has(name) ? [[name, `Into ${name}`]] : []));
  if (stations.length <= DRAWN_WHOLE || parts.length === 0)
    parts.splice(stations.length > OPENED_WHOLE ? 1 : 0, 0, ["", "Whole network"]);
  return parts;
}

/** A station with those that feed it, as in the paper's Figure 3. @param {Scenario} scenario @param {string} name */
function wayInto(scenario, name) {
  const routes = scenario.routes.filter(({ to }) => to === name);
  const kept = new Set([name, ...routes.map(({ from }) => from)]);
  return { ...scenario, routes, stations: scenario.stations.filter((each) => kept.has(each.name)) };
}

/**
 * @param {Scenario} whole @param {Evaluation} evaluation By the gem model.
 * @param {string} focus One of `focusOptions`. @param {Size} size
 */
export function expandedNetwork(whole, evaluation, focus, size) {
  const scenario = focus ? wayInto(whole, focus) : whole;
  const details = new Map(evaluation.stations.map(({ name, details }) => [name, details]));
  /** @param {string} name @param {string} key */
  const detail = (name, key) => details.get(name)?.[key] ?? 0;
  const holders = holdingNames(scenario);

  /** @type {Map<string, Decoration>} */
  const decorations = new Map();
  for (const { name } of scenario.stations) {
    const offered = `λ̃ ${brief(detail(name, "arrival_rate"))}`;
    const full = `pₖ ${brief(detail(name, "blocking_probability"))}`;
    // In a part, what leaves the picture need not leave the network.
    const exit = focus ? { exit: "" } : {};
    decorations.set(name, { lines: [offered, full], ...exit });
  }
  const retries = [...holders].map(([to, from]) => {
    const again = detail(to, "feedback_blocking_probability");
    const lines = [`μₕ ${brief(detail(to, "holding_rate"))}`];
    decorations.set(from, { holding: true, lines, loop: `p′ₖ ${brief(again)}`, exit: "" });
    return { from, to, label: brief(1 - again) };
  });
  const routes = scenario.routes.flatMap((route) => {
    const [share, full] = [
      numberOr(route.probability, 1),
      detail(route.to, "blocking_probability"),
    ];
    return [
      { ...route, label: brief(share * (1 - full)) },
      { ...route, to: holders.get(route.to) ?? "", probability: 0, label: brief(share * full) },
    ];
  });
  const stations = [
    ...scenario.stations.map((station) => ({ ...station, x: undefined, y: undefined })),
    ...[...holders.values()].map((name) => ({ name })),
  ];
  return networkPicture(
    { ...scenario, name: "the expanded network", stations, routes: [...routes, ...retries] },
    size,
    ({ name }) => decorations.get(name),
  );
}

/** @param {number} value */
function brief(value) {
  return number(value, 3);
}

/** A name that no station has, for the holding node of each route's end. @param {Scenario} scenario */
function holdingNames({ stations, routes }) {
  const taken = new Set(stations.map(({ name }) => name));
  /** @type {Map<string, string>} */
  const names = new Map();
  for (const target of new Set(routes.map(({ to }) => to))) {
    let name = `Hold for ${target}`;
    while (taken.has(name)) name += "′";
    taken.add(name);
    names.set(target, name);
  }
  return names;
}
