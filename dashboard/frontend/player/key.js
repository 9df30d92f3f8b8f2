// What the marks in a view mean.
import { PULL_COLOURS } from "./map.js";
import { thinning } from "./words.js";

// `pulls` are the names of the arrows that are drawn, if any are.
export function showKey(element, { tape, colour, optimum }, { view, picture, map }, pulls) {
  const { members, grouped, pulls: swarm } = tape.frames[0];
  const lanes = picture?.units ?? [];
  const has = (what) => lanes.some((unit) => unit[what].length);
  const marks = [
    members && ["●", "#8a8f98", grouped ? "Members, coloured by group" : "Members"],
    ["●", colour, "Best so far"],
    (optimum || map) && [
      "◇",
      map ? "#D0021B" : "",
      picture?.twins ? "Optimum (twin units may swap)" : "Optimum",
    ],
    optimum && lanes.length > 6 && ["■", `${colour}88`, "Furthest from it"],
    has("zones") && ["▨", "#D55E00", "Prohibited zone"],
    picture?.layout?.meta.forbidden && ["■", "rgba(213,94,0,0.4)", "Forbidden"],
    has("beyond") && ["■", "rgba(138,143,152,0.45)", "Beyond ramp limits"],
    has("fuels") && ["┆", "", "Fuel change"],
    ...pulls.map((name, k) => ["➜", PULL_COLOURS[k % PULL_COLOURS.length], name]),
    pulls.length && ["⇢", "", "Its move, after limits and balance"],
  ].filter(Boolean);
  const hint =
    map && swarm.length && !pulls.length ? "Pause, and click a member to see what pulls it." : "";
  const about = [map ? map.about : picture?.about[view], hint, thinning(tape)]
    .filter(Boolean)
    .join(" ");
  const signature = JSON.stringify([view, marks, about]);
  if (signature === element.signature) return;
  element.signature = signature;
  element.classList.toggle("of-a-map", Boolean(map));
  element.hidden = view === "dispatch";
  element.firstElementChild.replaceChildren(
    ...marks.map(([symbol, color, text]) => {
      const [entry, mark] = [document.createElement("span"), document.createElement("i")];
      Object.assign(mark, { textContent: symbol, ariaHidden: true }).style.color = color;
      entry.append(mark, text);
      return entry;
    }),
  );
  element.lastElementChild.textContent = about;
}
