// Asks the server what a drag would lead to, without a rerun of the page. One request is in flight
// at a time, and the newest replaces any that waits. See dashboard/server/previews.py.
import { parseJson, postMessage } from "./api.js";
import { createTaskQueue } from "./task_queue.js";

const OK = 200;

export class Previewer {
  // `onAnswer(answer, message)` gets each answer, with the message that it answers. The answer is
  // null if the server could not give one.
  constructor(onAnswer) {
    this.onAnswer = onAnswer;
    this.enqueue = createTaskQueue();
    this.generation = 0;
  }

  // `address` is what SessionResources.offer_preview returned.
  request(address, message) {
    const generation = this.generation;
    this.enqueue(async () => {
      if (generation !== this.generation) return;
      const response = await postMessage(address.key, `preview/${address.name}`, message);
      if (generation !== this.generation) return;
      this.onAnswer(response?.status === OK ? parseJson(response.body) : null, message);
    });
  }

  // Drops the answers to every request so far, because what they were about has changed.
  cancel() {
    this.generation += 1;
  }
}
