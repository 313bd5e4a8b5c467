/** The preview's questions, each with answers to click and perhaps a field to type one. */

import { h, uniqueId } from "../../../dom.js";
import { select } from "../../../widgets.js";
import { capitalized, nounsOf } from "../../../words.js";

/** @import { Choose, Question, Words } from "./preview-types.js" */

/** More answers than this go in a drop-down list. */
const MOST_BUTTONS = 5;
const PRICES = /** @type {const} */ ({ server_cost: "server", buffer_cost: "place" });
/** Each of the user's own words, and the plain one that it stands for. */
const WORDS = { job_name: "job", server_name: "server", place_name: "waiting place" };
const TYPING_PAUSE_MS = 500;

/** The questions in the order asked, then the prices together, and the user's own words.
 * @param {Question[]} questions @param {Words | undefined} words @param {Choose} choose */
export function questionList(questions, words, choose) {
  const prices = questions.filter(({ choice }) => choice in PRICES);
  const others = questions.filter(({ choice }) => !(choice in PRICES));
  const list = others.map((each) => question(each, choose));
  if (!words) return list;
  if (prices.length > 0) list.push(priceFields(prices, words, choose));
  return [...list, wordFields(words, choose)];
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

/** @param {Question[]} prices @param {Words} words @param {Choose} choose */
function priceFields(prices, words, choose) {
  const fields = prices.map((each) => {
    const { one } = nounsOf(words)[PRICES[/** @type {keyof typeof PRICES} */ (each.choice)]];
    const field = entryField(each, "", `One ${one} costs`, choose);
    return h("label", { class: "row" }, capitalized(one), field);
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

/** An emptied field goes back to the plain word. @param {Words} words @param {Choose} choose */
function wordFields(words, choose) {
  const fields = Object.entries(WORDS).map(([choice, plain]) => {
    const answer = words[/** @type {keyof Words} */ (choice)];
    const asked = { choice, answer, options: [{ value: plain, label: plain }] };
    const label = `Your word for a ${plain}`;
    return entryField(asked, plain, label, (_, typed) => choose(choice, typed || plain));
  });
  const [job, server, place] = fields;
  return h(
    "fieldset",
    { class: "preview-question" },
    h("legend", {}, "Your own words"),
    h(
      "div",
      { class: "row wrap own-nouns" },
      h("label", { class: "row" }, "Each", job),
      h("label", { class: "row" }, "needs one", server),
      h("label", { class: "row" }, "or one", place),
    ),
  );
}

/** @param {Pick<Question, "choice" | "options" | "answer">} asked
 * @param {string} placeholder @param {string} label @param {Choose} choose */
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
