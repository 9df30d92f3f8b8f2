// The legend and caption under the population's view.
import { VELOCITY_COLOURS } from "./contour.js";
import { marksFurthestUnits } from "./lanes.js";
import { describeSampling } from "./text.js";

// Returns the symbol, colour and text of each entry.
function legendEntries(run, { picture, map }, arrowNames) {
  const { recording, colour, optimum, isStart, lambdaChart } = run;
  const { members, grouped } = recording.frames[0];
  const units = picture?.units ?? [];
  const anyUnitHas = (field) => units.some((unit) => unit[field].length);
  const entries = [];
  const add = (symbol, color, text) => entries.push({ symbol, color, text });
  const population = isStart ? "Random start" : "Population";
  if (members) add("●", "#8a8f98", grouped ? `${population}, coloured by group` : population);
  if (lambdaChart) add("●", colour, "Output at this λ");
  else add("●", colour, isStart ? "Its best" : "Best so far");
  if (optimum || map) {
    const text = picture?.twins ? "Optimum (identical units can swap)" : "Optimum";
    add("◇", map ? "#D0021B" : "", text);
  }
  if (optimum && marksFurthestUnits(units.length))
    add("■", `${colour}88`, "Units furthest from the optimum");
  if (anyUnitHas("zones")) add("▨", "#D55E00", "Prohibited zone");
  if (picture?.layout?.meta.forbidden) add("■", "rgba(213,94,0,0.4)", "Infeasible");
  if (anyUnitHas("beyond")) add("■", "rgba(138,143,152,0.45)", "Beyond ramp limits");
  if (anyUnitHas("fuels")) add("┆", "", "Fuel change");
  arrowNames.forEach((name, k) => add("➜", VELOCITY_COLOURS[k % VELOCITY_COLOURS.length], name));
  if (arrowNames.length) add("⇢", "", "Actual move, after constraint handling");
  return entries;
}

function captionText({ recording }, { map }, arrowNames) {
  const sentences = [map?.about];
  const hasVelocities = recording.frames[0].pulls.length > 0;
  if (map && hasVelocities && !arrowNames.length)
    sentences.push("Pause, and click a particle to see its velocity components.");
  sentences.push(describeSampling(recording));
  return sentences.filter(Boolean).join(" ");
}

function entryElement({ symbol, color, text }) {
  const marker = document.createElement("i");
  marker.textContent = symbol;
  marker.ariaHidden = true;
  marker.style.color = color;
  const entry = document.createElement("span");
  entry.append(marker, text);
  return entry;
}

// Fills in the legend. `arrowNames` are the velocity components that are drawn, if any are.
export function showLegend(element, run, scene, arrowNames) {
  const entries = legendEntries(run, scene, arrowNames);
  const caption = captionText(run, scene, arrowNames);
  const signature = JSON.stringify([scene.view, entries, caption]);
  if (signature === element.signature) return;
  element.signature = signature;
  element.classList.toggle("for-contour", Boolean(scene.map));
  element.hidden = scene.view === "dispatch";
  element.firstElementChild.replaceChildren(...entries.map(entryElement));
  element.lastElementChild.textContent = caption;
}
