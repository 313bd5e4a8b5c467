/**
 * Hiding the answer until a class has voted.
 *
 * While `concealed`, the answer and whatever has the class "spoiler" are not shown, the diagram
 * draws no results, the dock opens no results, a proposal is set aside, and a search waits.
 */

import { button, fill, h } from "../../dom.js";
import { showDesign, showsProposal } from "../../state/proposal.js";
import { cancel } from "../../state/search.js";
import { store } from "../../state/store.js";
import { memorize, recall } from "../../state/tab-memory.js";
import { announce } from "../../toast.js";
import { callout } from "../../widgets.js";

export function concealWords() {
  return store.get().concealed ? "Reveal the answer" : "Hide the answer";
}

export function toggleConcealed() {
  const concealed = !store.get().concealed;
  store.set({ concealed });
  memorize("concealed", concealed ? "yes" : null);
  announce(concealed ? "The answer is hidden." : "The answer is shown.");
  const address = new URL(location.href);
  if (!address.searchParams.has("hide")) return;
  address.searchParams.delete("hide");
  history.replaceState(history.state, "", address);
}

/** A proposal is an answer too, so today's design stands in for it. */
function withholdProposal() {
  let isWithheld = false;
  store.watch(["concealed", "aside", "searching"], (state) => {
    if (state.concealed && !state.searching && showsProposal(state)) {
      isWithheld = true;
      showDesign("today");
    } else if (!state.concealed && isWithheld) {
      isWithheld = false;
      showDesign("proposal");
    }
  });
}

/** What stands in the answer's place. @param {HTMLElement} element */
export function mountCover(element) {
  const isAsked = new URLSearchParams(location.search).has("hide");
  if (isAsked) memorize("concealed", "yes");
  store.set({ concealed: isAsked || recall("concealed") !== null });

  const status = h("div", { role: "status" });
  function reveal() {
    toggleConcealed();
    document.getElementById("answer")?.focus({ preventScroll: true });
  }
  fill(
    element,
    h("div", {}, h("h2", {}, "What do you expect?"), status),
    button({ label: "Reveal", kind: "primary", onclick: reveal }),
  );
  store.watch(["concealed", "searching", "error"], ({ concealed, searching, error }) => {
    document.body.classList.toggle("concealed", concealed);
    element.hidden = !concealed;
    if (!concealed) return fill(status);
    const words = searching ? "The search starts when you reveal it." : "";
    fill(
      status,
      error
        ? callout("error", error.message)
        : h("p", { class: "muted" }, `The answer is hidden. ${words}`),
    );
  });
  withholdProposal();
  // A search that waits was asked of the network that was open then.
  store.watch(["origin"], ({ concealed, searching }) => concealed && searching && cancel());
}
