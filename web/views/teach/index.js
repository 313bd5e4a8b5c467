/** The Learn menu, and the card of the lesson that is open. */

import { menu } from "../../widgets.js";
import { complain } from "../charts/save.js";
import { watchPrinting } from "../report/index.js";
import { LESSONS, mountLessonCard, openLesson } from "./lesson.js";

export { openLesson };

/** @param {{menu: HTMLElement, banner: HTMLElement}} places */
export function mountTeaching({ menu: place, banner }) {
  place.append(menu({ label: "Learn", icon: "book" }, items));
  mountLessonCard(banner);
  watchPrinting();
}

function items() {
  return [
    { heading: "Five short lessons" },
    ...[...LESSONS].map(([name, label]) => ({
      label,
      run: () => openLesson(name).catch(complain),
    })),
    { heading: "The paper" },
    {
      label: "Reproduce the paper",
      detail: "Tables 2 to 9, recomputed here",
      run: () => import("./paper.js").then(({ openPaper }) => openPaper(), complain),
    },
  ];
}
