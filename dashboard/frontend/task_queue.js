// Returns a function that runs asynchronous tasks one at a time. Of the tasks that arrive while one
// is running, only the last is run.
export function createTaskQueue() {
  let next = null;
  let isBusy = false;
  return async (task) => {
    next = task;
    if (isBusy) return;
    isBusy = true;
    try {
      while (next) {
        const current = next;
        next = null;
        await current();
      }
    } finally {
      isBusy = false;
    }
  };
}
