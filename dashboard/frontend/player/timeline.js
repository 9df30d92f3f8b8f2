// The player's position in the recordings that it shows, and how that advances. It draws nothing.
export const DEFAULT_PACE = 10;
const MAX_FRAMES = 1000; // No recording has more.
const MIN_FRAMES = 40; // A run with fewer frames finishes early, instead of playing very slowly.

export class Timeline {
  recordings = [];
  position = 0; // An iteration. It is fractional while playing, and may be ahead of the recordings.
  isPlaying = false;
  pace = DEFAULT_PACE; // The seconds that a whole run takes, or 0 to jump to its end.

  // The longest recording, whose frames are the timeline's steps.
  get longest() {
    return this.recordings.reduce((a, b) => (b.length > a.length ? b : a));
  }

  // Whether every recording has a frame to show.
  get isReady() {
    return this.recordings.length > 0 && this.recordings.every((recording) => recording.last);
  }

  // Whether any recording has ended without a frame.
  get hasFailed() {
    return this.recordings.some((recording) => recording.ended && !recording.last);
  }

  // Whether every recording has arrived in full.
  get isLoaded() {
    return this.recordings.every((recording) => recording.ended);
  }

  get isFinished() {
    return this.isReady && this.isLoaded && this.position >= this.buffered;
  }

  // The iteration up to which every recording has arrived.
  get buffered() {
    const arriving = this.recordings.filter((recording) => !recording.ended);
    return Math.min(...[this.longest, ...arriving].map((recording) => recording.last.iteration));
  }

  // The position, limited to what has arrived.
  get shownPosition() {
    return Math.min(this.position, this.buffered);
  }

  // The iteration of the frame that is shown.
  get iteration() {
    return this.longest.at(this.shownPosition).frame.iteration;
  }

  play(from = this.isReady ? this.shownPosition : 0) {
    this.position = from;
    this.isPlaying = true;
  }

  pause() {
    if (this.isPlaying) this.seek(this.isReady ? this.iteration : 0);
  }

  // Pauses at an iteration. Infinity follows the end of the recordings as they arrive.
  seek(iteration) {
    this.isPlaying = false;
    const hasArrived = this.isReady && iteration <= this.buffered;
    this.position = hasArrived ? this.longest.at(iteration).frame.iteration : iteration;
  }

  // Pauses a number of frames further on, or further back if it is negative.
  step(count) {
    if (!this.isReady) return;
    const { frames } = this.longest;
    const index = this.longest.at(this.shownPosition).index + count;
    this.seek(frames[Math.max(0, Math.min(index, frames.length - 1))].iteration);
  }

  // Plays for a time. Every frame lasts equally long, however many iterations it stands for.
  advance(seconds) {
    if (this.hasFailed) this.isPlaying = false;
    if (!this.isPlaying || !this.isReady) return;
    const { frame, next } = this.longest.at(this.position);
    const frameCount = Math.max(MIN_FRAMES, Math.min(this.longest.length, MAX_FRAMES));
    const iterations = this.pace
      ? (seconds / this.pace) * frameCount * (next.iteration - frame.iteration)
      : Infinity;
    this.position = Math.min(this.position + iterations, this.buffered);
    if (this.isFinished) this.isPlaying = false;
  }
}
