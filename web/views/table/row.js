/** One station's row in the table, with a line under it for its errors. */

import { assign, h } from "../../dom.js";
import { duplicateStation, removeStation } from "../../state/edits.js";
import { store } from "../../state/store.js";
import { menu, openDialog } from "../../widgets.js";
import { askForTimes } from "../fields/pickers.js";
import { stationForm } from "../fields/station.js";
import { nameInput } from "../fields/station-inputs.js";

/** @import { Part } from "../fields/input.js" */
/** @import { Column } from "./columns.js" */

/** @param {string} name */
function openStationDialog(name) {
  const { element, dispose } = stationForm(name);
  const dialog = openDialog({ title: "Station" }, element);
  dialog.classList.add("narrow");
  dialog.addEventListener("close", dispose);
}

/** @param {() => string} nameOf */
function rowMenu(nameOf) {
  return menu({ label: "More", icon: "more", iconOnly: true, kind: "quiet small" }, () => [
    { label: "All settings…", run: () => openStationDialog(nameOf()) },
    { label: "Paste measured times…", run: () => askForTimes(nameOf()) },
    {
      label: "Duplicate",
      run: () => store.edit("Duplicate station", (draft) => duplicateStation(draft, nameOf())),
    },
    {
      label: "Delete",
      run: () => store.edit("Delete station", (draft) => removeStation(draft, nameOf())),
    },
  ]);
}

/**
 * The row belongs to a place in the list, so that a rename does not take the focus away.
 * @param {number} index @param {Column[]} columns
 * @returns {Part}
 */
export function stationRow(index, columns) {
  const nameOf = () => store.get().scenario.stations[index]?.name ?? "";
  const name = nameInput(nameOf, showErrors);
  const cells = columns.map((column) => column.cell(nameOf));
  // An error in a field that these columns do not show is still this row's.
  const elsewhere = h("p", { class: "field-error", hidden: true });
  const messages = [name.error, ...cells.flatMap((cell) => cell.error ?? []), elsewhere];
  const errors = h(
    "tr",
    { class: "row-errors" },
    h("td", { colspan: columns.length + 2 }, messages),
  );
  function showErrors() {
    errors.hidden = messages.every((message) => message.hidden);
  }
  const element = h(
    "tbody",
    { "data-index": index },
    h(
      "tr",
      {},
      h("td", { class: "name-column" }, name.element),
      cells.map((cell, column) => h("td", { class: columns[column].kind }, cell.element)),
      h("td", { class: "menu-column" }, rowMenu(nameOf)),
    ),
    errors,
  );
  // A screen reader should hear whose field it is in.
  const controls = [...element.querySelectorAll("[aria-label]:not([role=menu])")];
  const labels = controls.map((control) => control.ariaLabel);
  let labelled = "";
  return {
    element,
    refresh(state) {
      for (const part of [name, ...cells]) part.refresh(state);
      const { error, typed, selection } = state;
      const isOwn = typed === null && error?.place.station === nameOf();
      elsewhere.hidden = !isOwn || element.querySelector("[aria-invalid]") !== null;
      if (!elsewhere.hidden) elsewhere.textContent = error?.message ?? "";
      showErrors();
      element.classList.toggle("selected", selection?.station === nameOf());
      if (labelled === nameOf()) return;
      labelled = nameOf();
      controls.forEach((control, at) => {
        assign(/** @type {HTMLElement} */ (control), {
          "aria-label": `${labels[at]}: ${labelled}`,
        });
      });
    },
  };
}
