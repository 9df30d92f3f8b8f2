// Polls the server, and reruns the page when a job that it waits for ends or makes progress.
import { fetchResource } from "./api.js";

const RERUN = 200;
const ASK_AGAIN = 204;

export default class Poller {
  constructor(root) {
    this.root = root;
  }

  async update({ key, renderId }) {
    if (renderId === this.renderId) return;
    this.renderId = renderId;
    const isCurrent = () => this.renderId === renderId && this.root.isConnected;
    let response;
    do {
      response = await fetchResource(key, `poll/${renderId}`, isCurrent);
    } while (response?.status === ASK_AGAIN);
    if (response?.status === RERUN && isCurrent()) this.send(renderId);
  }
}
