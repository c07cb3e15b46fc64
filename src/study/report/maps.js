"use strict";
// Paints the heat on the plans and works the controls. heat_layers.h describes the data.

const CLOSE_UP = 70;     // Metres across.
const LARGE_SITE = 120;  // Metres across, from which the maps start in close-up.
const TYPE_SIZE = 12;    // Pixels, on a page of PAGE_WIDTH.
const PAGE_WIDTH = 960;
const BARRIER_LAYER = 4;

const byId = (id) => document.getElementById(id);
const clamp = (value, least, most) => Math.max(least, Math.min(most, value));

function addShape(parent, tag, attributes) {
  const shape = parent.appendChild(document.createElementNS("http://www.w3.org/2000/svg", tag));
  Object.entries(attributes).forEach(([name, value]) => shape.setAttribute(name, value));
  return shape;
}

function timeText(seconds, clock) {
  const whole = Math.round(seconds + (clock ?? 0));
  const two = (number) => String(Math.floor(number)).padStart(2, "0");
  if (clock !== null) {
    return `${two((whole / 3600) % 24)}:${two((whole / 60) % 60)}:${two(whole % 60)}`;
  }
  return whole < 60 ? `${whole} s` : `${Math.floor(whole / 60)} min ${whole % 60} s`;
}

// One floor of one run.
class Plan {
  constructor(figure, heat) {
    this.figure = figure;
    this.heat = heat;
    this.svg = figure.querySelector("svg");
    const [x, y, width, height] = this.svg.getAttribute("viewBox").split(" ").map(Number);
    this.bounds = { x, y, width, height };
    this.walls = addShape(this.svg, "g", { class: "loaded" });
    this.svg.insertBefore(this.walls, this.svg.querySelector(".labels"));
    this.ruler = addShape(this.svg, "g", { class: "ruler" });
    this.svg.addEventListener("pointermove", (event) => {
      const [east, north] = this.pointedAt(event);
      figure.title = `(${east.toFixed(1)}, ${north.toFixed(1)})`;
    });
  }

  // In the scene's own coordinates.
  pointedAt(event) {
    const point = new DOMPoint(event.clientX, event.clientY).matrixTransform(this.svg.getScreenCTM().inverse());
    return [this.heat.origin[0] + point.x, this.heat.origin[1] - point.y];
  }

  paint(frame, layer, colours, caption) {
    const onWalls = layer === BARRIER_LAYER;
    const code = frame?.[layer] ?? "";
    this.paintCells(onWalls ? "" : code, colours);
    this.paintWalls(onWalls ? code : "", colours);
    this.figure.querySelector("figcaption span").textContent =
      onWalls && !this.heat.hasBarrierLoad ? "barrier load was not recorded" : caption;
  }

  paintWalls(paths, colours) {
    this.walls.replaceChildren();
    paths.split("|").forEach((d, band) => d && addShape(this.walls, "path", { stroke: colours[band], d }));
  }

  paintCells(runs, colours) {
    const { x, y, columns } = this.heat;
    const paths = colours.map(() => []);
    let place = 0;
    for (const [, letter, digits] of runs.matchAll(/([a-z])(\d*)/g)) {
      const end = place + Number(digits || 1);
      while (letter !== "a" && place < end) {
        const length = Math.min(end - place, columns - (place % columns));
        paths[letter.charCodeAt(0) - 98].push(
          `M${x + (place % columns)} ${-y - Math.floor(place / columns)}h${length}v-1h${-length}z`);
        place += length;
      }
      place = end;
    }
    const group = this.svg.querySelector(".heat");
    group.replaceChildren();
    colours.forEach((fill, band) => addShape(group, "path", { fill, d: paths[band].join("") }));
  }

  raiseBarriers(time) {
    for (const shape of this.svg.querySelectorAll("[data-up]")) {
      shape.classList.toggle("up", JSON.parse(shape.dataset.up).some(([from, to]) => from <= time && time < to));
    }
  }

  // Shows the whole floor, or the part round `focus`, as one of so many maps abreast.
  look(focus, abreast) {
    const { x, y, width, height } = this.bounds;
    const leastAspect = abreast === 1 ? 1.7 : 1.1;
    const margin = 0.05 * Math.max(width, height);
    let across = Math.max(width + 2 * margin, (height + 2 * margin) * leastAspect);
    let down = height + 2 * margin;
    let middle = [x + width / 2, y + height / 2];
    if (focus) {
      across = Math.min((CLOSE_UP * leastAspect) / 1.1, across / 2);
      down = across / (leastAspect + 0.2);
      middle = [clamp(focus[0] - this.heat.origin[0], x, x + width), clamp(this.heat.origin[1] - focus[1], y, y + height)];
    }
    const view = { x: middle[0] - across / 2, y: middle[1] - down / 2, across, down };
    const type = (TYPE_SIZE * across * abreast) / PAGE_WIDTH;
    this.svg.setAttribute("viewBox", `${view.x} ${view.y} ${across} ${down}`);
    // Browsers refuse to set very small type, so labels are scaled instead.
    this.svg.style.setProperty("--scale", type / TYPE_SIZE);
    this.placeLabels(view, type);
    this.drawRuler(view, type);
  }

  // Moves a label up or down a line if it would cover an earlier one, and hides it if that does not help.
  placeLabels(view, type) {
    const placed = [];
    for (const label of this.svg.querySelectorAll(".labels text")) {
      const [x, y] = ["x", "y"].map((name) => Number(label.getAttribute(name)));
      const half = 0.29 * type * label.textContent.length + 0.3 * type;
      const middle = clamp(x, view.x + half, view.x + view.across - half);
      const covers = (line, other) =>
        Math.abs(other.x - middle) < other.half + half && Math.abs(other.y - line) < 1.2 * type;
      const isFree = (line) =>
        line > view.y + type && line < view.y + view.down && !placed.some((other) => covers(line, other));
      const line = label.classList.contains("zone") ? y : [y, y - 1.25 * type, y + 1.25 * type].find(isFree);
      const shown = line !== undefined && x > view.x && x < view.x + view.across;
      label.style.display = shown ? "" : "none";
      if (shown) {
        label.style.transform = `translate(${middle}px, ${line}px) scale(var(--scale)) translate(${-x}px, ${-y}px)`;
        placed.push({ x: middle, y: line, half });
      }
    }
  }

  drawRuler(view, type) {
    const power = 10 ** Math.floor(Math.log10(view.across / 6));
    const metres = power * [5, 2, 1].find((factor) => factor * power <= view.across / 6);
    const length = (metres * TYPE_SIZE) / type;
    this.ruler.replaceChildren();
    this.ruler.style.transform = `translate(${view.x}px, ${view.y + view.down}px) scale(var(--scale))`;
    addShape(this.ruler, "path", { d: `M8 -11v5h${length}v-5` });
    addShape(this.ruler, "text", { x: length + 13, y: -5 }).textContent = `${metres} m`;
  }
}

function arrange(plans, focus) {
  const shown = plans.filter((plan) => !plan.figure.hidden);
  const long = !focus && shown.some(({ bounds }) => bounds.width > 2.2 * bounds.height && bounds.width > LARGE_SITE);
  const abreast = shown.length === 1 || long ? 1 : 2;
  plans[0].figure.parentElement.style.setProperty("--abreast", abreast);
  shown.forEach((plan) => plan.look(focus, abreast));
}

function start() {
  const heats = JSON.parse(byId("heat").textContent);
  const figures = [...byId("moments").children];
  const worst = figures.map((figure, i) => new Plan(byId("worst").appendChild(figure.cloneNode(true)), heats[i]));
  byId("moments").querySelectorAll(".zone").forEach((letter) => letter.remove());
  const moments = figures.map((figure, i) => new Plan(figure, heats[i]));
  const [layer, floor, closeUp, play, slider] = ["layer", "floor", "close-up", "play", "time"].map(byId);
  const step = Number(byId("controls").dataset.step);
  let focus = JSON.parse(byId("controls").dataset.focus);
  let colours = [];
  let playing = null;

  function showMoment() {
    const from = slider.value * step;
    for (const plan of moments.filter(({ figure }) => !figure.hidden)) {
      const { frames, clock, end } = plan.heat;
      const frame = frames[slider.value];
      const to = Math.min(from + step, end);
      const blank = frames.length > 0 ? "has ended" : "has no map";
      plan.paint(frame, layer.selectedIndex, colours,
        frame ? `${timeText(from, clock)} to ${timeText(to, clock)}` : blank);
      plan.raiseBarriers((from + to) / 2);
    }
  }

  function showLayer() {
    for (const scales of document.querySelectorAll(".scales")) {
      [...scales.children].forEach((scale, i) => (scale.hidden = i !== layer.selectedIndex));
    }
    colours = [...document.querySelector(".scale:not([hidden])").querySelectorAll("span")]
      .map((band) => band.dataset.colour);
    worst.forEach((plan) =>
      plan.paint(plan.heat.worst, layer.selectedIndex, colours, plan.heat.frames.length > 0 ? "" : "has no map"));
    showMoment();
  }

  function showPlace() {
    moments.forEach(({ figure }) => (figure.hidden = ![floor.value, ""].includes(figure.dataset.floor)));
    arrange(moments, closeUp.checked ? focus : null);
    showMoment();
  }

  function togglePlay() {
    const advance = () => {
      slider.stepUp();
      showMoment();
      if (slider.value === slider.max) {
        togglePlay();
      }
    };
    if (playing === null && slider.value === slider.max) {
      slider.value = 0;
      showMoment();
    }
    clearInterval(playing);
    playing = playing === null ? setInterval(advance, slider.max > 50 ? 120 : 500) : null;
    play.textContent = playing === null ? "Play" : "Pause";
  }

  slider.addEventListener("input", showMoment);
  layer.addEventListener("change", showLayer);
  floor.addEventListener("change", showPlace);
  closeUp.addEventListener("change", showPlace);
  play.addEventListener("click", togglePlay);
  for (const plan of moments) {
    plan.svg.addEventListener("click", (event) => {
      focus = plan.pointedAt(event);
      closeUp.checked = true;
      showPlace();
    });
  }

  closeUp.checked = moments.some(({ bounds }) => Math.max(bounds.width, bounds.height) > LARGE_SITE);
  arrange(worst, null);
  showLayer();
  showPlace();
}

if (byId("heat")) {
  start();
}
