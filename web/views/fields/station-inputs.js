/** The inputs for one station, as the table and the inspector both use them. */

import { ALTERNATIVES, DEFAULTS, FIELDS, OBJECTIVE_FIELDS } from "../../catalog.js";
import { assign, h, icon, iconButton } from "../../dom.js";
import { rename } from "../../state/actions.js";
import { stepAmount, toggleLock } from "../../state/edits.js";
import { setTyped, typedService, unitTextsIn } from "../../state/quantities.js";
import { amountOf, findStation, isLocked } from "../../state/read.js";
import { SERVICE_FIELDS, valueAs } from "../../state/service.js";
import { store } from "../../state/store.js";
import { asRate, asTime, numberBehind, unitOfTimes } from "../../units.js";
import { select } from "../../widgets.js";
import { boundInput, errorLine, showError } from "./input.js";
import { choiceInput, flagInput } from "./pickers.js";

/** @import { Resource, Scenario, State, StationField } from "../../state/types.js" */
/** @import { Control, Field, Part } from "./input.js" */
/** @typedef {() => string} NameOf The station's name at this moment. */

const FROM_TIMES = "From the measured times. To type it, choose another service distribution.";

/** @type {Record<string, string>} */
const UNIT_HINTS = {
  time: " It may have a unit: 42 s, 5 min.",
  rate: " It may have a unit: 12/h, 300 per day.",
};

/** The characters in a line of a name, for browsers that cannot fit a text area to its text. */
const NAME_LINE = 16;

/** What an empty field stands for. @param {StationField} field @param {Scenario} scenario */
function placeholderOf(field, { objective }) {
  if (field in OBJECTIVE_FIELDS) return String(objective[field] ?? DEFAULTS[field]);
  if (field.startsWith("max_")) return "any";
  return field === "arrival_rate" ? "–" : String(DEFAULTS[field.replace(/^min_/, "")] ?? "–");
}

/** The control that suits a field's kind. @param {NameOf} nameOf @param {StationField} field @returns {Control} */
export function stationControl(nameOf, field) {
  const { kind } = FIELDS[field];
  if (kind === "flag") return flagInput(nameOf, field);
  return kind === "choice" ? choiceInput(nameOf, field) : stationInput(nameOf, field);
}

/** @param {Scenario} scenario @param {string} name @param {Resource} resource */
function isEndless(scenario, name, resource) {
  const station = findStation(scenario, name);
  return station !== undefined && amountOf(station, resource) === Infinity;
}

/**
 * What a station's input shows. A service with a unit has one in each of its other forms too.
 * @param {Scenario} scenario @param {string} name @param {StationField} field
 * @param {boolean} [converts] Whether to show a time as a rate, or the reverse, if the field is one.
 */
export function shownValue(scenario, name, field, converts = false) {
  const station = findStation(scenario, name);
  if (!station) return undefined;
  const value = valueAs(station, field);
  if (station[field] !== undefined || !field.startsWith("service_")) return value;
  const typed = typedService(scenario, name);
  if (typed && !converts && field !== "service_sd") return typed;
  const number = numberBehind(value, scenario);
  if (!number || !(typed || unitOfTimes(station.service_times))) return value;
  return (FIELDS[field].kind === "rate" ? asRate : asTime)(number, scenario);
}

/**
 * @param {NameOf} nameOf @param {StationField} field
 * @param {boolean} [wasChosen] Whether the user asked to see the service in this very form.
 * @returns {Field}
 */
export function stationInput(nameOf, field, wasChosen = false) {
  let converts = wasChosen;
  const synonyms = ALTERNATIVES.find((fields) => fields.includes(field)) ?? [field];
  const { label, help, kind, is_text: isText } = FIELDS[field];
  const isAmount = field === "servers" || field === "buffers";
  const bound = boundInput({
    label,
    isText,
    kind,
    like: (scenario) => unitTextsIn(scenario, field)[0],
    read(scenario) {
      if (isAmount && isEndless(scenario, nameOf(), field)) return "∞";
      return shownValue(scenario, nameOf(), field, converts);
    },
    write(draft, value) {
      converts = false;
      setTyped(draft, nameOf(), field, value);
    },
    owns: (place) => place.station === nameOf() && synonyms.some((each) => each === place.field),
    placeholder: (scenario) => placeholderOf(field, scenario),
  });
  const title = `${help}${UNIT_HINTS[kind] ?? ""}`;
  bound.input.title = title;
  if (isAmount) {
    bound.input.title += ' It may be "unlimited".';
    bound.input.addEventListener("keydown", (event) => {
      if (event.key !== "ArrowUp" && event.key !== "ArrowDown") return;
      event.preventDefault();
      step(nameOf(), field, event.key === "ArrowUp" ? 1 : -1);
    });
  }
  if (!SERVICE_FIELDS.includes(field)) return bound;
  /** @param {State} state */
  function refresh(state) {
    const isMeasured = findStation(state.scenario, nameOf())?.service_times !== undefined;
    bound.input.readOnly = isMeasured;
    bound.input.title = isMeasured ? FROM_TIMES : title;
    bound.refresh(state);
  }
  return { ...bound, refresh };
}

/** @param {string} name @param {Resource} resource @param {number} change */
function step(name, resource, change) {
  store.edit(`Change ${FIELDS[resource].label}`, (draft) =>
    stepAmount(draft, name, resource, change),
  );
}

/** A toggle that keeps the search from changing an amount. @param {NameOf} nameOf @param {Resource} resource */
export function lockButton(nameOf, resource) {
  const label = `Lock ${resource}`;
  const toggle = () => store.edit(label, (draft) => toggleLock(draft, nameOf(), resource));
  const element = iconButton(label, "unlock", toggle, "quiet small lock");
  element.ariaPressed = "false";
  const refresh = (/** @type {State} */ { scenario }) => {
    const station = findStation(scenario, nameOf());
    const locked = station !== undefined && isLocked(station, resource);
    element.disabled = isEndless(scenario, nameOf(), resource);
    if (element.ariaPressed === String(locked)) return;
    assign(element, { "aria-pressed": locked });
    element.replaceChildren(icon(locked ? "lock" : "unlock"));
  };
  return { element, refresh };
}

/** The lock, then an amount between its − and +. @param {NameOf} nameOf @param {Resource} resource @returns {Field} */
export function amountStepper(nameOf, resource) {
  const field = stationInput(nameOf, resource);
  const lock = lockButton(nameOf, resource);
  const stepBy = (/** @type {number} */ change) => () => step(nameOf(), resource, change);
  const noun = resource.slice(0, -1);
  const fewer = iconButton(`One ${noun} fewer`, "minus", stepBy(-1), "");
  const more = iconButton(`One ${noun} more`, "plus", stepBy(1), "");
  const element = h("div", { class: "stepper row" }, lock.element, fewer, field.input, more);
  /** @param {State} state */
  function refresh(state) {
    field.refresh(state);
    lock.refresh(state);
    fewer.disabled = more.disabled = isEndless(state.scenario, nameOf(), resource);
  }
  return { ...field, element, refresh };
}

/**
 * The name, which changes on Enter or when the input is left. A refused name stays, with the
 * reason. It is a text area so that a long name wraps and a line break in one survives.
 * @param {NameOf} nameOf @param {() => void} [onCommit]
 * @returns {Part & {input: HTMLTextAreaElement, error: HTMLElement}}
 */
export function nameInput(nameOf, onCommit) {
  const input = h("textarea", {
    class: "input name",
    rows: 1,
    spellcheck: "false",
    "aria-label": "Name",
  });
  const error = errorLine(input);
  let shown = "";
  let refusal = "";
  input.addEventListener("change", commit);
  input.addEventListener("keydown", (event) => {
    if (event.key !== "Enter" || event.isComposing) return;
    if (!event.ctrlKey && !event.metaKey) event.preventDefault();
    commit();
  });

  async function commit() {
    refusal = (await rename(nameOf(), input.value))?.message ?? "";
    refresh(store.get());
    onCommit?.();
  }

  /** @param {State} state */
  function refresh({ error: problem }) {
    if (shown !== nameOf()) {
      shown = nameOf();
      refusal = "";
      input.value = shown;
      input.cols = Math.min(shown.length + 1, NAME_LINE);
      input.rows = Math.min(Math.ceil(shown.length / NAME_LINE), 4) || 1;
    }
    const isOwn = problem?.place.station === shown && problem.place.field === "name";
    showError(input, error, refusal || (isOwn ? problem.message : ""));
  }
  return { element: h("div", { class: "bound" }, input, error), input, error, refresh };
}

/**
 * A label that is also the choice of how a value is given, such as rate or time.
 * @param {StationField[]} fields @param {StationField} chosen
 * @param {(field: StationField) => void} choose
 */
export function waySelect(fields, chosen, choose) {
  const element = select(
    fields.map((field) => [
      field,
      [FIELDS[field].label, FIELDS[field].symbol].filter(Boolean).join(", "),
    ]),
    {
      class: "input way",
      "aria-label": fields.includes("scv") ? "Give variability as" : "Give service as",
      value: chosen,
      onchange: () => choose(fields[element.selectedIndex]),
    },
  );
  const fit = () =>
    element.style.setProperty("--length", `${element.selectedOptions[0].text.length}`);
  element.addEventListener("change", fit);
  fit();
  return element;
}
