// Evaluates to a function that lists what overlaps or is cut off in the diagram, as it is rendered.
() => {
  const surface = document.querySelector(".diagram-surface");
  const view = surface.getBoundingClientRect();
  const scale = surface.firstElementChild.getScreenCTM().a;
  const all = (selector, root = surface) =>
    [...root.querySelectorAll(selector)].filter((each) => each.getClientRects().length > 0);
  const shrunk = ({ left, top, right, bottom }, x, y) => ({
    left: left + x,
    top: top + y,
    right: right - x,
    bottom: bottom - y,
  });
  // A text's box includes empty room above and below its letters.
  const boxOf = (element) => {
    const box = element.getBoundingClientRect();
    const slack = element.matches("text") ? 0.24 * box.height : scale;
    return shrunk(box, Math.max(scale, 0.5), slack);
  };
  const meet = (a, b) =>
    a.left < b.right && b.left < a.right && a.top < b.bottom && b.top < a.bottom;
  const within = (a, b) =>
    a.left >= b.left && a.right <= b.right && a.top >= b.top && a.bottom <= b.bottom;
  const nameOf = (element) => {
    const owner = element.closest(".net-station, .net-route")?.querySelector("title").textContent;
    return `${element.matches("text") ? element.textContent : element.classList} of ${owner?.slice(0, 20)}`;
  };
  const flaws = [];
  const parts = (selector) => all(selector).map((element) => ({ element, box: boxOf(element) }));
  const cards = parts(".net-card");
  const texts = parts("text:not(.net-amount)");
  const symbols = parts(".net-buffer, .net-server, .net-mark.breakdown, .net-handle circle");
  const clash = (ones, others, excused = () => false) => {
    for (const [i, one] of ones.entries()) {
      for (const other of ones === others ? ones.slice(i + 1) : others) {
        if (!meet(one.box, other.box) || excused(one.element, other.element)) continue;
        flaws.push(`${nameOf(one.element)} overlaps ${nameOf(other.element)}`);
      }
    }
  };
  clash(cards, cards);
  clash(texts, texts);
  clash(texts, symbols);
  clash(texts, cards, (text, card) => card.parentNode.contains(text));
  for (const { element, box } of [...cards, ...texts, ...symbols, ...parts(".net-wire")]) {
    if (!within(box, view)) flaws.push(`${nameOf(element)} is cut off`);
  }
  for (const element of all(
    '.net-name, .net-station > .net-figure:not([data-field="arrival_rate"])',
  )) {
    const card = element.closest(".net-station").querySelector(".net-card").getBoundingClientRect();
    if (!within(boxOf(element), card)) flaws.push(`${nameOf(element)} leaves its card`);
  }
  const toScreen = surface.firstElementChild.getScreenCTM();
  for (const wire of all(".net-route .net-wire")) {
    const reach = shrunk(wire.getBoundingClientRect(), -1, -1);
    const near = cards.filter(({ box }) => meet(box, reach));
    const length = near.length > 0 ? wire.getTotalLength() : 0;
    for (let along = 20; along < length - 20; along += 40) {
      const { x, y } = wire.getPointAtLength(along).matrixTransform(toScreen);
      const card = near.find(({ box }) => within({ left: x, right: x, top: y, bottom: y }, box));
      if (card) flaws.push(`${nameOf(wire)} crosses ${nameOf(card.element)}`);
    }
  }
  // Any station may come to carry the badge, so each is tried with it.
  const badge = surface.querySelector(".net-badge rect");
  const own = badge?.closest(".net-station").querySelector(".net-card").getBoundingClientRect();
  const badges = (badge ? cards : []).map(({ element }) => {
    const [box, card] = [badge, element].map((each) => each.getBoundingClientRect());
    const [x, y] = [card.left - own.left, card.top - own.top];
    return { element, box: new DOMRect(box.x + x, box.y + y, box.width, box.height) };
  });
  for (const wire of all(".net-route .net-wire")) {
    const near = badges.filter(({ box }) =>
      meet(box, shrunk(wire.getBoundingClientRect(), -1, -1)),
    );
    const length = near.length > 0 ? wire.getTotalLength() : 0;
    for (let along = 0; along < length; along += 12) {
      const { x, y } = wire.getPointAtLength(along).matrixTransform(toScreen);
      const hit = near.find(({ box }) => within({ left: x, right: x, top: y, bottom: y }, box));
      if (hit) flaws.push(`${nameOf(wire)} runs under the badge over ${nameOf(hit.element)}`);
    }
  }
  for (const wire of all(".net-route .net-wire")) {
    if (!wire.parentNode.querySelector(".net-head")) continue;
    const route = wire.parentNode.dataset.route;
    const others = texts.filter(({ element }) => element.parentNode.dataset.route !== route);
    for (let along = 0; along < wire.getTotalLength(); along += 4) {
      const { x, y } = wire.getPointAtLength(along).matrixTransform(toScreen);
      const label = others.find(({ box }) => within({ left: x, right: x, top: y, bottom: y }, box));
      if (label) flaws.push(`${nameOf(wire)} crosses ${nameOf(label.element)}`);
    }
  }
  for (const element of all(
    ":is(.diagram-bar, .view, .animation-panel) :is(button, dt, dd, li), .diagram-hint",
    surface.closest(".diagram"),
  )) {
    const frame = shrunk(surface.closest(".diagram").getBoundingClientRect(), -1, -1);
    const fits =
      within(element.getBoundingClientRect(), frame) &&
      element.scrollWidth <= element.clientWidth + 1;
    if (!fits) flaws.push(`"${element.ariaLabel ?? element.textContent}" is cut off`);
  }
  return [...new Set(flaws)];
};
