/** The example picker. */

import { h } from "../../dom.js";
import { examples, openExample } from "../../state/opening.js";
import { openDialog } from "../../widgets.js";
import { thumbnail, WORK_IS_KEPT } from "./thumbnail.js";

/** @import { Example } from "../../state/types.js" */

/** @param {Example} example @param {() => void} close */
function card(example, close) {
  const { title, scenario, printed } = example;
  const about = printed ? `Table ${printed.table}` : firstSentence(scenario.description ?? "");
  const onclick = () => {
    close();
    openExample(example);
  };
  return h(
    "button",
    { type: "button", class: "card row", title: scenario.description, onclick },
    thumbnail(scenario),
    h("span", { class: "card-text" }, h("strong", {}, title), h("span", { class: "hint" }, about)),
  );
}

/** The group's heading already says that the data is invented. @param {string} description */
function firstSentence(description) {
  return description.replace(/^Invented data\. /, "").split(/(?<=\.) /)[0];
}

export async function openExamplesDialog() {
  const all = await examples();
  const sections = [...new Set(all.map(({ group }) => group))].map((group) => [
    h("h3", {}, group),
    h(
      "div",
      { class: "cards" },
      all.filter((each) => each.group === group).map((each) => card(each, () => dialog.close())),
    ),
  ]);
  const dialog = openDialog(
    { title: "Examples", wide: true },
    sections,
    h("p", { class: "hint" }, WORK_IS_KEPT),
  );
  dialog.classList.add("examples");
}
