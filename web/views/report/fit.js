/** Keeping a report that is a little too long on one sheet. */

/**
 * The printed area's height over its width, with A4's width and Letter's height, less what
 * browsers other than Chromium need in addition.
 */
const SHEET_SHAPE = 244 / 182;
/** The sizes of type to try. Below the last, a second sheet reads better. */
const SCALES = [1, 0.96, 0.92, 0.88, 0.84];

/** Set the report in the largest type that fits. If none does, it takes more sheets. @param {HTMLElement} report In the page. */
export function fitToSheet(report) {
  report.classList.add("measured");
  const fitting = SCALES.find((scale) => {
    report.style.setProperty("--scale", `${scale}`);
    return report.offsetHeight <= SHEET_SHAPE * report.offsetWidth;
  });
  report.style.setProperty("--scale", `${fitting ?? 1}`);
  report.classList.remove("measured");
}
