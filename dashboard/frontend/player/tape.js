// A recording, as it arrives in pieces. dashboard/analysis/tape.py describes its frames.
import { fetched, parsed } from "../desk.js";

const FINE = 8192;

function decoded(buffer) {
  const frames = [];
  let at = 0;
  const take = (Type, count) => new Type(buffer.slice(at, (at += count * Type.BYTES_PER_ELEMENT)));
  while (at < buffer.byteLength) {
    const frame = {
      members: 0,
      mapped: 0,
      pulls: [],
      ...parsed(take(Uint8Array, take(Uint32Array, 1)[0])),
    };
    const { units, members, mapped, pulls, grouped } = frame;
    frame.best = take(Float64Array, units);
    frame.fine = take(Int16Array, (1 + pulls.length) * members * mapped);
    frame.levels = take(Uint8Array, members * units);
    frame.groups = grouped ? take(Uint8Array, members) : null;
    frames.push(frame);
  }
  return frames;
}

// A member's position (term 0) or one of its pulls, as a share of a mapped unit's range.
export function fine(frame, term, member, column) {
  return frame.fine[(term * frame.members + member) * frame.mapped + column] / FINE;
}

export class Tape {
  frames = [];
  ended = false;

  // Goes on until the recording ends or is no longer `wanted`.
  async load(key, id, wanted, onPiece) {
    for (let next = "0"; next; ) {
      const answer = await fetched(key, `tape/${id}/${next}`, wanted);
      next = answer?.headers.get("Next-Piece");
      if (answer) this.frames.push(...decoded(answer.body));
      this.ended = !next;
      onPiece();
    }
  }

  get last() {
    return this.frames.at(-1);
  }

  // The last iteration that there will be, as far as can be told.
  get length() {
    return this.last?.expected ?? 0;
  }

  // The frame shown at an iteration, which need not be whole, and how far it is to the next one.
  at(position) {
    const index = Math.max(
      0,
      this.frames.findLastIndex((frame) => frame.iteration <= position),
    );
    const [frame, next] = [this.frames[index], this.frames[index + 1]];
    const blend = next
      ? Math.max(0, (position - frame.iteration) / (next.iteration - frame.iteration))
      : 0;
    return { index, frame, next: next ?? frame, blend, final: this.ended && !next };
  }
}
