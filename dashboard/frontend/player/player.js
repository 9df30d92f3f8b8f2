// Plays recorded runs. The server is needed only to make a run, or to change the list of runs.
// dashboard/widgets/player.py describes the data. A `context` is what applies to all the runs: the
// pictures, the format of costs, and the theme.
import { fetchResource, parseJson } from "../api.js";
import { loadPlotly } from "../plot.js";
import { readTheme } from "../theme.js";
import { Choices } from "./choices.js";
import { ConvergenceChart } from "./convergence.js";
import { unitsToShow } from "./lanes.js";
import { showLegend } from "./legend.js";
import { Panel } from "./panel.js";
import { Recording } from "./recording.js";
import { RunList } from "./runs.js";
import { formatHeadline, setText } from "./text.js";
import { Timeline } from "./timeline.js";
import { Transport } from "./transport.js";

const MAX_PICTURES = 8;
const MAX_TICK_MS = 250;
const PHONE_WIDTH = 640;
const seenCues = new Set(); // It outlives the player, so returning to a page replays nothing.

export default class Player {
  timeline = new Timeline();
  recordings = new Map();
  pictures = new Map();
  requestedRun = null; // "play" or "pause": what to do when the run that was asked for arrives.

  constructor(root) {
    this.root = root;
    const redraw = () => this.draw();
    const scheduleDraw = () => this.scheduleDraw();
    this.transport = new Transport(root, this.timeline, {
      onMove: redraw,
      runOrPause: () => (this.isRunning ? this.pause() : this.run()),
      stop: () => this.stop(),
    });
    this.convergence = new ConvergenceChart(this.find(".convergence"), scheduleDraw);
    this.runList = new RunList(this.find(".runs"), (action, id) => this.sendAction(action, id));
    this.particleInput = this.find(".particle input");
    this.particleInput.oninput = redraw;
    this.find(".panels").append(this.find("figure").cloneNode(true));
    this.panels = [...root.querySelectorAll("figure")].map(
      (figure) => new Panel(figure, scheduleDraw, (particle) => this.selectParticle(particle)),
    );
    this.resizeObserver = new ResizeObserver(() => this.layOut());
    for (const part of root.querySelectorAll(".convergence, .panels"))
      this.resizeObserver.observe(part);
  }

  find(selector) {
    return this.root.querySelector(selector);
  }

  // Whether a run is playing, or will play as soon as it arrives.
  get isRunning() {
    return this.timeline.isPlaying || this.requestedRun === "play";
  }

  update(data) {
    const ids = data.runs.map((run) => run.id);
    for (const id of this.recordings.keys()) if (!ids.includes(id)) this.recordings.delete(id);
    this.data = data;
    this.runs = data.runs.map((run) => ({ ...run, recording: this.getRecording(run.id) }));
    this.choices ??= new Choices(this.root, data.choices, () => {
      this.sendAction("choose");
      this.layOut();
    });
    const previousId = this.playing?.[0].id;
    this.playing = data.playing.map((id) => this.runs[ids.indexOf(id)]);
    const [current] = this.playing;
    this.timeline.recordings = this.playing.map((run) => run.recording);
    const isCued = data.cue && !seenCues.has(data.cue);
    if (isCued && current.plays) {
      if (this.requestedRun === "pause") this.timeline.seek(0);
      else this.timeline.play(0);
      if (innerWidth < PHONE_WIDTH) this.root.scrollIntoView({ behavior: "smooth" });
    } else if (current.id !== previousId) {
      this.timeline.seek(current.listed ? Infinity : 0);
    }
    seenCues.add(data.cue);
    if (isCued) this.requestedRun = null;
    this.root.classList.toggle("without-chart", !data.context.backdrops);
    this.root.classList.toggle("before-run", Boolean(current.isStart));
    this.root.style.setProperty("--above", `${data.above}rem`);
    loadPlotly(data.plotly);
    this.layOut();
  }

  // Returns a run's recording, and starts to fetch it if it is new.
  getRecording(id) {
    if (!this.recordings.has(id)) {
      const recording = new Recording();
      this.recordings.set(id, recording);
      const isWanted = () => this.recordings.has(id);
      recording.load(this.data.key, id, isWanted, () => this.layOut());
    }
    return this.recordings.get(id);
  }

  // Returns a picture, and starts to fetch it if it is new. Returns null until it has arrived, or
  // if the server could not make it.
  getPicture(name) {
    if (name && !this.pictures.has(name)) {
      this.pictures.set(name, null);
      if (this.pictures.size > MAX_PICTURES) {
        const [oldest] = this.pictures.keys();
        this.pictures.delete(oldest);
      }
      fetchResource(this.data.key, `picture/${name}`).then((response) => {
        this.pictures.set(name, response && parseJson(response.body));
        this.layOut();
      });
    }
    const picture = this.pictures.get(name);
    return picture && !picture.failure ? picture : null;
  }

  sendAction(action, runId = this.playing[0].id) {
    this.send({ action, run: runId, choices: this.choices.chosen });
  }

  // Resumes or restarts the run. The server is asked only if the run cannot be replayed.
  run() {
    const { isReady, isFinished } = this.timeline;
    if (this.playing[0].replays && isFinished) {
      this.timeline.play(0);
    } else if (this.playing[0].replays || (isReady && !isFinished)) {
      this.timeline.play();
    } else {
      this.requestedRun = "play";
      this.sendAction("run");
    }
  }

  // Pauses the run, even one that has been asked for and has not arrived yet.
  pause() {
    this.timeline.pause();
    if (this.requestedRun) this.requestedRun = "pause";
  }

  stop() {
    this.sendAction("stop");
    this.timeline.seek(Infinity);
  }

  selectParticle(index) {
    this.particleInput.value = index + 1;
    this.timeline.pause();
    this.draw();
  }

  // Updates everything that does not change with every frame. Until a new run's first frame
  // arrives, the previous pictures stay, and fade if the wait is long.
  layOut() {
    if (!this.data || !this.root.clientWidth) return;
    const [current] = this.playing;
    const context = {
      ...this.data.context,
      theme: readTheme(this.root),
      plotlyUrl: this.data.plotly,
    };
    this.context = context;
    const lanes = this.getPicture(context.lanes);
    this.runList.show(this.runs, this.playing, this.data, context);
    this.root.classList.toggle("waiting", !this.timeline.isReady);
    if (this.timeline.isReady) {
      this.chosen = this.choices.resolve(current, context, lanes);
      const { view, pace, pair, units } = this.chosen;
      const map = view === "map" ? context.maps[pair] : null;
      const picture = map ? this.getPicture(map.picture) : lanes;
      // The first contour plot is fetched in advance, so that showing it needs no server.
      if (current.recording.ended) this.getPicture(context.maps[0]?.picture);
      this.timeline.pace = pace;
      this.scene = {
        view,
        picture,
        map,
        units: lanes && unitsToShow(units, lanes.units.length, current),
      };
      setText(this.find(".explanation"), lanes?.about[view] ?? "");
      const isPaired = this.playing.length > 1;
      this.panels[1].root.hidden = !isPaired;
      this.playing.forEach((run, k) => this.panels[k].show(run, this.scene, context, isPaired));
      this.chartShowsEnd = null; // Neither true nor false, so `draw` updates the chart.
    }
    this.draw();
  }

  // Advances the timeline and draws, at the browser's next animation frame.
  scheduleDraw() {
    this.animationFrame ??= requestAnimationFrame((now) => {
      this.animationFrame = null;
      // The step is capped, so that a hidden tab or a stalled browser resumes where it was.
      const elapsed = Math.max(0, Math.min(now - (this.lastTick ?? now), MAX_TICK_MS));
      this.timeline.advance(elapsed / 1000);
      this.lastTick = this.timeline.isPlaying && this.timeline.isReady ? now : null;
      if (this.root.isConnected) this.draw();
    });
  }

  // Draws the current frame.
  draw() {
    const { timeline, playing, context, scene } = this;
    const hasTrialsRunning = playing.some((run) => run.busy);
    this.transport.draw(this.isRunning, hasTrialsRunning);
    if (timeline.isPlaying) this.scheduleDraw();
    if (!timeline.isReady || !scene) {
      this.showText(null);
      return;
    }
    const [current] = playing;
    const { shownPosition: position, isFinished } = timeline;
    const { frame } = current.recording.at(position);
    const isFlatContour = scene.map && !scene.picture?.layout.scene;
    const arrowNames = isFlatContour && !timeline.isPlaying ? frame.pulls : [];
    if (context.backdrops && this.chartShowsEnd !== isFinished) {
      this.chartShowsEnd = isFinished;
      const runsWithFrames = this.runs.filter((run) => run.recording.last);
      this.convergence.show(runsWithFrames, playing, this.chosen, context, isFinished);
    }
    this.showText(position);
    this.find(".particle").hidden = !arrowNames.length;
    this.particleInput.max = frame.members;
    showLegend(this.find(".view-legend"), current, scene, arrowNames);
    this.convergence.draw(position);
    const selected = arrowNames.length ? (this.particleInput.valueAsNumber || 1) - 1 : null;
    playing.forEach((_, k) => this.panels[k].draw(position, selected));
  }

  // Writes the text above the pictures. `position` is null if there is no frame to show.
  showText(position) {
    const [current, beside] = this.playing;
    const showsEnding = (run) =>
      position !== null && Boolean(run.ending) && run.recording.at(position).isFinal;
    const sentenceOf = (run) => (showsEnding(run) ? run.ending : run.about);
    const isAtEnd = showsEnding(current);
    setText(this.find(".headline"), this.headlineAt(position, isAtEnd));
    setText(
      this.find(".sentence"),
      beside ? `Left: ${sentenceOf(current)}\nRight: ${sentenceOf(beside)}` : sentenceOf(current),
    );
    this.find(".sentence").classList.toggle("ending", isAtEnd);

    const pictureFailure = [this.data.context.lanes, this.scene?.map?.picture]
      .map((name) => this.pictures.get(name)?.failure)
      .find(Boolean);
    let hint = "";
    if (!beside) hint = isAtEnd ? current.advice : current.hint;
    const finding = pictureFailure || this.data.verdict;
    setText(this.find(".hint"), finding || hint || "");
    this.find(".hint").classList.toggle("is-finding", Boolean(finding));
  }

  headlineAt(position, isAtEnd) {
    const [current] = this.playing;
    if (current.isStart) return current.headline;
    if (position === null) return this.timeline.hasFailed ? "No result" : "Computing…";
    if (isAtEnd && current.headline) return current.headline;
    const { frame, index, isFinal } = current.recording.at(position);
    if (current.stepHeadlines && !isFinal) return current.stepHeadlines[index];
    return formatHeadline(frame, this.context);
  }

  close() {
    this.recordings.clear();
    this.resizeObserver.disconnect();
    this.transport.close();
    this.convergence.overlay.close();
    for (const panel of this.panels) panel.contour.overlay.close();
  }
}
