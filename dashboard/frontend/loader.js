// Every component's inline script. It hands over to the module that the component's data names.
const RETRY_MS = 2000;

// A browser remembers an import that failed, so each new try has an address of its own.
async function load({ scripts, module }) {
  for (let tries = 0; ; tries++) {
    try {
      return await import(new URL(`${scripts}${"-".repeat(tries % 50)}/${module}`, location.href));
    } catch {
      await new Promise((done) => setTimeout(done, RETRY_MS));
    }
  }
}

const loaded = {};

export default async function ({ data, parentElement, setTriggerValue }) {
  const { default: Component } = await (loaded[data.module] ??= load(data));
  const holder = parentElement.querySelector(".edlab");
  if (!holder) return;
  holder.component ??= new Component(holder);
  holder.component.send = (message) => setTriggerValue("sent", message);
  holder.component.update(data);
  // Streamlit may close a component and then use it again, so nothing is freed until it has gone.
  return () => setTimeout(() => holder.isConnected || holder.component.close?.(), RETRY_MS);
}
