// Fetching from this visitor's desk on the server.
const RETRY_MS = 1000;

// The response; or null once the server no longer has it, or it is no longer `wanted`.
export async function fetched(key, path, wanted = () => true) {
  while (wanted()) {
    try {
      const response = await fetch(new URL(`edlab/${path}`, location.href), {
        headers: { "Desk-Key": key },
      });
      if (response.status === 404) return null;
      const { status, headers } = response;
      if (response.ok) return { status, headers, body: await response.arrayBuffer() };
    } catch {
      // The network is down, perhaps for a moment.
    }
    await new Promise((done) => setTimeout(done, RETRY_MS));
  }
  return null;
}

export const parsed = (bytes) => JSON.parse(new TextDecoder().decode(bytes));
