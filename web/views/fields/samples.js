/** A pasted column of measured times: their mean and variability, or the times themselves. */

import { UNITS } from "../../catalog.js";
import { button, fill, h } from "../../dom.js";
import { engine } from "../../engine/client.js";
import { count, number, timeUnit } from "../../format.js";
import { setField, setTimes } from "../../state/edits.js";
import { isAbort, problemOf } from "../../state/problems.js";
import { adoptUnit, typedService } from "../../state/quantities.js";
import { findStation } from "../../state/read.js";
import { store } from "../../state/store.js";
import { quantityOf, unitOfTimes, withUnit } from "../../units.js";
import { openDialog } from "../../widgets.js";
import { announceUnit, errorLine, showError } from "./input.js";

/** @typedef {{count: number, service_time: number, scv: number, times: number[], unit: string | null}} Samples */

/** @param {string} name @param {{keeps?: boolean}} [options] Whether to offer keeping the times first. */
export function openSamplesDialog(name, { keeps = false } = {}) {
  const { scenario } = store.get();
  const kept = findStation(scenario, name)?.service_times;
  const typed = quantityOf(typedService(scenario, name));
  const own = unitOfTimes(kept) ?? (typed?.isRate ? undefined : typed?.unit);
  const keep = h("input", { type: "checkbox", checked: keeps || kept !== undefined });
  const unitWords = (/** @type {string | undefined} */ unit) =>
    unit ? `${unit}s` : timeUnit(scenario);
  const area = h("textarea", { class: "input", rows: 8, "aria-label": "Measured times" });
  const error = errorLine(area);
  const summary = h("p", { role: "status" });
  const apply = button({ label: "Use these times", kind: "primary", disabled: true });
  let latest = new AbortController();
  /** @type {Samples} */
  let samples;

  area.addEventListener("input", async () => {
    latest.abort();
    latest = new AbortController();
    apply.disabled = true;
    try {
      samples = await engine.run("samples", { text: area.value }, { signal: latest.signal });
      const mean = `mean ${number(samples.service_time)} ${unitWords(samples.unit ?? own)}`;
      fill(summary, `${count(samples.count, "time")}: ${mean}, s² = ${number(samples.scv)}`);
      showError(area, error, "");
      apply.disabled = false;
    } catch (failure) {
      if (isAbort(failure)) return;
      fill(summary);
      showError(area, error, problemOf(failure).message);
    }
  });
  apply.addEventListener("click", () => {
    store.edit("Use measured times", (draft) => {
      const { times, service_time } = samples;
      const unit = samples.unit ?? own;
      const mean = unit ? withUnit(service_time, "time", unit) : service_time;
      adoptUnit(draft, mean, scenario);
      if (keep.checked)
        return setTimes(draft, name, unit ? `${times.join(" ")} ${UNITS[unit].symbol}` : times);
      setField(draft, name, "service_time", mean);
      setField(draft, name, "scv", samples.scv);
    });
    dialog.close();
    announceUnit(scenario);
  });
  const dialog = openDialog(
    { title: `Measured times at ${name}` },
    h(
      "p",
      { class: "muted" },
      `Paste a column of service times, in ${unitWords(own)} unless they say.`,
    ),
    area,
    error,
    h(
      "label",
      { class: "row check" },
      keep,
      "Draw from these very times, not only their mean and s²",
    ),
    h("div", { class: "row spread" }, summary, apply),
  );
  area.focus();
  if (!kept) return;
  area.value = (Array.isArray(kept) ? kept : kept.split(" ").slice(0, -1)).join("\n");
  area.dispatchEvent(new Event("input"));
}
