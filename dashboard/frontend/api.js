// Fetches this session's resources from the routes in dashboard/server/routes.py.
const RETRY_MS = 1000;

const address = (path) => new URL(`edlab/${path}`, location.href);

// Retries until there is a response, and returns its status, headers and body. Returns null if the
// server does not have the resource, or once `isWanted` returns false.
export async function fetchResource(sessionKey, path, isWanted = () => true) {
  while (isWanted()) {
    try {
      const response = await fetch(address(path), { headers: { "Session-Key": sessionKey } });
      if (response.status === 404) return null;
      const { status, headers } = response;
      if (response.ok) return { status, headers, body: await response.arrayBuffer() };
    } catch {
      // The network is down, perhaps only briefly.
    }
    await new Promise((resolve) => setTimeout(resolve, RETRY_MS));
  }
  return null;
}

// Sends a message once. Returns the response's status and body, or null if the network is down.
export async function postMessage(sessionKey, path, message) {
  try {
    const response = await fetch(address(path), {
      method: "POST",
      headers: { "Session-Key": sessionKey, "Content-Type": "application/json" },
      body: JSON.stringify(message),
    });
    return { status: response.status, body: await response.arrayBuffer() };
  } catch {
    return null;
  }
}

export const parseJson = (bytes) => JSON.parse(new TextDecoder().decode(bytes));
