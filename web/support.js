// Says why BCAP cannot run here, if it cannot. Any browser must be able to parse this: ES5 only.
// biome-ignore-all lint/complexity/useArrowFunction: ES5
// biome-ignore-all lint/complexity/useOptionalChain: ES5

(function () {
  /** Features that came with Safari 16.4, Firefox 115 and Chromium 112, or just before. */
  function isRecent() {
    return (
      "toSorted" in Array.prototype &&
      "DecompressionStream" in window &&
      "HTMLDialogElement" in window &&
      CSS.supports("color", "color-mix(in srgb, red, blue)")
    );
  }

  function obstacle() {
    if (location.protocol === "file:") {
      return "BCAP cannot run from a file:// address. Put its folder on a web server.";
    }
    if (window.origin === "null") {
      return 'BCAP cannot run in this sandboxed frame. Whoever made the page around it can add "allow-same-origin" to the sandbox. Meanwhile, open this address in a tab of its own:';
    }
    if (!isRecent()) {
      return "This browser is too old for BCAP. It needs Safari 16.4 (iOS or iPadOS 16.4), Firefox 115, Chrome or Edge 112, or later. Update the browser, or use another device.";
    }
    if (!window.WebAssembly) {
      return "BCAP needs WebAssembly, which is turned off in this browser. Lockdown Mode and enhanced security settings do that: make an exception for this site, and reload.";
    }
    return "";
  }

  var message = obstacle();
  if (!message) return;
  document.documentElement.setAttribute("data-unsupported", "");
  document.addEventListener("DOMContentLoaded", function () {
    var notice = document.getElementById("unloaded");
    var link = document.createElement("a");
    if (!notice) return;
    notice.setAttribute("role", "alert");
    notice.textContent = message;
    document.body.setAttribute("data-engine", "failed");
    if (message.slice(-1) !== ":") return;
    link.href = location.href.replace(/([?&])embed(=[^&#]*)?(&|(?=#|$))/, "$1");
    link.target = "_blank";
    link.textContent = link.href;
    notice.appendChild(link);
  });
})();
