/** Light or dark: the system's choice until the user makes one. */

const KEY = "bcap.theme";
const root = document.documentElement;

export function restoreTheme() {
  try {
    root.dataset.theme = localStorage.getItem(KEY) ?? "";
  } catch {
    // Storage is blocked, so the system's choice stands.
  }
}

export function toggleTheme() {
  const system = matchMedia("(prefers-color-scheme: dark)").matches ? "dark" : "light";
  const chosen = (root.dataset.theme || system) === "dark" ? "light" : "dark";
  root.dataset.theme = chosen === system ? "" : chosen;
  try {
    localStorage.setItem(KEY, root.dataset.theme);
  } catch {
    // The choice then lasts as long as the tab.
  }
}
