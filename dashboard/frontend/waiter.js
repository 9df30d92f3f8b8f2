// Has the page drawn again when the work that it waits for has news.
import { fetched } from "./desk.js";

export default class Waiter {
  constructor(holder) {
    this.holder = holder;
  }

  async update({ key, round }) {
    if (round === this.round) return;
    this.round = round;
    const wanted = () => this.round === round && this.holder.isConnected;
    let answer;
    do answer = await fetched(key, `news/${round}`, wanted);
    while (answer?.status === 204);
    if (answer?.status === 200 && wanted()) this.send(round);
  }
}
