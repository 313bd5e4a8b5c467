/** A text or a file on its way in: how Python reads it, and opening what it found. */

import { engine } from "../../engine/client.js";
import { openReading } from "../../state/opening.js";

/** @import { Choices, Input, Preview } from "./preview/preview-types.js" */

/** Python refuses files far smaller than this, so the rest of a huge one is never read. */
const MOST_BYTES_READ = 5_000_000;

/** @param {string | File} source @returns {Promise<Input>} */
export async function inputOf(source) {
  if (typeof source === "string") return { text: source.slice(0, MOST_BYTES_READ) };
  return { base64: await base64Of(source.slice(0, MOST_BYTES_READ)), filename: source.name };
}

/** @param {Input} input @param {Choices} choices @returns {Promise<Preview>} */
export function previewOf(input, choices) {
  return engine.run("preview", { ...input, choices });
}

/** Open the scenario. A preview that the user has seen leaves no remarks. @param {Preview} preview */
export function openPreviewed({ scenario, notices, questions, is_clear }) {
  const assumed = questions
    .filter(({ choice, standing }) => choice === "variability" && standing === "default")
    .map(() => ({
      message: "Where the table gives no variability, service times are exponential (s² = 1).",
      place: {},
    }));
  if (scenario) {
    const remarks = is_clear ? [...notices, ...assumed] : [];
    openReading({ scenario, remarks: /** @type {typeof notices} */ (remarks) }, { own: true });
  }
}

/** @param {Blob} blob @returns {Promise<string>} */
function base64Of(blob) {
  return new Promise((resolve, reject) => {
    const reader = new FileReader();
    reader.onload = () => resolve(String(reader.result).split(",")[1] ?? "");
    reader.onerror = () =>
      reject(new Error("That could not be read. Choose a file, not a folder."));
    reader.readAsDataURL(blob);
  });
}
