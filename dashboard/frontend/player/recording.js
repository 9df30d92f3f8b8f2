// A recorded run, which arrives in chunks. dashboard/analysis/recording.py describes its frames. In
// a frame, `members` is the number of individuals recorded, `pulls` names the components of their
// velocity, and `mapped` is the number of units that a contour plot can show.
import { fetchResource, parseJson } from "../api.js";

const FINE_STEPS = 8192; // The number of steps in a unit's range, for the contour plot.

function decodeFrames(buffer) {
  const frames = [];
  let offset = 0;
  function read(ArrayType, count) {
    const start = offset;
    offset += count * ArrayType.BYTES_PER_ELEMENT;
    return new ArrayType(buffer.slice(start, offset));
  }
  while (offset < buffer.byteLength) {
    const [headerLength] = read(Uint32Array, 1);
    const frame = {
      members: 0,
      mapped: 0,
      pulls: [],
      ...parseJson(read(Uint8Array, headerLength)),
    };
    const { units, members, mapped, pulls, grouped } = frame;
    frame.best = read(Float64Array, units);
    frame.motion = read(Int16Array, (1 + pulls.length) * members * mapped);
    frame.levels = read(Uint8Array, members * units);
    frame.groups = grouped ? read(Uint8Array, members) : null;
    frames.push(frame);
  }
  return frames;
}

// Returns an individual's position (term 0) or a component of its velocity (terms 1 and above), as
// a fraction of the range of the unit in `column`.
export function motionTerm(frame, term, individual, column) {
  return frame.motion[(term * frame.members + individual) * frame.mapped + column] / FINE_STEPS;
}

export class Recording {
  frames = [];
  ended = false;

  // Fetches chunks until the recording ends or `isWanted` returns false.
  async load(sessionKey, id, isWanted, onChunk) {
    let next = "0";
    while (next) {
      const response = await fetchResource(sessionKey, `recording/${id}/${next}`, isWanted);
      next = response?.headers.get("Next-Chunk");
      if (response) this.frames.push(...decodeFrames(response.body));
      this.ended = !next;
      onChunk();
    }
  }

  // The latest frame that has arrived.
  get last() {
    return this.frames.at(-1);
  }

  // The number of the final iteration, which is an estimate until the recording ends.
  get length() {
    return this.last?.expected ?? 0;
  }

  // Returns the frame at a position, which is an iteration that may be fractional. `blend` is the
  // fraction of the way from that frame to the next.
  at(position) {
    const index = Math.max(
      0,
      this.frames.findLastIndex((frame) => frame.iteration <= position),
    );
    const frame = this.frames[index];
    const next = this.frames[index + 1];
    if (!next) return { index, frame, next: frame, blend: 0, isFinal: this.ended };
    const blend = Math.max(0, (position - frame.iteration) / (next.iteration - frame.iteration));
    return { index, frame, next, blend, isFinal: false };
  }
}
