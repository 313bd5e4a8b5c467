/** The preview's questions, each with answers to click and perhaps a field to type one. */

import { h, uniqueId } from "../../../dom.js";
import { select } from "../../../widgets.js";

/** @import { Choose, Question } from "./preview-types.js" */

/** More answers than this go in a drop-down list. */
const MOST_BUTTONS = 5;
const PRICES = { server_cost: "A server", buffer_cost: "A waiting place" };
const TYPING_PAUSE_MS = 500;

/** The questions in the order asked, with the prices together at the end.
 * @param {Question[]} questions @param {Choose} choose */
export function questionList(questions, choose) {
  const prices = questions.filter(({ choice }) => choice in PRICES);
  const others = questions.filter(({ choice }) => !(choice in PRICES));
  const list = others.map((each) => question(each, choose));
  return prices.length > 0 ? [...list, priceFields(prices, choose)] : list;
}

/** @param {Question} asked @param {Choose} choose */
function question(asked, choose) {
  const { choice, column, text, options, answer, standing, entry } = asked;
  const key = `${choice} ${column}`;
  const name = uniqueId();
  const tag = h("span", { class: "standing" }, standing === "open" ? "Needed" : "Assumed");
  const button = (/** @type {Question["options"][0]} */ { value, label }) =>
    h(
      "label",
      { class: "answer-option" },
      h("input", {
        type: "radio",
        name,
        checked: value === answer,
        "data-key": `${key} ${value}`,
        // A click on the assumed answer confirms it, and changes nothing.
        onclick: () => choose(choice, value, column),
      }),
      h("span", {}, label),
    );
  const dropDown = () => {
    const list = select(
      options.map(({ value, label }) => [value, label]),
      { "aria-label": text, "data-key": key, value: answer ?? "" },
    );
    list.addEventListener("change", () => choose(choice, list.value, column));
    return list;
  };
  return h(
    "fieldset",
    { class: ["preview-question", standing] },
    h("legend", {}, text, standing !== "answered" && tag),
    h(
      "div",
      { class: "row wrap" },
      options.length > MOST_BUTTONS ? dropDown() : options.map(button),
      entry && entryField(asked, `or type ${entry}`, `${text} Type ${entry}`, choose),
    ),
  );
}

/** @param {Question[]} prices @param {Choose} choose */
function priceFields(prices, choose) {
  const fields = prices.map((each) => {
    const label = PRICES[/** @type {keyof typeof PRICES} */ (each.choice)];
    return h("label", { class: "row" }, label, entryField(each, "", `${label} costs`, choose));
  });
  return h(
    "fieldset",
    { class: "preview-question" },
    h("legend", {}, "What does one more cost?"),
    h("div", { class: "row wrap prices" }, fields),
    h(
      "p",
      { class: "hint" },
      prices.length > 1 ? "Without prices, the answer counts units." : "If empty, it costs 0.5.",
    ),
  );
}

/** @param {Question} asked @param {string} placeholder @param {string} label @param {Choose} choose */
function entryField({ choice, options, answer }, placeholder, label, choose) {
  const isTyped = answer !== null && !options.some(({ value }) => value === answer);
  let timer = 0;
  const send = () => {
    clearTimeout(timer);
    const typed = field.value.trim();
    const isNew = typed !== answer && (typed !== "" || isTyped);
    if (field.isConnected && isNew) choose(choice, typed);
  };
  const field = h("input", {
    class: ["input entry", isTyped && "typed"],
    type: "text",
    autocomplete: "off",
    placeholder,
    "aria-label": label,
    "data-key": `${choice} entry`,
    value: isTyped ? answer : "",
    onchange: send,
    oninput: () => {
      clearTimeout(timer);
      timer = window.setTimeout(send, TYPING_PAUSE_MS);
    },
  });
  return field;
}
