// The stepper of the exported graph and of the web page. It is plain JavaScript because `cargo build` embeds it,
// and needs only Rust.

const all = (selector, root = document) => [...root.querySelectorAll(selector)];

// Pointing at a redex or at a step shows the other. A click hands the step's button to `take`.
export function watchRedexes(root, take) {
  for (const type of ["mouseover", "focusin"]) {
    root.addEventListener(type, ({ target }) => {
      const at = target.closest?.("[data-at]")?.dataset.at;
      for (const part of all(".redex, .choice", root)) part.classList.toggle("pointed", part.dataset.at === at);
    });
  }
  root.addEventListener("click", ({ target }) => {
    const clicked = target.closest("button, .redex");
    if (clicked?.matches("[data-to]")) take(clicked);
    if (!clicked?.matches(".redex")) return;
    // Where there are two ways, the click leads to them and chooses neither.
    const ways = all(`.choice[data-at="${clicked.dataset.at}"]`, clicked.closest(".state"));
    if (ways.length === 1) take(ways[0]);
    else ways[0]?.focus();
  });
}

// Walks the graph that an exported page holds. Each button names the node that its step leads to.
export function walkGraph() {
  const states = all(".state");
  const map = document.getElementById("map");
  const trail = [{ node: 0 }];
  const here = () => states[trail.at(-1).node];

  function show() {
    const { node } = trail.at(-1);
    states.forEach((state, index) => (state.hidden = index !== node));
    for (const box of all(".node", map)) {
      const index = Number(box.dataset.node);
      box.classList.toggle("current", index === node);
      box.classList.toggle("visited", trail.some((stop) => stop.node === index));
    }
    for (const edge of all(".edge", map)) {
      const { from, to } = edge.dataset;
      const isTaken = (stop, index) => index > 0 && trail[index - 1].node === Number(from) && stop.node === Number(to);
      edge.classList.toggle("taken", trail.some(isTaken));
    }
    const stops = trail.map((stop) => (stop.rule ? `${stop.rule} → ` : "") + `#${stop.node + 1}`);
    document.getElementById("trail").textContent = `Your path: ${stops.join(", ")}`;
    for (const button of all("nav button")) button.disabled = trail.length === 1;

    const box = map.querySelector(".current").getBoundingClientRect();
    const frame = map.getBoundingClientRect();
    map.scrollBy((box.left + box.right - frame.left - frame.right) / 2, (box.top + box.bottom - frame.top - frame.bottom) / 2);
  }

  function arrive() {
    show();
    here().focus({ preventScroll: true });
  }

  function take(button) {
    if (!button) return;
    trail.push({ node: Number(button.dataset.to), rule: button.dataset.rule });
    arrive();
  }

  function backTo(length) {
    trail.length = Math.max(1, length);
    arrive();
  }

  // A box of the map can be clicked if one step leads to it, or if the path has passed it.
  function visit(node) {
    const step = here().querySelector(`.choice[data-to="${node}"]`);
    const passed = trail.findLastIndex((stop) => stop.node === Number(node));
    if (step) take(step);
    else if (passed >= 0) backTo(passed + 1);
  }

  watchRedexes(document, take);
  document.addEventListener("click", ({ target }) => {
    const box = target.closest("#map .node");
    if (box) visit(box.dataset.node);
    else if (target.id === "back") backTo(trail.length - 1);
    else if (target.id === "restart") backTo(1);
  });

  document.addEventListener("keydown", (event) => {
    if (event.ctrlKey || event.altKey || event.metaKey) return;
    const scrollsMap = event.target === map && event.key !== "Backspace";
    if (/^[1-9]$/.test(event.key)) take(all(".choice", here())[event.key - 1]);
    else if (scrollsMap) return;
    else if (event.key === "ArrowLeft" || event.key === "Backspace") backTo(trail.length - 1);
    else if (event.key === "Home") backTo(1);
    else return;
    event.preventDefault();
  });

  // The map shrinks to fit its frame, but no further than can be read.
  const picture = map.querySelector("svg");
  picture.style.minWidth = `${0.7 * picture.viewBox.baseVal.width}px`;
  show();
}
