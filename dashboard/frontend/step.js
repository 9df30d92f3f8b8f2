// Starts each step of a lesson at its top. On a phone, the button that led there is far below.
export default class Step {
  constructor(holder) {
    this.holder = holder;
  }

  update({ step }) {
    if (this.step && step !== this.step) this.holder.scrollIntoView();
    this.step = step;
  }
}
