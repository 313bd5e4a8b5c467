// Follow the choice of light or dark that was made in the page.

try {
  document.documentElement.dataset.theme = localStorage.getItem("bcap.theme") ?? "";
} catch {
  // Storage is blocked, so the system's choice stands.
}
