// Scrolls to the top of each new step of a lesson. On a phone, the button for it is far below.
export default class LessonStep {
  constructor(root) {
    this.root = root;
  }

  update({ step }) {
    if (this.step && step !== this.step) this.root.scrollIntoView();
    this.step = step;
  }
}
