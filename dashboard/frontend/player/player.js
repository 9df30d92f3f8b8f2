// Plays recorded runs. Only making a run, or changing the list of them, needs the server.
import { fetched, parsed } from "../desk.js";
import { lookOf } from "../look.js";
import { plotly } from "../plot.js";
import { Choices } from "./choices.js";
import { showKey } from "./key.js";
import { chosenUnits } from "./lanes.js";
import { Panel } from "./panel.js";
import { Progress } from "./progress.js";
import { RunList } from "./runs.js";
import { Tape } from "./tape.js";
import { Timeline } from "./timeline.js";
import { Transport } from "./transport.js";
import { headline, write } from "./words.js";

const MOST_PICTURES = 8;
const PHONE = 640;
const cuesTaken = new Set(); // It outlives the page, so that coming back starts nothing again.

export default class Player {
  timeline = new Timeline();
  tapes = new Map();
  pictures = new Map();

  constructor(holder) {
    const find = (this.find = (selector) => holder.querySelector(selector));
    const [moved, drawn] = [() => this.draw(), () => this.request()];
    this.holder = holder;
    this.transport = new Transport(holder, this.timeline, {
      moved,
      run: () => this.run(),
      pause: () => this.pause(),
      stop: () => this.stop(),
    });
    this.progress = new Progress(find(".convergence"), drawn);
    this.list = new RunList(find(".runs"), (action, run) => this.act(action, run));
    this.member = find(".member input");
    this.member.oninput = moved;
    find(".panels").append(find("figure").cloneNode(true));
    this.panels = [...holder.querySelectorAll("figure")].map(
      (own) => new Panel(own, drawn, (member) => this.choose(member)),
    );
    this.watcher = new ResizeObserver(() => this.arrange());
    for (const part of holder.querySelectorAll(".convergence, .panels")) this.watcher.observe(part);
  }

  update(data) {
    const ids = data.runs.map((run) => run.id);
    for (const id of this.tapes.keys()) if (!ids.includes(id)) this.tapes.delete(id);
    this.data = data;
    this.runs = data.runs.map((run) => ({ ...run, tape: this.tape(run.id) }));
    this.choices ??= new Choices(this.holder, data.choices, () => {
      this.act("choose");
      this.arrange();
    });
    const before = this.playing?.[0].id;
    this.playing = data.playing.map((id) => this.runs[ids.indexOf(id)]);
    const [current] = this.playing;
    this.timeline.tapes = this.playing.map((run) => run.tape);
    const cued = data.cue && !cuesTaken.has(data.cue);
    if (cued && current.plays) {
      if (this.asked === "to wait") this.timeline.seek(0);
      else this.timeline.play(0);
      if (innerWidth < PHONE) this.holder.scrollIntoView({ behavior: "smooth" });
    } else if (current.id !== before) {
      this.timeline.seek(current.listed ? Infinity : 0);
    }
    cuesTaken.add(data.cue);
    if (cued) this.asked = null;
    this.holder.classList.toggle("alone", !data.stage.backdrops);
    this.holder.style.setProperty("--above", `${data.above}rem`);
    plotly(data.plotly);
    this.arrange();
  }

  tape(id) {
    if (!this.tapes.has(id)) {
      this.tapes.set(id, new Tape());
      this.tapes.get(id).load(
        this.data.key,
        id,
        () => this.tapes.has(id),
        () => this.arrange(),
      );
    }
    return this.tapes.get(id);
  }

  // Null until it has arrived, or if the server could not make it.
  picture(name) {
    if (name && !this.pictures.has(name)) {
      this.pictures.set(name, null);
      if (this.pictures.size > MOST_PICTURES)
        this.pictures.delete(this.pictures.keys().next().value);
      fetched(this.data.key, `picture/${name}`).then((answer) => {
        this.pictures.set(name, answer && parsed(answer.body));
        this.arrange();
      });
    }
    const picture = this.pictures.get(name);
    return picture && !picture.failure ? picture : null;
  }

  act(action, run = this.playing[0].id) {
    this.send({ action, run, choices: this.choices.chosen });
  }

  // Goes on, or starts again. The server is asked only for what has not been recorded.
  run() {
    const { ready, finished } = this.timeline;
    if (this.playing[0].replays) return this.timeline.play(finished ? 0 : undefined);
    if (ready && !finished) return this.timeline.play();
    this.asked = "to play";
    this.act("run");
  }

  // It also holds a run that has been asked for, and is yet to come.
  pause() {
    this.timeline.pause();
    this.asked &&= "to wait";
  }

  stop() {
    this.act("stop");
    this.timeline.seek(Infinity);
  }

  choose(member) {
    this.member.value = member + 1;
    this.timeline.pause();
    this.draw();
  }

  // All that changes less often than the frame. The last pictures fade if the next run is slow to come.
  arrange() {
    if (!this.data || !this.holder.clientWidth) return;
    const [current] = this.playing;
    const stage = (this.stage = {
      ...this.data.stage,
      look: lookOf(this.holder),
      plotlyUrl: this.data.plotly,
    });
    const lanes = this.picture(stage.lanes);
    this.list.show(this.runs, this.playing, this.data.title, stage);
    this.holder.classList.toggle("waiting", !this.timeline.ready);
    if (this.timeline.ready) {
      const { view, pace, pair, units } = (this.chosen = this.choices.settle(
        current,
        stage,
        lanes,
      ));
      const map = view === "map" ? stage.maps[pair] : null;
      const picture = map ? this.picture(map.picture) : lanes;
      if (current.tape.ended) this.picture(stage.maps[0]?.picture); // To have it without the server.
      this.timeline.pace = pace;
      this.scene = {
        view,
        picture,
        map,
        units: lanes && chosenUnits(units, lanes.units.length, current),
      };
      this.panels[1].holder.hidden = this.playing.length < 2;
      this.playing.forEach((run, k) =>
        this.panels[k].show(run, this.scene, stage, this.playing.length > 1),
      );
      this.charted = null;
    }
    this.draw();
  }

  request() {
    this.requested ??= requestAnimationFrame((now) => {
      this.requested = null;
      // A tab that was hidden, or a browser that stalled, goes on from where it was.
      this.timeline.advance(Math.max(0, Math.min(now - (this.ticked ?? now), 250)) / 1000);
      this.ticked = this.timeline.playing && this.timeline.ready ? now : null;
      if (this.holder.isConnected) this.draw();
    });
  }

  draw() {
    const { timeline, playing, stage, scene } = this;
    this.transport.draw(playing.some((run) => run.busy));
    if (timeline.playing) this.request();
    if (!timeline.ready || !scene) return this.comment(null);
    const [[current], { shown, finished }] = [playing, timeline];
    const { frame } = current.tape.at(shown);
    const pulls = scene.map && !timeline.playing && !scene.picture?.layout.scene ? frame.pulls : [];
    if (stage.backdrops && this.charted !== finished) {
      this.charted = finished;
      this.progress.show(
        this.runs.filter((run) => run.tape.last),
        playing,
        this.chosen,
        stage,
        finished,
      );
    }
    this.comment(shown);
    this.find(".member").hidden = !pulls.length;
    this.member.max = frame.members;
    showKey(this.find(".key"), current, scene, pulls);
    this.progress.draw(shown);
    playing.forEach((_, k) =>
      this.panels[k].draw(shown, pulls.length ? (this.member.valueAsNumber || 1) - 1 : null),
    );
  }

  // The words above the pictures, at a position; or for null, with nothing to show.
  comment(position) {
    const [current, beside] = this.playing;
    const over = (run) => position !== null && run.ending && run.tape.at(position).final;
    const said = (run) => (over(run) ? run.ending : run.about);
    const top = () =>
      (over(current) && current.headline) || headline(current.tape.at(position).frame, this.stage);
    const failed = this.playing.some(({ tape }) => tape.ended && !tape.last);
    write(this.find(".headline"), position !== null ? top() : failed ? "No result" : "Working…");
    write(
      this.find(".sentence"),
      beside ? `Left: ${said(current)}\nRight: ${said(beside)}` : said(current),
    );
    const hint = !beside && (over(current) ? current.advice : current.hint);
    const failure = [this.data.stage.lanes, this.scene?.map?.picture]
      .map((name) => this.pictures.get(name)?.failure)
      .find(Boolean);
    write(this.find(".hint"), failure || this.data.verdict || hint || "");
    this.find(".sentence").classList.toggle("ending", Boolean(over(current)));
  }

  close() {
    this.tapes.clear();
    this.watcher.disconnect();
    this.transport.close();
    for (const { overlay } of [this.progress, ...this.panels.map((panel) => panel.map)])
      overlay.close();
  }
}
