// A reduction graph to pan and zoom. A click on a node makes it the current expression.

import { button, element } from "./dom.ts";

const ZOOM_STEP = 1.25;
const PIXELS_OF_A_CLICK = 4;
const PIXELS_PER_ARROW_KEY = 40;
const SMALLEST_READABLE_SCALE = 0.75;
const ARROWS: Partial<Record<string, [number, number]>> = { ArrowLeft: [1, 0], ArrowRight: [-1, 0], ArrowUp: [0, 1], ArrowDown: [0, -1] };

export function animateGraph(figure: HTMLElement, run: (statements: string) => void): void {
  const picture = figure.querySelector("svg");
  if (!picture) return;
  const box = picture.viewBox.baseVal;
  const whole = { x: 0, y: 0, width: box.width, height: box.height };
  const scale = () => picture.getScreenCTM()?.a ?? 1;

  function zoom(factor: number): void {
    const [width, height] = [box.width / factor, box.height / factor];
    Object.assign(box, { x: box.x + (box.width - width) / 2, y: box.y + (box.height - height) / 2, width, height });
  }

  function pan(right: number, down: number): void {
    Object.assign(box, { x: box.x - right / scale(), y: box.y - down / scale() });
  }

  function visit(target: EventTarget | null): void {
    const node = target instanceof Element ? target.closest<SVGElement>(".node") : null;
    if (!node) return;
    figure.querySelector(".current")?.classList.remove("current");
    node.classList.add("current");
    const redexes = figure.dataset.ways?.split(",")[Number(node.dataset.node)]?.match(/\d+/g) ?? [];
    run([figure.dataset.start, ...redexes.map((number) => `:step ${number}`)].join("\n"));
  }

  let dragged = 0;
  picture.addEventListener("pointerdown", () => (dragged = 0));
  picture.addEventListener("pointermove", (event) => {
    if (event.buttons !== 1) return;
    dragged += Math.hypot(event.movementX, event.movementY);
    pan(event.movementX, event.movementY);
  });
  picture.addEventListener("click", (event) => dragged <= PIXELS_OF_A_CLICK && visit(event.target));
  picture.addEventListener("wheel", (event) => {
    event.preventDefault();
    zoom(event.deltaY < 0 ? ZOOM_STEP : 1 / ZOOM_STEP);
  });
  picture.addEventListener("keydown", (event) => {
    const arrow = ARROWS[event.key];
    if (arrow) pan(arrow[0] * PIXELS_PER_ARROW_KEY, arrow[1] * PIXELS_PER_ARROW_KEY);
    else if (event.key === "Enter" || event.key === " ") visit(event.target);
    else return;
    event.preventDefault();
  });

  picture.setAttribute("role", "group");
  for (const node of picture.querySelectorAll(".node")) {
    node.setAttribute("role", "button");
    node.setAttribute("tabindex", "0");
    node.setAttribute("aria-label", `Go to ${node.textContent.replace(/\s+/g, " ")}`);
  }
  figure.prepend(
    element(
      "figcaption",
      "tools",
      button("Zoom in", () => zoom(ZOOM_STEP)),
      button("Zoom out", () => zoom(1 / ZOOM_STEP)),
      button("Fit", () => void Object.assign(box, whole)),
      element("span", "quiet", "Drag to move. Click a box to go there."),
    ),
  );

  // A large graph starts at its first node, at a size that can be read.
  const start = picture.querySelector<SVGGraphicsElement>(".node")?.getBBox();
  if (start && scale() < SMALLEST_READABLE_SCALE) {
    const [width, height] = [picture.clientWidth / SMALLEST_READABLE_SCALE, picture.clientHeight / SMALLEST_READABLE_SCALE];
    Object.assign(box, { x: start.x + (start.width - width) / 2, y: 0, width, height });
  }
}
