// The inline script of every Component in dashboard/widgets/component.py. It imports the module
// that the data names, whose default export is a class. The class is constructed with the
// component's root element, and has `update(data)` and optionally `close()`. It is given
// `send(message)`.
const RETRY_MS = 2000;
const CLOSE_DELAY_MS = 2000;

// A browser caches an import that failed, so each retry uses a different address.
async function importModule({ scripts, module }) {
  for (let tries = 0; ; tries++) {
    try {
      return await import(new URL(`${scripts}${"-".repeat(tries % 50)}/${module}`, location.href));
    } catch {
      await new Promise((resolve) => setTimeout(resolve, RETRY_MS));
    }
  }
}

const imports = {};

export default async function ({ data, parentElement, setTriggerValue }) {
  imports[data.module] ??= importModule(data);
  const { default: Component } = await imports[data.module];
  const root = parentElement.querySelector(".edlab");
  if (!root) return;
  root.component ??= new Component(root);
  root.component.send = (message) => setTriggerValue("sent", message);
  root.component.update(data);
  // Streamlit may unmount a component and then reuse it, so it is closed only if it stays removed.
  return () =>
    setTimeout(() => {
      if (!root.isConnected) root.component.close?.();
    }, CLOSE_DELAY_MS);
}
