/** Today's design or the proposal: which is on show, and whether to adopt it. */

import { button, byId, fill, h } from "../../dom.js";
import {
  adoptProposal,
  discardProposal,
  latestPlan,
  showDesign,
  showsProposal,
} from "../../state/proposal.js";
import { store } from "../../state/store.js";
import { announce } from "../../toast.js";
import { segmented } from "../../widgets.js";

/** A button that takes the switch away, and so hands on the focus. @param {string} label @param {string} title @param {() => void} act @param {string} news */
function decision(label, title, act, news) {
  function onclick() {
    act();
    byId("answer").focus({ preventScroll: true });
    announce(news);
  }
  return button({ label, title, kind: "small detail", onclick });
}

export function designSwitch() {
  const choice = segmented(
    "Design on show",
    [
      ["today", "Today"],
      ["proposal", "Proposal"],
    ],
    showDesign,
  );
  choice.element.classList.add("compact");
  const proposalLabel = /** @type {Node} */ (choice.element.lastElementChild?.lastChild);
  const element = h("fieldset", { class: "design-switch" });
  fill(
    element,
    choice.element,
    decision("Adopt", "Make the proposal today’s design", adoptProposal, "Proposal adopted."),
    decision("Discard", "Keep today’s design only", discardProposal, "Proposal discarded."),
  );
  store.watch(["aside", "searching", "typed", "plan"], (state) => {
    element.hidden = state.aside === null;
    element.disabled = state.searching || state.typed !== null;
    choice.show(showsProposal(state) ? "proposal" : "today");
    proposalLabel.textContent = latestPlan(state)?.obstacle ? "Nearest" : "Proposal";
  });
  return element;
}
