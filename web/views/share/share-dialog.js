/** The Share dialog: the link, its QR code, and code to embed the page. */

import { fill, h } from "../../dom.js";
import { shareLink } from "../../state/actions.js";
import { settledScenario } from "../../state/json-text.js";
import { problemOf } from "../../state/problems.js";
import { designHeld } from "../../state/proposal.js";
import { store } from "../../state/store.js";
import { callout, disclosure, openDialog } from "../../widgets.js";
import { copyButton, selectable } from "./copy.js";
import { qrCode } from "./qr.js";

/** @param {string} link @param {string} title */
function embedCode(link, title) {
  const url = new URL(link);
  url.search = "embed";
  const frame = h("iframe", { title, width: "100%", height: 600, loading: "lazy" }).outerHTML;
  return frame.replace("<iframe", `<iframe src="${url.href}"`);
}

export async function openShareDialog() {
  const body = h("div", { class: "stack share" }, h("p", { class: "muted" }, "Making the link…"));
  openDialog({ title: "Share this network" }, body);
  try {
    const { name } = await settledScenario();
    const link = await shareLink();
    const code = embedCode(link, name || "Queueing network");
    const copy = copyButton("Copy link", () => link, "primary");
    const held = designHeld(store.get());
    const picture = h("div", { class: "share-qr" });
    fill(
      body,
      h(
        "p",
        { class: "muted" },
        "The link holds the whole network, its design and its settings. Nothing is uploaded.",
      ),
      held && callout("info", held),
      h("div", { class: "row" }, selectable("input", "Link", link), copy),
      picture,
      disclosure(
        "Embed in a course page",
        selectable("textarea", "Embed code", code),
        h(
          "div",
          {},
          copyButton("Copy code", () => code),
        ),
      ),
    );
    copy.focus();
    fill(picture, await qrCode(link).catch(() => null));
  } catch (error) {
    fill(
      body,
      h("p", {}, "There is no link until this is put right:"),
      callout("error", problemOf(error).message),
    );
  }
}
