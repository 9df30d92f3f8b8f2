// Where the player is in the tapes that it shows, and how that moves. It draws nothing.
const MOST_FRAMES = 1000; // Of any recording.
const LEAST_FRAMES = 40; // A run with fewer ends early rather than crawls.

export class Timeline {
  tapes = [];
  position = 0; // An iteration. Between two while playing; beyond the tapes if it is yet to arrive.
  playing = false;
  pace = 10; // Seconds for a whole run, or 0 for at once.

  // The longest tape, whose frames are the timeline's steps.
  get lead() {
    return this.tapes.reduce((one, other) => (other.length > one.length ? other : one));
  }

  get ready() {
    return this.tapes.length > 0 && this.tapes.every((tape) => tape.last);
  }

  // How far every tape has arrived.
  get limit() {
    const arriving = this.tapes.filter((tape) => !tape.ended);
    return Math.min(...[this.lead, ...arriving].map((tape) => tape.last.iteration));
  }

  get shown() {
    return Math.min(this.position, this.limit);
  }

  get iteration() {
    return this.lead.at(this.shown).frame.iteration;
  }

  get finished() {
    return this.ready && this.tapes.every((tape) => tape.ended) && this.position >= this.limit;
  }

  play(from = this.ready ? this.shown : 0) {
    this.position = from;
    this.playing = true;
  }

  pause() {
    if (this.playing) this.seek(this.ready ? this.iteration : 0);
  }

  seek(iteration) {
    this.playing = false;
    const arrived = this.ready && iteration <= this.limit;
    this.position = arrived ? this.lead.at(iteration).frame.iteration : iteration;
  }

  step(by) {
    if (!this.ready) return;
    const { frames } = this.lead;
    const index = Math.max(0, Math.min(this.lead.at(this.shown).index + by, frames.length - 1));
    this.seek(frames[index].iteration);
  }

  advance(seconds) {
    if (this.tapes.some((tape) => tape.ended && !tape.last)) this.playing = false; // It failed.
    if (!this.playing || !this.ready) return;
    const { frame, next } = this.lead.at(this.position);
    const frames = Math.max(LEAST_FRAMES, Math.min(this.lead.length, MOST_FRAMES));
    const moved = this.pace
      ? (seconds / this.pace) * frames * (next.iteration - frame.iteration)
      : Infinity;
    this.position = Math.min(this.position + moved, this.limit);
    if (this.finished) this.playing = false;
  }
}
