/** The network that a preview would open: its shape, and each station in a line. */

import { h } from "../../../dom.js";
import { count, percent, typedText } from "../../../format.js";
import { counted, nounsOf } from "../../../words.js";
import { thumbnail } from "../thumbnail.js";

/** @import { Scenario, Station } from "../../../state/types.js" */

const MOST_STATIONS = 60;

/** @param {Scenario} scenario */
export function network(scenario) {
  const { stations, routes } = scenario;
  return [
    h(
      "div",
      { class: "row" },
      thumbnail(scenario),
      h("strong", {}, `${count(stations.length, "station")}, ${count(routes.length, "route")}`),
    ),
    h(
      "ol",
      { tabindex: 0, "aria-label": "Stations" },
      stations.slice(0, MOST_STATIONS).map((station) => stationLine(station, scenario)),
      stations.length > MOST_STATIONS && h("li", {}, `and ${stations.length - MOST_STATIONS} more`),
    ),
  ];
}

/** @param {Station} station @param {Scenario} scenario */
function stationLine(station, scenario) {
  const { name, servers, buffers, arrival_rate, service_time, service_rate } = station;
  const { server, place } = nounsOf(scenario);
  const service = service_time
    ? typedText(service_time, "time", scenario)
    : service_rate && typedText(service_rate, "rate", scenario);
  const arrivals =
    arrival_rate === "unlimited"
      ? "never starved"
      : arrival_rate && `arrivals ${typedText(arrival_rate, "rate", scenario)}`;
  const facts = [
    arrivals,
    counted(servers === "unlimited" ? Infinity : Number(servers), server),
    service,
    buffers === "unlimited" ? "unlimited queue" : buffers && counted(Number(buffers), place),
  ];
  const onward = scenario.routes
    .filter(({ from }) => from === name)
    .map(({ to, probability }) =>
      probability === 1 ? to : `${to} ${percent(Number(probability))}`,
    );
  return h(
    "li",
    {},
    h("strong", {}, name),
    h("span", { class: "hint" }, onward.length > 0 ? ` → ${onward.join(", ")}` : " → leaves"),
    h("div", { class: "hint" }, facts.filter(Boolean).join(" · ")),
  );
}
