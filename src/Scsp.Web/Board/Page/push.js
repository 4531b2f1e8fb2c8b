// @ts-check

/**
 * Listens for the service's word that something has changed. A browser allows few connections to one host, so one tab holds
 * the stream and passes on what it hears. When it closes, another takes over.
 * @param {(isConnected: boolean) => void} hear Called for each change, and when the stream is lost.
 */
export function listen(hear) {
  const tabs = new BroadcastChannel('scsp-changes');
  tabs.addEventListener('message', ({ data }) => hear(data === true));

  /** @param {boolean} isConnected */
  function tell(isConnected) {
    tabs.postMessage(isConnected);
    hear(isConnected);
  }

  function connect() {
    const stream = new EventSource('/api/events');
    stream.addEventListener('message', () => tell(true));
    stream.addEventListener('error', () => {
      tell(false);

      // A browser tries again by itself, unless the answer was a refusal.
      if (stream.readyState === EventSource.CLOSED) setTimeout(connect, 10_000);
    });
  }

  // Locks exist only on HTTPS and on this machine. This one is held for as long as the page lives.
  if (navigator.locks) navigator.locks.request('scsp-stream', () => new Promise(connect));
  else connect();
}
